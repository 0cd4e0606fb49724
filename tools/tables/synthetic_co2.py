"""Writes examples/co2_synthetic.par: the 10.4 um bands of CO2, computed from molecular constants.

The lines are synthetic: a rotor with rounded constants and smooth widths. They are no substitute for HITRAN.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from project import ROOT

C2_OVER_T = 1.438776877 / 296
DISTORTION = 1.3e-7
LEAST_STRENGTH = 1e-28


class Band(NamedTuple):
    """A parallel band of a linear molecule, in cm-1; strength is the band's sum at 296 K."""

    isotopologue: int
    origin: float
    lower_energy: float
    lower_b: float
    upper_b: float
    strength: float
    first_j: int


BANDS = (
    Band(1, 960.959, 1388.185, 0.390189, 0.387141, 6.9e-22, 0),
    Band(1, 927.156, 2076.856, 0.390410, 0.387593, 2.0e-23, 1),
    Band(1, 927.156, 2076.856, 0.391334, 0.388190, 2.0e-23, 2),
    Band(2, 913.425, 1370.063, 0.389718, 0.387274, 7.0e-24, 0),
)


def record(molecule: int, isotopologue: int, nu: float, strength: float, air: float, energy: float) -> str:
    """A 160-column record with no quantum numbers."""
    air_text = f"{air:6.4f}"[1:]
    numbers = f"{nu:12.6f}{strength:10.3E} 0.000E+00{air_text}{1.3 * air:5.3f}{energy:10.4f}0.75-.002000"
    return f"{molecule:2d}{isotopologue}{numbers}{'synthetic':>15}".ljust(146) + "    0.0    0.0"


def rotation(b: float, j: int) -> float:
    return b * j * (j + 1) - DISTORTION * (j * (j + 1)) ** 2


def lines(band: Band) -> Iterator[tuple[float, str]]:
    # Symmetry leaves every second level; m is -J in the P branch and J + 1 in the R branch.
    branches = [(j, m) for j in range(band.first_j, 100, 2) for m in (-j, j + 1) if m]
    weights = [abs(m) * math.exp(-C2_OVER_T * rotation(band.lower_b, j)) for j, m in branches]
    for (j, m), weight in zip(branches, weights, strict=True):
        lower = rotation(band.lower_b, j)
        nu = band.origin + rotation(band.upper_b, j + (1 if m > 0 else -1)) - lower
        strength = band.strength * weight / sum(weights)
        if strength >= LEAST_STRENGTH:
            air = 0.065 + 0.028 * math.exp(-abs(m) / 18)
            yield nu, record(2, band.isotopologue, nu, strength, air, band.lower_energy + lower)


if __name__ == "__main__":
    records = sorted(line for band in BANDS for line in lines(band))
    (ROOT / "examples/co2_synthetic.par").write_text("".join(text + "\n" for _, text in records))
