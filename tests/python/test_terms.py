"""Terms, against the family of transmittances on a fine grid, and against a real DISORT."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
from common import FULL, ROOT, SYNTHETIC, covering, needs_full, needs_shared, quiet, shared_lines
from disort import SKIES, Disort
from test_many_layers import crowd

import sivf

pytestmark = quiet
AIR_MASSES = np.array([1, 2, 4, 8, 16, 32, 64, 256])
#: Files, and where the windows start.
BANDS = {
    "O2 A": (["o2_6221-40000.par"], [13000, 13060, 13140]),
    "thermal": (["h2o_0-3000.par", "co2_2000-2300.par", "co_2000-2300.par"], [2040, 2140, 2250]),
    "water": (["h2o_0-3000.par"], [300, 1250, 1600]),
    "solar": (["co2_6000-6400.par", "ch4_4000-6500.par.gz"], [5985, 6090, 6225]),
}


def downwards(molecules, top_km=70):
    path = sivf.Path()
    path.add_ray(sivf.Atmosphere.afgl("us_standard", molecules), top_km, 0)
    return path


def fine_depths(low, high, count, lines, path, **settings):
    plan = covering(low, high, (high - low) / count, sampling="point", tolerance=1e-8, **settings)
    return plan.nu, np.maximum(plan.optical_depths(lines, path), 0)


def family(depths, weights):
    """For `depths` as [cell, point]: the mean of every member."""
    above, members = np.vstack([np.zeros_like(depths[0]), np.cumsum(depths, 0)]), []
    for upper in range(len(depths)):
        between = np.exp(-AIR_MASSES[:, None, None] * np.cumsum(depths[upper:], 0))
        members.append((between @ (weights * np.exp(-np.outer([0, 2, 8], above[upper]))).T).ravel())
    return np.concatenate(members)


@pytest.mark.parametrize("seed", range(200 if FULL else 20))
def test_terms_give_the_whole_family(seed):
    random, path = np.random.default_rng(seed), sivf.Path()
    low, step = random.choice([15, 700, 2300, 13000]), 10 ** random.uniform(-2.5, 0)
    step, tolerance = min(step, low * 1e-4), random.choice([1e-4, 1e-3, 3e-2])
    lines = crowd(random, random.choice([3, 40]), low - step, low + 3 * step, random.uniform(-24, -19))
    for atm in np.geomspace(10 ** random.uniform(-4, -1), 1, random.choice([1, 2, 7, 14])):
        gases = {1: 10 ** random.uniform(-5, -2), 2: 4e-4}
        path.add_cell(atm, random.uniform(180, 320), 10 ** random.uniform(3.5, 5.5), gases)
    path.set_optical_depth(0, [0.0, 0.01 * (seed % 2)])
    conventions = random.choice(["hitran", "lblrtm"])
    terms = covering(low, low + 2 * step, step, conventions=conventions).terms(lines, path, tolerance)
    for index, (weights, nu, depths) in enumerate(terms):
        path.set_optical_depth(0, 0.01 * (seed % 2) * index)
        edges = low + step * index, low + step * (index + 1)
        assert np.all(weights > 0) and weights.sum() == pytest.approx(1, abs=1e-12)
        assert edges[0] < nu[0] and np.all(np.diff(nu) > 0) and nu[-1] < edges[1] and len(nu) < 60
        at_terms = sivf.Plan.from_points(nu, conventions=conventions).optical_depths(lines, path)
        assert pytest.approx(at_terms, rel=0.2 * tolerance, abs=tolerance / 256) == depths.T
        fine = fine_depths(*edges, 3000, lines, path, conventions=conventions)[1]
        exact = family(fine, np.full(3000, 1 / 3000))
        assert np.all(abs(family(depths.T, weights) - exact) <= tolerance * (0.03 + 0.97 * exact))


def test_terms_have_the_same_bits_on_any_threads_and_can_be_pickled():
    one, two = (covering(940, 980, 1, threads=n).terms(sivf.Lines(SYNTHETIC), downwards(2)) for n in (1, 2))
    two = pickle.loads(pickle.dumps(two))
    assert all(np.array_equal(getattr(one, name), getattr(two, name)) for name in ("weights", "nu", "depths"))
    assert one.mean(np.ones((len(one.nu), 2))) == pytest.approx(np.ones((40, 2)))


def test_what_terms_cannot_serve_is_named():
    lines, path = sivf.Lines(SYNTHETIC), sivf.Path()
    with pytest.raises(sivf.ArgumentError, match="tolerance"):
        sivf.Plan(950, 1, 2).terms(lines, path, 1e-5)
    with pytest.raises(sivf.ArgumentError, match="bins"):
        sivf.Plan.from_points([950]).terms(lines, path)
    assert list(sivf.Plan(950, 1, 2).terms(lines, path).weights) == [1, 1]
    path.add_standard_atmosphere(0, 10, 3, 0, 2)
    with pytest.warns(sivf.SivfWarning, match="top down"):
        sivf.Plan(950, 1, 2).terms(lines, path)


@pytest.mark.parametrize("in_sunlight", [True, False])
def test_disort_gives_its_own_fine_result_under_a_cloud(in_sunlight):
    lines, path = crowd(np.random.default_rng(3), 30, 2099, 2103, -21), downwards([1, 2], 12)
    terms = covering(2100, 2102, 1).terms(lines, path)
    assert (
        max(Disort(path, "thick cloud", in_sunlight).errors(terms, *fine_depths(2100, 2102, 1000, lines, path))) < 1e-3
    )


@needs_shared
@needs_full
def test_disort_gives_its_own_fine_result_on_real_lines():
    counts, worst = {}, {}
    for name, (files, starts) in BANDS.items():
        lines = shared_lines(*files)
        path = downwards(lines.molecules)
        for low, step in [(low, step) for low in starts for step in (0.1, 1, 5, 15)]:
            counts.setdefault(step, []).append(covering(low, low + 15, step).terms(lines, path).counts.mean())
        for (sky, low), step in zip(zip(SKIES, starts, strict=True), (0.1, 1, 5), strict=True):
            span = max(step, 1)
            # The points are a third of the narrowest Doppler width apart, or closer.
            points = 10 * int(np.ceil(span / (low * 3e-7) / 10))
            terms, fine = (
                covering(low, low + span, step).terms(lines, path),
                fine_depths(low, low + span, points, lines, path),
            )
            for in_sunlight in [True] if low > 10_000 else [True, False]:
                worst[name, sky, in_sunlight] = Disort(path, sky, in_sunlight).errors(terms, *fine)
    means = [np.mean(each) for each in counts.values()]
    print("\nMean terms in bins of 0.1, 1, 5 and 15:", np.round(means, 1), "worst:", np.max(list(worst.values()), 0))
    assert np.max(list(worst.values())) < 1e-3, worst
    assert np.all(np.array(means) <= [6, 16, 27, 33])


def test_the_example_draws_a_cloudy_spectrum(tmp_path):
    command = [sys.executable, ROOT / "examples/disort_cloud.py", SYNTHETIC, tmp_path / "out.png"]
    means, terms = map(float, subprocess.check_output(command, text=True).split()[-2:])
    assert terms < 1e-3 < means and (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")
