"""Prints the three factors INTERPOLATION_* of src/fmm/accuracy.rs. They are estimates, found by trying.

A line is interpolated at 16 Chebyshev nodes, with its pole on the ellipse of parameter rho about the box. The factor
is its worst error, relative to its own magnitude at that place, times rho**16.
"""

import numpy as np
from numpy.polynomial import Chebyshev

PLACES = np.linspace(-1, 1, 2001)


def factor(rho: float, angle: float, mixing: float) -> float:
    turned = rho * np.exp(1j * angle)
    pole = (turned + 1 / turned) / 2

    def line(x: np.ndarray) -> np.ndarray:
        return np.asarray((1 / (x - pole)).imag + mixing * (1 / (x - pole)).real)

    magnitude = abs((1 / (PLACES - pole)).imag) + abs(mixing * (1 / (PLACES - pole)).real)
    return float((abs(Chebyshev.interpolate(line, 15)(PLACES) - line(PLACES)) / magnitude).max() * rho**16)


if __name__ == "__main__":
    for name, angles, mixings in (
        ("beside", np.geomspace(1e-4, np.pi / 2, 60), [0.0]),
        ("above", np.array([np.pi / 2]), [0.0]),
        ("mixed", np.linspace(1, np.pi / 2, 30), [1.0, 10.0, 60.0]),
    ):
        worst = max(factor(rho, angle, y) for rho in (2.4, 3.2, 4.5) for angle in angles for y in mixings)
        print(f"{name}: {worst:.1f}")
