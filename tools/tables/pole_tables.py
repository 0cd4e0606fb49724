"""Fits the sums of poles of src/fmm/near/rational.rs to the Gaussian, and prints bounds on their errors.

w(z) is nearly (i/sqrt(pi)) times the sum of c/(z - a + ib) + conj(c)/(z + a + ib) over a few pairs. Both sides are
analytic above the real axis, so the error of a Voigt profile is that of the Gaussian, smoothed by a Lorentzian.
"""

import numpy as np
from numpy.typing import NDArray
from rust_source import write
from scipy.optimize import least_squares
from scipy.special import wofz

Array = NDArray[np.float64]
X = np.sinh(np.linspace(0, 9, 3000))
WIDTHS = np.gradient(X)


def basis(poles: Array, x: Array, y: float) -> Array:
    """The profile of each pair, for Re c = 1 and then for Im c = 1."""
    a, b = poles.reshape(2, -1, 1)
    right, left = 1j / (x - a + 1j * (y + b)), 1j / (x + a + 1j * (y + b))
    return np.asarray(np.vstack([(right + left).real, (1j * (right - left)).real]).T / np.pi)


def weights(poles: Array) -> Array:
    """The least-squares weights that keep the area, and give the Gaussian itself no Lorentz wing."""
    a, b = poles.reshape(2, -1)
    conditions = np.array([np.r_[2 + 0 * a, 0 * a], np.r_[b, -a]])
    free = np.linalg.svd(conditions)[2][2:].T
    start, scaled = np.linalg.pinv(conditions)[:, 0], basis(poles, X, 0) * np.sqrt(WIDTHS)[:, None]
    target = np.exp(-X * X) / np.sqrt(np.pi) * np.sqrt(WIDTHS)
    return np.asarray(start + free @ np.linalg.lstsq(scaled @ free, target - scaled @ start)[0])


def error(poles: Array, y: float) -> Array:
    return np.asarray(basis(poles, X, y) @ weights(poles) - wofz(X + 1j * y).real / np.sqrt(np.pi))


def fit(pairs: int) -> str:
    poles = np.r_[(np.arange(pairs) + 0.5) ** 1.05 * 1.33 / np.sqrt(pairs), np.full(pairs, 0.87 * np.sqrt(pairs))]
    for _ in range(3):
        scale = np.sqrt(WIDTHS) / abs(error(poles, 0)).max()
        poles = least_squares(
            lambda trial, scale: error(trial, 0) * scale,
            poles,
            args=(scale,),
            jac="3-point",
            diff_step=1e-4,
            method="lm",
        ).x
    bound = max(2 * abs(error(poles, y)) @ WIDTHS * (1 + y) ** 2 for y in [0, *np.geomspace(0.01, 100, 40)])
    share = max(
        abs(error(poles, y) * np.sqrt(np.pi) / wofz(X + 1j * y).real).max() * y for y in np.geomspace(1e-3, 100)
    )
    print(f"{pairs} pairs: the error's area is at most {bound:.2e}/(1 + y)^2, and its share {share:.2e}/y")
    rows = np.vstack([poles.reshape(2, -1), weights(poles).reshape(2, -1)]).T
    errors = f"area_error: {1.05 * bound:.2e}, relative_error: {1.05 * share:.2e}"
    return f"    PoleSum {{ {errors}, pairs: &[\n{listed(rows, 8)}    ] }},\n"


def listed(rows: Array, indent: int) -> str:
    pairs = (f"PolePair {{ a: {a}, b: {b}, real: {real}, imaginary: {imag} }}" for a, b, real, imag in rows.tolist())
    return "".join(f"{' ' * indent}{pair},\n" for pair in pairs)


def hermite() -> str:
    nodes, shares = (values[2:] for values in np.polynomial.hermite.hermgauss(4))
    rows = np.column_stack([nodes, 0 * nodes, shares / np.sqrt(np.pi), 0 * nodes])
    head = "/// Gauss-Hermite's four points, which serve only clear of the Gaussian.\n"
    return f"{head}pub static HERMITE_POLES: [PolePair; 2] = [\n{listed(rows, 4)}];"


if __name__ == "__main__":
    fits = f"/// With two, four and six pairs.\npub static POLES: [PoleSum; 3] = [\n{''.join(map(fit, (2, 4, 6)))}];"
    body = f"use crate::shape::poles::{{PolePair, PoleSum}};\n\n{fits}\n\n{hermite()}"
    write("src/shape/tables/poles.rs", __file__, "The Faddeeva function as a few pairs of poles.", body)
