"""Times two threads beside one, on a virtual machine whose host does not always give it two cores."""

import os
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import harmonic_mean

import numpy as np
from report import TURN_SECONDS, turn_ms, typical_times

#: Threads need longer. A virtual machine takes some milliseconds to give back a core that has been idle.
THREADED_TURN_SECONDS = 0.1
#: A round of threads does not count if the host of a virtual machine withheld a core for more than this share of it.
MOST_STOLEN = 0.02
#: Nor does it if `physical_cores` is under this. That gives about 1 or about 2, and seldom anything between.
LEAST_CORES = 1.5
#: Such rounds are made up for, until they have taken this many seconds in all. A host's busy spells last minutes.
MOST_LOST_SECONDS = 1200


def stolen_seconds() -> float:
    """For how long the cores have had work and were not given to this machine: Linux's steal time."""
    return int(Path("/proc/stat").read_text().split()[8]) / os.sysconf("SC_CLK_TCK")


def product_ms(core: int) -> float:
    """The time of a matrix product that fills one core's arithmetic units."""
    os.sched_setaffinity(0, {core})
    matrix = np.ones((300, 300))
    return turn_ms(lambda: matrix @ matrix, TURN_SECONDS)


def physical_cores() -> float:
    """How many cores' work two of this machine's cores do at once, as measured without the library.

    A busy host runs them as the two hardware threads of one core, for seconds on end and with no steal time.
    """
    cores = min(os.sched_getaffinity(0)), max(os.sched_getaffinity(0))
    with ThreadPoolExecutor(len(cores)) as pool:
        together = list(pool.map(product_ms, cores))
        alone = [pool.submit(product_ms, core).result() for core in cores]
    return sum(one / both for one, both in zip(alone, together, strict=True))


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
            before, threaded_ms, after = physical_cores(), turn_ms(threaded, THREADED_TURN_SECONDS), physical_cores()
            times = [threaded_ms, *map(lone_turn_ms, alone)]
            taken = time.perf_counter() - start
            is_disturbed = stolen_seconds() - stolen > MOST_STOLEN * taken or min(before, after) < LEAST_CORES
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
