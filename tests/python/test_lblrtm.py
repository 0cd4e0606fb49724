"""Radiance and line mixing against the results of LBLRTM 12.17 in ../shared."""

import numpy as np
import pytest
from common import FULL, ROOT, SHARED, needs_shared, per_cm3, quiet, shared_lines, table

import sivf

pytestmark = [needs_shared, quiet]
BAND = ("h2o_0-3000.par", "co2_2000-2300.par", "co_2000-2300.par")
#: The lines, the ground's emissivity, and the largest rms in K.
RUNS = {
    "nadir_2035-2265": (BAND, 1.0, 0.01),
    "zenith_2035-2265": (BAND, None, 0.01),
    "zenith_continuum_900-1000": (["mix_875-1025.par"], None, 0.02),
    "nadir_grey_continuum_1100-1400": (["h2o_0-3000.par"], 0.9, 0.02),
    "zenith_continuum_5-60": (["h2o_0-3000.par"], None, 0.02),
}


def add_layers(path, upwards, secant=1):
    layers = table("lblrtm/us_standard_layers.csv").T
    for hpa, kelvin, bottom, top, *columns in layers if upwards else layers[::-1]:
        fractions = dict(enumerate(np.array(columns[:7]) / sum(columns), 1))
        path.add_cell(hpa / 1013.25, kelvin, secant * sum(columns) / per_cm3(hpa / 1013.25, kelvin), fractions)
        path.set_end_temperatures(len(path) - 1, *((bottom, top) if upwards else (top, bottom)))


def draw(nu, ours, theirs, name):
    import matplotlib.pyplot as plt

    plt.switch_backend("agg")
    figure, (above, below) = plt.subplots(2, sharex=True, figsize=(8, 4.2), height_ratios=[2, 1], layout="constrained")
    above.plot(nu, theirs, color="#999999", linewidth=1.6, label="LBLRTM 12.17")
    above.plot(nu, ours, color="#0072b2", linewidth=0.5, label="libsivf")
    above.set(
        ylabel="Brightness temperature (K)", title="US Standard from 70 km, looking down, in bins of 0.1 cm$^{-1}$"
    )
    above.legend(frameon=False, loc="lower right")
    below.plot(nu, ours - theirs, color="#0072b2", linewidth=0.5)
    below.set(xlabel="Wavenumber (cm$^{-1}$)", ylabel="Difference (K)")
    figure.savefig(ROOT / "target" / name, dpi=90)


@pytest.mark.parametrize("name", RUNS)
def test_radiance(name):
    (files, emissivity, most), (nu, theirs) = RUNS[name], table(f"lblrtm/{name}.csv")
    lines, path = shared_lines(*files), sivf.Path()
    if 2 in lines.molecules:
        lines = lines.select(2, range(1, 10))
    add_layers(path, upwards=False)
    if emissivity is not None:
        path.add_surface(288.2, emissivity)
        add_layers(path, upwards=True)
    if "continuum" in name:
        path.add_absorber(sivf.Absorber(SHARED / "absorbers/absco-ref_wv-mt-ckd.nc"))
    ours = sivf.Plan(nu[0], 0.1, len(nu), conventions="lblrtm").radiance(lines, path).radiance
    kelvin = [sivf.brightness_temperature(nu, radiance) for radiance in (ours, theirs)]
    difference, total = kelvin[0] - kelvin[1], ours.sum() / theirs.sum() - 1
    rms = np.sqrt(np.mean(difference**2))
    print(f"{name}: rms {rms:.4f} K, worst {abs(difference).max():.3f} K, band total {total:+.1e}")
    assert rms <= most and abs(total) <= 3e-4
    if FULL and name.startswith("nadir_2035"):
        draw(nu, *kelvin, "lblrtm.png")


def test_line_mixing():
    nu, theirs = table("lblrtm/co2_mixing_500hPa_230K.csv")
    lines, plan = (
        sivf.Lines(SHARED / "hitran/extended/aer_6300-6400.txt"),
        sivf.Plan.from_points(nu, conventions="lblrtm"),
    )

    def error():
        return abs(plan.cross_section(lines, "CO2", 500 / 1013.25, 230, 4e-4) - theirs).max() / theirs.max()

    mixed = error()
    plan.configure(line_mixing=False)
    print(f"CO2 with mixing against LBLRTM: {mixed:.1e} of the peak; without mixing {error():.1e}")
    assert mixed <= 2e-3 and mixed < error()


def test_the_oxygen_a_band():
    (nu, theirs), path = table("lblrtm/o2_a_band_secant2_12950-13180.csv"), sivf.Path()
    add_layers(path, upwards=True, secant=2)
    plan = sivf.Plan(nu[0], 0.1, len(nu), conventions="lblrtm")
    error = abs(plan.radiance(shared_lines("o2_6221-40000.par"), path, 1).transmittance - theirs).max()
    print(f"transmittance in the O2 A band against LBLRTM: {error:.1e} at worst")
    assert error <= 1.5e-3


@pytest.mark.parametrize(
    ("name", "rays", "most"), [("limb10km", [(120, 10, 90), (10, 120, 90)], 0.04), ("slant80", [(120, 0, 80)], 0.09)]
)
def test_our_own_rays(name, rays, most):
    nu, theirs, *_ = table(f"lblrtm/{name}_2100-2200.csv")
    air, path = sivf.Atmosphere.afgl("us_standard", [1, 2, 5]), sivf.Path()
    air.set_geometry(6371.23, 2.73e-4)
    air.set_interpolation()
    # LBLRTM reads the tables' amounts as shares of the dry air. Without this, the ray at 80 degrees is 0.097 K off.
    dry = 1 - air.gas("H2O")
    for gas in 1, 2, 5:
        air.set_gas(gas, dry * air.gas(gas))
    for ray in rays:
        path.add_ray(air, *ray)
    path.add_absorber(sivf.Absorber(SHARED / "absorbers/absco-ref_wv-mt-ckd.nc"))
    plan, lines = sivf.Plan(nu[0], 0.1, len(nu), conventions="lblrtm"), shared_lines(*BAND).select(2, range(1, 10))
    difference = np.subtract(
        *(sivf.brightness_temperature(nu, each) for each in (plan.radiance(lines, path)[0], theirs))
    )
    rms = np.sqrt(np.mean(difference**2))
    print(f"{name}: rms {rms:.4f} K, worst {abs(difference).max():.3f} K")
    assert rms <= most
