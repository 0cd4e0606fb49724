"""The default radiance method against an independent fine grid, in every bin."""

from concurrent.futures import ProcessPoolExecutor

import fine_grid
import numpy as np
from absorber_forms import write_xsc
from common import FULL, SHARED, SYNTHETIC, covering, needs_shared, per_cm3, quiet

import sivf

pytestmark = quiet
FOLDER = SHARED / "hitran/lines"
PAPER = (FOLDER / "mix_875-1025.par", 900, 1000, 0.0)
BANDS = [
    PAPER,
    (FOLDER / "co2_2000-2300.par", 2250, 2300, 0.0),
    (FOLDER / "h2o_0-3000.par", 1500, 1600, 0.0),
    (FOLDER / "o2_6221-40000.par", 12950, 13180, 1.0),
]
THIN, DEEP = (15, 30, 4), (0, 70, 40)
STEP = 0.1


def shares_used(file, low, high, brightness, path, legs):
    """Of each tolerance from 1e-2 to 1e-6; and the band errors of points and of the paper's method."""
    lines, centers = sivf.Lines(file), covering(low, high, STEP).nu
    radiance, transmittance = fine_grid.spectrum(
        fine_grid.read(file), legs, centers, STEP, np.full(len(centers), brightness)
    )

    def run(**settings):
        return covering(low, high, STEP, **settings).radiance(lines, path, brightness)

    used = []
    for tolerance in (1e-2, 1e-3, 1e-4, 1e-5, 1e-6):
        found = run(radiance_tolerance=tolerance)
        errors = abs(found[0] - radiance) / (radiance + brightness + 1e-280), abs(found[1] - transmittance)
        used.append(np.max(errors) / tolerance)
    return used, [run(radiance_method=method)[0].sum() / radiance.sum() - 1 for method in ("points", "means")]


def check_column(case):
    (band, heights), path = case, sivf.Path()
    path.add_standard_atmosphere(*heights, 0, [1, 2, 6, 7])
    used, (points, means) = shares_used(
        *band, path, [(cell, cell.temperature_k, np.zeros_like) for cell in path.cells()]
    )
    print(
        f"{band[0].name} {band[1]}-{band[2]}, {heights[0]}-{heights[1]} km in {heights[2]} cells: band error of points "
        f"{points:+.2e}, bin means {means:+.2e}; share of tolerance 1e-2 to 1e-6 used {np.round(used, 3)}",
        flush=True,
    )
    assert max(used) <= 1
    return points, means


def test_synthetic_lines():
    check_column(((SYNTHETIC, 940, 980, 0.05), (0, 70, 8)))


@needs_shared
def test_real_lines():
    cases = [(band, heights) for heights in (THIN, DEEP) for band in BANDS] if FULL else [(PAPER, THIN)]
    with ProcessPoolExecutor() as pool:
        (points, means), *_ = pool.map(check_column, cases)
    assert abs(means) < 0.1 * abs(points)


def test_a_reflection_with_end_temperatures_and_an_absorber(tmp_path):
    knots, sigma = np.linspace(950, 960, 101), np.round(np.random.default_rng(1).uniform(1, 9, 101), 3) * 1e-18
    air, path = sivf.Atmosphere([0, 3, 10, 30], [1, 0.7, 0.26, 0.012], [290, 268, 220, 230], {"CO2": 2e-3}), sivf.Path()
    path.add_reflection(air, 40, 10, 30, 295, 0.7)
    path.add_absorber(sivf.Absorber(write_xsc(tmp_path / "a.xsc", 950, 960, {(250, 0): sigma})), 1e-9)

    def leg(index, cell):
        column = 1e-9 * per_cm3(*cell[:2]) * cell.length_cm
        return cell, path.end_temperatures(index)[1], lambda nu: column * np.interp(nu, knots, sigma, 0, 0)

    legs = [leg(*each) for each in enumerate(path.cells())]
    assert (
        len(legs) == 6 and max(shares_used(SYNTHETIC, 948, 962, 0.02, path, [*legs[:3], (295, 0.7), *legs[3:]])[0]) <= 1
    )
