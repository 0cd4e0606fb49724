"""Runs libsivf beside its peers, and prints time, ratio and error. docs/speed.md gives the method.

run.py KERNELS_PROGRAM [BAND_FILE [DENSE_FILE [PAPER_FILE]]]
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import peers
import workloads
from libsivf import LIBRARY, Array, Column, Lines, Plan
from project import ROOT
from report import Targets, race
from workloads import Workload

STATES = ((0.9, 288.0), (0.06, 219.0))
KERNEL_TARGETS = {
    ("voigt_K_array", "core"): (10, 25),
    ("voigt_K_array", "wings"): (5, 10),
    ("sivf_bar_k_array", "core"): (4, 12),
    ("sivf_bar_k_array", "wings"): (4, 8),
    ("voigt_K", "core"): (2, 5),
}
#: The step, and the must and aim over each peer.
GRIDS: dict[str, tuple[float, dict[str, tuple[float, float]]]] = {
    "fine": (0.001, {"sasktran2": (40, 150), "RADIS": (10, 50)}),
    "coarse": (0.1, {"sasktran2": (2, 6)}),
    "dense": (0.01, {"sasktran2": (8, 30), "RADIS": (3, 15)}),
}


def kernels(program: str, targets: Targets) -> None:
    print(f"\n{'Kernel':18}{'x':7}{'n':>6} {'order':9}{'ns':>7}{'libcerf':>9}{'ratio':>7}  difference")
    for row in subprocess.run([program], capture_output=True, text=True, check=True).stdout.splitlines():
        name, region, count, order, *numbers = row.split("\t")
        ours, theirs, error = map(float, numbers)
        print(f"{name:18}{region:7}{count:>6} {order:9}{ours:7.2f}{theirs:9.1f}{theirs / ours:7.1f}  {error:.1e}")
        if (count, order) == ("16384", "sorted") and (name, region) in KERNEL_TARGETS:
            targets.at_least(f"{name} over libcerf, {region}", theirs / ours, *KERNEL_TARGETS[name, region])


def errors(found: Array, exact: Array) -> str:
    relative = abs(found - exact)[exact > 0] / exact[exact > 0]
    return f"error median {np.median(relative):.0e}, worst {relative.max():.0e}"


def cross_sections(name: str, work: Workload, targets: Targets) -> None:
    step, goals = GRIDS[name]
    plan = partial(Plan, work.low, step, round((work.high - work.low) / step) + 1)
    plans = plan(), plan(threads=2), plan(cutoff=np.inf)
    nu = plans[0].centers()
    rivals = {
        "sasktran2": peers.sasktran2(work.records, work.molecule, nu),
        "RADIS": peers.radis(work.records, work.molecule, nu),
    }
    print(f"\n{name}: {work.name}, {work.lines.count} lines on {len(nu)} bins")
    ratios, out = [], np.empty(len(nu))
    for atm, kelvin in STATES:
        job = work.lines, work.molecule, (atm, kelvin, 0.0)
        ours = [partial(each.cross_section, *job, out) for each in plans]
        one, *theirs = race(ours[0], *(partial(rival, atm, kelvin) for rival in rivals.values()), seconds=4)
        # A race of their own gives these many more turns, which two threads need on a shared machine.
        alone, two, uncut = race(*ours, seconds=6)
        exact_means, exact_points = (plan(tolerance=1e-10, sampling=mode).cross_section(*job) for mode in (0, 1))
        print(f"  {atm} atm, {kelvin:g} K")
        print(f"    libsivf   {one:9.2f} ms          {errors(ours[0](), exact_means)}")
        print(f"              {alone:9.2f} ms again, {two:.2f} ms on two threads, {uncut:.2f} ms with no cut-off")
        for (peer, rival), ms in zip(rivals.items(), theirs, strict=True):
            print(f"    {peer:10}{ms:9.2f} ms {ms / one:7.1f}x {errors(rival(atm, kelvin), exact_points)}")
        ratios.append([alone / two, -uncut / alone, *(ms / one for ms in theirs)])
    threaded, uncut, *worse = np.min(ratios, axis=0)
    for peer, ratio in zip(rivals, worse, strict=True):
        if peer in goals:
            targets.at_least(f"{name} grid over {peer}", ratio, *goals[peer])
    targets.at_least(f"{name} grid, two threads over one", threaded, 1.6, 1.9)
    targets.at_most(f"{name} grid, time with no cut-off over 25 cm-1", -uncut, 2, 1)


def scaling(targets: Targets) -> None:
    jobs = [
        partial(Plan(1000, 0.01, 2 * count).absorption, workloads.random_arrays(count, count / 50), np.empty(2 * count))
        for count in (10**5, 10**6)
    ]
    small, large = race(*jobs, seconds=4)
    print(f"\nUnsorted synthetic lines on twice as many bins: 1e5 in {small:.1f} ms, 1e6 in {large:.1f} ms")
    targets.at_most("time for 1e6 lines on 2e6 bins over 1e5 on 2e5", large / small, 14, 10)


def scratch_gigabytes() -> float:
    """The growth of peak resident memory, in a process of its own."""

    def kilobytes(field: str) -> int:
        return int(Path("/proc/self/status").read_text().split(field)[1].split()[0])

    lines, out = workloads.random_arrays(10**7, 1e5), np.ones(10**7)
    before = kilobytes("VmRSS:")
    Plan(1000, 0.01, len(out)).absorption(lines, out)
    return 1024e-9 * (kilobytes("VmHWM:") - before)


def radiance(work: Workload, targets: Targets) -> None:
    low, high, step = max(work.low, work.high - 50), work.high, 0.1
    column = Column(15, 30, 4, [work.molecule])
    plan = Plan.covering(low, high, step)
    exact = Plan.covering(low, high, step, radiance_tolerance=1e-6).radiance(work.lines, column)

    def error(found: tuple[Array, Array]) -> float:
        means = [values.reshape(plan.count, -1).mean(axis=1) for values in found]
        return float(max((abs(means[0] - exact[0]) / (exact[0] + 1e-280)).max(), abs(means[1] - exact[1]).max()))

    # Exact point values stand in for the peer's, whose own errors would ask for a finer grid.
    for samples in range(1, 2000):
        fine = Plan.covering(low, high, step / samples, sampling=1)
        if error(fine.radiance(work.lines, column)) <= 1e-4:
            break
    peer, cells = peers.sasktran2(work.records, work.molecule, fine.centers()), column.cells()
    ours, theirs = race(partial(plan.radiance, work.lines, column), lambda: [peer(*cell[:2]) for cell in cells])
    print(f"\nRadiance of {work.name}, {low:g}-{high:g} cm-1 at {step}, 15-30 km in 4 cells, to 1e-4")
    print(f"    libsivf   {ours:9.2f} ms, worst error {error(plan.radiance(work.lines, column)):.0e}")
    print(f"    sasktran2 {theirs:9.2f} ms for the cross-sections alone, at {samples} points in each bin")
    targets.at_least("radiance over sasktran2's cross-sections", theirs / ours, 10, 50)


def papers_case(path: Path) -> None:
    lines, column = Lines(path), Column(15, 30, 4, [1, 2, 6, 7])
    plans = [Plan.covering(900, 1000, 0.1, radiance_method=method) for method in (0, 1)]
    refined, single = race(*(partial(plan.radiance, lines, column) for plan in plans))
    print(f"\nThe paper's case on {path.name}, whose budget is a few ms:")
    print(f"    the default method {refined:.2f} ms, the paper's method {single:.2f} ms")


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


def main(program: str, files: list[Path]) -> int:
    print(f"libsivf {LIBRARY.sivf_version().decode()}, {LIBRARY.sivf_vector_level().decode()}, {os.cpu_count()} cores")
    targets = Targets()
    kernels(program, targets)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        band = workloads.from_file(files[0], folder) if files else workloads.synthetic(2, 20608, 2000, 2300, folder)
        dense = (
            workloads.from_file(files[1], folder) if files[1:] else workloads.synthetic(6, 112136, 4000, 6500, folder)
        )
        for grid, work in ("fine", band), ("coarse", band), ("dense", dense):
            cross_sections(grid, work, targets)
        scaling(targets)
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            targets.at_most("GB of scratch for 1e7 lines on 1e7 bins", pool.apply(scratch_gigabytes), 1, 1)
        radiance(band, targets)
        papers_case(files[2] if files[2:] else ROOT / "examples/co2_synthetic.par")
        reading(dense, targets)
    targets.show()
    return 1 if targets.missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], [Path(name) for name in sys.argv[2:]]))
