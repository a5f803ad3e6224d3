"""A workbook to fill in, with a sheet for every kind of table and a small shop as a sample."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta
from pathlib import Path

Rows = Sequence[Sequence[object]]

_READ_ME = (
    "Replace the sample rows with your own. Delete the columns and sheets that you do not need.",
    "Then see how the workbook is read, with: paretoshop inspect FILE",
    "Settings: when the plan starts, the unit of the results, and when the shop works.",
    "Lateness is calendar, so that nights and weekends count as delay, or else working.",
    "Orders: one row for each. Its product names its routing.",
    "An order starts once those under After are complete. A larger weight makes delay cost more.",
    "A due date may be missed, but Must Ship may not. Leave it blank unless it is binding.",
    "An order's first step starts no sooner than Material Due, and exactly at any Fixed Start.",
    "Routings: one row for each step of a product. A step takes its set-up and the pieces' time.",
    "Rows with the same step are alternatives. The wait follows the step, and occupies no machine.",
    "A step with a tool holds one copy of it. Tools says how many there are.",
    "Machines: a step may name a machine, or a work center of several.",
    "A subcontractor takes any number of orders at once. Blank hours are the shop's.",
    "With the lights out, a machine needs a person only to change over and set up. It then runs on "
    "through its own hours or, if those are blank, round the clock.",
    "Changeovers: the time between two families. A blank machine is all, and a blank From is any.",
    "Downtime: a date alone covers its whole day. A blank machine is all, as on a holiday.",
    "Overtime: when machines and people also work. List them under Who, or leave it blank for all.",
    "People: when each works. Blank hours are the shop's.",
    "Skills: an x for each machine that a person can run. A column may also be a work center.",
    "Leave: when a person is away. A date alone covers its whole day.",
    "To plan machines alone, delete People, Skills, Leave and the column Lights Out, and name "
    "nobody under Overtime.",
)


def write_template(path: Path, today: date) -> None:
    """Write the workbook, whose plan starts on the Monday after `today`."""
    write_tables(path, _sample(today + timedelta(days=7 - today.weekday())), _READ_ME)


def write_tables(path: Path, tables: Mapping[str, Rows], read_me: Sequence[str]) -> None:
    """Write a sheet for each table, whose first row is its header, and one with remarks."""
    import xlsxwriter

    with xlsxwriter.Workbook(path) as book:
        heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EEF4"})
        styles = {
            date: book.add_format({"num_format": "yyyy-mm-dd", "align": "left"}),
            datetime: book.add_format({"num_format": "yyyy-mm-dd hh:mm", "align": "left"}),
        }
        book.add_worksheet("Read me").write_column(0, 0, read_me)
        for name, (header, *rows) in tables.items():
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, header, heading)
            sheet.freeze_panes(1, 0)
            for at, column in enumerate(zip(header, *rows, strict=True)):
                sheet.set_column(at, at, max(10, *(len(str(cell)) for cell in column)) + 2)
                for number, cell in enumerate(column[1:], 1):
                    sheet.write(number, at, cell, styles.get(type(cell)))


def _sample(monday: date) -> dict[str, Rows]:
    wednesday = monday + timedelta(days=2)
    friday, latest = monday + timedelta(days=4), monday + timedelta(days=8)
    service = [datetime.combine(wednesday, time(hour)) for hour in (8, 12)]
    evening = [datetime.combine(monday, time(hour)) for hour in (16, 18)]
    start, tuesday = datetime.combine(monday, time(9)), monday + timedelta(days=1)
    return {
        "Settings": [
            ("Setting", "Value"),
            ("Start", datetime.combine(monday, time(8))),
            ("Unit", "hours"),
            ("Working hours", "Mon-Fri 08:00-16:00"),
            ("Lateness", "calendar"),
        ],
        "Orders": [
            (
                *("Order", "Product", "Quantity", "Release Date", "Due Date", "Weight", "After"),
                *("Material Due", "Fixed Start", "Must Ship", "Customer"),
            ),
            ("A1", "Shaft", 20, None, wednesday, 1, None, None, start, None, "Stock"),
            ("A2", "Frame", 4, monday, friday, 2, "A1", tuesday, None, latest, "North yard"),
        ],
        "Routings": [
            (
                *("Product", "Step", "Work Center", "Setup (min)", "Run (min/pc)"),
                *("Family", "Wait (h)", "Tool"),
            ),
            ("Shaft", 10, "Turning", 30, 12, None, None, "Steady rest"),
            ("Shaft", 20, "Booth", 0, 3, "black", 4, None),
            ("Frame", 10, "Mill", 45, 30, None, None, "Vice"),
            ("Frame", 20, "Booth", 0, 15, "white", 4, None),
        ],
        "Machines": [
            (
                "Machine",
                "Work Center",
                "Efficiency (%)",
                "Working Hours",
                "Start Family",
                "Subcontractor",
                "Lights Out",
            ),
            ("Lathe 1", "Turning", 100, None, None, "no", "no"),
            ("Lathe 2", "Turning", 80, None, None, "no", "no"),
            ("Mill", None, 100, "Mon-Fri 06:00-22:00", None, "no", "yes"),
            ("Booth", None, 100, None, "white", "no", "no"),
        ],
        "Changeovers": [
            ("Machine", "From", "To", "Minutes"),
            ("Booth", "white", "black", 15),
            ("Booth", "black", "white", 60),
        ],
        "Downtime": [("Machine", "From", "To", "Reason"), ("Mill", *service, "Service")],
        "Overtime": [("Who", "From", "To", "Reason"), ("Lathe 1, Ann", *evening, "Rush")],
        "People": [("Name", "Working Hours"), ("Ann", None), ("Ben", "Mon-Thu 08:00-14:00")],
        "Skills": [
            ("Name", "Lathe 1", "Lathe 2", "Mill", "Booth"),
            ("Ann", "x", "x", "x", None),
            ("Ben", "x", None, None, "x"),
        ],
        "Leave": [("Name", "From", "To", "Reason"), ("Ben", wednesday, wednesday, "Course")],
        "Tools": [("Tool", "Count"), ("Steady rest", 1), ("Vice", 2)],
    }
