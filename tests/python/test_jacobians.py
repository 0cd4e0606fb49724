"""Seeded rows of radiance Jacobians, against differences on the independent fine grid."""

import itertools

import fine_grid
import numpy as np
import pytest
from common import FULL, covering, lines_of, path_of, quiet, record

pytestmark = quiet
BINS, QUANTITIES = 5, [1, 2, "temperature", "pressure"]
#: A cell that the observer sees no better than this in any bin is promised nothing.
LEAST_SEEN = 1e-4


def random_lines(folder, random, low, step):
    """Strong lines with high lower states, which a cold gas dims, among weak ones with low lower states."""
    count, records = random.choice([3, 12, 40]), []
    for nu in np.sort(low + step * random.uniform(-3, BINS + 3, count)):
        energy = random.uniform(0, 3000)
        strength = 10 ** (random.uniform(-27, -22) + energy / 1000 * random.uniform(0, 1.5))
        records.append(record(random.choice([1, 2]), 1, nu, strength, energy, shift="-.003000"))
    return lines_of(folder, *records), fine_grid.read(folder / "lines.par")


def random_cells(random):
    """By cell: ln H2O, ln CO2, temperature and ln pressure; and the lengths. Partition sums have joints every 10 K."""
    count = random.choice([1, 1, 2, 6])
    pressure = np.log(10) * random.uniform(-3.5, 0, count)
    gases = np.log(10) * random.uniform(-7, -2, (2, 1)) + random.normal(0, 1, (2, count))
    kelvin = 10 * random.integers(8, 32, count) + random.uniform(1, 9, count)
    return np.array([*gases, kelvin, pressure]), 10 ** (random.uniform(3, 7) + random.normal(0, 0.3, count)) / np.exp(
        pressure
    )


def cells_of(state, lengths):
    return [(np.exp(p), t, cm, {1: np.exp(a), 2: np.exp(b)}) for (a, b, t, p), cm in zip(state.T, lengths, strict=True)]


def shares_used(folder, seed, tolerance):
    random = np.random.default_rng(seed)
    low, step = random.choice([700, 2200]), random.choice([0.02, 0.1])
    (lines, table), (state, lengths) = random_lines(folder, random, low, step), random_cells(random)
    plan, source = covering(low, low + BINS * step, step, radiance_tolerance=tolerance), random.choice([0, 0.01, 1e6])
    radiance, rows = plan.jacobians(lines, path_of(cells_of(state, lengths)), QUANTITIES, source)

    def spectrum(state, first=0):
        legs = [(cell, cell[1], np.zeros_like) for cell in cells_of(state, lengths)[first:]]
        return fine_grid.spectrum(table, legs, plan.nu, step, np.full(BINS, source), panels=round(step * 7e5 / low))

    for place in np.ndindex(state.shape):
        if spectrum(state, place[1])[1].max() < LEAST_SEEN:
            continue
        nudge = np.zeros_like(state)
        nudge[place] = 2e-3 if place[0] == 2 else 3e-4
        expected = (spectrum(state + nudge)[0] - spectrum(state - nudge)[0]) / (2 * nudge[place])
        noise = 3e-15 * (radiance + source).max() / nudge[place]
        yield abs(rows[place] - expected).max() / (10 * tolerance * abs(expected).max() + noise + 1e-300), seed, place


@pytest.mark.parametrize(("tolerance", "count"), [(1e-4, 1000), (1e-5, 200)])
def test_every_row_is_within_ten_tolerances_of_its_peak(tmp_path, tolerance, count):
    found, seeds = [], itertools.count(count)
    while len(found) < count * (8 if FULL else 1):
        found += shares_used(tmp_path, next(seeds), tolerance)
    print(f"{len(found)} rows at a tolerance of {tolerance:g}; worst (share used, seed, row):", *sorted(found)[-4:])
    assert max(found)[0] <= 1
