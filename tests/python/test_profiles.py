"""Profiles as users have them, and the rays through them."""

import numpy as np
import pytest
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
