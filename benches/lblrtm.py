"""AER's LBLRTM beside the library, on the same lines and layers. The user builds LBLRTM and LNFL."""

import re
import resource
import struct
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from bands import BANDS, CONTINUUM, Band, Layers, atmospheres
from report import Targets, typical_times
from workloads import Array

import sivf

STEP = 0.1
TURNS = 5
#: LNFL drops a line whose vibrational labels it does not know, so every line gets the first, and no coupling record.
LABELS = "  1  1" + 18 * " " + "000 0 0 0"


def run_in(folder: Path, program: Path) -> float:
    """The program's CPU time in ms."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([program.resolve()], cwd=folder, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return 1e3 * (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


def make_line_file(band: Band, lnfl: Path, folder: Path) -> None:
    records = band.file().read_text().splitlines()
    (folder / "TAPE1").write_text("".join(record[:67] + LABELS + "\n" for record in records))
    molecules = "1111111".ljust(47, "0")
    (folder / "TAPE5").write_text(
        f"$ lines\n{band.low - 26:10.3f}{band.high + 26:10.3f}\n{molecules}    NOCPL\n%%%%%\n"
    )
    run_in(folder, lnfl)
    kept = re.search(r"TOTAL NUMBER OF LINES\s*=\s*(\d+)", (folder / "TAPE6").read_text(errors="replace"))
    if not kept or int(kept[1]) != len(records):
        raise RuntimeError(f"LNFL kept {kept and kept[1]} of the {len(records)} lines of {band.name}")


def write_input(band: Band, layers: Layers, folder: Path) -> None:
    """A view down with the water continuum alone. Sampling and the dropping of weak lines are LBLRTM's defaults."""
    rows = [
        "$ benchmark",
        f" HI=1 F4=1 CN={6 if CONTINUUM.exists() else 0} AE=0 EM=1 SC=0 FI=0 PL=0 TS=0"
        " AM=0 MG=0 LA=0 OD=0 XS=0    0    0",
        *(["1 1 0 0 0 0 0"] if CONTINUUM.exists() else []),
        "".join(f"{value:10.3f}" for value in (band.low, band.high, 0, 0, 0, 0, -1, -1)),
        f"{layers.level_kelvin[0]:10.3f}{1:10.3f}",
        f" 1{len(layers.hpa):3d}{7:5d}{1:10.2f}",
    ]
    for index, columns in enumerate(layers.columns):
        ends = "".join(f"{index + end:7.2f}{0:8.3f}{layers.level_kelvin[index + end]:7.2f}" for end in (0, 1))
        rows.append(f"{layers.hpa[index]:15.7E}{layers.kelvin[index]:10.4f}{'':13}{1:2d} {ends}")
        rows.append("".join(f"{column:15.7E}" for column in columns))
    (folder / "TAPE5").write_text("\n".join([*rows, "%", ""]))


def fortran_records(file: Path) -> Iterator[bytes]:
    data, at = file.read_bytes(), 0
    while at < len(data):
        (length,) = struct.unpack_from("i", data, at)
        yield data[at + 4 : at + 4 + length]
        at += length + 8


def bin_means(band: Band, file: Path) -> Array:
    """Of the transmittance in sunlight, and else of the radiance. The file may be in either precision."""
    records, nu, values = fortran_records(file), [], []
    next(records)
    for header in records:
        kind = "f" if len(header) == 24 else "d"
        first, _, step, count = struct.unpack_from("dd" + kind + "i", header)
        if count < 0:
            break
        pair = [np.frombuffer(next(records), kind, count) for _ in range(2)]
        nu.append(first + step * np.arange(count))
        values.append(pair[1] if band.is_solar else 1e4 * pair[0])
    places, heights = np.concatenate(nu), np.concatenate(values).astype(float)
    areas = np.append(0, np.cumsum(np.diff(places) * (heights[1:] + heights[:-1]) / 2))
    edges = np.linspace(band.low, band.high, round((band.high - band.low) / STEP) + 1)
    return np.asarray(np.diff(np.interp(edges, places, areas)) / STEP, np.float64)


def compare(band: Band, layers: Layers, lblrtm: Path, folder: Path) -> float:
    (plan, *job), rounds = band.job(layers), []
    write_input(band, layers, folder)
    for _ in range(TURNS):
        for old in folder.glob("TAPE1?"):
            old.unlink()
        peer_ms = run_in(folder, lblrtm)
        start = time.process_time()
        spectrum = plan.radiance(*job)
        rounds.append([1e3 * (time.process_time() - start), peer_ms])
    ours, theirs = typical_times(rounds)
    # LBLRTM's grid stops short of the band's ends.
    means, inner = bin_means(band, folder / "TAPE12"), slice(1, -1)
    if band.is_solar:
        difference, unit = (spectrum.transmittance - means)[inner], "in transmittance"
    else:
        kelvin = sivf.brightness_temperature(plan.nu, [spectrum.radiance, means])
        difference, unit = (kelvin[0] - kelvin[1])[inner], "K"
    print(
        f"{band.name}, {len(job[0])} lines, {layers.name}: {ours:.0f} ms of CPU, LBLRTM {theirs:.0f} ms;"
        f" they differ by {np.sqrt(np.mean(difference**2)):.2g} {unit} rms",
        flush=True,
    )
    return theirs / ours


def run(lblrtm: Path, lnfl: Path, targets: Targets) -> None:
    print()
    for band in BANDS.values():
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            make_line_file(band, lnfl, folder)
            if CONTINUUM.exists():
                (folder / CONTINUUM.name).symlink_to(CONTINUUM)
            ratio = min(compare(band, layers, lblrtm, folder) for layers in atmospheres())
        targets.at_least(f"{band.name}: radiance over LBLRTM", ratio, 1, 10)
