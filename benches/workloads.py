"""The line lists of the benchmark: real files, or synthetic ones of the same size and range."""

import bz2
import gzip
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from project import ROOT
from synthetic_co2 import record

import sivf
from sivf import Lines

Array = NDArray[np.float64]
STATES = ((0.9, 288.0), (0.06, 219.0))
SHARED = ROOT.parent / "shared"
#: The molecule, number of lines and range of the synthetic list that stands in for each real one.
STAND_INS = {
    "h2o_0-3000.par": (1, 19615, 1, 3000),
    "co2_2000-2300.par": (2, 20608, 2000, 2300),
    "co_2000-2300.par": (5, 573, 2000, 2300),
    "co2_6000-6400.par": (2, 8613, 6000, 6400),
    "h2o_6000-6400.par": (1, 1445, 6000, 6400),
    "ch4_4000-6500.par.gz": (6, 112136, 4000, 6500),
    "mix_875-1025.par": (1, 614, 875, 1025),
}


class Workload(NamedTuple):
    name: str
    #: Plain text, as the peers need it.
    records: Path
    lines: Lines
    molecule: int
    low: float
    high: float


def from_file(path: Path, folder: Path) -> Workload:
    """The file's most common molecule, over its range."""
    data = path.read_bytes()
    data = gzip.decompress(data) if data[:2] == b"\x1f\x8b" else bz2.decompress(data) if data[:3] == b"BZh" else data
    records = [text for text in data.splitlines() if text[:2].strip().isdigit()]
    molecule = int(np.bincount([int(text[:2]) for text in records]).argmax())
    plain = folder / f"lines{len(list(folder.glob('lines*.par')))}.par"
    plain.write_bytes(b"".join(text[:160] + b"\n" for text in records if int(text[:2]) == molecule))
    lines = Lines(plain)
    low, high = lines.range
    return Workload(path.name, plain, lines, molecule, float(np.floor(low)), float(np.ceil(high)))


def line_file(name: str) -> Path:
    """A real list from ../shared, or a synthetic one like it."""
    real = SHARED / "hitran/lines" / name
    return real if real.exists() else synthetic(*STAND_INS[name], ROOT / "target")


def synthetic(molecule: int, count: int, low: float, high: float, folder: Path) -> Path:
    random = np.random.default_rng(count)
    columns = (
        np.sort(random.uniform(low, high, count)),
        10 ** (-30 + 11 * random.random(count) ** 4),
        random.uniform(0.05, 0.09, count),
        random.uniform(0, 3000, count),
    )
    path = folder / f"synthetic_{molecule}_{low:g}-{high:g}.par"
    path.write_text("".join(record(molecule, 1, *values) + "\n" for values in zip(*columns, strict=True)))
    return path


def random_arrays(count: int, span: float) -> list[Array]:
    """Synthetic lines for sivf_absorption, in no order."""
    random = np.random.default_rng(count)
    return [
        random.uniform(1000, 1000 + span, count),
        10 ** random.uniform(-30, -19, count),
        random.uniform(0.01, 0.08, count),
        random.uniform(0.002, 0.004, count),
    ]


def covering(low: float, high: float, step: float, package: Any = sivf, **settings: Any) -> sivf.Plan:
    """A plan of today's package, or of another build's."""
    plan: sivf.Plan = package.Plan(low + step / 2, step, round((high - low) / step), **settings)
    return plan
