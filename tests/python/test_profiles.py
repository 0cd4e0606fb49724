"""Profiles as users have them, and the rays through them."""

import numpy as np
import pytest
from common import SYNTHETIC, needs_shared, path_of, per_cm3, real_profiles
from pytest import approx

import sivf

R, DRY_KG, WATER_KG, GRAVITY = 8.314462618, 0.0289644, 0.0180153, 9.80665


@pytest.mark.parametrize("model", sivf.atmosphere.MODELS)
def test_the_afgl_models_are_in_hydrostatic_balance(model):
    """Up to 70 km; above it, the tables give pressure to two digits."""
    km, atm, kelvin = (column[:40] for column in sivf.Atmosphere.afgl(model, []).levels())
    gravity = GRAVITY * (6371 / (6371 + (km[1:] + km[:-1]) / 2)) ** 2
    expected = 1e3 * np.diff(km) * gravity * DRY_KG / (R * (kelvin[1:] + kelvin[:-1]) / 2)
    assert -np.diff(np.log(atm)) == approx(expected, abs=0.012)


def ray(atmosphere, *arguments):
    path = sivf.Path()
    path.add_ray(atmosphere, *arguments)
    return path


def test_levels_may_come_from_the_top_down():
    upwards = sivf.Atmosphere.afgl("tropical", "H2O")
    downwards = sivf.Atmosphere(*(column[::-1] for column in upwards.levels()), {1: upwards.gas(1)[::-1]})
    assert downwards.levels()[0][0] == 120 and downwards.gas(1)[-1] == upwards.gas(1)[0]
    assert ray(downwards, 80, 2.5, 60).cells() == ray(upwards, 80, 2.5, 60).cells()
    with pytest.raises(sivf.ArgumentError, match=r"heights_km\[2\]"):
        sivf.Atmosphere([9, 4, 5, 0], 1, 250)


def test_pressure_levels_get_the_heights_of_the_standard_atmosphere():
    km, atm, kelvin = (column[:40] for column in sivf.Atmosphere.afgl("us_standard", []).levels())
    assert sivf.Atmosphere.from_pressures(atm, kelvin).levels()[0] == approx(km, abs=0.05)
    assert sivf.Atmosphere.from_pressures(atm[:1:-1], kelvin[:1:-1], ground_km=2).levels()[0] == approx(
        km[:1:-1], abs=0.05
    )


@needs_shared
@pytest.mark.parametrize("order", [1, -1])
def test_real_profiles_keep_their_mass(order):
    worst = 0
    for atm, kelvin, gases in real_profiles():
        air = sivf.Atmosphere.from_pressures(
            atm[::order], kelvin[::order], {gas: x[::order] for gas, x in gases.items()}
        )
        cells = ray(air, 0, np.inf).cells()
        kg = sum(per_cm3(p, t) * cm * (DRY_KG + x[1] * (WATER_KG - DRY_KG)) for p, t, cm, x in cells) / 6.02214076e19
        worst = max(worst, abs(kg * GRAVITY / (101325 * (atm[0] - atm[-1])) - 1))
    print(f"columns of the 50 real profiles are within {worst:.2%} of the pressure difference over g")
    assert worst <= 0.005


@pytest.mark.parametrize(
    ("cause", "change"),
    [
        ("metres", lambda km, atm, kelvin: (1e3 * km, atm, kelvin)),
        ("in hPa", lambda km, atm, kelvin: (km, 1013.25 * atm, kelvin)),
        ("in Pa", lambda km, atm, kelvin: (km, 101325 * atm, kelvin)),
        ("same order", lambda km, atm, kelvin: (km, atm[::-1], kelvin[::-1])),
        ("too fast", lambda km, atm, kelvin: (km / 6371, atm, kelvin)),
    ],
)
def test_impossible_levels_get_a_warning(cause, change):
    with pytest.warns(sivf.SivfWarning, match=cause):
        sivf.Atmosphere(*change(*sivf.Atmosphere.afgl("us_standard", []).levels()))


@pytest.mark.parametrize(
    ("atm", "kelvin", "scale_km"),
    [(92, 735, 15.9), (0.006, 210, 11.1), (1.45, 94, 21), (1000, 165, 27), (1e-5, 44, 20), (100, 1500, 1400)],
    ids=["Venus", "Mars", "Titan", "Jupiter", "Pluto", "a hot Jupiter"],
)
def test_other_planets_pass(atm, kelvin, scale_km):
    assert len(sivf.Atmosphere(scale_km * np.arange(9), atm * np.exp(-np.arange(9)), kelvin)) == 9


def test_logarithmic_interpolation_keeps_an_exponential_column():
    air = sivf.Atmosphere([0, 4], [1, np.exp(-0.5)], 270, {"H2O": [0.02, 0.02 * np.exp(-2)], "O3": [0, 1e-6]})
    linear = ray(air, 0, 4).cells()[0].gases
    air.set_interpolation()
    ((atm, kelvin, cm, gases),) = ray(air, 0, 4).cells()
    assert gases[1] * per_cm3(atm, kelvin) * cm == approx(
        0.02 * per_cm3(1, 270) * 4e5 * -np.expm1(-2.5) / 2.5, rel=1e-8
    )
    assert gases[3] == linear[3] and gases[1] < 0.8 * linear[1]


@pytest.mark.parametrize("degrees", [30, 60, 80, 88])
@pytest.mark.parametrize("stride", [1, 7, 24])
def test_a_reflections_shared_means_are_near_its_rays(degrees, stride):
    fine, path = sivf.Atmosphere.afgl("tropical", "H2O"), sivf.Path()
    air = sivf.Atmosphere(*(column[::stride] for column in fine.levels()), {1: fine.gas(1)[::stride]})
    path.add_reflection(air, degrees, 0, 0, 300, 0.9)
    for shared, own in zip(path.cells(), ray(air, 120, 0, degrees).cells(), strict=True):
        assert [*shared[:2], shared.gases[1]] == approx([*own[:2], own.gases[1]], rel=1e-3, abs=0)


def test_dry_air_fractions_make_room_for_water():
    air = sivf.Atmosphere([0, 1], [1, 0.89], 300, {"N2": 0.7808, "O2": 0.2095, "Ar": 0.0093, "CO2": 4e-4, "H2O": 0.04})
    gases = ray(air, 0, 1).cells()[0].gases
    assert [gases[7], gases[2], sum(gases.values())] == approx([0.96 * 0.2095, 4e-4, 1], rel=1e-4)
    air.set_gas("CH4", 0.3)
    with pytest.raises(sivf.ArgumentError, match="the sum of mole_fractions"):
        ray(air, 0, 1)


@pytest.mark.parametrize("refractivity", [0, 2.73e-4])
@pytest.mark.parametrize("observer_km", [35, 800])
def test_a_line_of_sight_finds_its_tangent_height_or_the_ground(observer_km, refractivity):
    air = sivf.Atmosphere.afgl("us_standard", "H2O")
    air.set_geometry(6371, refractivity)
    km, atm, kelvin = air.levels()

    def optical_radius(height):
        return (6371 + height) * (1 + refractivity * (atm * 288.15 / kelvin)[km == height].sum())

    def seen(height, sine):
        path = sivf.Path()
        angle = 180 - np.degrees(np.arcsin(sine * optical_radius(height) / optical_radius(observer_km)))
        path.add_line_of_sight(air, observer_km, angle)
        return sum(per_cm3(*cell[:2]) * cell.length_cm for cell in path.cells())

    def column(*rays):
        return sum(per_cm3(*cell[:2]) * cell.length_cm for each in rays for cell in ray(air, *each).cells())

    assert seen(10, 1) == approx(column((120, 10, 90), (10, observer_km, 90)), rel=1e-5)
    assert seen(0, 0.5) == approx(column((0, observer_km, 30)), rel=1e-9)


def test_an_empty_ray_gets_a_warning():
    air = sivf.Atmosphere.afgl("us_standard", [])
    for add in lambda: ray(air, 5, 5), lambda: ray(air, 500, 9000), lambda: sivf.Path().add_line_of_sight(air, 800, 95):
        with pytest.warns(sivf.SivfWarning, match="the ray is empty"):
            add()


@pytest.mark.parametrize("method", ["refined", "means", "points"])
def test_a_grey_cloud_is_one_value(method):
    path, plan, lines = path_of([(1, 250, 1, {})]), sivf.Plan(950, 1, 70, radiance_method=method), sivf.Lines(SYNTHETIC)
    path.set_optical_depth(0, 0.7)
    assert plan.radiance(lines, path).transmittance == approx(np.exp(-0.7), rel=1e-6)
    assert plan.optical_depths(lines, path) == approx(0.7)
