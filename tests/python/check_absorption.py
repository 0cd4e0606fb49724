"""Holds cross-sections on real line lists to the references in ../shared, where that folder is present."""

import sys

import numpy as np
from libsivf import Lines, Plan
from project import ROOT

SHARED = ROOT / "../shared"
LISTS = [
    ("co2_thinned_0-14044.par", 2, 667.0),
    ("h2o_0-3000.par", 1, 1554.3),
    ("hitemp_co_4100-4400.par", 5, 4288.2),
    ("o2_6221-40000.par", 7, 13142.5),
]


def check_bin_means(direct, bins):
    for name, molecule, middle in LISTS:
        path = SHARED / "hitran/lines" / name
        lines, rows = Lines(path), direct.read_par(path)
        rows = rows[rows[:, 0] == molecule]
        worst = {1e-3: 0.0, 1e-6: 0.0, 1e-9: 0.0}
        for atm, kelvin in (1e-5, 190.0), (1e-3, 255.5), (0.1, 220.0), (1.0, 296.0), (100.0, 733.0):
            state = direct.line_state(rows, atm, kelvin, 0.02)
            for step in (1e-4, 1e-3, 1e-2, 0.1, 1.0, 10.0):
                first = middle - bins / 2 * step
                edges = first + (np.arange(bins + 1) - 0.5) * step
                exact = direct.bin_means(*state, edges[:-1], edges[1:], 25.0)
                for tolerance in worst:
                    plan = Plan(first, step, bins, tolerance=tolerance)
                    for found in plan.cross_section(lines, molecule, (atm, kelvin, 0.02)), plan.absorption(state):
                        assert np.array_equal(found == 0, exact == 0)
                        errors = abs(found - exact)[exact > 0] / exact[exact > 0]
                        worst[tolerance] = max(worst[tolerance], errors.max())
        print(name, "worst error of any bin:", ", ".join(f"{error:.1e} at {limit:g}" for limit, error in worst.items()))
        assert all(error <= limit for limit, error in worst.items())


def check_points():
    expected = np.loadtxt(SHARED / "hitran/expected/co2_6000-6400_250K_1000hPa.csv")
    plan = Plan(6000, 0.01, len(expected), sampling=1, cutoff=40)
    found = plan.cross_section(Lines(SHARED / "hitran/lines/co2_6000-6400.par"), 2, (1000 / 1013.25, 250, 0))
    error = abs(found - expected).max() / expected.max()
    print(f"point values against HAPI: {error:.1e} of the peak")
    assert error <= 1e-4


if __name__ == "__main__":
    if SHARED.exists():
        sys.path.append(str(SHARED / "reference"))
        import direct

        check_points()
        check_bin_means(direct, 400 if "--full" in sys.argv else 20)
    else:
        print("skipped: no ../shared")
