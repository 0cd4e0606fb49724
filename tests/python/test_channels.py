"""Channels against their definitions."""

import numpy as np
import pytest
from common import covering, planck, quiet
from pytest import approx
from scipy.optimize import brentq

import sivf

pytestmark = quiet
#: Over the path difference as a share of its largest. The last three are Norton and Beer's (1976, 1977).
WINDOWS = {
    "hamming": lambda x: 0.54 + 0.46 * np.cos(np.pi * x),
    "norton-beer-weak": lambda x: np.polyval([0.703484, -0.087577, 0.384093], 1 - x**2),
    "norton-beer-medium": lambda x: np.polyval([0.983734, -0.136176, 0.152442], 1 - x**2),
    "norton-beer-strong": lambda x: np.polyval([0.399823, 0, 0.554883, 0, 0.045335], 1 - x**2),
}


@pytest.mark.parametrize("shape", WINDOWS)
def test_an_apodized_channel_scales_a_fringe_by_its_window(shape):
    x, plan = (np.arange(4000) + 0.5) / 4000, covering(800, 1200, 0.01)

    def response(offset):
        return (WINDOWS[shape](x) * np.cos(2 * np.pi * offset * x)).mean()

    channels = sivf.Channels().add(shape, [1000], 2 * brentq(lambda own: response(own) - response(0) / 2, 0, 0.7))
    for difference in (0.2, 0.5, 0.8):
        fringe = np.cos(2 * np.pi * difference * (plan.nu - 1000))
        assert channels.apply(plan, fringe) == approx(WINDOWS[shape](difference), abs=2e-3)


def test_a_table_is_the_same_in_either_order_and_in_wavelengths():
    plan, nu, response = covering(890, 1010, 0.1), np.array([900, 930, 1000.0]), np.array([0, 2, 0.0])
    channels = sivf.Channels().add_tabulated(nu, response).add_tabulated(nu[::-1], response[::-1])
    channels.add_tabulated(1e4 / nu, response, "um")
    assert channels.apply(plan, plan.nu) == approx(3 * [nu.mean()], rel=1e-8)
    seen = channels.apply(plan, planck(plan.nu, 231))
    assert channels.brightness_temperature(plan, seen) == approx(3 * [231], abs=1e-4)
