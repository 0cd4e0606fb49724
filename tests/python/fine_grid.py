"""Radiance on a fine grid, from SciPy's Faddeeva function and HAPI's partition sums. It shares no code with libsivf."""

import numpy as np
from common import C2, hapi, planck
from numpy.polynomial import Chebyshev
from scipy import constants
from scipy.special import wofz

CUTOFF = 25.0
FIELDS = {"nu": (3, 15), "s": (15, 25), "air": (35, 40), "own": (40, 45), "e": (45, 55), "n": (55, 59), "d": (59, 67)}


def read(path):
    records = path.read_text().splitlines()
    table = {name: np.array([float(text[a:b]) for text in records]) for name, (a, b) in FIELDS.items()}
    table["species"] = [(int(text[:2]), int(text[2], 36) + (text[2] > "9") or 10) for text in records]
    return table


def optical_lines(table, atm, kelvin, cm, fractions):
    """Each line's centre, area in optical depth, Lorentz half width and Doppler 1/e half width."""
    known = {
        key: (
            fractions.get(key[0], 0.0),
            hapi.partitionSum(*key, 296.0) / hapi.partitionSum(*key, kelvin),
            hapi.molecularMass(*key) * constants.atomic_mass,
        )
        for key in set(table["species"])
    }
    share, q_ratio, mass = np.array([known[key] for key in table["species"]]).T
    nu = table["nu"]

    def population(t):
        return np.exp(-C2 * table["e"] / t) * -np.expm1(-C2 * nu / t)

    column = share * atm * constants.atm / (constants.k * kelvin) * 1e-6 * cm
    area = column * table["s"] * q_ratio * population(kelvin) / population(296.0)
    lorentz = atm * (296 / kelvin) ** table["n"] * (table["air"] + share * (table["own"] - table["air"]))
    return np.array([nu + atm * table["d"], area, lorentz, nu * np.sqrt(2 * constants.k * kelvin / mass) / constants.c])


def depth_at(lines, nu):
    center, area, lorentz, sigma = lines[:, :, None]
    return area * wofz((nu - center + 1j * lorentz) / sigma).real / (sigma * np.sqrt(np.pi))


def depth_in_bin(lines, middle, step, nu, weights):
    """Lines that are far from the bin, and not cut off in it, are smooth: they are interpolated from 8 nodes."""
    distance = abs(lines[0] - middle)
    far = (distance > 4 * step + 12 * lines[3]) & (distance < CUTOFF - step / 2)
    near = ~far & (distance <= CUTOFF + step / 2)
    smooth = Chebyshev.interpolate(lambda x: depth_at(lines[:, far], middle + x).sum(axis=0), 7, [-step / 2, step / 2])
    # A node stands for a strip as wide as its weight, and a cut-off may cross that strip.
    strips = step * (np.append(0, np.cumsum(weights)) - 0.5)
    offset = lines[0, near, None] - middle
    cover = np.diff(np.clip(strips, offset - CUTOFF, offset + CUTOFF)) / np.diff(strips)
    return (depth_at(lines[:, near], nu) * cover).sum(axis=0) + smooth(nu - middle)


def emitted(depth, mean, near):
    """By a cell whose source is linear in depth, with this mean and this value on the observer's side."""
    thick = np.maximum(depth, 1e-4)
    bend = np.where(depth < 1e-4, depth / 6, 1 - 2 * (1 / thick + np.exp(-thick) / np.expm1(-thick)))
    return -np.expm1(-depth) * (mean + (near - mean) * bend)


def spectrum(table, legs, centers, step, source, panels=64):
    """Bin means of radiance and transmittance, from 8 Gauss nodes in each of the bin's panels.

    A leg is a surface's temperature and emissivity; or a cell, its near end's temperature, and its other depth at nu.
    """
    nodes, weights = np.polynomial.legendre.leggauss(8)
    offsets = step * ((np.arange(panels)[:, None] + (nodes + 1) / 2).ravel() / panels - 0.5)
    weights = np.tile(weights, panels) / (2 * panels)
    nu = centers[:, None] + offsets
    radiance, passed = source[:, None] + 0 * nu, np.ones_like(nu)
    for leg in legs:
        if len(leg) == 2:
            share, own = 1 - leg[1], leg[1] * planck(nu, leg[0])
        else:
            cell, near, other = leg
            lines = optical_lines(table, *cell)
            depth = other(nu) + [
                depth_in_bin(lines, middle, step, row, weights) for middle, row in zip(centers, nu, strict=True)
            ]
            share, own = np.exp(-depth), emitted(depth, planck(nu, cell[1]), planck(nu, near))
        radiance, passed = radiance * share + own, passed * share
    return radiance @ weights, passed @ weights
