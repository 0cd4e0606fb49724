"""The shape functions of the module sivf: each elemental, and again for an array of rank 1 on the vector path."""

from typing import NamedTuple

from fortran_text import Procedure, module_body
from header import NOTE


class Shape(NamedTuple):
    generic: str
    arguments: list[str]
    #: The Fortran 77 entry point for arrays, and what it takes after these arguments.
    array: str = ""
    more: tuple[str, ...] = ()


SHAPES = [
    Shape("voigt_K", ["x", "y"], "voigt_k_array"),
    Shape("sivf_I", ["x", "y"], "sivf_i_array"),
    Shape("sivf_bar_k", ["x", "y", "dx"], "sivf_bar_k_array"),
    Shape("sivf_profile", ["offset", "lorentz_hwhm", "doppler_hwhm"], "sivf_profile_mean_array", ("bin_width",)),
    Shape("sivf_profile_mean", ["offset", "lorentz_hwhm", "doppler_hwhm", "bin_width"], "sivf_profile_mean_array"),
    Shape("sivf_published_I", ["x", "y"]),
    Shape("sivf_published_bar_k", ["x", "y", "dx"]),
    Shape("sivf_published_brueggemann_bollig", ["x", "y", "order"]),
]
FADDEEVA = Shape("sivf_faddeeva", ["x", "y"], "sivf_faddeeva_array")
HAS_SINGLE = {"voigt_k_array", "sivf_bar_k_array", "sivf_faddeeva_array"}
#: Arrays go through in pieces of this length. Any copy that a compiler makes is then small enough for the stack.
PIECE = "integer, parameter :: piece = 1024"


def own_name(shape: Shape) -> str:
    return "each_" + shape.generic.removeprefix("sivf_").lower()


def array_name(shape: Shape, bits: int) -> str:
    return shape.array + ("_f32" if bits == 32 and shape.array in HAS_SINGLE else "")


def array_interface(shape: Shape, bits: int) -> list[str]:
    """The by-reference entry points are subroutines, which unlike the C functions can be pure."""
    name, scalars = array_name(shape, bits), ", ".join([*shape.arguments[1:], *shape.more])
    kind, outs = "c_float" if name.endswith("_f32") else "c_double", ["re", "im"] if shape == FADDEEVA else ["out"]
    return [
        f'  pure subroutine c_{name}(n, x, {scalars}, {", ".join(outs)}, stat) bind(C, name="{name}_")',
        "    import",
        "    implicit none",
        "    integer(c_int32_t), intent(in) :: n",
        f"    real({kind}), intent(in) :: x(*), {scalars}",
        f"    real({kind}), intent(out) :: {', '.join(out + '(*)' for out in outs)}",
        "    integer(c_int32_t), intent(out) :: stat",
        "  end subroutine",
    ]


def elemental(shape: Shape) -> Procedure:
    name, reals = own_name(shape), [each for each in shape.arguments if each != "order"]
    given = ", ".join(f"real({each}, c_double)" if each in reals else f"as_int32({each})" for each in shape.arguments)
    lines = [
        f"elemental real(wp) function {name}({', '.join(shape.arguments)})",
        f"  real(wp), intent(in) :: {', '.join(reals)}",
        *(["  class(*), intent(in) :: order"] if "order" in shape.arguments else []),
        f"  {name} = real(c_{shape.generic}({given}), wp)",
    ]
    return Procedure(shape.generic, name, [*lines, "end function"])


def complex_elemental(generic: str, prefix: str, status: list[str]) -> Procedure:
    """Outside the domain both parts have the NaN that K gives there."""
    name = own_name(Shape(generic, []))
    lines = [
        f"{prefix}elemental complex(wp) function {name}(x, y)",
        "  real(wp), intent(in) :: x, y",
        "  real(c_double) :: re(1), im(1)",
        "  integer(c_int32_t) :: stat",
        *status,
        "  if (stat /= 0) re = c_voigt_K(real(x, c_double), real(y, c_double))",
        "  if (stat /= 0) im = re",
        f"  {name} = cmplx(re(1), im(1), wp)",
    ]
    return Procedure(generic, name, [*lines, "end function"])


def rank_one(shape: Shape, bits: int) -> Procedure:
    """The array forms refuse what the elemental ones answer with NaN. The result is on the heap."""
    name, (x, *scalars), array = own_name(shape).replace("each_", "all_"), shape.arguments, array_name(shape, bits)
    part, is_direct = "(done + 1:done + n)", bits == 64 or array.endswith("_f32")
    given = [each if is_direct else f"real({each}, c_double)" for each in (x + part, *scalars)]
    given += ["0.0_c_double" for _ in shape.more]
    if shape == FADDEEVA:
        room, outs, copy = ["  real(wp) :: re(piece), im(piece)"], "re, im", "cmplx(re(:n), im(:n), wp)"
    else:
        room, outs, copy = (
            ([], "values" + part, "") if is_direct else (["  real(c_double) :: out(piece)"], "out", "real(out(:n), wp)")
        )
    lines = [
        f"pure function {name}({', '.join(shape.arguments)}) result(values)",
        f"  real(wp), intent(in) :: {x}(:), {', '.join(scalars)}",
        f"  {'complex' if shape == FADDEEVA else 'real'}(wp), allocatable :: values(:)",
        *room,
        "  integer(c_int32_t) :: n, stat",
        "  integer(c_int64_t) :: done, i",
        f"  allocate (values(size({x}, kind=c_int64_t)))",
        f"  do done = 0, size({x}, kind=c_int64_t) - 1, piece",
        f"    n = int(min(int(piece, c_int64_t), size({x}, kind=c_int64_t) - done), c_int32_t)",
        f"    call c_{array}(n, {', '.join(given)}, {outs}, stat)",
        *([f"    if (stat == 0) values{part} = {copy}"] if copy else []),
        "    if (stat == 0) cycle",
        "    do i = done + 1, done + n",
        f"      values(i) = {own_name(shape)}({', '.join([f'{x}(i)', *scalars])})",
        "    end do",
        "  end do",
    ]
    return Procedure(shape.generic, name, [*lines, "end function"])


def module(bits: int) -> str:
    imported = [shape.generic for shape in SHAPES] + ["sivf_published_faddeeva"]
    uses = [
        "use, intrinsic :: iso_c_binding, only: c_double, c_float, c_int32_t, c_int64_t",
        f"use, intrinsic :: iso_fortran_env, only: wp => real{bits}",
        "use sivf_base, only: as_int32",
        f"use sivf_c, only: {', '.join(f'c_{name} => {name}' for name in imported)}",
    ]
    arrays = [*(shape for shape in SHAPES if shape.array), FADDEEVA]
    interfaces = {
        array_name(shape, size): array_interface(shape, size)
        for shape in arrays
        for size in (bits, 64)
        if size == bits or shape == FADDEEVA
    }
    point = "real(x, c_double), real(y, c_double)"
    procedures = [
        *map(elemental, SHAPES),
        complex_elemental(
            "sivf_faddeeva",
            "",
            ["  call c_sivf_faddeeva_array(1_c_int32_t, [real(x, c_double)], real(y, c_double), re, im, stat)"],
        ),
        complex_elemental(
            "sivf_published_faddeeva", "impure ", [f"  stat = c_sivf_published_faddeeva({point}, re(1), im(1))"]
        ),
        *(rank_one(shape, bits) for shape in arrays),
    ]
    declarations = [PIECE, "interface", *(line for lines in interfaces.values() for line in lines), "end interface"]
    return f"module sivf_shape{bits}\n{module_body(uses, procedures, declarations)}end module\n"


def modules() -> str:
    title = "One line's shape, for each kind of real. Outside its domain a function gives NaN."
    return f"! {title}\n! {NOTE}\n\n{module(64)}\n{module(32)}"
