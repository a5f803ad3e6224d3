"""Schedules and the front as CSV that opens in Excel, where no name becomes a formula."""

import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

import numpy as np

from jssp_instances.model.replanning import Replanning
from jssp_instances.model.shop import Shop
from jssp_instances.schedules.schedule import Schedule
from jssp_instances.schedules.stretches import MOST_STRETCHES
from paretoshop.report.findings.changes import changes
from paretoshop.report.long_texts import CSV_CELL, fitted
from paretoshop.report.pins import csv_pin_columns
from paretoshop.report.run_data import RunData
from paretoshop.report.tables import COLUMNS, DatedTimeline, front_row, operation_names, scores
from paretoshop.report.time_wording import cell_text
from paretoshop.report.work_lists import (
    AND_SO_ON,
    TextColumn,
    TimeColumn,
    filled,
    has_pauses,
    own_step_columns,
    text_columns,
    time_columns,
    tool_columns,
    worker_columns,
)

# In some locales Excel also begins a cell after a semicolon, quoted or not.
_FORMULA_START = re.compile(r"""(?:^|(?<=[;\t\r\n]))(?=['" ]*[-+=@\t\r])""")
_NEEDS_QUOTES = re.compile(r'[,;"\t\r\n]|^\s|\s$')


def guarded(name: str) -> str:
    """Put an apostrophe wherever a spreadsheet would see the start of a formula."""
    return _FORMULA_START.sub("'", name)


def name_cell(name: str) -> str:
    """Return a name as a CSV field."""
    text = guarded(fitted(name, CSV_CELL))
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def name_cells(names: Sequence[str]) -> list[str]:
    """Return a column of names as CSV fields. Most are repeats, which are quoted once."""
    cells = {name: name_cell(name) for name in set(names)}
    return [cells[name] for name in names]


def schedule_csvs(shop: Shop, schedules: Iterable[Schedule]) -> Iterator[str]:
    """Yield each schedule's file: the operations machine by machine, in order of time."""
    # The names are the same in every file, so they are quoted once and not by the csv module.
    jobs = {job.name: name_cell(job.name) for job in shop.jobs}
    names = [f"{jobs[job]},{step}" for job, step in operation_names(shop)]
    machines = list(map(name_cell, shop.machines))
    texts = csv_text_columns(shop)
    fixed = [name_cells(column.cells) for column in texts]
    last = [name_cells(column.cells) for column in last_columns(shop)]
    for timeline in map(DatedTimeline, schedules):
        starts, ends = map(timeline.moments.texts, (timeline.moments.starts, timeline.moments.ends))
        at = timeline.machines.tolist()
        durations = timeline.numbers(timeline.durations)
        rows = [
            f"{names[k]},{machines[at[k]]},{starts[k]},{ends[k]},{durations[k]}"
            for k in range(len(at))
        ]
        times = time_columns(timeline)
        further = [name_cells(column.cells) for column in worker_columns(timeline)]
        further += fixed + [_time_cells(timeline, column) for column in times]
        if shop.replanning:
            further.append(changes(timeline, shop.replanning))
        if has_pauses(shop):
            further.append(_stretch_cells(timeline))
        further += last
        if further:
            rows = list(map(",".join, zip(rows, *further, strict=True)))
        yield _file(
            csv_columns(shop, texts, times), [rows[k] for k in timeline.work_order().tolist()]
        )


def csv_columns(shop: Shop, texts: Iterable[TextColumn], times: Iterable[TimeColumn]) -> list[str]:
    """Return the header of a schedule's file."""
    further = [name_cell(each.heading) for each in texts] + [each.heading.lower() for each in times]
    if shop.replanning:
        further.append("change")
    if has_pauses(shop):
        further.append("stretches of work")
    further += [column.heading for column in last_columns(shop)]
    return [*COLUMNS, *(["worker"] if shop.workers else []), *further]


def csv_text_columns(shop: Shop) -> list[TextColumn]:
    """Return the columns of text that are the same in every schedule's file."""
    tools = [column._replace(heading="tool") for column in tool_columns(shop)]
    return tools + own_step_columns(shop) + text_columns(shop)


def last_columns(shop: Shop) -> list[TextColumn]:
    """Return the columns of text that end each row, and are the same in every schedule's file."""
    return _old_columns(shop) + csv_pin_columns(shop)


def _old_columns(shop: Shop) -> list[TextColumn]:
    """Return the earlier plan of each operation that has not begun."""
    if shop.replanning is None:
        return []
    columns = [TextColumn("old start", _old_start_cells(shop, shop.replanning))]
    if shop.workers:
        states = shop.replanning.operations
        names = ["" if each.has_begun else each.worker or "" for each in states]
        columns.append(TextColumn("old worker", names))
    return columns


def _old_start_cells(shop: Shop, replanning: Replanning) -> list[str]:
    def cell(start: Fraction) -> str:
        return cell_text(shop.calendar.moment(start, end=False) if shop.calendar else start)

    return [
        "" if each.start is None or each.has_begun else cell(each.start)
        for each in replanning.operations
    ]


def _time_cells(timeline: DatedTimeline, column: TimeColumn) -> list[str]:
    if column.kind == "length":
        return filled(column, map(str, timeline.numbers(column.steps)), "")
    return filled(column, timeline.moments.texts(column.steps), "")


def _stretch_cells(timeline: DatedTimeline) -> list[str]:
    found = timeline.moments.stretches
    cells = [""] * timeline.shop.num_operations
    edges = [edge for stretches in found.values() for stretch in stretches for edge in stretch]
    texts = iter(timeline.moments.texts(np.array(edges, timeline.moments.starts.dtype)))
    for operation, stretches in found.items():
        parts = [f"{next(texts)} to {next(texts)}" for _ in stretches]
        text = " and ".join(parts[:MOST_STRETCHES])
        cells[operation] = f"{text} {AND_SO_ON}" if len(parts) > MOST_STRETCHES else text
    return cells


def front_csv(result: RunData, files: dict[int, str]) -> str:
    """Return the front's file: each point's scores, and the file of its schedule if it has one."""
    rows = (
        [
            index + 1,
            *front_row(
                scores(each).values(),
                "yes" if index == result.recommended_index else "",
                files.get(index, ""),
            ),
        ]
        for index, each in enumerate(result.front)
    )
    names = map(name_cell, scores(result.front[0]))
    header = ("schedule", *front_row(names, "recommended", "file"))
    return _file(header, [",".join(map(str, row)) for row in rows])


def _file(header: Iterable[str], rows: list[str]) -> str:
    # Without the byte-order mark, Excel would not take the file for UTF-8.
    return "\ufeff" + "\r\n".join([",".join(header), *rows, ""])
