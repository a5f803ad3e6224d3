"""Writes everything that a planner takes away from a run."""

from __future__ import annotations

import logging
import re
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from paretoshop.errors import RunError
from paretoshop.report.csv_files import front_csv, schedule_csvs
from paretoshop.report.page import page_html
from paretoshop.report.tradeoff import recommended, shortlist
from paretoshop.report.workbook import workbook_bytes
from paretoshop.storage import replacing, write_text

if TYPE_CHECKING:
    from paretoshop.result import Result

REPORT_FILES = ("report.html", "schedule.csv", "front.csv", "schedules.xlsx")

# The page holds every schedule. The slower formats hold as many as fit these budgets.
MAX_CSV_FILES, MAX_CSV_ROWS = 100, 200_000
MAX_WORKBOOK_SCHEDULES, MAX_WORKBOOK_ROWS = 20, 10_000

_POINT_FILE = re.compile(r"schedule-[1-9]\d*\.csv")


def write_reports(result: Result, folder: Path, *, hurried: bool = False) -> None:
    """Write the `REPORT_FILES` and the subfolder schedules/ into `folder`.

    Each file is replaced whole, and the schedules of an earlier front are removed. A `hurried` call
    leaves out the workbook of a very large shop, which would take many seconds.
    """
    best, size = recommended(result), result.shop.num_operations
    in_files = shortlist(result, min(MAX_CSV_FILES, MAX_CSV_ROWS // size))
    files = {index: f"schedules/schedule-{index + 1}.csv" for index in in_files}
    _prepare(folder / "schedules", keep={folder / name for name in files.values()})
    texts = schedule_csvs(result.shop, (result.front[index] for index in files))
    for (index, name), text in zip(files.items(), texts, strict=True):
        if index == best:
            write_text(folder / "schedule.csv", text)
        write_text(folder / name, text)
    write_text(folder / "front.csv", front_csv(result, best, files))
    write_text(folder / "report.html", page_html(result, best))
    # Last, because on Windows it cannot be replaced while it is open in Excel.
    workbook = folder / "schedules.xlsx"
    if hurried and size > 2 * MAX_WORKBOOK_ROWS:
        with suppress(OSError):
            workbook.unlink()
        logging.getLogger("paretoshop").info("Left out %s, which --resume will write.", workbook)
        return
    in_sheets = shortlist(result, min(MAX_WORKBOOK_SCHEDULES, MAX_WORKBOOK_ROWS // size))
    with replacing(workbook) as draft:
        draft.write_bytes(workbook_bytes(result, in_sheets))


def _prepare(folder: Path, keep: set[Path]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path in folder.iterdir():
            if _POINT_FILE.fullmatch(path.name) and path not in keep:
                path.unlink()
    except OSError as error:
        raise RunError(f"{error.filename}: cannot be written: {error.strerror}") from error
