"""Holds the default radiance method to its tolerance, in every bin, against an independent fine grid.

With --full it runs the real bands of ../shared, which takes some minutes.
"""

import sys
from concurrent.futures import ProcessPoolExecutor

import fine_grid
import numpy as np
from libsivf import BIN_MEANS, POINTS, Column, Lines, Plan
from project import ROOT

SHARED = ROOT / "../shared/hitran/lines"
PAPER = (SHARED / "mix_875-1025.par", 900, 1000, 0.0)
BANDS = [
    PAPER,
    (SHARED / "co2_2000-2300.par", 2250, 2300, 0.0),
    (SHARED / "h2o_0-3000.par", 1500, 1600, 0.0),
    (SHARED / "o2_6221-40000.par", 12950, 13180, 1.0),
]
THIN, DEEP = (15, 30, 4), (0, 70, 40)
STEP = 0.1


def check(case):
    (path, low, high, brightness), heights = case
    lines, column = Lines(path), Column(*heights, [1, 2, 6, 7])
    centers = Plan.covering(low, high, STEP).centers()
    source = np.full(len(centers), brightness)
    radiance, transmittance = fine_grid.spectrum(fine_grid.read(path), column.cells(), centers, STEP, source)

    def run(**settings):
        return Plan.covering(low, high, STEP, **settings).radiance(lines, column, source)

    used = []
    for tolerance in (1e-2, 1e-3, 1e-4, 1e-5, 1e-6):
        found = run(radiance_tolerance=tolerance)
        errors = abs(found[0] - radiance) / (radiance + source + 1e-280), abs(found[1] - transmittance)
        used.append(np.max(errors) / tolerance)
    points, means = (run(radiance_method=method)[0].sum() / radiance.sum() - 1 for method in (POINTS, BIN_MEANS))
    print(
        f"{path.name} {low}-{high}, {heights[0]}-{heights[1]} km in {heights[2]} cells: band error of points "
        f"{points:+.2e}, bin means {means:+.2e}; share of tolerance 1e-2 to 1e-6 used {np.round(used, 3)}",
        flush=True,
    )
    assert np.max(used) <= 1
    if case == (PAPER, THIN):
        assert abs(means) < 0.1 * abs(points)


if __name__ == "__main__":
    synthetic = (ROOT / "examples/co2_synthetic.par", 940, 980, 0.05)
    cases = [(synthetic, (0, 70, 8))]
    if SHARED.exists():
        cases += (
            [(band, heights) for heights in (DEEP, THIN) for band in BANDS] if "--full" in sys.argv else [(PAPER, THIN)]
        )
    with ProcessPoolExecutor() as pool:
        list(pool.map(check, cases))
