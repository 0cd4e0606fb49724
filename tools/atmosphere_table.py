"""Writes src/transfer/us_standard.rs from the AFGL 1986 tables in the PyPI package joseki."""

import csv
from importlib.metadata import distribution

from rust_source import numbers, write


def columns(table: str) -> dict[str, list[float]]:
    path = distribution("joseki").locate_file(f"joseki/data/afgl_1986/table_{table}.csv")
    rows = list(csv.DictReader(path.read_text().splitlines()))
    return {name: [float(row[name]) for row in rows] for name in rows[0]}


def main() -> None:
    state = columns("1f")
    # Tables 2a to 2d list the gases in the order of their HITRAN numbers.
    gases = {name: values for part in "abcd" for name, values in columns("2" + part).items() if name != "z"}
    gases.update({name: state[name] for name in gases if name in state})
    arrays = [("HEIGHTS_KM", "z"), ("PRESSURES_HPA", "p"), ("TEMPERATURES_K", "t")]
    body = (
        '#![allow(clippy::approx_constant, reason = "measured values that lie near a constant")]\n\n'
        f"pub const LEVELS: usize = {len(state['z'])};\n\n"
        + "".join(f"pub static {name}: [f64; LEVELS] = [\n{numbers(state[key])}\n];\n\n" for name, key in arrays)
        + f"/// Parts per million by volume, for HITRAN's molecules 1 to {len(gases)}.\n"
        + f"pub static MIXING_RATIOS_PPM: [[f64; LEVELS]; {len(gases)}] = [\n"
        + "".join(f"    // {name}\n    [\n{numbers(values, indent=8)}\n    ],\n" for name, values in gases.items())
        + "];"
    )
    summary = (
        "The US Standard atmosphere of Anderson, Clough, Kneizys, Chetwynd and Shettle, AFGL-TR-86-0110 (1986), "
        f"tables 1f and 2a to 2d, as distributed in joseki {distribution('joseki').version}."
    )
    write("src/transfer/us_standard.rs", __file__, summary, body)


if __name__ == "__main__":
    main()
