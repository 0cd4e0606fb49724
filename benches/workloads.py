"""The line lists of the benchmark: real files, or synthetic ones of the same size and range."""

import bz2
import gzip
from pathlib import Path
from typing import NamedTuple

import numpy as np
from libsivf import Array, Lines
from synthetic_co2 import record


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
    low, high = lines.span()
    return Workload(path.name, plain, lines, molecule, float(np.floor(low)), float(np.ceil(high)))


def synthetic(molecule: int, count: int, low: float, high: float, folder: Path) -> Workload:
    random = np.random.default_rng(count)
    columns = (
        np.sort(random.uniform(low, high, count)),
        10 ** (-30 + 11 * random.random(count) ** 4),
        random.uniform(0.05, 0.09, count),
        random.uniform(0, 3000, count),
    )
    path = folder / f"synthetic_{low:g}-{high:g}.par"
    path.write_text("".join(record(molecule, 1, *values) + "\n" for values in zip(*columns, strict=True)))
    return from_file(path, folder)


def random_arrays(count: int, span: float) -> list[Array]:
    """Synthetic lines for sivf_absorption, in no order."""
    random = np.random.default_rng(count)
    return [
        random.uniform(1000, 1000 + span, count),
        10 ** random.uniform(-30, -19, count),
        random.uniform(0.01, 0.08, count),
        random.uniform(0.002, 0.004, count),
    ]
