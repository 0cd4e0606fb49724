"""Writes the parts of the Fortran and MATLAB bindings that mirror the header. With --check, fails if they are stale."""

import sys
import textwrap

from header import Function, Parameter, constants, functions
from project import ROOT

NOTE = "Generated from include/sivf.h by tools/bindings/generate.py. Do not edit."
FORTRAN_TYPES = {
    "double": "real(c_double)",
    "int32_t": "integer(c_int32_t)",
    "int64_t": "integer(c_int64_t)",
    "char": "character(kind=c_char)",
}
#: Fortran 2008 can pass NULL only as a c_ptr.
NULLABLE = {"sivf_radiance": ("source", "radiance", "transmittance"), "sivf_band_radiance": ("total", "running")}
#: Pointers to one value.
SINGLE = {
    "sivf_faddeeva": ("re", "im"),
    "sivf_published_faddeeva": ("re", "im"),
    "sivf_lines_molecules": ("n_molecules",),
    "sivf_lines_range": ("nu_min", "nu_max"),
    "sivf_partition_sum": ("out",),
    "sivf_mass": ("out",),
    "sivf_path_cell": ("pressure_atm", "temperature_k", "length_cm"),
}


def fortran_dummy(function: Function, parameter: Parameter) -> str:
    name, base, is_const, stars = parameter
    if stars == 2:
        return f"type(c_ptr), intent(inout) :: {name}"
    if base not in FORTRAN_TYPES or name in NULLABLE.get(function.name, ()):
        return f"type(c_ptr), value, intent(in) :: {name}"
    if not stars:
        return f"{FORTRAN_TYPES[base]}, value, intent(in) :: {name}"
    shape = "" if name in SINGLE.get(function.name, ()) else "(*)"
    return f"{FORTRAN_TYPES[base]}, intent({'in' if is_const else 'inout'}) :: {name}{shape}"


def fortran_interface(function: Function) -> str:
    name, result, parameters = function
    kind = "subroutine" if result == "void" else "function"
    head = f"{'pure ' if result == 'double' else ''}{kind} {name}({', '.join(each.name for each in parameters)})"
    lines = [" &\n        ".join(textwrap.wrap(f'{head} bind(C,name="{name}")', 100)).replace("C,name", "C, name")]
    lines += ["  import", "  implicit none", *("  " + fortran_dummy(function, each) for each in parameters)]
    if kind == "function":
        lines.append(f"  {FORTRAN_TYPES.get(result, 'type(c_ptr)')} :: {name}")
    return "".join(f"    {line}\n" for line in [*lines, f"end {kind}"])


def fortran_module(declared: list[Function]) -> str:
    kinds = "c_char, c_double, c_int32_t, c_int64_t, c_ptr"
    return (
        f"! The C interface of libsivf, name for name; the module sivf is easier to use.\n! {NOTE}\n"
        f"module sivf_c\n  use, intrinsic :: iso_c_binding, only: {kinds}\n  implicit none\n  private :: {kinds}\n\n"
        + "".join(f"  integer(c_int32_t), parameter :: {name} = {value}\n" for name, value in constants())
        + "\n  interface\n"
        + "\n".join(map(fortran_interface, declared))
        + "  end interface\nend module\n"
    )


def mex_argument(index: int, parameter: Parameter) -> str:
    name = parameter.base.removesuffix("_t")
    if parameter.base.startswith("sivf_"):
        name = "new_handle" if parameter.stars == 2 else "handle"
    elif parameter.stars:
        name += "s_in" if parameter.is_const else "s_out"
    return f"{name}_at(c, {index})"


def mex_calls(declared: list[Function]) -> str:
    text = f"/* {NOTE} */\n"
    for name, result, parameters in declared:
        call = f"{name}({', '.join(mex_argument(*pair) for pair in enumerate(parameters))})"
        giver = {"void": "", "const char *": "give_text"}.get(result, "give_number")
        statement = f"{giver}(c, {call});" if giver else f"{call};"
        body = textwrap.fill(statement, 116, initial_indent="  ", subsequent_indent="      ")
        text += f"\nstatic void call_{name}(call *c) {{\n{body}\n}}\n"
    rows = "".join(f'    {{"{each.name}", {len(each.parameters)}, call_{each.name}}},\n' for each in declared)
    return f"{text}\nstatic const entry ENTRIES[] = {{\n{rows}}};\n"


def main() -> int:
    declared = [function for function in functions() if not function.is_fortran77()]
    for path, text in (
        (ROOT / "bindings/fortran/src/sivf_c.f90", fortran_module(declared)),
        (ROOT / "bindings/matlab/mex/calls.inc", mex_calls(declared)),
    ):
        if "--check" not in sys.argv:
            path.write_text(text)
        elif path.read_text() != text:
            print(f"{path.relative_to(ROOT)} is stale; run `make header`", file=sys.stderr)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
