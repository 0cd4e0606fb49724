"""The calls of the MEX gateway."""

import textwrap

from header import NOTE, Function, Parameter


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
