"""Prints FLANK_FACTOR of src/fmm/output/piecewise_builder.rs. It is an estimate, found by trying.

A panel of eight Lobatto nodes is put at each place round the ellipse that the builder allows a line. The factor is the
least with which the panel's relative error keeps the tolerance, even where it holds only the flank of the Gaussian.
"""

import numpy as np
from numpy.polynomial import Legendre
from scipy.special import wofz

#: These are the builder's.
DOPPLER_DEPTH, WING_QUADRATURE, FLANK_TOLERANCE, MOST_OVERSTATED = 1.5, 25, 1e-5, 25
SEVENTH = Legendre.basis(7)
NODES = np.concatenate([[-1], SEVENTH.deriv().roots(), [1]])
WEIGHTS = 2 / (56 * SEVENTH(NODES) ** 2)
EXACT_NODES, EXACT_WEIGHTS = np.polynomial.legendre.leggauss(80)


def worst_error(lorentz: float, tolerance: float, factor: float) -> float:
    """Over the tolerance, for a line whose Doppler width is 1."""
    depth = DOPPLER_DEPTH / (1 + lorentz)
    growth, height = (1 + 0.3 * depth**2) ** 4, lorentz + depth
    flank = factor * max(FLANK_TOLERANCE / tolerance, 1) ** 0.1 * min(growth * height / lorentz, MOST_OVERSTATED) ** 1.5
    turned = (max(growth, flank) * WING_QUADRATURE / tolerance) ** (1 / 14) * np.exp(
        1j * np.linspace(0.01, np.pi / 2, 300)
    )
    poles = ((turned + 1 / turned) / 2)[:, None]
    found, exact = (
        wofz((nodes - poles.real) * height / poles.imag + 1j * lorentz).real @ weights
        for nodes, weights in ((NODES, WEIGHTS), (EXACT_NODES, EXACT_WEIGHTS))
    )
    return float(abs(found / exact - 1).max() / tolerance)


if __name__ == "__main__":
    cases = [(lorentz, 10.0**-digits) for lorentz in np.geomspace(0.25, 10, 30) for digits in range(2, 9)]
    factors = np.arange(0.05, 5, 0.05)
    print(f"{next(own for own in factors if all(worst_error(*case, own) <= 1 for case in cases)):.2f}")
