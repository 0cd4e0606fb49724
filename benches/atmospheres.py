"""Radiance, optical depths and Jacobians through whole atmospheres, beside version 0.2.0's."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from bands import BANDS, Band, Layers, atmospheres
from baseline import baseline
from report import RACE_SECONDS, Targets, race, scratch_gigabytes
from two_cores import threaded_race
from workloads import covering, random_arrays

import sivf

STEP = 0.1
RACE = partial(race, seconds=RACE_SECONDS, least_turns=3)
#: Two threads vary more than one on a shared machine.
THREADED_RACE = partial(threaded_race, seconds=20, least_turns=11)
OFFSETS = np.linspace(0, 25, 251)
SMOOTH_CHI = OFFSETS, np.exp(-((OFFSETS / 15) ** 2))
Runner = Callable[[], object]


def radiance(job: tuple[Any, ...]) -> Runner:
    return partial(job[0].radiance, *job[1:])


def worst_ratio(
    label: str, pair: Callable[[Layers], tuple[Runner, Runner]], method: Callable[..., list[float]] = RACE
) -> float:
    """The second runner's time over the first's, in the atmosphere where that is least."""
    times = [method(*pair(layers)) for layers in atmospheres()]
    print(f"{label}, ms:", "; ".join(f"{first:.1f} beside {second:.1f}" for first, second in times), flush=True)
    return min(second / first for first, second in times)


def gain(targets: Targets, label: str, goals: tuple[float, float], runner: Callable[[Layers, Any], Runner]) -> None:
    found = worst_ratio(label, lambda layers: (runner(layers, sivf), runner(layers, baseline)))
    targets.at_least(f"{label}, over 0.2.0", found, *goals)


def view(band: Band, layers: Layers, package: Any = sivf, **settings: Any) -> Runner:
    return radiance(band.job(layers, package, **settings))


def depths(layers: Layers, package: Any) -> Runner:
    job = BANDS["heavy_thermal"].job(layers, package, 0.002, sampling="point", tolerance=1e-3, absolute_tolerance=1e-5)
    return partial(job[0].optical_depths, *job[1:3])


def jacobians(band: Band, layers: Layers, package: Any) -> Runner:
    plan, lines, path, source = band.job(layers, package)
    return partial(plan.jacobians, lines, path, ["H2O", "CO2", "temperature", "pressure"], source)


def with_and_without_chi(layers: Layers) -> tuple[Runner, Runner]:
    job = BANDS["thermal"].job(layers)
    job[0].set_chi("CO2", *SMOOTH_CHI)
    return radiance(job), view(BANDS["thermal"], layers)


def down_and_up(layers: Layers, package: Any) -> Runner:
    (plan, lines, *_), path = BANDS["solar"].job(layers, package), package.Path()
    layers.add_to(path, range(len(layers.hpa) - 1, -1, -1))
    path.add_surface(288, 0.7)
    layers.add_to(path, range(len(layers.hpa)))
    return partial(plan.radiance, lines, path, 1.0)


def one_and_two_threads(band: Band, layers: Layers) -> tuple[Runner, Runner]:
    return view(band, layers, threads=2), view(band, layers)


def whole(targets: Targets) -> None:
    for name, band in BANDS.items():
        gain(targets, f"{name}: radiance", (4, 10) if "heavy" in name else (2.5, 5), partial(view, band))
        gain(targets, f"{name}: radiance at 1e-2", (2.5, 6), partial(view, band, radiance_tolerance=1e-2))
        pair = partial(one_and_two_threads, band)
        threaded = worst_ratio(f"{name}: two threads and one", pair, THREADED_RACE)
        targets.at_least(f"{name}: two threads over one", threaded, 1.7, 1.9)
        found, exact = (band.job(atmospheres()[0], radiance_tolerance=each) for each in (1e-4, 1e-6))
        ours, right = (job[0].radiance(*job[1:]).radiance + band.is_solar for job in (found, exact))
        targets.at_most(f"{name}: share of the tolerance that is used", 1e4 * abs(ours / right - 1).max(), 1, 1)
    for name in "thermal", "solar", "heavy_thermal":
        gain(targets, f"{name}: radiance in bins of 0.001", (4, 10), partial(view, BANDS[name], step=0.001))
    for name in "thermal", "heavy_thermal":
        gain(targets, f"{name}: four Jacobians", (2, 5), partial(jacobians, BANDS[name]))
    gain(targets, "heavy_thermal: optical depths", (2.5, 5), depths)
    gain(targets, "solar: down and up", (1 / 1.05, 5), down_and_up)
    gain(targets, "thermal: HITRAN's conventions", (1 / 1.05, 5), partial(view, BANDS["thermal"], conventions="hitran"))
    targets.at_most("thermal: time with a smooth chi", 1 / worst_ratio("Chi and none", with_and_without_chi), 3, 1.5)


def papers_case(file: Path, targets: Targets) -> None:
    def job(package: Any, **settings: Any) -> Runner:
        path = package.Path()
        path.add_standard_atmosphere(15, 30, 4, 0, [1, 2, 6, 7])
        return partial(covering(900, 1000, STEP, package, **settings).radiance, package.Lines(file), path)

    ours, theirs, single = race(job(sivf), job(baseline), job(sivf, radiance_method="means"), seconds=RACE_SECONDS)
    print(f"The paper's case on {file.name}: {ours:.2f} ms, and {single:.2f} ms by the paper's method")
    targets.at_most("time of the paper's case over 0.2.0's", ours / theirs, 1.05, 1)


def synthetic_job(count: int, bins: int, cells: int) -> Runner:
    (center, strength, lorentz, _), path = random_arrays(count, bins * STEP), sivf.Path()
    path.add_standard_atmosphere(0, 70, cells, 0, 2)
    plan = covering(1000, 1000 + bins * STEP, STEP)
    return partial(
        plan.radiance, sivf.Lines.from_arrays(2, 1, center, 1e-3 * strength, lorentz, 0.1, 500, 0.7, 0), path, 0.1
    )


def scaling(targets: Targets) -> None:
    sizes = (10**4, 2000, 50), (10**5, 2000, 50), (10**4, 2000, 500), (10**5, 20_000, 50)
    plain, *larger = race(*(synthetic_job(*size) for size in sizes))
    for name, time in zip(("lines", "cells", "band"), larger, strict=True):
        targets.at_most(f"time for ten times the {name}", time / plain, 12, 10)
    gigabytes = scratch_gigabytes(partial(synthetic_job, 5 * 10**6, 10**4, 100))
    targets.at_most("GB of scratch for 5e6 lines through 100 cells", gigabytes, 1.5, 1)


def run(paper: Path, targets: Targets) -> None:
    print()
    whole(targets)
    papers_case(paper, targets)
    scaling(targets)
