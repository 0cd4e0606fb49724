"""Timing, and the table of ratios beside their targets."""

import math
import multiprocessing
import time
from collections.abc import Callable
from pathlib import Path


def race(*runners: Callable[[], object], seconds: float = 1.5, least_turns: int = 4) -> list[float]:
    """Each runner's best time in ms. They take turns, so that a slow spell of the machine hits all alike."""
    best = [math.inf] * len(runners)
    end = time.perf_counter() + seconds
    turns = 0
    while turns < least_turns or time.perf_counter() < end:
        turns += 1
        for index, runner in enumerate(runners):
            turn_end = time.perf_counter() + 0.1
            while (start := time.perf_counter()) < turn_end:
                runner()
                best[index] = min(best[index], 1e3 * (time.perf_counter() - start))
    return best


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
