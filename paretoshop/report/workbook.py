"""The workbook: the front, notes, and for chosen schedules the lists, jobs and loads."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from io import BytesIO
from itertools import groupby
from typing import Any

import numpy as np

from jssp_instances.model.due_dates import are_never_due
from jssp_instances.model.jobs import Job
from jssp_instances.model.replanning import Replanning
from jssp_instances.schedules.objectives import OBJECTIVES
from jssp_instances.schedules.timeline import Steps
from jssp_instances.times.numbers import plain
from paretoshop.report.findings.changes import (
    assumed_note,
    changes_and_shifts,
    old_places,
    replanning_note,
    replanning_title,
    standing_overtime,
    state_words,
    what_happened,
)
from paretoshop.report.findings.delays import late_reasons
from paretoshop.report.findings.loads import bottlenecks, loads, name_bottlenecks, queue_times
from paretoshop.report.findings.outcomes import (
    NO_DUE_DATE,
    calendar_delays,
    calendar_shifts,
    lateness_values,
    old_completions,
    outcomes,
)
from paretoshop.report.notes import derived_note, working_time_note
from paretoshop.report.offer_wording import offer_row
from paretoshop.report.pins import finish_of, pinned_columns
from paretoshop.report.recommending import reason
from paretoshop.report.run_data import PromiseData, RunData
from paretoshop.report.sheets import MAX_COLOURS, Sheets
from paretoshop.report.tables import DatedTimeline, front_row, scores, step_labels
from paretoshop.report.time_wording import clock_seconds, shown_seconds
from paretoshop.report.tradeoff import describe
from paretoshop.report.wording import objective_label, optimality, with_unit
from paretoshop.report.work_lists import (
    FOR_PROGRAMS,
    MUST_FINISH,
    NOTED,
    PROGRESS,
    Stop,
    TextColumn,
    TimeColumn,
    beside_progress,
    due_columns,
    own_columns,
    stops,
    stretch_words,
    text_columns,
    time_columns,
    time_values,
    time_words,
    tool_columns,
    worker_columns,
)
from paretoshop.report.worker_lists import START_UP, Duty, Leave, worker_lists

WORK_SHEET, WORKER_SHEET = "Work lists", "Worker lists"

_AWAY, _ASSUMED = "Away", "Assumed"
_MAX_PAGE_BREAKS = 1023
_MAX_SPAN_SECONDS = 10**10

SheetColumn = tuple[str, Sequence[Any]]


def workbook_bytes(result: RunData, detailed: Sequence[int]) -> bytes:
    """Return the xlsx file. `detailed` lists the points that get sheets, the recommended first."""
    from xlsxwriter import Workbook

    file = BytesIO()
    with Workbook(file, {"in_memory": True}) as workbook:
        book = _Book(workbook, result)
        book.add_front(detailed)
        for index in (detailed[0], *sorted(detailed[1:])):
            timeline = DatedTimeline(result.front[index])
            book.add_work_lists(f"{WORK_SHEET} {index + 1}", timeline)
            if result.shop.workers:
                book.add_worker_lists(f"{WORKER_SHEET} {index + 1}", timeline)
            book.add_jobs(f"Jobs {index + 1}", timeline)
            book.add_loads(index + 1, timeline)
        if (replanning := result.shop.replanning) and replanning.assumed:
            book.add_assumed(DatedTimeline(result.front[0]), replanning)
    return file.getvalue()


def _offer_columns(promise: PromiseData) -> list[SheetColumn]:
    rows = list(map(offer_row, promise.offers))
    return [("Date", [row.date for row in rows]), ("Slips", [row.summary for row in rows])]


class _Book:
    """A method for each kind of sheet."""

    def __init__(self, workbook: Any, result: RunData) -> None:
        self._result, shop = result, result.shop
        self._shop, self._texts = shop, beside_progress(text_columns(shop))
        self._texts = pinned_columns(shop) + self._texts
        longest = max(schedule.exact("total-flow-time") for schedule in result.front)
        longest += max(
            job.release + (0 if is_never_due else abs(job.due))
            for job, is_never_due in zip(shop.jobs, are_never_due(shop), strict=True)
        )
        unit = clock_seconds(shop)
        self._unit = unit if unit and longest * unit < _MAX_SPAN_SECONDS else None
        title = shop.name
        if shop.replanning:
            title = f"{replanning_title(shop, shop.replanning)}: {title}"
        self._sheets = Sheets(workbook, title, shows_seconds=shown_seconds(shop) == 1)
        jobs = shop.jobs if shop.num_jobs <= MAX_COLOURS else ()  # more cannot be told apart
        self._styles = {("Job", job.name): self._sheets.colours[k] for k, job in enumerate(jobs)}
        alarms = ("Outcome", "late"), ("Kind", "Warning"), ("Bottleneck", "yes")
        changed = (("Change", word) for word in ("moved", "new", "reassigned"))
        self._styles |= dict.fromkeys((*alarms, *changed, ("Task", _AWAY)), self._sheets.alarm)

    def add_front(self, detailed: Sequence[int]) -> None:
        """Add the front and the notes. The workbook opens on the notes if they hold a warning."""
        result, points = self._result, range(len(self._result.front))
        scored = list(map(scores, result.front))
        sheets = [f"{WORK_SHEET} {index + 1}" if index in detailed else None for index in points]
        columns: list[SheetColumn] = [
            ("Schedule", [index + 1 for index in points]),
            ("Choice", ["Recommended" if index == detailed[0] else None for index in points]),
            *(_offer_columns(result) if isinstance(result, PromiseData) else ()),
            *front_row(
                (self._score(name, [each[name] for each in scored]) for name in scored[0]),
                ("Sheet", sheets),
                ("The trade", [describe(result, index) for index in points]),
            ),
        ]
        sheet = self._sheets.add_table("Front", columns)
        if len(detailed) < len(points):
            note = f"{len(detailed)} of {len(points)} schedules have sheets here."
            sheet.write_string(len(points) + 2, 0, f"{note} report.html saves any of them as CSV.")
        kinds, texts = zip(*self._notes(detailed[0]), strict=True)
        notes = self._sheets.add_table("Notes", [("Kind", kinds), ("Note", texts)], self._styles)
        if self._shop.warnings:
            notes.activate()

    def add_work_lists(self, name: str, timeline: DatedTimeline) -> None:
        """Add the operations machine by machine, with a row for each stop among them."""
        shop = self._shop
        times = [each for each in time_columns(timeline) if each.heading not in FOR_PROGRAMS]
        times = [*due_columns(timeline), *times]
        columns: list[SheetColumn] = [
            *_naming_columns(timeline),
            ("Start", self._moments(timeline, timeline.moments.starts)),
            ("End", self._moments(timeline, timeline.moments.ends)),
            self._lengths("Duration", timeline.numbers(timeline.durations)),
            *worker_columns(timeline),
            *tool_columns(shop),
            *(each for each in self._texts if each.heading not in NOTED),
            *(self._column(timeline, each) for each in times if each.heading not in NOTED),
        ]
        changes = []
        if shop.replanning:
            changes = changes_and_shifts(timeline, shop.replanning)
            columns.append(("Change", changes))
        rows = _with_stops(timeline)
        notes = self._operation_notes(timeline, times, changes)
        columns = [
            (heading, [cells[row] if isinstance(row, int) else None for _, row in rows])
            for heading, cells in columns
        ]
        columns[0] = "Machine", [shop.machines[machine] for machine, _ in rows]
        texts = [notes[row] if isinstance(row, int) else row.text for _, row in rows]
        if any(texts):
            columns.append(("Note", texts))
        sheet = self._sheets.add_table(name, columns, self._styles, PROGRESS)
        _break_pages(sheet, [machine for machine, _ in rows])

    def add_worker_lists(self, name: str, timeline: DatedTimeline) -> None:
        """Add what each worker does, day by day. With no column `Start`, `check` passes it over."""
        shop, rows = self._shop, worker_lists(timeline)
        duties = [row for row in rows if isinstance(row, Duty)]
        of_operations = [
            *_naming_columns(timeline),
            *tool_columns(shop),
            *(each for each in self._texts if each.heading not in NOTED),
        ]
        if shop.replanning:
            of_operations.append(("Change", changes_and_shifts(timeline, shop.replanning)))
        begins, ends, busy = np.array([duty[2:5] for duty in duties], object).reshape(-1, 3).T
        times = [
            ("From", self._moments(timeline, begins)),
            ("To", self._moments(timeline, ends)),
            self._lengths("Busy", [plain(steps * timeline.resolution) for steps in busy]),
        ]
        work = [
            (heading, [cells[duty.operation] for duty in duties])
            for heading, cells in of_operations
        ]
        columns: list[SheetColumn] = [
            ("Worker", [shop.workers[row.worker] for row in rows]),
            *([("Day", [row.day for row in rows])] if shop.calendar else []),
            ("Task", [row.task if isinstance(row, Duty) else _AWAY for row in rows]),
            *((heading, _among_leave(cells, rows)) for heading, cells in times + work),
        ]
        if any(notes := _duty_notes(timeline, rows)):
            columns.append(("Note", notes))
        sheet = self._sheets.add_table(name, columns, self._styles, PROGRESS)
        _break_pages(sheet, [row.worker for row in rows])

    def add_jobs(self, name: str, timeline: DatedTimeline) -> None:
        """Add how each job fares, and why if it is late."""
        jobs = self._shop.jobs
        reasons = late_reasons(timeline)
        fates = outcomes(timeline)

        def if_due(cells: Iterable[Any]) -> list[Any]:
            pairs = zip(cells, fates, strict=True)
            return [None if fate == NO_DUE_DATE else cell for cell, fate in pairs]

        lateness = lateness_values(timeline)
        sparse = [
            TextColumn("Due date", if_due("derived" if job.is_due_derived else "" for job in jobs)),
            *beside_progress(own_columns(self._shop, [job.details for job in jobs])),
            TextColumn("Why", [reasons.get(job, "") for job in range(len(jobs))]),
        ]
        columns: list[SheetColumn] = [
            ("Job", [job.name for job in jobs]),
            ("Weight", [float(job.weight) for job in jobs]),
            ("Release", self._moments(timeline, timeline.moments.releases)),
            ("Due", if_due(self._moments(timeline, timeline.moments.dues))),
            ("Completion", self._moments(timeline, timeline.moments.completions)),
            # A spreadsheet cannot show a negative length in hours and minutes.
            (self._lateness_heading(), if_due(lateness)),
            ("Outcome", fates),
        ]
        if any(job.finish_by is not None for job in jobs):
            columns.append((MUST_FINISH, self._as_times(list(map(self._finish_cell, jobs)))))
        if reasons and self._shop.calendar:
            columns.append(("Late by", calendar_delays(timeline)))
        elif reasons and self._unit:
            columns.append(self._lengths("Late by", [n if n > 0 else None for n in lateness]))
        if self._shop.replanning:
            columns += self._old_ends(timeline, self._shop.replanning)
        columns += [column for column in sparse if any(column.cells)]
        self._sheets.add_table(name, columns, self._styles)

    def add_loads(self, number: int, timeline: DatedTimeline) -> None:
        """Add a sheet of the machines' loads, and any of the workers' and the tools'."""
        found, queued = loads(timeline), queue_times(timeline)
        busiest = bottlenecks(found)
        for kind, own in found.items():
            marks = ["yes" if (kind, at) in busiest else "" for at in range(len(own.names))]
            columns: list[SheetColumn] = [
                (kind.capitalize(), own.names),
                self._lengths("Work", timeline.numbers(own.work)),
                self._lengths("Changeovers", timeline.numbers(own.changeover)),
                self._lengths("Jobs wait", timeline.numbers(queued[kind])),
                ("Busy (%)", own.percent),
                ("Bottleneck", marks),
            ]
            if kind == "worker":
                columns.insert(3, self._lengths("Working time", timeline.numbers(own.available)))
            if kind == "tool":
                columns.insert(1, ("Copies", [tool.copies for tool in self._shop.resources.tools]))
            self._sheets.add_table(f"{kind.capitalize()}s {number}", columns, self._styles)

    def add_assumed(self, timeline: DatedTimeline, replanning: Replanning) -> None:
        """Add the work that has begun by the earlier plan's word alone. It is no schedule."""
        columns = [
            *_naming_columns(timeline),
            *worker_columns(timeline),
            ("Assumed to be", state_words(self._shop, replanning)),
            ("From", self._moments(timeline, timeline.moments.starts)),
            ("To", self._moments(timeline, timeline.moments.ends)),
        ]
        assumed = set(replanning.assumed)
        rows = [k for k in timeline.work_order().tolist() if k in assumed]
        picked = [(heading, [cells[k] for k in rows]) for heading, cells in columns]
        self._sheets.add_table(_ASSUMED, picked, self._styles)

    def _notes(self, best: int) -> list[tuple[str, str]]:
        result = self._result
        shop = self._shop
        chosen = f"Schedule {best + 1}"
        news = []
        if shop.replanning:
            news = [replanning_note(shop, shop.replanning), *what_happened(shop, shop.replanning)]
            if assumed := assumed_note(shop.replanning):
                news.append(f"{assumed} See the sheet {_ASSUMED}.")
        notes = [
            *(("Warning", text) for text in shop.warnings),
            *(("Replan", text) for text in news),
            ("Overtime", standing_overtime(shop)),
            ("Due dates", derived_note(shop)),
            (chosen, reason(result.front, result.values, best)),
            (chosen, name_bottlenecks(loads(DatedTimeline(result.front[best])))),
            ("Front", optimality(shop) if result.optimal else ""),
            ("Times", working_time_note(shop)),
            *(("Input", text) for text in shop.notes),
        ]
        return [(kind, text) for kind, text in notes if text]

    def _operation_notes(
        self, timeline: DatedTimeline, times: list[TimeColumn], changes: list[str]
    ) -> list[str]:
        cells = dict(self._texts)
        cells |= {
            each.heading: time_words(timeline, each) for each in times if each.heading in NOTED
        }
        cells["Runs only"] = stretch_words(timeline)
        if replanning := self._shop.replanning:
            places = old_places(self._shop, replanning)
            cells["Was on"] = [at if word else "" for at, word in zip(places, changes, strict=True)]
        noted = [(heading, cells[heading]) for heading in NOTED if heading in cells]
        return [
            " ".join(f"{heading} {column[row]}." for heading, column in noted if column[row])
            for row in range(self._shop.num_operations)
        ]

    def _lateness_heading(self) -> str:
        if self._shop.calendar:
            return f"Lateness ({self._shop.lateness} {self._shop.unit})"
        return with_unit("Lateness", self._shop)

    def _finish_cell(self, job: Job) -> datetime | float | None:
        if job.finish_by is None:
            return None
        finish = finish_of(job, self._shop)
        return finish if isinstance(finish, datetime) else plain(finish)

    def _old_ends(self, timeline: DatedTimeline, replanning: Replanning) -> list[SheetColumn]:
        if calendar := self._shop.calendar:
            dates = old_completions(replanning, calendar)
            return [("Old end", dates), ("Shift", calendar_shifts(timeline, dates))]
        ends = replanning.job_ends
        cells = self._lengths("", [None if end is None else plain(end) for end in ends])[1]
        shifts = [
            "new job" if old is None else plain(new * timeline.resolution - old)
            for old, new in zip(ends, timeline.completions.tolist(), strict=True)
        ]
        return [("Old end", cells), (with_unit("Shift", self._shop), shifts)]

    def _score(self, objective: str, values: list[int | float]) -> SheetColumn:
        if objective not in OBJECTIVES:
            return objective, values
        label = objective_label(objective, self._shop)
        measure = OBJECTIVES[objective].measure
        if measure == "time":
            return self._lengths(label, values)
        return with_unit(label, self._shop) if measure == "weighted time" else label, values

    def _column(self, timeline: DatedTimeline, column: TimeColumn) -> SheetColumn:
        cells = time_values(timeline, column)
        if column.kind == "length":
            return self._lengths(column.heading, cells)
        return column.heading, self._as_times(cells)

    def _moments(self, timeline: DatedTimeline, moments: Steps) -> Sequence[Any]:
        return self._as_times(timeline.moments.values(moments))

    def _as_times(self, cells: Sequence[Any]) -> Sequence[Any]:
        return cells if self._shop.calendar else self._lengths("", cells)[1]

    def _lengths(self, label: str, values: Sequence[Any]) -> SheetColumn:
        if self._unit is None:
            return with_unit(label, self._shop), values
        return f"{label} (h:mm)", [_span(value, self._unit) for value in values]


def _span(value: float | None, unit: int) -> timedelta | str | None:
    if value is None:
        return None
    if value < 0:
        return "-{}:{:02}".format(*divmod(round(-value * unit / 60), 60))
    return timedelta(seconds=value * unit)


def _break_pages(sheet: Any, owners: Sequence[int]) -> None:
    """On paper, give each machine or worker pages of their own."""
    breaks = [row + 1 for row in range(1, len(owners)) if owners[row] != owners[row - 1]]
    sheet.set_h_pagebreaks(breaks[:_MAX_PAGE_BREAKS])


def _naming_columns(timeline: DatedTimeline) -> list[SheetColumn]:
    shop = timeline.shop
    return [
        ("Machine", [shop.machines[at] for at in timeline.machines.tolist()]),
        ("Job", [shop.jobs[job].name for job in timeline.jobs.tolist()]),
        ("Step", [_step_cell(label) for job in shop.jobs for label in step_labels(job)]),
    ]


def _among_leave(cells: Iterable[Any], rows: Sequence[Duty | Leave]) -> list[Any]:
    """Spread the duties' cells over all rows."""
    remaining = iter(cells)
    return [next(remaining) if isinstance(row, Duty) else None for row in rows]


def _duty_notes(timeline: DatedTimeline, rows: Sequence[Duty | Leave]) -> list[str]:
    ends = time_words(
        timeline, TimeColumn("End", "moment", timeline.moments.ends, timeline.are_left_alone)
    )

    def note(row: Duty | Leave) -> str:
        if isinstance(row, Leave):
            return row.text
        return f"Runs on unattended until {ends[row.operation]}." if row.task == START_UP else ""

    return list(map(note, rows))


def _step_cell(label: str) -> int | str:
    """Return a step's label as a cell.

    A plain number stays one, to sort as one. Any other label, such as 0010, is text.
    """
    is_plain = label.isascii() and label.isdigit() and len(label) < 10
    return int(label) if is_plain and str(int(label)) == label else label


def _with_stops(timeline: DatedTimeline) -> list[tuple[int, int | Stop]]:
    """Return each machine's operations in order, and the stops that begin before its last ends."""
    found = stops(timeline.shop, int(timeline.ends.max()) * timeline.resolution)
    rows: list[tuple[int, int | Stop]] = []
    machines = timeline.machines.tolist()
    for machine, group in groupby(timeline.work_order().tolist(), machines.__getitem__):
        operations = list(group)
        listed: list[int | Stop] = list(operations)
        starts = timeline.starts[operations]
        last = timeline.ends[operations].max()
        for stop in sorted(found.get(None, []) + found.get(machine, []), reverse=True):
            if (begin := int(stop.begin / timeline.resolution)) < last:
                listed.insert(int(np.searchsorted(starts, begin)), stop)
        rows += [(machine, row) for row in listed]
    return rows
