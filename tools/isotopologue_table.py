"""Writes src/hitran/tables.rs from the PyPI package hitran-api (HAPI)."""

import contextlib
import io
from importlib.metadata import version

from rust_source import numbers, write

with contextlib.redirect_stdout(io.StringIO()):
    import hapi


def isotopologue(key: tuple[int, int]) -> str:
    sums = hapi.TIPS_2025_ISOQ_HASH[key]
    if list(hapi.TIPS_2025_ISOT_HASH[key]) != [1, *range(10, 10 * len(sums), 10)]:
        raise ValueError(f"{key} is not tabulated at 1, 10, 20, ... K")
    formula, mass = (hapi.ISO[key][hapi.ISO_INDEX[column]] for column in ("iso_name", "mass"))
    return (
        f'    Isotopologue {{ molecule: {key[0]}, number: {key[1]}, formula: "{formula}", mass: {float(mass)!r}, '
        f"partition_sums: &[\n{numbers(sums, indent=8)}\n    ] }},\n"
    )


def main() -> None:
    keys = sorted(hapi.ISO)
    names = [hapi.moleculeName(molecule) for molecule in range(1, keys[-1][0] + 1)]
    quoted = ", ".join('"' + name.replace("p", "+") + '"' for name in names)
    body = (
        '#![allow(clippy::approx_constant, reason = "measured values that lie near a constant")]\n\n'
        "use super::isotopologue::Isotopologue;\n\n"
        f"pub static MOLECULE_NAMES: [&str; {len(names)}] = [{quoted}];\n\n"
        f"pub const ISOTOPOLOGUE_COUNT: usize = {len(keys)};\n\n"
        "pub static ISOTOPOLOGUES: [Isotopologue; ISOTOPOLOGUE_COUNT] = [\n" + "".join(map(isotopologue, keys)) + "];"
    )
    summary = (
        "HITRAN's isotopologues, with their masses and TIPS-2025 partition sums (Gamache and co-workers), "
        f"from hitran-api {version('hitran-api')} (Kochanov and co-workers; MIT licence, see NOTICE)."
    )
    write("src/hitran/tables.rs", __file__, summary, body)


if __name__ == "__main__":
    main()
