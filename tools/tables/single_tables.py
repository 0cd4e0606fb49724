"""Fits the tables of src/shape/single.rs, which describes them, to SciPy's Faddeeva function."""

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray
from rust_source import write
from scipy.special import wofz

SCALE, INTERVALS, SPLIT_INTERVALS, ORDERS, TERMS = 2.5, 12, 2, 5, 14


def interpolation(count: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Chebyshev nodes, and the matrix from values there to monomial coefficients."""
    nodes = chebyshev.chebpts1(count)
    return nodes, np.linalg.inv(np.vander(nodes, increasing=True)).astype(np.float64)


def interval(index: int, is_real: bool) -> NDArray[np.float32]:
    """By power of the local y/c, by term, and by quarter."""
    (local, to_orders), (s, to_terms) = interpolation(ORDERS), interpolation(TERMS)
    share = ((index + (1 + local) / 2) / INTERVALS)[:, None, None]
    t = (np.arange(4) + (1 + s[:, None]) / 2) / 4
    y = SCALE * share / (1 - share)
    x = (y + SCALE) * t / (1 - t)
    w = wofz(x + 1j * y)
    real = (w.real - np.exp(-x * x)) / y if index < SPLIT_INTERVALS else w.real / (y + 1)
    part = real if is_real else w.imag / x
    return np.asarray(np.einsum("oi,tj,ijq->otq", to_orders, to_terms, part * (x + y + SCALE) ** 2), np.float32)


def table(name: str, is_real: bool) -> str:
    def rows(power: NDArray[np.float32]) -> str:
        return "".join(
            f"        [{', '.join(str(value) for value in row)}],\n"
            for row in np.pad(power, [(0, -TERMS % 4), (0, 0)]).reshape(-1, 16)
        )

    intervals = (", [\n".join(rows(power) + "    ]" for power in interval(i, is_real)) for i in range(INTERVALS))
    return f"pub static {name}: Table = Table([\n" + "".join(f"    [[\n{text}],\n" for text in intervals) + "]);"


if __name__ == "__main__":
    head = "/// By interval of y/c, by its power there, by term in t, and by quarter.\n"
    head += "/// Each row fills one cache line.\n#[repr(align(64))]\n"
    head += f"pub struct Table(pub [[[[f32; 16]; {-(-TERMS // 4)}]; {ORDERS}]; {INTERVALS}]);"
    body = "\n\n".join([head, table("SINGLE_REAL", True), table("SINGLE_IMAGINARY", False)])
    write("src/shape/tables/single.rs", __file__, "K and Im w in single precision.", body)
