"""Sums over real lines against the references in ../shared, and against HAPI."""

import contextlib
import io
import shutil

import numpy as np
import pytest
from common import FULL, SHARED, SYNTHETIC, covering, hapi, needs_shared, path_of, quiet, shared_lines

import sivf

pytestmark = [needs_shared, quiet]
LISTS = [
    ("co2_thinned_0-14044.par", 2, 667.0),
    ("h2o_0-3000.par", 1, 1554.3),
    ("hitemp_co_4100-4400.par", 5, 4288.2),
    ("o2_6221-40000.par", 7, 13142.5),
]
CHI_TABLES = [None, ([0, 3, 10, 30], [1, 1, 0.5, 0.05]), ([-20, -2, 0.3, 4, 4, 12], [0.1, 1.2, 1, 0.8, 0.4, 0.01])]


def describe(worst):
    return ", ".join(f"{error:.1e} at {limit:g}" for limit, error in worst.items())


@pytest.mark.parametrize(("name", "molecule", "middle"), LISTS)
def test_bin_means(name, molecule, middle):
    import direct

    lines, rows, bins = shared_lines(name), direct.read_par(SHARED / "hitran/lines" / name), 400 if FULL else 20
    worst = dict.fromkeys([1e-3, 1e-6, 1e-9], 0.0)
    for atm, kelvin in (1e-5, 190.0), (1e-3, 255.5), (0.1, 220.0), (1.0, 296.0), (100.0, 733.0):
        state = direct.line_state(rows[rows[:, 0] == molecule], atm, kelvin, 0.02)
        for step in (1e-4, 1e-3, 1e-2, 0.1, 1.0, 10.0):
            first = middle - bins / 2 * step
            edges = first + (np.arange(bins + 1) - 0.5) * step
            exact = direct.bin_means(*state, edges[:-1], edges[1:], 25.0)
            for tolerance in worst:
                plan = sivf.Plan(first, step, bins, tolerance=tolerance)
                for found in plan.cross_section(lines, molecule, atm, kelvin, 0.02), plan.absorption(*state):
                    assert np.array_equal(found == 0, exact == 0)
                    worst[tolerance] = max(worst[tolerance], (abs(found - exact)[exact > 0] / exact[exact > 0]).max())
    print(name, "worst error of any bin:", describe(worst))
    assert all(error <= limit for limit, error in worst.items())


def test_mixing_limits_and_chi():
    import general

    lines, worst = shared_lines("co2_6000-6400.par"), dict.fromkeys([1e-3, 1e-6, 1e-9], 0.0)
    for seed in range(96 if FULL else 12):
        random = np.random.default_rng(seed)
        state = np.array(lines.at("CO2", 10 ** random.uniform(-3, 0.5), 250))
        state = state[:, abs(state[0] - 6230) < 40][:, :: 1 if FULL else 4]
        center, reach = state[0], random.uniform(0.01, 30, (2, state.shape[1]))
        mixing, (low, high) = random.normal(0, 0.02, len(center)) * (seed % 2), (center - reach[0], center + reach[1])
        if seed % 4 < 2:
            low, high = center - 99, center + 99
        step, chi, is_point = 10 ** random.uniform(-3, 0), CHI_TABLES[seed % 3], seed // 12 % 2 or seed == 11
        plan = sivf.Plan(6230 + random.uniform(-5, 5), step, 150, sampling="point" if is_point else "mean")
        edges = plan.nu[0] + (np.arange(151) - 0.5) * step
        reference = general.point_values if is_point else general.bin_means
        exact, size = reference([*state, mixing, low, high], plan.nu if is_point else edges, 25, chi)
        plan.set_chi(0, *(chi or ([], [])))
        for tolerance in worst:
            found = plan.configure(tolerance=tolerance).absorption(
                *state, mixing=mixing if seed % 2 else None, nu_low=low, nu_high=high
            )
            assert np.array_equal(found == 0, size == 0)
            worst[tolerance] = max(worst[tolerance], (abs(found - exact)[size > 0] / size[size > 0]).max())
    print("with mixing, limits and chi, worst error of any bin:", describe(worst))
    assert all(error <= limit for limit, error in worst.items())


def test_points_against_a_published_spectrum():
    expected = np.loadtxt(SHARED / "hitran/expected/co2_6000-6400_250K_1000hPa.csv")
    plan = sivf.Plan(6000, 0.01, len(expected), sampling="point", cutoff=40)
    error = (
        abs(plan.cross_section(shared_lines("co2_6000-6400.par"), 2, 1000 / 1013.25, 250) - expected).max()
        / expected.max()
    )
    print(f"point values against HAPI's: {error:.1e} of the peak")
    assert error <= 1e-4


@pytest.mark.parametrize("fraction", [0, 0.5])
def test_extra_columns_against_hapi(fraction, tmp_path):
    for end in "data", "header":
        shutil.copy(SHARED / f"hitran/extended/hapi_extras.{end}", tmp_path)
    with pytest.warns(sivf.SivfWarning, match="not used: .*beta_g_air"):
        lines = sivf.Lines(tmp_path / "hapi_extras.data")
    plan = covering(*np.round(lines.range), 0.01, sampling="point", line_mixing=True)
    with contextlib.redirect_stdout(io.StringIO()):
        hapi.db_begin(str(tmp_path))
        theirs = hapi.absorptionCoefficient_Voigt(
            Components=[(2, number) for number in range(1, 13)],
            SourceTables="hapi_extras",
            Environment={"p": 1.0, "T": 250.0},
            Diluent={"air": 1 - fraction, "self": fraction},
            WavenumberGrid=plan.nu,
            WavenumberWing=25,
            LineMixingRosen=True,
        )[1]

    def error():
        return abs(plan.cross_section(lines, "CO2", 1, 250, fraction) - theirs).max() / theirs.max()

    mixed = error()
    plan.configure(line_mixing=False)
    print(f"extra columns against HAPI with {fraction:.0%} CO2: {mixed:.1e} of the peak; without mixing {error():.1e}")
    assert mixed <= 1e-3 < error()


def test_a_grid_far_from_every_line_gets_a_warning():
    plan, lines = sivf.Plan(10.4, 0.01, 10), sivf.Lines(SYNTHETIC)
    with pytest.warns(sivf.SivfWarning) as caught:
        plan.cross_section(lines, 2, 1, 296)
        plan.radiance(lines, path_of([(1, 296, 1, {2: 0.1})]))
    assert sum("no line of the list comes near" in str(warning.message) for warning in caught) == 2


def test_limits_that_the_cut_off_overrides_get_a_warning():
    plan = sivf.Plan(900, 1, 200)
    plan.absorption([1000], 1, 0.1, 0.01, nu_low=975, nu_high=np.inf)
    for limits in {"nu_low": 950}, {"nu_high": 1030}:
        with pytest.warns(sivf.SivfWarning, match="short of their limits"):
            plan.absorption([1000], 1, 0.1, 0.01, **limits)


@pytest.mark.filterwarnings("error")
def test_own_arrays_get_their_molecules_chi_and_pedestal():
    nu = np.linspace(976, 1024, 49)
    plan = sivf.Plan.from_points(nu, conventions="lblrtm", molecule="CO2")
    plan.set_chi("CO2", [0, 25], [1, 0.1])
    offset, shape = abs(nu - 1000), lambda offset: 0.1 / np.pi / (offset**2 + 0.01)
    expected = (shape(offset) - shape(25) * (2 - (offset / 25) ** 2)) * 0.1 ** (offset / 25)
    assert plan.absorption([1000], 1, 0.1, 0) == pytest.approx(expected, rel=1e-6)
    for settings, cause in [
        ({"molecule": 0}, "no chi table|only a plain pedestal"),
        ({"molecule": 2, "radiation_term": True}, "radiation term has no effect"),
        ({"radiation_term": False, "line_mixing": True}, "line mixing has no effect"),
    ]:
        with pytest.warns(sivf.SivfWarning, match=cause):
            plan.configure(**settings).absorption([1000], 1, 0.1, 0)
