"""One line's shape. Arguments broadcast as in NumPy, NaN passes through, and float32 stays float32."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Array, numbers
from ._library import call
from ._signatures import SIGNATURES
from ._units import without_units

Floats = NDArray[np.floating]


def _apply(name: str, x: ArrayLike, parameters: list[ArrayLike], outputs: int = 1) -> list[Floats]:
    """One call for each set of parameters, on all the x that share it."""
    given = [numbers(f"argument {index + 1}", each) for index, each in enumerate([x, *parameters])]
    typed = [array for each, array in zip([x, *parameters], given) if type(each) not in (int, float)]
    result = np.float32 if typed and np.result_type(*typed) == np.float32 else np.float64
    name, working = (
        (f"{name}_f32", result) if result is np.float32 and f"{name}_f32" in SIGNATURES else (name, np.float64)
    )
    shape = np.broadcast_shapes(*(each.shape for each in given))
    varied = np.broadcast_shapes((1,) * len(shape), *(each.shape for each in given[1:]))
    order = sorted(range(len(shape)), key=lambda axis: varied[axis] == 1)
    sets = np.stack([np.broadcast_to(each, varied).transpose(order).ravel() for each in given[1:]], axis=1)
    rows = np.broadcast_to(given[0], shape).transpose(order)
    unknown = np.isnan(rows) if np.isnan(given[0]).any() else None
    rows = np.require(rows if unknown is None else np.where(unknown, 0, rows), working, ["C", "A"])
    outs: list[NDArray[Any]] = [np.full(rows.shape, np.nan, working) for _ in range(outputs)]
    count, starts = rows.size // max(1, len(sets)), [each.ctypes.data for each in (rows, *outs)]
    for index in np.flatnonzero(~np.isnan(sets).any(axis=1)).tolist():
        row, *places = (start + index * count * rows.itemsize for start in starts)
        call(name, count, row, *sets[index].tolist(), *places)
    for out in outs if unknown is not None else []:
        out[unknown] = np.nan
    shaped: list[Any] = [out.transpose(np.argsort(order)).astype(result, copy=False)[()] for out in outs]
    return shaped


def voigt(x: ArrayLike, y: ArrayLike) -> Floats:
    """The Voigt function K(x, y) = Re w(x + iy), for y >= 0. It is fastest with many x for each y."""
    return _apply("voigt_K_array", x, [y])[0]


def voigt_integral(x: ArrayLike, y: ArrayLike) -> Floats:
    """I(x, y), the integral of K from 0 to x."""
    return _apply("sivf_I_array", x, [y])[0]


def bar_k(x: ArrayLike, y: ArrayLike, dx: ArrayLike) -> Floats:
    """The Spectrally Integrated Voigt Function: the mean of K over [x - dx/2, x + dx/2]."""
    return _apply("sivf_bar_k_array", x, [y, dx])[0]


def faddeeva(z: ArrayLike, y: ArrayLike | None = None) -> NDArray[np.complexfloating[Any, Any]]:
    """The Faddeeva function w(z) for Im z >= 0; or w(z + iy) for real z and y, which is faster for few y."""
    z = without_units("z", z)
    parts = (np.real(z), np.imag(z)) if y is None else (z, y)
    if np.size(parts[1]) > 1 and np.shape(parts[0]) == np.shape(parts[1]):
        x, own_y = numbers("z", parts[0]), numbers("y", parts[1])
        if x.dtype == own_y.dtype == np.float64 and not np.isnan([x.min(), own_y.min()]).any():
            out, both = np.empty(x.shape, np.complex128), np.empty((2, *x.shape))
            call("sivf_faddeeva_pairs", x.size, *(np.require(own, None, ["C", "A"]) for own in (x, own_y)), *both)
            out.real, out.imag = both
            return out
    real, imaginary = _apply("sivf_faddeeva_array", parts[0], [parts[1]], 2)
    return real + 1j * imaginary


def profile(offset: ArrayLike, lorentz_hwhm: ArrayLike, doppler_hwhm: ArrayLike, bin_width: ArrayLike = 0.0) -> Floats:
    """The unit-area Voigt profile in cm at an offset from its centre, or its mean over a bin."""
    offset, *widths = (without_units("offsets", each) for each in (offset, lorentz_hwhm, doppler_hwhm, bin_width))
    return _apply("sivf_profile_mean_array", offset, widths)[0]


def mht(
    offset: ArrayLike,
    lorentz_hwhm: ArrayLike,
    doppler_hwhm: ArrayLike,
    gamma2: ArrayLike = 0.0,
    delta2: ArrayLike = 0.0,
    dicke: ArrayLike = 0.0,
    bin_width: ArrayLike = 0.0,
) -> NDArray[np.complexfloating[Any, Any]]:
    """The complex unit-area modified Hartmann-Tran profile F in cm, or its mean over a bin. `dicke` may be complex.

    A line with mixing is Re F + Y Im F, and Im F is positive above the centre.
    """
    given = (offset, lorentz_hwhm, doppler_hwhm, gamma2, delta2, dicke, bin_width)
    offset, *widths, dicke, bin_width = (without_units("offsets", each) for each in given)
    real, imaginary = _apply("sivf_mht_array", offset, [*widths, np.real(dicke), np.imag(dicke), bin_width], 2)
    return real + 1j * imaginary


def brightness_temperature(nu: ArrayLike, radiance: ArrayLike) -> Array:
    """The temperature of the black body that has this radiance at this wavenumber.

    It is NaN where the radiance is NaN, or is negative, as noise may make it.
    """
    nu, radiance = np.broadcast_arrays(numbers("nu", nu), numbers("radiance", radiance))
    is_known, out = radiance >= 0, np.empty(nu.shape)
    both = (np.array(each, np.float64, order="C") for each in (nu, np.where(is_known, radiance, 0)))
    call("sivf_brightness_temperature", out.size, *both, out)
    return np.where(is_known, out, np.nan)[()]
