"""Jacobians by level, against differences of making the atmosphere and the path again."""

import numpy as np
import pytest
from common import SYNTHETIC, covering, quiet

import sivf

pytestmark = quiet
LINES = sivf.Lines(SYNTHETIC)
HEIGHTS = np.array([0, 1.5, 4, 9, 15, 24, 40.0])
STATE = {
    "pressure": np.exp(-HEIGHTS / 7.3),
    "temperature": np.array([291, 283, 266, 232, 214, 222, 251.0]),
    "CO2": 4e-4 + 3e-6 * HEIGHTS,
}
VIEWS = {
    "up": lambda path, air: path.add_ray(air, 40, 0, 60),
    "reflected": lambda path, air: path.add_reflection(air, 70, 20, 700, 288, 0.6),
    "limb": lambda path, air: path.add_line_of_sight(air, 35, 95.2),
}


def path_of(view, has_heights, state):
    path, gases = sivf.Path(), {"CO2": state["CO2"]}
    if has_heights:
        air = sivf.Atmosphere(HEIGHTS, state["pressure"], state["temperature"], gases)
    else:
        air = sivf.Atmosphere.from_pressures(state["pressure"], state["temperature"], gases)
    VIEWS[view](path, air)
    return path


@pytest.mark.parametrize("has_heights", [True, False])
@pytest.mark.parametrize("view", VIEWS)
def test_a_level_is_the_derivative_of_making_the_path_again(view, has_heights):
    plan, exact = covering(958, 961, 0.25), covering(958, 961, 0.25, radiance_tolerance=1e-6, tolerance=1e-9)
    path = path_of(view, has_heights, STATE)
    path.set_rows_by_level()
    for quantity, found in zip(STATE, plan.jacobians(LINES, path, list(STATE))[1], strict=True):

        def changed(level, step, quantity=quantity):
            values = STATE[quantity].copy()
            values[level] = values[level] + step if quantity == "temperature" else values[level] * np.exp(step)
            return exact.radiance(LINES, path_of(view, has_heights, STATE | {quantity: values})).radiance

        step = 0.05 if quantity == "temperature" else 1e-3
        wanted = np.array([(changed(level, step) - changed(level, -step)) / (2 * step) for level in range(7)])
        assert abs(found - wanted).max() <= 2e-3 * abs(wanted).max(), quantity
