"""Writes src/transfer/fluxes/angles.rs: rules for the integral of radiance over angle.

A rule stands for the flux transmittance 2 E3(tau) by a sum of w exp(-tau m), with weights that add up to 1.
The short ones minimise the largest error. The long ones are Gauss-Jacobi rules in a root of the cosine, after
Hogan (2024, Q. J. R. Meteorol. Soc. 150, 318).
"""

import numpy as np
import rust_source
from numpy.typing import NDArray
from scipy.optimize import least_squares
from scipy.special import expn, roots_jacobi

Array = NDArray[np.float64]
DEPTHS = np.geomspace(1e-7, 40, 1200)
ROOT_OF_COSINE = 3


def errors(weights: Array, air_masses: Array) -> Array:
    return np.asarray(np.exp(-DEPTHS[:, None] * air_masses) @ weights - 2 * expn(3, DEPTHS))


def gauss_jacobi(count: int) -> tuple[Array, Array]:
    nodes, weights = roots_jacobi(count, 0, 2 * ROOT_OF_COSINE - 1)
    return weights / weights.sum(), ((1 + nodes) / 2) ** -ROOT_OF_COSINE


def minimax(count: int) -> tuple[Array, Array]:
    """Lawson's method: least squares, with more weight each time where the error is large."""

    def rule(logarithms: Array) -> tuple[Array, Array]:
        return np.exp(logarithms[:count]) / np.exp(logarithms[:count]).sum(), np.exp(logarithms[count:])

    found, emphasis = np.log(np.concatenate(gauss_jacobi(count))), np.ones(len(DEPTHS))
    for _ in range(40):
        scale = np.sqrt(emphasis) / abs(errors(*rule(found))).max()
        found = least_squares(lambda x, scale=scale: errors(*rule(x)) * scale, found, bounds=(-25, 15), gtol=1e-14).x
        emphasis *= np.sqrt(abs(errors(*rule(found))) / abs(errors(*rule(found))).max() + 1e-3)
        emphasis /= emphasis.max()
    return rule(found)


def entry(weights: Array, air_masses: Array) -> str:
    pairs = "".join(f"        ({float(w)!r}, {float(m)!r}),\n" for w, m in zip(weights, air_masses, strict=True))
    return f"    ({1.02 * abs(errors(weights, air_masses)).max():.2e}, &[\n{pairs}    ]),\n"


if __name__ == "__main__":
    rules = [*map(minimax, range(2, 9)), *map(gauss_jacobi, (12, 16, 24, 32))]
    head = (
        "/// From the shortest on: the largest error in a flux transmittance, and each angle's weight and air mass.\n"
    )
    body = f"pub const RULES: [(f64, &[(f64, f64)]); {len(rules)}] = [\n{''.join(entry(*each) for each in rules)}];"
    rust_source.write("src/transfer/fluxes/angles.rs", __file__, "Rules for the integral over angle.", head + body)
