"""Fits the coefficient tables of src/shape/tables/ with mpmath.

A line with Lorentz half width g and Doppler 1/e half width d has the scale w = g + 4d and the
Lorentz share e = g/w. With u = w^2/(x^2 + w^2), its unit-area profile is u P(u, e)/w, and P is
smooth on the whole unit square. Each table holds P, or its integral, as a polynomial in u and e
on equal intervals of e. Below e = 1/16 the Gaussian is taken out first and the rest is divided
by e, which keeps the wings accurate however small g is.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import mpmath as mp
import numpy as np
from numpy.polynomial.chebyshev import chebval
from rust_source import numbers, write

mp.mp.dps = 50
DOPPLER_SCALES = 4
SPLIT_SHARE = 1 / 16
SAMPLES = 64
ERFCX_SCALE = 4

Series = list[mp.mpf]


@dataclass(frozen=True)
class CoreTable:
    """What one table holds and how closely."""

    name: str
    summary: str
    part: str  # "real", "imaginary" or "area"
    intervals: int
    orders: int
    tolerance: float
    core_only: bool = False  # |x| <= 2w and y < 8; the wing series serves the rest


SURFACES = [
    CoreTable("value", "The profile in the core, to double precision.", "real", 32, 10, 4e-15, core_only=True),
    CoreTable("dispersion", "Im w in the core, to double precision.", "imaginary", 16, 12, 4e-15, core_only=True),
    CoreTable("area", "The profile's integral for every x, to double precision.", "area", 16, 13, 1e-14),
    CoreTable("quick_value", "The profile for every x, to 1e-7.", "real", 32, 5, 1e-7),
    CoreTable("quick_area", "The profile's integral for every x; its slope is good to 2e-7.", "area", 32, 5, 2e-7),
]


@cache
def nodes(count: int) -> Series:
    return [mp.cos(mp.pi * (i + mp.mpf(0.5)) / count) for i in range(count)]


@cache
def cosine_matrix(count: int) -> list[Series]:
    return [
        [mp.cos(k * mp.pi * (i + mp.mpf(0.5)) / count) * (2 if k else 1) / count for i in range(count)]
        for k in range(count)
    ]


def chebyshev_series(values: Series) -> Series:
    return [mp.fdot(row, values) for row in cosine_matrix(len(values))]


@cache
def chebyshev_polynomial(degree: int, kind: int) -> list[int]:
    """The monomial coefficients of T (kind 1) or U (kind 2)."""
    if degree < 2:
        return [0, kind] if degree else [1]
    last, before = chebyshev_polynomial(degree - 1, kind), chebyshev_polynomial(degree - 2, kind)
    return [2 * a - b for a, b in zip([0, *last], [*before, 0, 0], strict=True)]


def monomials(series: Series, kind: int = 1) -> Series:
    result = [mp.mpf(0)] * len(series)
    for degree, weight in enumerate(series):
        for power, coefficient in enumerate(chebyshev_polynomial(degree, kind)):
            result[power] += weight * coefficient
    return result


def fit(function: Callable[[mp.mpf], mp.mpf], terms: int) -> Series:
    """The truncated Chebyshev series on [-1, 1], as monomials."""
    return monomials(chebyshev_series([function(s) for s in nodes(SAMPLES)])[:terms])


def sample(surface: CoreTable, share: mp.mpf, s: mp.mpf) -> tuple[mp.mpf, mp.mpf]:
    """The tabulated function at w = 1, and the size that its error is measured against."""
    lowest = mp.mpf(1) / 5 if surface.core_only else 0
    u = lowest + (1 - lowest) * (1 + s) / 2
    x, doppler = mp.sqrt(1 / u - 1), (1 - share) / DOPPLER_SCALES
    z = mp.mpc(x, share) / doppler
    scale = mp.sqrt(mp.pi) * doppler * u
    w = mp.exp(-z * z) * mp.erfc(-1j * z) / scale
    if surface.part == "imaginary":
        return w.imag / x, w.imag / x
    if share < SPLIT_SHARE:
        return (w.real - mp.exp(-(z.real**2)) / scale) / share, w.real / share
    return w.real, w.real


def terms_needed(series: Series, sizes: Series, tolerance: float) -> int:
    rest, points = np.array(series, float), np.array(nodes(SAMPLES), float)
    for terms in range(1, SAMPLES):
        rest[terms - 1] = 0
        if np.max(np.abs(chebval(points, rest)) / np.array(sizes, float)) < tolerance:
            return terms
    raise ValueError("the series does not converge")


def interval(surface: CoreTable, index: int, fixed_terms: int = 0) -> list[Series]:
    """One interval's coefficients: by powers of u, then by powers of the local e."""
    rows, needed = [], 0
    for node in nodes(surface.orders):
        share = (index + (1 + node) / 2) / surface.intervals
        values, sizes = zip(*(sample(surface, share, s) for s in nodes(SAMPLES)), strict=True)
        series = chebyshev_series(list(values))
        needed = max(needed, terms_needed(series, list(sizes), surface.tolerance))
        rows.append(series)
    if surface.part == "area":
        # With x = tan(t), the integral of T_k(cos 2t) dt is sin(t) cos(t) U_(k-1)(cos 2t)/k.
        terms = fixed_terms or -((1 - needed) // 4) * 4
        rows = [monomials([row[k] / k for k in range(1, terms + 1)], kind=2) for row in rows]
    else:
        terms = -(-needed // 4) * 4
        rows = [monomials(row[:terms]) for row in rows]
    return [monomials(chebyshev_series(list(column))) for column in zip(*rows, strict=True)]


def by_fours(columns: list[Series]) -> list[float]:
    """By fours in u, and within a four by powers of the local e."""
    return [
        float(columns[first + lane][order])
        for first in range(0, len(columns), 4)
        for order in range(len(columns[0]))
        for lane in range(4)
    ]


def write_surface(surface: CoreTable) -> None:
    count = surface.intervals * 2 // 3 + 1 if surface.core_only else surface.intervals
    tables = [by_fours(interval(surface, index)) for index in range(count)]
    print(surface.name, "terms:", [len(table) // surface.orders for table in tables])
    starts = np.cumsum([0] + [len(table) // (4 * surface.orders) for table in tables]).tolist()
    body = (
        "use crate::shape::surface::{Aligned, CoreTable};\n\n"
        f"pub static {surface.name.upper()}: CoreTable<{surface.orders}> = CoreTable {{\n"
        f"    intervals: {surface.intervals},\n    starts: &{starts},\n    coefficients: &COEFFICIENTS.0,\n}};\n\n"
        f"static COEFFICIENTS: Aligned<{sum(map(len, tables))}> = Aligned([\n"
        + "\n".join(numbers(table) for table in tables)
        + "\n]);"
    )
    write(f"src/shape/tables/{surface.name}.rs", __file__, surface.summary, body)


def scaled_erfc(t: mp.mpf) -> mp.mpf:
    x = ERFCX_SCALE * (1 + t) / (1 - t)
    return (x + ERFCX_SCALE) * mp.exp(x * x) * mp.erfc(x) / 2


def even_fit(function: Callable[[mp.mpf], mp.mpf], limit: mp.mpf, terms: int) -> Series:
    """An even function on [-limit, limit] as a polynomial in the square of its argument."""
    series = fit(lambda s: function(s * limit), 2 * terms)
    return [series[2 * k] / limit ** (2 * k) for k in range(terms)]


def write_polynomials(path: str, *tables: tuple[str, str, Series]) -> None:
    body = "\n\n".join(
        f"/// {summary}\npub const {name}: [f64; {len(values)}] = [\n{numbers(values)}\n];"
        for name, summary, values in tables
    )
    write(path, __file__, "Polynomial coefficients, lowest power first.", body)


def pinned(series: Series, at: int, value: float) -> Series:
    """Scaled to be exact at one place. A tail that is not 1/2 at the centre would put its error in one bin."""
    return [term * value / mp.polyval(series[::-1], at) for term in series]


def write_elementary() -> None:
    half_ln2 = mp.log(2) / 2
    expm1 = fit(lambda s: (mp.expm1(s * half_ln2) / (s * half_ln2) - 1) / (s * half_ln2), 11)
    write_polynomials(
        "src/vector/tables.rs",
        ("ATAN", "atan(t)/t in t², for |t| ≤ tan(π/8).", even_fit(lambda t: mp.atan(t) / t, mp.sqrt(2) - 1, 12)),
        ("EXPM1", "(exp(r) − 1 − r)/r² in r, for |r| ≤ ln(2)/2.", [c / half_ln2**k for k, c in enumerate(expm1)]),
    )
    atan = even_fit(lambda t: mp.atan(t) / t / mp.pi, mp.mpf(1), 13)
    write_polynomials(
        "src/shape/tables/elementary.rs",
        ("TAIL", "(x + 4) exp(x²) erfc(x)/2 in t = (x − 4)/(x + 4), for x ≥ 0.", fit(scaled_erfc, 26)),
        ("QUICK_TAIL", "The same, to 1e-7.", pinned(fit(scaled_erfc, 15), -1, 2)),
        ("QUICK_ATAN", "atan(t)/(πt) in t², for |t| ≤ 1.", pinned(atan, 1, 0.25)),
    )


def write_rough() -> None:
    def singles(values: Series, count: int) -> str:
        return f"[{', '.join(str(np.float32(value)) for value in [*values, *[0] * count][:count])}]"

    surface = CoreTable("rough", "The profile's integral in single precision.", "area", 16, 4, 2e-5)
    rows = "".join(
        "    [\n"
        + "".join(f"        {singles(list(row), 16)},\n" for row in zip(*interval(surface, index, 14), strict=True))
        + "    ],\n"
        for index in range(1, surface.intervals)
    )
    atan = pinned(even_fit(lambda t: mp.atan(t) / t / mp.pi, mp.mpf(1), 9), 1, 0.25)
    body = (
        f"/// atan(t)/(πt) in t², for |t| ≤ 1.\npub const ROUGH_ATAN: [f32; 9] = {singles(atan, 9)};\n\n"
        "/// By sixteenth of η from the second, by its power there, and by term in u.\n"
        f"pub static ROUGH_AREA: [[[f32; 16]; {surface.orders}]; {surface.intervals - 1}] = [\n{rows}];"
    )
    write("src/shape/tables/rough.rs", __file__, surface.summary, body)


def write_interpolation() -> None:
    """The even and odd halves of the maps from 16 node values to Chebyshev terms to monomials."""

    def matrix(name: str, summary: str, entry: Callable[[int, int, int], float]) -> str:
        halves = [
            "    [\n"
            + "".join(f"        {[float(entry(p, i, j)) for j in range(8)]},\n" for i in range(8))
            + "    ],\n"
            for p in range(2)
        ]
        return f"/// {summary}\npub static {name}: [[[f64; 8]; 8]; 2] = [\n{''.join(halves)}];"

    def power_of(parity: int, term: int, power: int) -> float:
        return chebyshev_polynomial(2 * term + parity, 1)[2 * power + parity] if power <= term else 0

    positive = nodes(16)[:8]
    parts = [
        "/// The Chebyshev nodes: the positive eight, then their negatives.\n"
        "pub const NODES: [[f64; 8]; 2] = [\n"
        f"    {[float(s) for s in positive]},\n    {[-float(s) for s in positive]},\n];",
        matrix(
            "TO_CHEBYSHEV",
            "`[parity][node][term]`: from the sum or difference of mirrored values.",
            lambda parity, node, term: cosine_matrix(16)[2 * term + parity][node],
        ),
        matrix("TO_MONOMIAL", "`[parity][term][power]`.", power_of),
    ]
    write("src/fmm/far/chebyshev.rs", __file__, "Interpolation at 16 Chebyshev nodes.", "\n\n".join(parts))


def rational_polynomials(terms: int) -> tuple[mp.mpf, list[Series]]:
    """Weideman's series for w (SIAM J. Numer. Anal. 31, 1994), in the terms of src/shape/complex.rs."""
    length, samples = mp.sqrt(terms / mp.sqrt(2)), 2 * terms
    angles = [mp.pi * k / samples for k in range(1 - samples, samples)]
    values = [mp.exp(-(t**2)) * (length**2 + t**2) for t in (length * mp.tan(angle / 2) for angle in angles)]
    scale = 2 * samples * length * mp.sqrt(mp.pi)
    series = [mp.fdot(values, [mp.cos(n * angle) for angle in angles]) / scale for n in range(1, terms + 1)]
    value = [a + b for a, b in zip([1 / mp.pi, *series], [*series, 0], strict=True)]
    return length, [value, [0, *(a / (k + 1) for k, a in enumerate(series))]]


def write_rational() -> None:
    parts = ["use crate::shape::rational::Rational;"]
    for name, terms in ("ROUGH", 8), ("QUICK", 20), ("PRECISE", 40):
        length, rows = rational_polynomials(terms)
        body = "".join(f"        [\n{numbers(row, indent=12)}\n        ],\n" for row in rows)
        parts.append(
            f"pub static {name}_RATIONAL: Rational<{terms + 1}> = Rational {{\n"
            f"    length: {float(length)!r},\n    polynomials: [\n{body}    ],\n}};"
        )
    write("src/shape/tables/rational.rs", __file__, "Weideman's rational approximations of w.", "\n\n".join(parts))


if __name__ == "__main__":
    write_rational()
    write_elementary()
    write_rough()
    write_interpolation()
    for each in SURFACES:
        write_surface(each)
