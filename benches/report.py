"""Timing, and the table of ratios beside their targets."""

import math
import time
from collections.abc import Callable


def race(*runners: Callable[[], object], seconds: float = 1.5) -> list[float]:
    """Each runner's best time in ms. They take turns, so that a slow spell of the machine hits all alike."""
    best = [math.inf] * len(runners)
    end = time.perf_counter() + seconds
    turns = 0
    while turns < 4 or time.perf_counter() < end:
        turns += 1
        for index, runner in enumerate(runners):
            turn_end = time.perf_counter() + 0.1
            while (start := time.perf_counter()) < turn_end:
                runner()
                best[index] = min(best[index], 1e3 * (time.perf_counter() - start))
    return best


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
        self.rows.append(f"{name:58}{found:9.2f}{must:>8}{aim:>6}  {verdict}")

    def show(self) -> None:
        print(f"\n{'Measure':58}{'found':>9}{'must':>8}{'aim':>6}", *self.rows, sep="\n")
