"""Writes everything that a planner takes away from a run."""

import logging
from pathlib import Path

from paretoshop.report.csv_files import front_csv, schedule_csvs
from paretoshop.report.folder import PAGE, WORKBOOK, Spreadsheets, clear_reports
from paretoshop.report.page import page_html
from paretoshop.report.run_data import RunData
from paretoshop.report.tables import COLUMNS, DatedTimeline
from paretoshop.report.tradeoff import shortlist
from paretoshop.report.work_lists import text_columns, time_columns
from paretoshop.report.workbook import workbook_bytes
from paretoshop.storage import write_text

# The page holds every schedule. The slower formats hold as many as fit these budgets.
MAX_CSV_FILES, MAX_CSV_ROWS = 100, 200_000
MAX_WORKBOOK_SCHEDULES, MAX_WORKBOOK_ROWS = 20, 10_000
# A stopped run has two seconds. They suffice for a page of a shop with this many operations, and
# for the workbook too if the whole front has no more start times, and a work list no more cells.
HURRIED_OPERATIONS, HURRIED_STARTS, HURRIED_CELLS = 50_000, 250_000, 50_000
HURRIED_CSV_ROWS = 50_000
#: With workers or tools, a start time takes so many times as long to explain.
_RESOURCES_FACTOR = 15


def write_reports(result: RunData, folder: Path, *, hurried: bool = False) -> None:
    """Write report.html and the spreadsheets into `folder`, in place of any earlier plan's.

    A `hurried` call leaves out what would take seconds for a very large front.
    """
    best = result.recommended_index
    size = result.shop.num_operations
    clear_reports(folder)
    if hurried and size > HURRIED_OPERATIONS:
        _leave_out("the report and the spreadsheets")
        return
    sheets = Spreadsheets(folder)
    sheets.write(_csv_files(result, HURRIED_CSV_ROWS if hurried else MAX_CSV_ROWS))
    effort = size * len(result.front) * (_RESOURCES_FACTOR if result.shop.resources else 1)
    is_slow = hurried and effort > HURRIED_STARTS
    write_text(folder / PAGE, page_html(result, [best]) if is_slow else whole_page(result))
    rows = HURRIED_CELLS // _count_columns(result) if hurried else MAX_WORKBOOK_ROWS
    if hurried and (is_slow or size > rows):
        _leave_out("the workbook")
    else:
        sheets.write({WORKBOOK: whole_workbook(result, rows)})


def write_csv_files(result: RunData, folder: Path) -> None:
    """Write the quick part of `write_reports` into a new folder."""
    Spreadsheets(folder).write(_csv_files(result, MAX_CSV_ROWS))


def add_page_and_workbook(result: RunData, folder: Path) -> None:
    """Write the rest of the reports, after `write_csv_files`."""
    write_text(folder / PAGE, whole_page(result))
    Spreadsheets(folder, adding=True).write({WORKBOOK: whole_workbook(result)})


def whole_page(result: RunData) -> str:
    """Return the page, in which every schedule is explained."""
    return page_html(result, range(len(result.front)))


def whole_workbook(result: RunData, rows: int = MAX_WORKBOOK_ROWS) -> bytes:
    """Return the workbook, with as many schedules as fit into so many rows."""
    most = min(MAX_WORKBOOK_SCHEDULES, rows // result.shop.num_operations)
    return workbook_bytes(result, shortlist(result, most))


def _count_columns(result: RunData) -> int:
    further = (*text_columns(result.shop), *time_columns(DatedTimeline(result.front[0])))
    # The workers' lists have about two rows for each operation.
    return (len(COLUMNS) + len(further)) * (3 if result.shop.workers else 1)


def _csv_files(result: RunData, rows: int) -> dict[str, bytes]:
    chosen = shortlist(result, min(MAX_CSV_FILES, rows // result.shop.num_operations))
    names = {index: f"schedules/schedule-{index + 1}.csv" for index in chosen}
    texts = schedule_csvs(result.shop, (result.front[index] for index in names))
    files = dict(zip(names.values(), texts, strict=True))
    recommended = files[names[result.recommended_index]]
    files = {"schedule.csv": recommended, **files, "front.csv": front_csv(result, names)}
    return {name: text.encode() for name, text in files.items()}


def _leave_out(what: str) -> None:
    logging.getLogger("paretoshop").info("Left out %s, which --resume will write.", what)
