"""Timing, and the table of ratios beside their targets."""

import math
import multiprocessing
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median

#: A ratio varies by a tenth from round to round, and a round of a heavy job takes seconds.
RACE_SECONDS = 10
#: A quick job is repeated for this many seconds in its turn, so that it is not timed with a cold cache.
TURN_SECONDS = 0.01


def turn_ms(runner: Callable[[], object], seconds: float) -> float:
    best, end = math.inf, time.perf_counter() + seconds
    while (start := time.perf_counter()) < end:
        runner()
        best = min(best, 1e3 * (time.perf_counter() - start))
    return best


def typical_times(rounds: Sequence[Sequence[float]]) -> list[float]:
    """The first runner's median time, and that times each other's median ratio to it within a round.

    A shared machine's speed drifts by a third, and ratios within a round cancel that. Best times would not: they
    depend on which runner happens to meet the one quiet moment.
    """
    first = median(times[0] for times in rounds)
    return [first * median(times[index] / times[0] for times in rounds) for index in range(len(rounds[0]))]


def race(*runners: Callable[[], object], seconds: float = 1.5, least_turns: int = 5) -> list[float]:
    """Each runner's typical time in ms. They take turns, so that a slow spell of the machine hits all alike."""
    rounds: list[list[float]] = []
    end = time.perf_counter() + seconds
    while len(rounds) < least_turns or time.perf_counter() < end:
        rounds.append([turn_ms(runner, TURN_SECONDS) for runner in runners])
    return typical_times(rounds)


def growth_gigabytes(prepare: Callable[[], Callable[[], object]]) -> float:
    def kilobytes(field: str) -> int:
        return int(Path("/proc/self/status").read_text().split(field)[1].split()[0])

    run, before = prepare(), kilobytes("VmRSS:")
    run()
    return 1024e-9 * (kilobytes("VmHWM:") - before)


def scratch_gigabytes(prepare: Callable[[], Callable[[], object]]) -> float:
    """The growth of peak resident memory during the job that `prepare` gives, in a process of its own."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(growth_gigabytes, [prepare])


class Targets:
    def __init__(self) -> None:
        self.rows: list[str] = []
        self.missed = 0

    def at_least(self, name: str, found: float, must: float, aim: float) -> None:
        self.add(name, found, f"{must:g}", f"{aim:g}", found >= must, found >= aim)

    def at_most(self, name: str, found: float, must: float, aim: float) -> None:
        self.add(name, found, f"<= {must:g}", f"{aim:g}", found <= must, found <= aim)

    def add(self, name: str, found: float, must: str, aim: str, holds: bool, reached: bool) -> None:
        self.missed += not holds
        verdict = "aim reached" if reached else "must holds" if holds else "MISSED"
        self.rows.append(f"{name:66}{found:10.2f}{must:>9}{aim:>7}  {verdict}")

    def show(self) -> None:
        print(f"\n{'Measure':66}{'found':>10}{'must':>9}{'aim':>7}", *self.rows, sep="\n")
