"""Values with astropy's or pint's units are converted to the library's, or refused. Neither is imported."""

from __future__ import annotations

from typing import Any

from .errors import ArgumentError

#: By the end of an argument's name. Any other argument must have no dimension.
UNITS = {
    ("_atm",): "Pa",
    ("_k",): "K",
    ("_km",): "km",
    ("_cm",): "cm",
    ("_deg",): "deg",
    ("nu", "nu_first", "nu_min", "nu_max", "nu_low", "nu_high", "step", "edges", "center", "centers", "wavenumber")
    + ("hwhm", "fwhm", "fwhms", "offsets", "channels", "cutoff", "lower_energy"): "1/cm",
    ("sun",): "W * cm / m**2",
    ("radiance", "source"): "W * cm / (m**2 * sr)",
}
#: astropy has no atmosphere.
PASCALS_PER_ATM = 101_325.0


def without_units(name: str, values: Any) -> Any:
    if isinstance(values, (list, tuple)):
        is_plain = all(type(each) in (int, float) for each in values)
        return values if is_plain else [without_units(name, each) for each in values]
    # An astropy column and an xarray array may hold a quantity.
    is_column = getattr(values, "unit", None) is not None and hasattr(values, "quantity")
    quantity = values.quantity if is_column else values.data if hasattr(values, "dims") else values
    is_astropy = hasattr(quantity, "unit") and hasattr(quantity, "to_value")
    if not is_astropy and not hasattr(quantity, "m_as"):
        return values
    unit = next((unit for ends, unit in UNITS.items() if name.endswith(ends)), "")
    try:
        plain = quantity.to_value(unit) if is_astropy else quantity.m_as(unit)
    except (TypeError, ValueError) as cause:
        own = quantity.unit if is_astropy else quantity.units
        wanted = f"convertible to {unit}" if unit else "plain numbers, in the units of the manual"
        raise ArgumentError(f"{name} is in {own}; it must be {wanted}") from cause
    return plain / PASCALS_PER_ATM if unit == "Pa" else plain
