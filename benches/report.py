"""Timing, and the table of ratios beside their targets."""

import math
import multiprocessing
import os
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import harmonic_mean, median

#: A ratio varies by a tenth from round to round, and a round of a heavy job takes seconds.
RACE_SECONDS = 10
#: A quick job is repeated for this many seconds in its turn, so that it is not timed with a cold cache.
TURN_SECONDS = 0.01
#: Threads need longer. A virtual machine takes some milliseconds to give back a core that has been idle.
THREADED_TURN_SECONDS = 0.1
#: A round of threads does not count if the host of a virtual machine withheld a core for more than this share of it.
MOST_STOLEN = 0.02
#: Such rounds are made up for, until they have taken this many seconds in all. A host's busy spells last minutes.
MOST_LOST_SECONDS = 1200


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


def stolen_seconds() -> float:
    """For how long the cores have had work and were not given to this machine: Linux's steal time."""
    return int(Path("/proc/stat").read_text().split()[8]) / os.sysconf("SC_CLK_TCK")


def lone_turn_ms(runner: Callable[[], object]) -> float:
    """The time of one thread at the mean speed of two cores.

    A host's other users can slow one core by two fifths for seconds on end, with no steal time to show for it. Two
    threads use both cores, so their gain would otherwise depend on which of them the lone thread had.
    """
    cores, times = os.sched_getaffinity(0), []
    for core in min(cores), max(cores):
        os.sched_setaffinity(0, {core})
        times.append(turn_ms(runner, THREADED_TURN_SECONDS / 2))
    os.sched_setaffinity(0, cores)
    return harmonic_mean(times)


class ThreadedRaces:
    """Races that need all cores. They share one allowance of time for the rounds that did not have them."""

    def __init__(self) -> None:
        self.lost_seconds = 0.0

    def race(
        self, threaded: Callable[[], object], *alone: Callable[[], object], seconds: float, least_turns: int = 5
    ) -> list[float]:
        """Once that is spent, every further round counts, and it says how many were disturbed."""
        rounds: list[list[float]] = []
        counted, disturbed = 0.0, 0
        while counted < seconds or len(rounds) < least_turns:
            start, stolen = time.perf_counter(), stolen_seconds()
            times = [turn_ms(threaded, THREADED_TURN_SECONDS), *map(lone_turn_ms, alone)]
            taken = time.perf_counter() - start
            is_disturbed = stolen_seconds() - stolen > MOST_STOLEN * taken
            if is_disturbed and self.lost_seconds <= MOST_LOST_SECONDS:
                self.lost_seconds += taken
                continue
            rounds.append(times)
            counted += taken
            disturbed += is_disturbed
        if disturbed:
            print(f"The host withheld a core in {disturbed} of the {len(rounds)} rounds that count.")
        return typical_times(rounds)


threaded_race = ThreadedRaces().race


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
