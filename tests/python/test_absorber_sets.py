"""Sets of cross-sections as users have them: old headers, overlapping tables, many files and any gas."""

import pytest
from common import SHARED, SYNTHETIC, covering, quiet
from pytest import approx

import sivf

SMALL = SHARED / "absorbers/small"
LINES = sivf.Lines(SYNTHETIC)


@quiet
@pytest.mark.parametrize("kelvin", ["250.", "250", "250.0", "250.00", "250.000"])
@pytest.mark.parametrize("torr", ["0.", "0.0000", "760.0", ""])
@pytest.mark.parametrize("count", [20, 1000, 12340])
def test_an_old_header_has_seven_fields_of_ten_columns(tmp_path, kelvin, torr, count):
    header = f"{'F11':>10}{800:10.4f}{900:10.4f}{count:10d}{kelvin:>10}{torr:>10}{1e-18:10.3E}\n"
    (tmp_path / "old").write_text(header + (" 1.000E-18" * 10 + "\n") * (count // 10))
    found = covering(790, 910, 10).absorber_cross_section(sivf.Absorber(tmp_path / "old"), 1, 250)
    assert found == approx([0, *[1e-18] * 10, 0], rel=1e-12, abs=1e-30)
