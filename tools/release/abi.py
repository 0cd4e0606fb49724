"""Compares a shared library and the header with tools/release/abi.txt: what was ever released must stay as it is.

abi.py LIBRARY           fails on a removal or a change, or on a symbol that the header does not declare
abi.py LIBRARY --extend  also adds what is new to the baseline
"""

import subprocess
import sys

from header import constants, functions
from project import ROOT

BASELINE = ROOT / "tools/release/abi.txt"


def exported(library: str) -> set[str]:
    listing = subprocess.run(["nm", "-D", "--defined-only", library], capture_output=True, text=True, check=True)
    return {row.split()[-1] for row in listing.stdout.splitlines()}


def main(library: str, extend: bool) -> int:
    symbols, declared = exported(library), functions()
    current = {f"{name} = {value}" for name, value in constants()} | {
        f"{each.name}({', '.join(parameter.type() for parameter in each.parameters)}) -> {each.result}"
        for each in declared
        if each.name in symbols
    }
    baseline = set(BASELINE.read_text().splitlines())
    faults = [f"removed or changed: {entry}" for entry in sorted(baseline - current)]
    faults += [f"in only one of header and library: {name}" for name in sorted(symbols ^ {f.name for f in declared})]
    if faults:
        print(*faults, sep="\n", file=sys.stderr)
        return 1
    if extend:
        BASELINE.write_text("".join(entry + "\n" for entry in sorted(current)))
    print(f"ABI: {len(baseline)} entries kept, {len(current - baseline)} new")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], "--extend" in sys.argv))
