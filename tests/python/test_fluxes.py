"""Fluxes, against exponential integrals and against AER's RADSUM; and Rayleigh scattering."""

import numpy as np
import pytest
from common import FULL, SHARED, SYNTHETIC, covering, needs_shared, per_cm3, planck, quiet, shared_lines, table
from scipy.special import expn
from test_many_layers import crowd

import sivf

pytestmark = quiet


def exact_fluxes(nu, depths, level_k, surface_k, emissivity, sun, cosine):
    """For sources that are linear in depth within each cell. `depths` is [cell, point]."""
    tau = np.vstack([np.zeros_like(nu), np.cumsum(depths, 0)])
    source = np.pi * planck(nu, np.asarray(level_k)[:, None])

    def emitted(level, cell):
        near, far = (cell, cell + 1) if cell >= level else (cell + 1, cell)
        start, end = abs(tau[near] - tau[level]), abs(tau[far] - tau[level])
        with np.errstate(all="ignore"):
            thick = (expn(4, start) - expn(4, end)) / depths[cell]
        mean = np.where(depths[cell] > 1e-5, thick, expn(3, (start + end) / 2))
        return 2 * (source[near] * (expn(3, start) - mean) + source[far] * (mean - expn(3, end)))

    levels = range(len(tau))
    down = np.array(
        [sun * cosine * np.exp(-tau[at] / cosine) + sum(emitted(at, c) for c in range(at)) for at in levels]
    )
    ground = emissivity * np.pi * planck(nu, surface_k) + (1 - emissivity) * down[-1]
    up = [2 * ground * expn(3, tau[-1] - tau[at]) + sum(emitted(at, c) for c in levels[at:-1]) for at in levels]
    return np.array(up), down


def column(nu, level_k, pressures, lengths, gases):
    """Each cell has the temperature whose radiance at `nu` is the mean of its ends'."""
    path = sivf.Path()
    for cell, ends in enumerate(zip(level_k[:-1], level_k[1:], strict=True)):
        kelvin = sivf.brightness_temperature(nu, planck(nu, np.array(ends)).mean())
        path.add_cell(pressures[cell], kelvin, lengths[cell], gases)
        path.set_end_temperatures(cell, *ends)
    return path


@pytest.mark.parametrize("seed", range(300 if FULL else 30))
def test_fluxes_match_exponential_integrals(seed):
    random, is_grey = np.random.default_rng(seed), seed % 2 == 0
    low, cells = random.choice([10, 700, 2300]), random.choice([1, 3, 8])
    step, tolerance = low * (1e-7 if is_grey else 2e-5), random.choice([1e-2, 1e-4] + [1e-6] * is_grey)
    level_k, surface_k = random.uniform(180, 320, cells + 1), random.uniform(150, 330)
    emissivity, zenith = random.choice([0, 0.6, 1]), random.uniform(0, 89)
    sun = random.choice([0, 0, 3]) * planck(low, 300)
    lines = crowd(
        random, 1 if is_grey else 12, low - step, low + 2 * step, -40 if is_grey else random.uniform(-24, -20)
    )
    lengths = 10 ** random.uniform(3, 5.5, cells)
    path = column(low + step / 2, level_k, np.geomspace(1e-3, 1, cells), lengths, {1: 1e-3, 2: 4e-4})
    for cell in range(cells * is_grey):
        path.set_optical_depth(cell, 10 ** random.uniform(-4, 1))
    path.add_surface(surface_k, emissivity)
    fine = covering(low, low + step, step / (1 if is_grey else 600), sampling="point", tolerance=1e-9)
    state = level_k, surface_k, emissivity, sun, np.cos(np.radians(zenith))
    exact = np.mean(exact_fluxes(fine.nu, fine.optical_depths(lines, path), *state), 2)
    found = covering(low, low + step, step, radiance_tolerance=tolerance).fluxes(lines, path, sun, zenith)
    assert np.max(abs(np.array(found[:2])[..., 0] - exact)) <= tolerance * exact.max()
    sampled = fine.configure(radiance_tolerance=tolerance).fluxes(lines, path, sun, zenith)
    assert np.max(abs(np.mean(sampled[:2], 2) - exact)) <= tolerance * exact.max()


def test_heating_is_the_convergence_of_the_net_flux_on_any_threads():
    path, lines = sivf.Path(), sivf.Lines(SYNTHETIC)
    path.add_ray(air := sivf.Atmosphere.afgl("us_standard", 2), 20, 0)
    path.add_surface(288, 0.9)
    one, two = (covering(930, 990, 2, threads=count).fluxes(lines, path, 0.01, 30) for count in (1, 2))
    assert all(map(np.array_equal, one, two))
    pascals = 101325 * air.levels()[1][20::-1]
    expected = 86400 * 9.80665 / 1004 * np.diff(2 * (one.up - one.down).sum(1)) / np.diff(pascals)
    assert one.heating == pytest.approx(expected, rel=0.02, abs=1e-6)
    assert covering(930, 990, 2).fluxes(lines, path, 0.01, 120).down[0].max() == 0


def test_a_path_that_is_no_column_is_refused():
    path = sivf.Path()
    path.add_surface(288)
    path.add_cell(1, 288, 1, {})
    with pytest.raises(sivf.ArgumentError, match="end in its one surface"):
        sivf.Plan(950, 1, 2).fluxes(sivf.Lines(SYNTHETIC), path)


@needs_shared
def test_fluxes_match_radsum():
    path = sivf.Path()
    for hpa, kelvin, bottom, top, *columns in table("lblrtm/flux_layers.csv").T[::-1]:
        gases = {gas: columns[gas - 1] / sum(columns) for gas in (1, 2)}
        path.add_cell(hpa / 1013.25, kelvin, sum(columns) / per_cm3(hpa / 1013.25, kelvin), gases)
        path.set_end_temperatures(len(path) - 1, top, bottom)
    path.add_surface(288.2)
    path.add_absorber(sivf.Absorber(SHARED / "absorbers/absco-ref_wv-mt-ckd.nc"))
    lines = shared_lines("h2o_0-3000.par", "co2_thinned_0-14044.par").select(2, range(1, 10))
    found = covering(10, 2000, 10, conventions="lblrtm").fluxes(lines, path)
    km, _, up, down, heating = np.genfromtxt(SHARED / "lblrtm/flux_10-2000.csv", delimiter=",", skip_header=1)[::-1].T
    flux_error, is_low = np.max(abs(10 * np.sum(found[:2], 2) - [up, down])), km[1:] < 50
    used = (abs(found.heating - heating[1:]) / np.maximum(0.05, 0.02 * abs(heating[1:])))[is_low]
    print(f"\nRADSUM: fluxes within {flux_error:.3f} W/m2, heating within {used.max():.2f} of its allowance")
    assert flux_error < 0.2 and used.max() < 1


def test_rayleigh_scattering_matches_bodhaines_fit():
    """Equation 29 of Bodhaine and others (1999), which they fitted from 0.25 to 0.85 micrometres."""
    microns, path = np.linspace(0.25, 0.85, 50), sivf.Path()
    above = 1.0455996 - 341.29061 / microns**2 - 0.90230850 * microns**2
    expected = 1e-28 * above / (1 + 0.0027059889 / microns**2 - 85.968563 * microns**2)
    path.add_cell(0.5, 250, 1e5, {})
    path.add_absorber(sivf.Absorber.rayleigh())
    found = sivf.Plan.from_points(1e4 / microns).optical_depths(sivf.Lines(SYNTHETIC), path)[0]
    assert found == pytest.approx(expected * per_cm3(0.5, 250) * 1e5, rel=2e-4)
