"""Radiance through whole atmospheres beside the first release's, with its Jacobians and its sensor."""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from first import first
from report import Targets, race, scratch_gigabytes
from workloads import SHARED, Array, covering, line_file, random_arrays

import sivf

TOP_KM, CELLS, STEP, GROUND_K = 70, 50, 0.1, 288.0
CONTINUUM = SHARED / "absorbers/absco-ref_wv-mt-ckd.nc"


class Sky(NamedTuple):
    low: float
    high: float
    files: tuple[str, ...]

    def lines(self, package: Any = sivf) -> sivf.Lines:
        one, *rest = (package.Lines(line_file(name)) for name in self.files)
        lines: sivf.Lines = sum(rest, one)
        return lines

    def job(
        self, package: Any = sivf, cells: int = CELLS, **settings: Any
    ) -> tuple[sivf.Plan, sivf.Lines, sivf.Path, Array]:
        plan, lines, path = (
            covering(self.low, self.high, STEP, package, **{"pedestal": True, **settings}),
            self.lines(package),
            package.Path(),
        )
        path.add_standard_atmosphere(0, TOP_KM, cells, 0, lines.molecules)
        return plan, lines, path, np.ones(len(plan)) if self.low > 4000 else plan.planck(GROUND_K)


SKIES = {
    "thermal": Sky(2000, 2300, ("h2o_0-3000.par", "co2_2000-2300.par", "co_2000-2300.par")),
    "water": Sky(100, 2000, ("h2o_0-3000.par",)),
    "solar": Sky(5900, 6500, ("co2_6000-6400.par", "ch4_4000-6500.par.gz")),
}


def radiance(job: tuple[sivf.Plan, sivf.Lines, sivf.Path, Array]) -> Callable[[], object]:
    return partial(job[0].radiance, *job[1:])


def like_lblrtm(sky: Sky) -> Callable[[], object]:
    """With its conventions, end temperatures, and the continuum where ../shared has its file."""
    plan, lines, _, source = sky.job(conventions="lblrtm")
    path, air = sivf.Path(), sivf.Atmosphere.afgl("us_standard", [])
    path.add_standard_atmosphere(0, TOP_KM, CELLS, 0, {1, *lines.molecules})
    levels = np.interp(np.linspace(0, TOP_KM, CELLS + 1), *air.levels()[::2])
    for cell in range(CELLS):
        path.set_end_temperatures(cell, *levels[cell : cell + 2])
    if CONTINUUM.exists():
        path.add_absorber(sivf.Absorber(CONTINUUM))
    return radiance((plan, lines, path, source))


def down_and_up(sky: Sky) -> Callable[[], object]:
    (plan, lines, up, source), path = sky.job(), sivf.Path()
    for atm, kelvin, cm, gases in up.cells()[::-1]:
        path.add_cell(atm, kelvin, 1.2 * cm, gases)
    path.add_surface(GROUND_K, 0.7)
    for cell in up.cells():
        path.add_cell(*cell)
    return radiance((plan, lines, path, source))


def whole(name: str, sky: Sky, targets: Targets) -> None:
    plan, lines, path, source = job = sky.job()
    quantities: list[int | str] = [*lines.molecules[:2], "temperature", "pressure", "O2"]
    runners: dict[str, Callable[[], object]] = {
        "default": radiance(job),
        "first": radiance(sky.job(first)),
        "1e-2": radiance(sky.job(radiance_tolerance=1e-2)),
        "1e-3": radiance(sky.job(radiance_tolerance=1e-3)),
        "LBLRTM's": like_lblrtm(sky),
        "two threads": radiance(sky.job(threads=2)),
        "no pedestal": radiance(sky.job(pedestal=False)),
        "down and up": down_and_up(sky),
        "Jacobians": partial(plan.jacobians, lines, path, quantities[:4], source),
    }
    ms = dict(zip(runners, race(*runners.values(), least_turns=3), strict=True))
    # A race without the first release gives the others many more turns, which small ratios need.
    del runners["first"]
    ms.update(
        {key: min(ms[key], again) for key, again in zip(runners, race(*runners.values(), least_turns=8), strict=True)}
    )
    print(f"{name}, ms:", ", ".join(f"{key} {value:.0f}" for key, value in ms.items()))
    targets.at_least(f"{name}: radiance over the first release", ms["first"] / ms["default"], 8, 25)
    targets.at_least(f"{name}: the same at 1e-2", ms["first"] / ms["1e-2"], 15, 60)
    targets.at_least(f"{name}: with LBLRTM's conventions, ends and the continuum", ms["first"] / ms["LBLRTM's"], 5, 15)
    targets.at_least(f"{name}: two threads over one", ms["default"] / ms["two threads"], 1.7, 1.9)
    targets.at_most(f"{name}: time with the pedestal over without", ms["default"] / ms["no pedestal"], 1.15, 1)
    targets.at_most(f"{name}: time down and up over one way", ms["down and up"] / ms["default"], 1.4, 1.4)
    targets.at_most(f"{name}: time for Jacobians of four quantities", ms["Jacobians"] / ms["default"], 4, 2)


def papers_case(file: Path, targets: Targets) -> None:
    def job(package: Any, **settings: Any) -> Callable[[], object]:
        path = package.Path()
        path.add_standard_atmosphere(15, 30, 4, 0, [1, 2, 6, 7])
        return partial(covering(900, 1000, STEP, package, **settings).radiance, package.Lines(file), path)

    ours, theirs, single = race(job(sivf), job(first), job(sivf, radiance_method="means"))
    print(
        f"The paper's case on {file.name}: {ours:.2f} ms, {theirs:.2f} ms in the first release,"
        f" {single:.2f} ms by the paper's method"
    )
    targets.at_least("the paper's case over the first release", theirs / ours, 3, 8)


def optical_depths(targets: Targets) -> None:
    sky = SKIES["thermal"]
    (_, lines, path, _), old_lines = sky.job(), sky.lines(first)
    plan, old = (
        covering(sky.low, sky.high, 0.001, package, pedestal=True, sampling="point") for package in (sivf, first)
    )
    plan.configure(absolute_tolerance=1e-5)

    def cross_sections() -> None:
        for atm, kelvin, _, gases in path.cells():
            for molecule, fraction in gases.items():
                old.cross_section(old_lines, molecule, atm, kelvin, fraction)

    ours, theirs = race(partial(plan.optical_depths, lines, path), cross_sections)
    print(
        f"Optical depths, thermal, at points 0.001 apart: {ours:.0f} ms;"
        f" the first release's cross-sections {theirs:.0f} ms"
    )
    targets.at_least("optical depths over the first release's cross-sections", theirs / ours, 4, 10)


def synthetic_job(count: int, bins: int, cells: int) -> Callable[[], object]:
    (center, strength, lorentz, _), path = random_arrays(count, bins * STEP), sivf.Path()
    path.add_standard_atmosphere(0, TOP_KM, cells, 0, 2)
    plan = covering(1000, 1000 + bins * STEP, STEP)
    return partial(
        plan.radiance, sivf.Lines.from_arrays(2, 1, center, 1e-3 * strength, lorentz, 0.1, 500, 0.7, 0), path, 0.1
    )


def scaling(targets: Targets) -> None:
    sky = SKIES["thermal"]
    few, many = race(radiance(sky.job()), radiance(sky.job(cells=10 * CELLS)))
    narrow, wide = race(synthetic_job(10**4, 2000, CELLS), synthetic_job(10**5, 20_000, CELLS))
    targets.at_most("time for ten times the cells", many / few, 12, 10)
    targets.at_most("time for ten times the band", wide / narrow, 12, 10)
    targets.at_most(
        "GB for 1e6 lines through 100 cells on 1e5 bins",
        scratch_gigabytes(partial(synthetic_job, 10**6, 10**5, 100)),
        1,
        1,
    )


def sensor(targets: Targets) -> None:
    sky, start = SKIES["solar"], time.perf_counter()
    plan, lines, path, source = sky.job()
    made = sivf.Sensor(plan, lines, path, np.arange(sky.low + 20, sky.high - 10, 20), "gaussian", 24, source)
    built = 1e3 * (time.perf_counter() - start)
    quantities: list[int | str] = [*lines.molecules, "temperature", "pressure"]
    view, slopes, theirs = race(
        partial(made.view, path), partial(made.jacobians, path, quantities), radiance(sky.job(first))
    )
    print(
        f"A sensor of {len(made)} channels: built in {built:.0f} ms, error {made.error:.1e};"
        f" a view {view:.3f} ms, with Jacobians {slopes:.3f} ms"
    )
    targets.at_least("a sensor's view over the first release's radiance", theirs / view, 3000, 20000)
    targets.at_least("the same with Jacobians of four quantities", theirs / slopes, 1000, 1000)
    targets.at_most("time to build it, in those radiances", built / theirs, 20, 2)


def run(paper: Path, targets: Targets) -> None:
    print()
    for name, sky in SKIES.items():
        whole(name, sky, targets)
    papers_case(paper, targets)
    optical_depths(targets)
    scaling(targets)
