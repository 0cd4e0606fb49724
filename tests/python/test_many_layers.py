"""Smooth chi tables, and optical depths in single precision, against the exact sums in double precision."""

import numpy as np
import pytest
from scipy.special import voigt_profile

import sivf

OFFSETS = np.linspace(0, 25, 251)
TABLES = [np.exp(-((OFFSETS / 15) ** 2)), 1.5 / np.cosh(OFFSETS / 14), 1 + 0.3 * (OFFSETS / 25) ** 2]


def crowd(random, count, low, high, strongest=-19):
    def column(least, most):
        return random.uniform(least, most, count)

    strengths = 10 ** (strongest - 8 * column(0, 1) ** 0.5)
    widths = column(0.03, 0.1), column(0.05, 0.4)
    return sivf.Lines.from_arrays(
        random.choice([1, 2], count),
        1,
        column(low, high),
        strengths,
        *widths,
        column(0, 3000),
        0.7,
        column(-0.01, 0.01),
    )


def column_of_air(cells=20):
    path = sivf.Path()
    path.add_surface(290.0)
    path.add_standard_atmosphere(0, 70, cells, 0, [1, 2])
    return path


@pytest.mark.parametrize("seed", range(12))
def test_a_smooth_chi_keeps_the_tolerance_of_a_sum(seed):
    random, table = np.random.default_rng(seed), TABLES[seed % 3]
    count, has_pedestal = [1, 5, 300][seed // 4], seed % 2 == 1
    center, strength = random.uniform(980, 1060, count), 10 ** random.uniform(-6, 0, count)
    lorentz, doppler = 10 ** random.uniform(-4, -0.7, count), random.uniform(0.001, 0.004, count)
    nu = random.uniform(990, 1050, 2000)
    plan = sivf.Plan.from_points(nu, tolerance=1e-4, pedestal=has_pedestal)
    plan.set_chi(0, OFFSETS, table)
    offset, sigma = nu[:, None] - center, doppler / np.sqrt(2 * np.log(2))
    shape = voigt_profile(offset, sigma, lorentz) - has_pedestal * voigt_profile(25, sigma, lorentz)
    exact = (shape * np.exp(np.interp(abs(offset), OFFSETS, np.log(table))) * (abs(offset) <= 25)) @ strength
    assert np.all(abs(plan.absorption(center, strength, lorentz, doppler) - exact) <= 1e-4 * exact)


@pytest.mark.parametrize("step", [0.003, 0.3, 11])
@pytest.mark.parametrize("conventions", ["hitran", "lblrtm"])
def test_a_smooth_chi_keeps_the_tolerance_of_bin_means(step, conventions):
    lines, found = crowd(np.random.default_rng(1), 600, 960, 1040), []
    for tolerance in 1e-4, 1e-8:
        plan = sivf.Plan(990, step, int(66 / step), tolerance=tolerance, conventions=conventions)
        plan.set_chi(2, OFFSETS, TABLES[0])
        found.append(plan.cross_section(lines, 2, 0.8, 270))
    assert np.all(abs(found[0] - found[1]) <= 1e-4 * abs(found[1]))


@pytest.mark.parametrize("table", range(3))
@pytest.mark.parametrize("conventions", ["hitran", "lblrtm"])
def test_a_smooth_chi_keeps_the_tolerance_of_radiance(table, conventions):
    lines, found = crowd(np.random.default_rng(table), 200, 2070, 2130, -18), []
    for tolerance in 1e-4, 1e-6:
        plan = sivf.Plan(2100, 0.2, 12, radiance_tolerance=tolerance, conventions=conventions)
        plan.set_chi(2, OFFSETS, TABLES[table])
        found.append(plan.jacobians(lines, column_of_air(4), [2, "pressure"]))
        assert plan.radiance(lines, column_of_air(4))[0] == pytest.approx(found[-1][0], rel=tolerance, abs=0)
    assert found[0][0] == pytest.approx(found[1][0], rel=1e-4, abs=0)
    assert np.all(abs(found[0][1] - found[1][1]) <= 1e-3 * abs(found[1][1]).max(-1, keepdims=True))


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.filterwarnings("ignore:the grid reaches under")
def test_optical_depths_keep_both_tolerances(seed):
    random = np.random.default_rng(seed)
    low, relative, absolute = random.choice([60, 700, 2300, 13000]), *10 ** random.uniform([-4, -8], [-2, -3])
    lines = crowd(random, random.choice([30, 3000]), low - 28, low + 33, random.uniform(-23, -19))
    nu = low + 5 * random.random(3000) ** random.choice([1, 6])
    plan = sivf.Plan.from_points(nu, tolerance=1e-9, conventions=random.choice(["hitran", "lblrtm"]))
    exact = plan.optical_depths(lines, column_of_air())
    plan.configure(tolerance=relative, absolute_tolerance=absolute)
    found = plan.optical_depths(lines, column_of_air())
    used = np.max(abs(found - exact) / (relative * abs(exact) + absolute))
    print(f"{used:.2f} of the tolerance")
    assert used <= 1
    plan.configure(threads=2)
    assert np.array_equal(plan.optical_depths(lines, column_of_air()), found)
