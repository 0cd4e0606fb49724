"""The sum over lines beside the first release's, and what each kind of line physics adds to it."""

import multiprocessing
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import workloads
from first import first
from report import Targets, race, scratch_gigabytes
from workloads import STATES, Workload, covering

import sivf
from sivf import Lines

#: Synthetic, and like those of CO2: ln chi falls in straight pieces.
CHI = [0, 3, 10, 30, 60, 90, 125], [1, 1, 0.6, 0.2, 0.08, 0.03, 0.01]


def variants(
    work: Workload, step: float, atm: float, kelvin: float
) -> dict[str, tuple[Callable[[], object], Callable[[], object]]]:
    """Each job, and the one that it is measured against."""
    arrays, old_lines = work.lines.at(work.molecule, atm, kelvin), first.Lines(work.records)
    random, plan = np.random.default_rng(1), partial(covering, work.low, work.high, step)

    def section(package: Any = sivf, **settings: Any) -> Callable[[], object]:
        return partial(
            plan(package, **settings).cross_section,
            work.lines if package is sivf else old_lines,
            work.molecule,
            atm,
            kelvin,
        )

    plain, with_chi = partial(plan().absorption, *arrays), plan(cutoff=125)
    with_chi.set_chi(0, *CHI)
    # Two rules of hosts: the whole wavenumbers within the cut-off, and so many half widths.
    reach = np.minimum(25, 400 * arrays.lorentz_hwhm / atm * random.uniform(0.8, 1, len(arrays.center)))
    return {
        "first": (section(), section(first)),
        "loose": (section(first, tolerance=1e-3), section(tolerance=1e-3)),
        "pedestal": (section(pedestal=True), section()),
        "mixing": (partial(plain, mixing=random.normal(0, 0.01 * atm, len(reach))), plain),
        "limits": (partial(plain, nu_low=np.ceil(arrays.center - 25), nu_high=np.floor(arrays.center + 25)), plain),
        "scattered limits": (partial(plain, nu_low=arrays.center - reach, nu_high=arrays.center + reach), plain),
        "chi": (partial(with_chi.absorption, *arrays), partial(plan(cutoff=125).absorption, *arrays)),
        "lblrtm": (section(conventions="lblrtm"), section()),
        "derivatives": (partial(plan().cross_section_derivatives, work.lines, work.molecule, atm, kelvin), section()),
    }


def physics(grids: dict[str, tuple[Workload, float]], targets: Targets) -> None:
    found: dict[str, list[float]] = {}
    print()
    for grid, (work, step) in grids.items():
        for atm, kelvin in STATES:
            times = {name: race(*pair, seconds=1) for name, pair in variants(work, step, atm, kelvin).items()}
            print(
                f"{grid:7}{atm:5} atm {times['first'][0]:6.1f} ms;",
                *(f"{name} {a / b:.2f}" for name, (a, b) in times.items()),
            )
            for name, (a, b) in times.items():
                found.setdefault(name, []).extend([] if (name, grid) == ("loose", "coarse") else [a / b])
    targets.at_most("time of the plain sum over the first release's", max(found["first"]), 1.05, 1)
    targets.at_least("fine and dense at 1e-3, over the first release at 1e-3", min(found["loose"]), 1.7, 3)
    for name, label, must, aim in (
        ("pedestal", "the pedestal", 1.15, 1),
        ("mixing", "mixing", 2, 1.3),
        ("limits", "limits at whole wavenumbers", 1.5, 1.1),
        ("scattered limits", "limits of so many half widths", 1.5, 1.1),
        ("chi", "a seven-point chi table to 125 cm-1", 4, 2),
        ("lblrtm", "LBLRTM's conventions", 2.2, 1.4),
        ("derivatives", "three derivatives", 3.5, 2),
    ):
        targets.at_most(f"time with {label} over the plain sum", max(found[name]), must, aim)


def wide_lines(targets: Targets) -> None:
    center, strength, _, doppler = workloads.random_arrays(4_000_000, 400)
    lorentz = np.random.default_rng(2).uniform(0.01, 0.1, len(center))
    plans = [covering(1000, 1400, 0.01, package, tolerance=1e-3) for package in (sivf, first)]
    for order, lines in ("in no order", center), ("in order", np.sort(center)):
        ours, theirs = race(*(partial(plan.absorption, lines, strength, lorentz, doppler) for plan in plans))
        print(f"4e6 synthetic wide lines {order} on 4e4 bins at 1e-3: {ours:.0f} ms; the first release {theirs:.0f} ms")
        targets.at_least(f"4e6 wide lines {order}, over the first release", theirs / ours, 2.5, 8)


def scaling(targets: Targets) -> None:
    jobs = [
        partial(sivf.Plan(1000, 0.01, 2 * count).absorption, *workloads.random_arrays(count, count / 50))
        for count in (10**5, 10**6)
    ]
    small, large = race(*jobs, seconds=4)
    print(f"\nUnsorted synthetic lines on twice as many bins: 1e5 in {small:.1f} ms, 1e6 in {large:.1f} ms")
    targets.at_most("time for 1e6 lines on 2e6 bins over 1e5 on 2e5", large / small, 14, 10)
    # The result itself is 0.08 GB.
    targets.at_most("GB of scratch for 1e7 lines on 1e7 bins", scratch_gigabytes(largest_sum) - 0.08, 1, 1)


def largest_sum() -> Callable[[], object]:
    return partial(sivf.Plan(1000, 0.01, 10**7).absorption, *workloads.random_arrays(10**7, 1e5))


def reading_ms(path: Path) -> float:
    start = time.perf_counter()
    lines = Lines(path)
    elapsed = time.perf_counter() - start
    del lines
    return 1e3 * elapsed


def reading(work: Workload, targets: Targets) -> None:
    records = work.records.read_bytes().splitlines(keepends=True)
    in_order, end_to_end = work.records.with_suffix(".sorted"), work.records.with_suffix(".joined")
    in_order.write_bytes(b"".join(10 * record for record in records))
    end_to_end.write_bytes(10 * b"".join(records))
    # Each read has a new process, as a user's has: a small list would otherwise reuse warm memory.
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        times = pool.map(reading_ms, 8 * [work.records, in_order, end_to_end], chunksize=1)
    once, tenfold, unsorted = (min(times[index::3]) for index in range(3))
    print(f"\nReading {len(records)} lines: {once:.1f} ms")
    print(f"    ten times as many: {tenfold:.1f} ms in order, {unsorted:.1f} ms if they must be sorted")
    targets.at_least("million lines read in a second", len(records) / once / 1e3, 2, 2)
    targets.at_most("time to read ten times the file", tenfold / once, 14, 10)


def run(band: Workload, dense: Workload, targets: Targets) -> None:
    physics({"fine": (band, 0.001), "coarse": (band, 0.1), "dense": (dense, 0.01)}, targets)
    wide_lines(targets)
    scaling(targets)
    reading(dense, targets)
