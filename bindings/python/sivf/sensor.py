"""An instrument's channels, prepared once and then viewed in microseconds."""

from __future__ import annotations

import ctypes
import math
from collections.abc import Iterable
from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import RESPONSES, Array, Molecule, choice, optional, quantity_numbers, reals, scalars
from ._handle import Handle, holding, use
from ._library import call
from .lines import Lines
from .path import Path
from .plan import Plan


class Sensor(Handle):
    """Channels as for Plan.instrument, for paths near `path`.

    A path may differ by temperature_k, by pressure_share of each pressure, by `factor` in each mole fraction
    and length, and in its emissivity. A view is within 2e-4 of the full calculation, relative to the channel's
    radiance plus its source. A sensor cannot be pickled: workers inherit it by fork, or build their own.
    """

    _TYPE = "sivf_sensor"

    def __init__(
        self,
        plan: Plan,
        lines: Lines,
        path: Path,
        channels: ArrayLike,
        shape: str,
        fwhm: float,
        source: ArrayLike | None = None,
        *,
        temperature_k: float = 15.0,
        pressure_share: float = 0.05,
        factor: float = 2.0,
    ) -> None:
        use(
            "sivf_plan_set_sensor_range",
            plan,
            *scalars(temperature_k=temperature_k, pressure_share=pressure_share, factor=factor),
        )
        centers, response = reals("channels", channels), (choice("shape", shape, RESPONSES), *scalars(fwhm=fwhm))
        slot, entering = ctypes.c_void_p(), optional("source", source, len(plan))
        with holding("sivf_sensor_new", plan, lines, path) as handles:
            arguments = *handles, entering, *response, len(centers), centers, ctypes.byref(slot)
            try:
                plan._compute("sivf_sensor_new", *arguments, work=math.inf)
            finally:
                self._own(slot, {})

    def __len__(self) -> int:
        return self._count("sivf_sensor_channel_count")

    @property
    def error(self) -> float:
        """The worst error found on atmospheres that the sensor was not fitted to."""
        out = np.zeros(1)
        use("sivf_sensor_error", self, out)
        return float(out[0])

    def view(self, path: Path) -> Array:
        """The radiance in each channel. A path outside the sensor's range is refused."""
        out = np.empty(len(self))
        use("sivf_sensor_view", self, path, 0, None, out, None)
        return out

    def jacobians(self, path: Path, quantities: Molecule | Iterable[Molecule]) -> tuple[Array, Array]:
        """The radiance, and its derivatives as [quantity, cell, channel]. Quantities are as for Plan.jacobians."""
        wanted = quantity_numbers(quantities)
        with holding("sivf_sensor_view", self, path) as handles:
            out, jacobians = np.empty(len(self)), np.empty((len(wanted), len(path), len(self)))
            call("sivf_sensor_view", *handles, len(wanted), wanted, out, jacobians)
        return out, jacobians

    def __reduce__(self) -> NoReturn:
        raise TypeError("a sivf.Sensor cannot be pickled or copied; build it in the worker, or let the worker fork")
