"""Writes tests/data/functions.csv: exact values of w, I and the bin mean, dense at each switch of method.

The values share nothing with the library's tables. The integral of w is summed from its Taylor
series in high precision, or from its asymptotic series where that is exact to 50 digits.

    python tools/function_table.py [SEED COUNT FILE]
"""

import math
import random
import sys
from collections.abc import Iterator

import mpmath as mp
from project import ROOT

WING_TIERS = (64, 144, 900, 250_000)

Case = tuple[float, float, float]


def is_far(x: float, y: float) -> bool:
    """Whether the asymptotic series is exact enough: it leaves out exp(-x^2), which matters at tiny y."""
    return math.hypot(x, y) >= (14 if y > 1e-30 else 30)


def asymptotic(z: mp.mpc) -> tuple[mp.mpc, mp.mpf]:
    """w and I from the terms (2k - 1)!!/(2 z^2)^k."""
    terms = [mp.mpc(1)]
    while len(terms) < 3 or abs(terms[-1]) > 1e-60:
        terms.append(terms[-1] * (2 * len(terms) - 1) / (2 * z * z))
    series = mp.fsum(term / (2 * k) for k, term in enumerate(terms) if k)
    return 1j / (mp.sqrt(mp.pi) * z) * mp.fsum(terms), (mp.pi / 2 - (mp.log(z) - series).imag) / mp.sqrt(mp.pi)


def taylor(z: mp.mpc) -> tuple[mp.mpc, mp.mpf]:
    """w and I from the terms (iz)^n/Gamma(n/2 + 1), an even and an odd one at a time."""
    even, odd, step = mp.mpc(1), 2j * z / mp.sqrt(mp.pi), -2 * z * z
    w, area, n, least = mp.mpc(0), mp.mpc(0), 0, 1.5 * float(abs(z)) ** 2 - mp.mp.prec
    while n < 4 or mp.mag(even) > least:
        w += even + odd
        area += even / (n + 1) + odd / (n + 2)
        even, odd, n = even * step / (n + 2), odd * step / (n + 3), n + 2
    return w, (z * area).real


def faddeeva_and_integral(x: mp.mpf, y: float) -> tuple[mp.mpc, mp.mpf]:
    return (asymptotic if is_far(float(x), y) else taylor)(mp.mpc(x, y))


def exact(x: float, y: float, dx: float) -> list[mp.mpf]:
    # The Taylor series cancels by exp(|z|^2), and the result may be exp(-x^2).
    near = [edge**2 + y**2 for edge in (x - dx / 2, x, x + dx / 2) if not is_far(edge, y)]
    lost = sum(abs(math.log10(value)) for value in (abs(x), y, dx) if value)
    with mp.workdps(int(120 + max(near, default=0) + 2 * lost)):
        w, area = faddeeva_and_integral(mp.mpf(x), y)
        low, high = (faddeeva_and_integral(x + side * mp.mpf(dx) / 2, y)[1] for side in (-1, 1))
        return [w.real, w.imag, area, (high - low) / dx if dx else w.real]


def cases(rng: random.Random) -> Iterator[Case]:
    """One case of each family."""

    def decades(low: float, high: float) -> float:
        return 10 ** rng.uniform(low, high)

    def beside(value: float) -> float:
        return value * (1 + rng.choice([-1, 1]) * decades(-15, -2))

    def some_y() -> float:
        return rng.choice([decades(-14, -2), decades(-2, 0), rng.uniform(0, 8), decades(0, 4)])

    def some_dx() -> float:
        return rng.choice([decades(-12, -2), decades(-2, 1), decades(0, 3)])

    yield rng.uniform(-9, 9), some_y(), some_dx()
    yield decades(0, 7), some_y(), some_dx()
    yield decades(-14, 0), some_y(), some_dx()
    # Where the wing series starts or changes its length, for point values and for bins.
    for dx in (0.0, some_dx()):
        radius = beside(math.sqrt(rng.choice((64, *WING_TIERS)) * (1 + dx * dx / 6)))
        y = rng.choice([min(some_y(), radius), radius * math.sin(rng.uniform(0, math.pi / 2))])
        yield math.sqrt((radius - y) * (radius + y)), y, dx
    # The ends of the tables' intervals in y; the Gaussian is split off below 2/32.
    share = rng.choice([2, rng.randrange(1, 32)]) / 32
    yield rng.uniform(0, 8.5), beside(4 * share / (1 - share)), some_dx()
    # Where the Gaussian sinks below the wing, and alone.
    y = decades(-250, -1)
    yield math.sqrt(rng.uniform(0, 48) - math.log(y)), y, min(some_dx(), 1.0)
    yield rng.uniform(0, 25), 0.0, min(some_dx(), 5.0)
    # A bin's edge near the centre, and bins just wide enough to differ from a point.
    dx = some_dx()
    yield rng.choice([beside(dx / 2), dx / 2 + rng.uniform(-9, 9)]), some_y(), dx
    yield rng.uniform(0, 12), some_y(), beside(1e-10)
    # The arctangent's sectors, and sizes that overflow if squared.
    y = some_y()
    yield beside((y + 4) * math.tan(rng.choice([1, 3]) * math.pi / 8)), y, some_dx()
    size = decades(8, 140)
    yield size * decades(-2, 2), rng.choice([some_y(), size * decades(-2, 2)]), size * decades(-3, 2)
    yield decades(140, 160), decades(5, 160), rng.choice([0.0, decades(140, 160)])
    yield decades(-280, -14), some_y(), decades(-280, -14)


def main(seed: int, rounds: int, path: str) -> None:
    rng = random.Random(seed)
    with open(ROOT / path, "w") as table:
        print("x,y,dx,K,I,bar_K,L", file=table)
        for _ in range(rounds):
            for case in cases(rng):
                real, imaginary, area, mean = exact(*case)
                print(*case, *(mp.nstr(v, 18) for v in (real, area, mean, imaginary)), sep=",", file=table)


if __name__ == "__main__":
    arguments = sys.argv[1:] or ["1", "200", "tests/data/functions.csv"]
    main(int(arguments[0]), int(arguments[1]), arguments[2])
