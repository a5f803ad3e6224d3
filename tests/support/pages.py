"""Reading a report in the browser, and its workbook."""

import io
import re

import openpyxl
from pypdf import PdfReader

from paretoshop.report.csv_files import schedule_csvs
from paretoshop.report.tradeoff import shortlist
from paretoshop.report.workbook import workbook_bytes

OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
DESK, PHONE = {"width": 1280, "height": 900}, {"width": 360, "height": 740}


def table(page, name):
    """Return the cells of the rows in the element with this id."""
    cells = "rows => rows.map((row) => [...row.cells].map((cell) => cell.textContent))"
    return page.locator(f"#{name} tr").evaluate_all(cells)


def printed(page, button=None):
    """Return the text of each sheet of A4 paper, after any button for printing is pressed."""
    if button:
        page.evaluate("() => { window.print = () => {}; }")  # Chromium has no dialogue here
        page.click(button)
    reader = PdfReader(io.BytesIO(page.pdf(format="A4", landscape=True)))
    return [re.sub(r"\s+", " ", sheet.extract_text()) for sheet in reader.pages]


def saved_csv(page, button="#download"):
    with page.expect_download() as download:
        page.click(button)
    return download.value.path().read_bytes().decode()


def csv_of(schedule):
    return next(schedule_csvs(schedule.shop, [schedule]))


def workbook_of(result):
    return openpyxl.load_workbook(io.BytesIO(workbook_bytes(result, shortlist(result, 2))))


def records(book, kind):
    """Return the rows, by heading, of the first sheet of a kind: the recommended schedule's."""
    header, *rows = next(sheet for sheet in book if sheet.title.startswith(kind)).values
    return [dict(zip(header, row, strict=True)) for row in rows]
