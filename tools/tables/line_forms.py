"""Writes tests/data/forms: a few synthetic records in each form that the reader must take or refuse."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from collections.abc import Callable

from project import ROOT

HEADS = [
    " 21  950.123456 1.234E-23 4.100E-01.07510.101 1500.12340.75-.002100",
    " 20  951.000001 9.870E-27 0.000E+00.06800.090  100.00000.69 .000300",
    " 2A  952.500000 5.000E-25 1.000E+01.0700.0850    0.0000-.200.000000",
    " 2B  952.500000 1.000E-25 3.300E-03.08000.110 2000.00001.10-.010000",
    " 21  955.7500002.700E-164 2.648E+01.04510.04651407.07690.67-.008358",
    " 11  956.000000 3.000E-22 1.000E-02.09000.450  300.50000.60 .004000",
    "381  958.250000 4.000E-20 7.000E+00.08700.090   55.00000.82-.001000",
]
RECORDS = [(head + "      synthetic").ljust(146) + "   15.0   17.0" for head in HEADS]


def joined(records: list[str], end: str = "\n") -> bytes:
    return "".join(record + end for record in records).encode()


def each(change: Callable[[str], str]) -> bytes:
    return joined([change(record) for record in RECORDS])


def exponents(letter: str) -> bytes:
    return each(lambda record: re.sub(r"E(?=[+-])", letter, record))


def zipped(data: bytes) -> bytes:
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as writer:
        writer.writestr(zipfile.ZipInfo("lines.par"), data)
    return archive.getvalue()


CLEAN = joined(RECORDS)
CRLF = joined(RECORDS, "\r\n")
COUPLING = " 2" + "-0.100000E-01 0.0000E+00" * 4 + "-1"
SAME = {
    "100_columns": each(lambda record: record[:98] + " 0"),
    "trimmed": each(lambda record: record[:146].rstrip()),
    "67_columns": each(lambda record: record[:67]),
    "extra_columns": each(lambda record: record + ",0.0712,1.5E-03,ElecStateLabel=X;v=0"),
    "crlf": CRLF,
    "cr": joined(RECORDS, "\r"),
    "crcrlf": joined(RECORDS, "\r\r\n"),
    "no_final_newline": CLEAN[:-1],
    "ctrl_z": CRLF + b"\x1a",
    "ctrl_z_on_record": joined(HEADS)[:-1] + b"\x1a",
    "byte_order_mark": b"\xef\xbb\xbf" + CLEAN,
    "joined_files": b"".join(b"\xef\xbb\xbf" + joined(part) + b"\x1a" for part in (RECORDS[:3], RECORDS[3:])),
    "utf16_le": ("\ufeff" + CRLF.decode()).encode("utf-16-le"),
    "utf16_be": ("\ufeffRaies synthétiques\n" + CLEAN.decode()).encode("utf-16-be"),
    "utf16_unmarked": CLEAN.decode().encode("utf-16-le"),
    "title": joined(["Synthetic lines, 950.0-960.0 cm-1, S > 1.0E-200", "7", "M I wavenumber S A", "-" * 20, *RECORDS]),
    "comments": joined(["# synthetic", *RECORDS[:2], "", "  ! a note", "% another", "\t ", *RECORDS[2:], ""]),
    "commented_out": joined([*RECORDS, "#" + RECORDS[0]]),
    "aer_coupling": joined(["> synthetic", "%%%%%%%%", RECORDS[0][:98] + "-1", COUPLING, *RECORDS[1:]]),
    "exponent_upper_d": exponents("D"),
    "exponent_lower_d": exponents("d"),
    "exponent_lower_e": exponents("e"),
    "exponent_without_letter": CLEAN.replace(b"2.700E-164", b" 2.700-164"),
    "reversed": joined(RECORDS[::-1]),
    "gzip": gzip.compress(CLEAN, mtime=0),
    "gzip_two_members": gzip.compress(CLEAN[:200], mtime=0) + gzip.compress(CLEAN[200:], mtime=0),
    "bzip2": bz2.compress(CRLF),
}
ODD = joined([
    HEADS[0].replace("0.101", "     "),
    HEADS[1].replace("0.090", "0.000"),
    HEADS[2].replace(".0700.0850", ".0000.0000"),
    HEADS[3].replace(" 2000.0000", "   -1.0000"),
])  # fmt: skip
REFUSED = {
    "empty": b"",
    "only_comments": b"# nothing here\n\n",
    "cut_short": joined(RECORDS[:3], "\r\r\n") + RECORDS[3][:40].encode(),
    "first_cut_short": joined([RECORDS[0][:9], *RECORDS[1:]]),
    "letter_in_number": CLEAN.replace(b"9.870E-27", b"9.87OE-27"),
    "first_damaged": b"xx" + CLEAN[2:],
    "slipped_columns": CLEAN.replace(b"  100.0000", b"  10.0000"),
    "negative_width": CLEAN.replace(b".0800", b"-.080"),
    "lost_line_end": CLEAN.replace(b"\n", b"", 1),
    "text_among_records": joined([*RECORDS[:2], "checked up to here", *RECORDS[2:]]),
    "stray_coupling": joined([RECORDS[0], COUPLING]),
    "web_page": b"\n<!DOCTYPE html>\n<html><body>Please log in</body></html>\n",
    "zip": zipped(CLEAN),
    "xz": lzma.compress(CLEAN),
    "gzip_cut_short": gzip.compress(CLEAN, mtime=0)[:-12],
    "geisa": joined(["  950.123456 1.2340D-230.0751 1500.1234".ljust(139) + "0.75626  2P19 21"]),
    "jpl": joined(["  115271.2018  0.0005 -5.0105 2    0.0000  3 -28001 101 1           0"]),
    "csv": joined(["molec_id,local_iso_id,nu,sw", "2,1,950.123456,1.234e-23,0.0751,0.101"]),
}

if __name__ == "__main__":
    for folder, files in {"": {"clean": CLEAN, "odd": ODD}, "same": SAME, "refused": REFUSED}.items():
        target = ROOT / "tests/data/forms" / folder
        target.mkdir(parents=True, exist_ok=True)
        for name, data in files.items():
            (target / f"{name}.par").write_bytes(data)
