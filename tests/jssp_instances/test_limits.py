"""Input past the limits is refused in a process with little memory and processor time."""

import os
import subprocess
import sys
import zipfile

import pytest

pytest.importorskip("resource")

CAPPED_READ = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from jssp_instances import InputError, read
try:
    print(read(sys.argv[1]))
except InputError as error:
    print(error)
"""
TABLE = "job,machine,duration\n"
TEXTS = {
    "bytes": (lambda: TABLE + " " * 50_000_000, "larger than 50 MB"),
    "lines": (lambda: TABLE + "\n" * 20_000_000, "1,100,000 lines"),
    "cells": (lambda: TABLE + ("," * 999 + "\n") * 20_000, "10,000,000 cells"),
    "one long cell": (lambda: TABLE + "x" * 1_000_000, "too long"),
    "one long line": (lambda: "12 " * 15_000_000, "characters"),
    "many long lines": (lambda: "9 45000\n" + ("12 " * 45_000 + "\n") * 300, "200,000 operations"),
    "rows": (lambda: TABLE + "a,b,1\n" * 200_001, "200,000 operations"),
    "pairs": (lambda: "1 1\n" + "0 1 " * 200_001, "200,000 operations"),
    "declared jobs": (lambda: "999999999999 1\n0 1\n", "200,000 operations"),
    "declared machines": (lambda: "1 999999999999\n0 1\n", "limit is 50,000"),
    "declared matrices": (lambda: "40000 40000\nTimes\n", "200,000 operations"),
    "exponent": (lambda: TABLE + "a,b,1e999999999\n", "too large"),
    "negative exponent": (lambda: "1 1\n0 1e-999999999\n", "100 decimals"),
    "JSON exponent": (lambda: '{"jobs": 1e99999999999999999999}', "too large"),
    "JSON digits": (lambda: '{"jobs": ' + "9" * 1_000_000 + "}", "digits"),
    "JSON nesting": (lambda: "[" * 1_000_000, "32 deep"),
    "JSON values": (lambda: "[" + "[]," * 5_000_000, "3,000,000 values"),
    "ticks": (lambda: TABLE + "a,b,100000000000000000\na,b,0.001\n", "64-bit"),
    "denominators": (
        lambda: TABLE + "".join(f"a,b,1/{n}\n" for n in range(1, 30_000)),
        "denominators",
    ),
}
ROW = b'<row r="1"><c r="A1"><v>1</v></c></row>'
SHEETS = {
    "unpacked size": (lambda: [b" " * 10**6] * 201, "200 MB"),
    "elements": (lambda: [b"<sheetData><row>", b"<c/>" * 7_000_000], "XML elements"),
    "dimensions": (
        lambda: [b"<sheetData>", ROW.replace(b"1", b"999999999"), b"</sheetData>"],
        "larger than",
    ),
    "merged range": (
        lambda: [
            b"<sheetData>",
            ROW,
            b'</sheetData><mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells>',
        ],
        "found no job",
    ),
    "entities": (lambda: [b'<!DOCTYPE x [<!ENTITY a "b">]>'], "XML entities"),
}


def capped_read(path):
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", CAPPED_READ, path]
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    path.unlink()
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.mark.slow
@pytest.mark.parametrize("kind", TEXTS)
def test_text_past_a_limit(tmp_path, kind):
    make, cause = TEXTS[kind]
    (tmp_path / "shop").write_text(make())
    assert cause in capped_read(tmp_path / "shop")


@pytest.mark.parametrize("kind", SHEETS)
def test_a_workbook_past_a_limit(tmp_path, workbook, kind):
    make, cause = SHEETS[kind]
    sheet = "xl/worksheets/sheet1.xml"
    with (
        zipfile.ZipFile(workbook([])) as empty,
        zipfile.ZipFile(tmp_path / "shop", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        for name in set(empty.namelist()) - {sheet}:
            archive.writestr(name, empty.read(name))
        with archive.open(sheet, "w") as part:
            part.write(
                b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
            )
            part.writelines([*make(), b"</worksheet>"])
    assert cause in capped_read(tmp_path / "shop")
