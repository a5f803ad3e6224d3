"""Filling in and editing a plan's files as a planner does, and reading the replan's."""

import csv

import openpyxl

from jssp_instances import Schedule
from jssp_instances.model.shop import handover_of
from paretoshop import read
from paretoshop.replanning import shop_to_replan
from tests.support.plans import result_of

ORDERS = """Order,Step,Machine,Minutes,Quantity,Due
A,10,Saw,240,8,600
A,20,Mill,180,8,600
B,10,Saw,120,12,600
B,20,Lathe,60,12,600
C,10,Lathe,120,5,600
"""


def saved_plan(folder, orders=ORDERS):
    """Save a plan that can be followed by hand, in minutes, and return its folder.

    Saw    A 0-240, B 240-360      In schedule 2, which is not the recommended, B is sawn first.
    Mill   A 240-420
    Lathe  C 0-120, B 360-420
    """
    (folder / "orders.csv").write_text(orders)
    shop = read(folder / "orders.csv")
    starts = [[0, 240], [240, 360], [0]], [[120, 360], [0, 120], [0]]
    result_of([Schedule(shop, each) for each in starts], ["makespan", "tardy-jobs"]).save(
        folder / "plan"
    )
    return folder / "plan"


def fill(file, sheet, entries, saved_as=None):
    """Enter cells, given by heading, on the last row of each job and step, or on a numbered row."""
    book = openpyxl.load_workbook(file)
    header, *rows = book[sheet].rows
    at = {cell.value: column for column, cell in enumerate(header)}
    by_step = {(row[at["Job"]].value, row[at["Step"]].value): row for row in rows}
    for key, cells in entries.items():
        for heading, value in cells.items():
            (rows[key - 2] if isinstance(key, int) else by_step[key])[at[heading]].value = value
    book.save(saved_as or file)


def csv_rows(file):
    with file.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def edit_csv(file, edits, saved_as=None, separator=","):
    """Change or add cells in the rows of some jobs and steps."""
    rows = [row | edits.get((row["job"], int(row["step"])), {}) for row in csv_rows(file)]
    with (saved_as or file).open("w", newline="") as stream:
        headings = dict.fromkeys(heading for row in rows for heading in row)
        writer = csv.DictWriter(stream, headings, delimiter=separator)
        writer.writeheader()
        writer.writerows(rows)


def begun_work(plan, shop=None, **options):
    """Return the replanned shop, and the start and end of each operation that has begun in it."""
    new = shop_to_replan(plan, shop, **options)
    handover, tick = handover_of(new), new.ticks.tick
    names = [f"{job.name}{k}" for job in new.jobs for k in range(1, len(job.operations) + 1)]
    rows = zip(names, handover.begun, handover.starts.tolist(), handover.ends.tolist(), strict=True)
    return new, {name: (start * tick, end * tick) for name, begun, start, end in rows if begun}


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
