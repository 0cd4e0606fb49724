"""Every derivative against differences of the tightest forward calculation, on seeded cases."""

import json

import numpy as np
import pytest
from absorber_forms import write_cia, write_continuum, write_xsc
from common import FULL, SYNTHETIC, lines_of, quiet, record

import sivf

pytestmark = quiet
#: So far that no cut-off crosses a grid, since a difference would move it.
CUTOFF = 300


def share_used(found, forward, step, tolerance, noise):
    """Of the tolerance on the row's peak, beyond the differences' own noise; `noise` is that of `forward`."""
    near, far = ((forward(h) - forward(-h)) / (2 * h) for h in (step, 2 * step))
    expected = (4 * near - far) / 3
    return (abs(found - expected) / (tolerance * abs(expected).max() + 1.5 * noise / step + 1e-300)).max()


def random_plan(random, middle, tolerance):
    step = 10 ** random.uniform(-3.5, -0.5)
    sampling, pedestal = random.choice(["mean", "point"]), random.random() < 0.4
    return sivf.Plan(
        middle - 100 * step, step, 200, cutoff=CUTOFF, sampling=sampling, pedestal=pedestal, tolerance=tolerance
    )


def rich_lines(folder, random, middle):
    """Synthetic CO2 with all of HAPI's extra columns."""
    names = ["y_air", "y_self", "n_y_air", "n_self", "delta_self", "deltap_air", "deltap_self"]
    (folder / "t.header").write_text(json.dumps({"extra": names}))
    places = np.sort(middle + random.choice([0.05, 0.5, 20], 60) * random.normal(size=60))
    records = [
        record(
            2, random.integers(1, 4), abs(nu), 10 ** random.uniform(-25, -21), random.uniform(0, 2000), shift="-.005000"
        ).ljust(160)
        + "".join(f",{value:.5f}" for value in random.normal(size=7) * [0.01, 0.02, 0.5, 0.5, 0.01, 1e-4, 1e-4])
        for nu in places
    ]
    return lines_of(folder, *records, name="t.data")


def test_cross_sections(tmp_path):
    worst = 0
    for seed in range(400 if FULL else 60):
        random = np.random.default_rng(seed)
        middle = random.choice([40, 2000, 6000])
        lines, plan = rich_lines(tmp_path, random, middle), random_plan(random, middle, 1e-6)
        plan.configure(**[{}, {"line_mixing": True}, {"radiation_term": True}, {"conventions": "lblrtm"}][seed % 4])
        if seed % 3 == 0:
            # Differences across a corner of chi are no derivative, so it is straight over all the grid.
            plan.set_chi(2, [-CUTOFF, CUTOFF], [1, 1] if seed % 2 else [1, np.exp(-0.02 * CUTOFF)])
        # The first is pure Doppler. The partition sums' cubics join at multiples of 10 K.
        state = np.array([random.choice([1e-9, 1e-3, 0.05, 1, 5]), 10 * random.integers(18, 40) + 4.0, 0.3])
        value, *rows = plan.cross_section_derivatives(lines, 2, *state)
        exact = plan.configure(tolerance=1e-10).cross_section(lines, 2, *state)
        assert abs(value - exact).max() <= 1e-6 * abs(exact).max()
        for found, step, unit in zip(rows, [2e-3 * state[0], 0.3, 3e-3], np.eye(3), strict=True):

            def forward(h, plan=plan, lines=lines, state=state, unit=unit):
                return plan.cross_section(lines, 2, *(state + h * unit))

            # A centre is rounded to 1e-16 of its wavenumber, which is 1e-10 of a Doppler width.
            used = share_used(found, forward, step, 1e-5, 4e-10 * abs(exact).max())
            worst = max(worst, used)
            assert used <= 1, (seed, unit)
    print(f"derivatives of cross-sections use up to {worst:.2f} of 1e-5 of the row's peak")


@pytest.mark.parametrize("sampling", ["mean", "point"])
@pytest.mark.parametrize("lorentz", [0, 1e-9, 1e-5, 1e-3])
@pytest.mark.parametrize("start", [3, 5, 8, 15])
def test_the_foot_of_a_lone_line(sampling, lorentz, start):
    plan = sivf.Plan(start * 1e-3, 2e-4, 30, sampling=sampling)
    found = plan.absorption_derivative([0.0], [1.0], [lorentz], [1e-3], d_center=[1e-4], d_doppler_hwhm=[1e-4])[1]
    plan.configure(tolerance=1e-10)

    def forward(h):
        return plan.absorption([1e-4 * h], [1.0], [lorentz], [1e-3 + 1e-4 * h])

    assert share_used(found, forward, 1e-3, 1e-5, 1e-12 * forward(0).max()) <= 1


def test_a_hosts_own_sum():
    for seed in range(400 if FULL else 60):
        random = np.random.default_rng(seed)
        center = 10 + random.choice([0.01, 0.3, 30], 80) * random.normal(size=80)
        lorentz = random.choice([0, 1e-4, 3e-3, 0.1]) * random.uniform(0.5, 1, 80)
        lines = np.array(
            [
                center,
                10 ** random.uniform(-3, 0, 80),
                lorentz,
                random.uniform(2e-3, 4e-3, 80),
                random.normal(0, 0.02, 80) * (seed % 2),
            ]
        )
        scales = [lines[2] + lines[3], *lines[1:]]
        changes = random.normal(size=(5, 80)) * scales * (random.random((5, 1)) < 0.6)
        limits = (
            {"nu_low": center - random.uniform(0, 9, 80), "nu_high": center + random.uniform(0, 9, 80)}
            if seed % 3 == 0
            else {}
        )
        plan, names = (
            random_plan(random, 10, 1e-6),
            ["d_center", "d_strength", "d_lorentz_hwhm", "d_doppler_hwhm", "d_mixing"],
        )
        mixing = lines[4] if seed % 2 else None
        value, found = plan.absorption_derivative(
            *lines[:4], mixing=mixing, **limits, **dict(zip(names, changes, strict=True))
        )
        plan.configure(tolerance=1e-10)

        def forward(h, plan=plan, lines=lines, changes=changes, limits=limits):
            return plan.absorption(*(lines + h * changes)[:4], mixing=(lines + h * changes)[4], **limits)

        assert share_used(found, forward, 2e-3, 1e-5, 1e-10 * abs(value).max()) <= 1, seed


@pytest.fixture(scope="module")
def absorbers(tmp_path_factory):
    folder, nu, ones = tmp_path_factory.mktemp("absorbers"), np.arange(920.0, 1000, 10), np.ones(8)
    bumps = np.random.default_rng(0).uniform(1, 2, (4, 41))
    tables = {
        (150, 0.0): bumps[0] * 1e-20,
        (150, 900): bumps[1] * 1e-20,
        (400, 0.0): bumps[2] * 1e-20,
        (400, 900): bumps[3] * 1e-20,
    }
    files = [
        write_continuum(folder / "c", nu, 2e-25 * ones, 1e-27 * ones, 4 * ones),
        write_xsc(folder / "x", 945, 955, tables),
        write_cia(folder / "p", "CO2-H2O", [900, 949, 1000], {150: [1e-42, 3e-42, 0], 400: [2e-42, 1e-42, 0]}),
    ]
    return [sivf.Absorber(file) for file in files]


@pytest.mark.parametrize("method", ["refined", "means", "points"])
def test_radiance(method, absorbers):
    lines = sivf.Lines(SYNTHETIC) + sivf.Lines.from_arrays(1, 1, [948.3, 949.6, 951], 2e-24, 0.08, 0.4, 900, 0.7, -0.01)
    quantities, worst = ["CO2", "H2O", "temperature", "pressure", "surface_temperature", "emissivity"], 0
    for seed in range(60 if FULL else 8):
        random = np.random.default_rng(seed)
        # By cell: ln CO2, ln H2O, temperature and ln pressure. Then the surface's temperature and emissivity.
        state = np.array(
            [np.log([[1e-3], [3e-3]]).repeat(4, 1)[k] + random.normal(0, 0.3, 4) for k in (0, 1)]
            + [10 * random.integers(20, 30, 4) + 4.0, np.log([1e-7, 0.02, 0.9, 0.3]), [285] * 4, [0.6] * 4]
        )
        lengths = np.array([1e12, 1e6, 2e5, 5e5]) * [1e-3, 1, 30, 1][seed % 4]
        plan = sivf.Plan(
            947.5, 0.25, 20, radiance_method=method, cutoff=CUTOFF, conventions="lblrtm" if seed % 3 == 0 else "hitran"
        )
        source = 0.2 * (seed % 2)

        def path_at(state, lengths=lengths, seed=seed):
            path = sivf.Path()
            for cell, (co2, water, kelvin, pressure, *_) in enumerate(state.T):
                if cell == 3:
                    path.add_surface(*state[4:, 0])
                path.add_cell(np.exp(pressure), kelvin, lengths[cell], {2: np.exp(co2), 1: np.exp(water)})
                if seed % 8 > 1:
                    path.set_end_temperatures(cell, kelvin - 9, kelvin + 7)
            for absorber, fractions in zip(absorbers if seed % 8 > 3 else [], [None, 1e-7, None], strict=False):
                path.add_absorber(absorber, fractions)
            return path

        radiance, rows = plan.jacobians(lines, path_at(state), quantities, source)
        plan.configure(radiance_tolerance=1e-6, tolerance=1e-10)
        assert not rows[4:, 1:].any()
        for place in [*np.ndindex(4, 4), (4, 0), (5, 0)]:
            unit = np.zeros_like(state)
            unit[place] = 1

            def forward(h, plan=plan, state=state, unit=unit, source=source, path_at=path_at):
                return plan.radiance(lines, path_at(state + h * unit), source).radiance

            used = share_used(
                rows[place], forward, 1.0 if place[0] in (2, 4) else 0.02, 1e-3, 1e-7 * (radiance + source).max()
            )
            worst = max(worst, used)
            assert used <= 1, (seed, place)
    print(f"Jacobians by the method {method} use up to {worst:.2f} of 1e-3 of the row's peak")


def test_a_derivative_whose_terms_cancel():
    """A line's value has a maximum in temperature and in pressure. Near those, the derivative is a small difference."""
    lines = sivf.Lines.from_arrays(2, 1, [2000], 1e-20, 0.07, 0.1, 150, 0.7, 0)
    for offset in 0.004, 0.01, 0.03:
        plan, tight = (sivf.Plan.from_points([2000 + offset], tolerance=tolerance) for tolerance in (1e-6, 1e-10))
        for row, states, step in (
            (0, [[atm, 254, 0] for atm in np.geomspace(0.02, 0.6, 25)], 1e-4),
            (1, [[0.1, kelvin, 0] for kelvin in range(84, 320, 10)], 0.2),
        ):
            for state in states:

                def forward(h, tight=tight, state=state, row=row):
                    return tight.cross_section(lines, 2, *(state + h * np.eye(3)[row]))

                found = plan.cross_section_derivatives(lines, 2, *state)[1 + row]
                assert share_used(found, forward, step, 1e-5, 1e-13 * forward(0)[0]) <= 1, (offset, state)
