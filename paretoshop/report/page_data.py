"""What the page's scripts know. They work out no time of their own.

The chart is drawn from whole ticks, and the tables are written from the timeline's moments.
"""

from collections.abc import Callable, Collection
from fractions import Fraction
from typing import Any

import numpy as np

from jssp_instances.model.due_dates import are_never_due
from jssp_instances.model.jobs import Job
from jssp_instances.model.replanning import Replanning
from jssp_instances.model.shop import Shop, constraints_of, promised_job
from jssp_instances.replanning.steps import steps_of
from jssp_instances.schedules.objectives import OBJECTIVES
from jssp_instances.schedules.stretches import MOST_STRETCHES
from jssp_instances.times.calendar_table import calendar_table, seconds_of
from jssp_instances.times.numbers import common_step, plain
from paretoshop.report.colours import job_colour
from paretoshop.report.csv_files import csv_columns, csv_text_columns, last_columns, name_cell
from paretoshop.report.findings.changes import old_places, reassigned, state_words
from paretoshop.report.findings.critical_path import critical_path
from paretoshop.report.findings.delays import JOB_FIGURES, delays
from paretoshop.report.findings.loads import Loads, loads, name_bottlenecks, queue_times
from paretoshop.report.findings.outcomes import old_completions
from paretoshop.report.overtime import overtime_rows
from paretoshop.report.pins import finish_text, marks_of, pinned_columns
from paretoshop.report.recommending import reason
from paretoshop.report.run_data import RunData
from paretoshop.report.tables import DatedTimeline, has_unattended_work, scores, step_labels
from paretoshop.report.time_wording import clock_seconds, shown_seconds
from paretoshop.report.tradeoff import describe, shortlist, trade
from paretoshop.report.wording import is_timed, objective_label, objective_title
from paretoshop.report.work_lists import (
    AND_SO_ON,
    FOR_PROGRAMS,
    NOTED,
    Stop,
    TextColumn,
    absences,
    filled,
    has_own_hours,
    has_pauses,
    own_columns,
    stops,
    text_columns,
    time_columns,
    tool_columns,
)
from paretoshop.report.worker_lists import CHANGE_OVER, RUN, START_UP

_PRINTED_POINTS = 15


def page_data(result: RunData, explained: Collection[int]) -> dict[str, Any]:
    """Return the data. Only the `explained` points tell why jobs are late."""
    shop, best = result.shop, result.recommended_index
    timelines = [DatedTimeline(schedule) for schedule in result.front]
    tick = common_step(timeline.resolution for timeline in timelines)
    horizon = max(schedule.exact("makespan") for schedule in result.front)
    shown = [name for name in scores(result.front[0]) if _is_of_interest(name, result)]
    points, first = [], _arrays(timelines[0], tick)
    patterns: dict[str, int] = {}
    for index, (schedule, timeline) in enumerate(zip(result.front, timelines, strict=True)):
        # Arrays like the first point's would multiply a large page, so they are left out.
        point = {}
        if index > 0:
            point = {key: own for key, own in _arrays(timeline, tick).items() if own != first[key]}
        # Sharing the waits out among workers and tools takes as long as explaining them.
        point |= _loads(timeline, tick, with_queues=index in explained or not shop.resources)
        if shop.replanning and shop.workers:
            point["reassigned"] = reassigned(timeline, shop.replanning)
        if index in explained:
            point |= _explanations(timeline, tick, patterns)
        points.append(
            point
            | {
                "scores": list(map(schedule.value, shown)),
                "moved": np.flatnonzero(timeline.moved).tolist(),
                "trade": describe(result, index),
                "against": _against(result, index),
            }
        )
    return {
        **_shop(timelines[0], tick),
        **_pauses_and_stops(shop, tick, horizon),
        **_resources(shop, tick, horizon),
        **_columns(timelines[0]),
        **_pins_and_overtime(shop, tick),
        "replanning": shop.replanning and _replanning(shop, shop.replanning, tick),
        "arrays": first,
        "points": points,
        "patterns": list(patterns),
        "jobFigures": JOB_FIGURES,
        "recommended": best,
        "reason": reason(result.front, result.values, best),
        "shortlist": shortlist(result, _PRINTED_POINTS),
        "horizon": int(horizon / tick),
        "objectives": [shown.index(objective) for objective in result.objectives],
        "scores": [_score(objective, shop) for objective in shown],
    }


def _is_of_interest(objective: str, result: RunData) -> bool:
    """Leave out the scores that are the same for every schedule of such a shop."""
    if objective in result.objectives:
        return True
    if objective == "total-changeover":
        return bool(result.shop.plant.changeovers)
    if objective not in ("total-workload", "max-workload"):
        return True
    return result.shop.is_flexible or any(step.pairs for step in steps_of(result.shop))


def _arrays(timeline: DatedTimeline, tick: Fraction) -> dict[str, Any]:
    """Return one schedule's times and machines, as the page's scripts read them.

    Ends are stored as differences, which take less room.
    """
    scale = int(timeline.resolution / tick)
    moments = timeline.moments
    factor = _moment_factor(timeline, tick)
    arrays: dict[str, Any] = {
        "starts": (timeline.starts * scale).tolist(),
        "spans": ((timeline.ends - timeline.starts) * scale).tolist(),
        "durations": (timeline.durations * scale).tolist(),
        "machines": timeline.machines.tolist(),
        "lateness": (timeline.lateness * scale).tolist(),
        "finishes": (moments.completions * factor).tolist(),
    }
    if timeline.shop.calendar:
        arrays["startDates"] = moments.starts.tolist()
        arrays["elapsed"] = (moments.ends - moments.starts).tolist()
    if (real := timeline.constraints) and real.waits.any():
        arrays["waitSpans"] = ((timeline.readies - timeline.ends) * scale).tolist()
    if real and real.changeovers:
        arrays["changeoverSpans"] = (
            (timeline.starts - timeline.changeover_starts) * scale
        ).tolist()
    if timeline.shop.workers:
        arrays |= _worker_arrays(timeline, scale)
    arrays["stretches"] = moments.stretches
    if factor != 1:
        arrays["stretches"] = {
            operation: [(begin * factor, end * factor) for begin, end in stretches]
            for operation, stretches in moments.stretches.items()
        }
    for column in time_columns(timeline):
        steps = column.steps * (scale if column.kind == "length" else factor)
        arrays[column.heading] = filled(column, steps.tolist())
    return arrays


def _worker_arrays(timeline: DatedTimeline, scale: int) -> dict[str, Any]:
    """Return the workers and, where those differ from the machines' times, when they are held."""
    arrays = {"workers": timeline.workers}
    if has_unattended_work(timeline.shop):
        arrays["unattendedSpans"] = (timeline.ends - timeline.attended_ends) * scale
    if timeline.shop.replanning and timeline.shop.plant.changeovers:
        arrays["changeoverSpansLeft"] = (timeline.starts - timeline.holds.begins) * scale
    return {key: array.tolist() for key, array in arrays.items()}


def _moment_factor(timeline: DatedTimeline, tick: Fraction) -> int:
    """Return the factor from a timeline's moments to the page's.

    The page's moments are seconds in a dated shop, and otherwise its own ticks.
    """
    return 1 if timeline.shop.calendar else int(timeline.resolution / tick)


def _loads(timeline: DatedTimeline, tick: Fraction, *, with_queues: bool) -> dict[str, Any]:
    found, scale = loads(timeline), int(timeline.resolution / tick)

    def lists(own: Loads) -> dict[str, Any]:
        has_changeovers = bool(timeline.shop.plant.changeovers)
        return {
            "percent": own.percent,
            "work": (own.work * scale).tolist(),
            "changing": (own.changeover * scale).tolist() if has_changeovers else None,
        }

    by_kind = {kind: lists(own) for kind, own in found.items()}
    for kind, times in queue_times(timeline).items() if with_queues else ():
        if kind in found:
            by_kind[kind]["queued"] = (times * scale).tolist()
    if "worker" in found:
        by_kind["worker"]["available"] = (found["worker"].available * scale).tolist()
    return {"loads": by_kind, "bottlenecks": name_bottlenecks(found)}


def _explanations(
    timeline: DatedTimeline, tick: Fraction, patterns: dict[str, int]
) -> dict[str, Any]:
    """Number the sentences' `patterns`, which all points share."""
    found = delays(timeline)
    return {
        "critical": critical_path(timeline),
        "delays": {
            "jobs": found.jobs,
            "patterns": [patterns.setdefault(text, len(patterns)) for text in found.patterns],
            "figures": found.figures,
            "scale": int(timeline.resolution / tick),
        },
    }


def _against(result: RunData, index: int) -> str:
    """Compare a point with the recommended one, unless its description already does."""
    described_against = 0 if index else len(result.front) - 1
    if result.recommended_index in (index, described_against):
        return ""
    return f"Compared with the recommended one, {trade(result, index, result.recommended_index)}."


def _shop(timeline: DatedTimeline, tick: Fraction) -> dict[str, Any]:
    shop = timeline.shop
    operations = list(enumerate(step for job in shop.jobs for step in job.operations))
    return {
        "tick": tick.as_integer_ratio(),
        "unit": shop.unit,
        "unitSeconds": clock_seconds(shop),
        "shownSeconds": shown_seconds(shop),
        "calendar": calendar_table(shop.calendar, tick)._asdict() if shop.calendar else None,
        "machines": [{"name": name, "cell": name_cell(name)} for name in shop.machines],
        "jobs": _jobs(timeline, tick),
        "first": shop.ticks.first.tolist(),
        "alternatives": {k: list(dict(step.modes)) for k, step in operations if step.alternatives},
        "parts": {k: step.after for k, step in operations if step.after},
    }


def _jobs(timeline: DatedTimeline, tick: Fraction) -> list[dict[str, Any]]:
    shop, scale = timeline.shop, int(timeline.resolution / tick)
    releases = (timeline.releases * scale).tolist()
    dues = (timeline.dues * scale).tolist()
    due_moments = (timeline.moments.dues * _moment_factor(timeline, tick)).tolist()
    never_due = are_never_due(shop)
    return [
        {
            "name": job.name,
            "cell": name_cell(job.name),
            "colour": job_colour(index),
            "release": releases[index],
            "due": dues[index],
            "dueMoment": None if never_due[index] else due_moments[index],
            "derived": job.is_due_derived,
        }
        | _finish(job, shop, tick)
        for index, job in enumerate(shop.jobs)
    ]


def _finish(job: Job, shop: Shop, tick: Fraction) -> dict[str, Any]:
    if job.finish_by is None:
        return {}
    return {"finishBy": plain(job.finish_by / tick), "finishText": finish_text(job, shop)}


def _pins_and_overtime(shop: Shop, tick: Fraction) -> dict[str, Any]:
    marks = {kind: np.flatnonzero(own).tolist() for kind, own in marks_of(shop)._asdict().items()}
    if (found := overtime_rows(shop)) is None:
        return {"marks": marks, "overtime": None}
    overtime = {
        "machines": [_stop_rows(rows, tick) for rows in found.machines],
        "workers": [_stop_rows(rows, tick) for rows in found.workers],
        "shop": _stop_rows(found.shop, tick),
    }
    return {"marks": marks, "overtime": overtime}


def _pauses_and_stops(shop: Shop, tick: Fraction, horizon: Fraction) -> dict[str, Any]:
    """Return when each distinct clock pauses, each machine's clock, and the stops by machine."""
    real, scale = constraints_of(shop), int(shop.ticks.tick / tick)
    until = int((2 * horizon + _week(shop)) / shop.ticks.tick) + 1
    listed = {
        "all" if machine is None else str(machine): _stop_rows(rows, tick)
        for machine, rows in stops(shop, horizon).items()
    }
    clocks = real.single_clocks if real else ()
    return {
        "pauses": [(clock.pauses(until).astype(object) * scale).tolist() for clock in clocks],
        "clockOf": real.clock_of.tolist() if real else [],
        "turns": real.turns.tolist() if real else None,
        "stops": listed,
        "hasOwnHours": has_own_hours(shop) or bool(shop.resources.weeks),
    }


def _stop_rows(rows: list[Stop], tick: Fraction) -> list[tuple[int, int, str]]:
    return [(int(begin / tick), int(end / tick), text) for begin, end, text in rows]


def _resources(shop: Shop, tick: Fraction, horizon: Fraction) -> dict[str, Any]:
    real, away = constraints_of(shop), absences(shop, horizon)
    clocks = real.worker_clocks.tolist() if real else []
    return {
        "workers": [
            {
                "name": name,
                "cell": name_cell(name),
                "clock": clocks[worker],
                "absences": _stop_rows(away.get(worker, []), tick),
            }
            for worker, name in enumerate(shop.workers)
        ],
        "tools": [tool._asdict() for tool in shop.resources.tools],
        "tasks": {"changeOver": CHANGE_OVER, "run": RUN, "startUp": START_UP},
    }


def _replanning(shop: Shop, replanning: Replanning, tick: Fraction) -> dict[str, Any]:
    def in_ticks(time: Fraction | None) -> int | float | None:
        return None if time is None else plain(time / tick)

    old_ends = old_finishes = list(map(in_ticks, replanning.job_ends))
    if shop.calendar:
        dates = old_completions(replanning, shop.calendar)
        old_finishes = [None if date is None else seconds_of(date) for date in dates]
    return {
        "at": int(replanning.at / tick),
        "standings": _packed(TextColumn("Change", state_words(shop, replanning))),
        "places": _packed(TextColumn("Was on", old_places(shop, replanning))),
        "resumptions": {
            k: in_ticks(each.resumed)
            for k, each in enumerate(replanning.operations)
            if each.resumed and each.resumed > replanning.at
        },
        "oldStarts": [in_ticks(each.start) for each in replanning.operations],
        "frozenUntil": replanning.freeze and in_ticks(replanning.freeze.until),
        "promised": promised_job(shop),
        "assumed": replanning.assumed,
        "oldEnds": old_ends,
        "oldFinishes": old_finishes,
    }


def _week(shop: Shop) -> Fraction:
    """Return the working time of one week, or 0 in a shop without dates.

    The last day's load needs the pauses that come after the last job.
    """
    calendar = shop.calendar
    return Fraction(calendar.week.seconds, calendar.unit_seconds) if calendar else Fraction(0)


def _columns(timeline: DatedTimeline) -> dict[str, Any]:
    shop = timeline.shop
    labels = [label for job in timeline.shop.jobs for label in step_labels(job)]
    texts = tool_columns(shop) + pinned_columns(shop) + text_columns(shop)
    times = time_columns(timeline)
    in_csv = csv_text_columns(shop)
    return {
        "steps": _packed(TextColumn("Step", labels)),
        "texts": list(map(_packed, texts)),
        "jobTexts": list(map(_packed, own_columns(shop, [job.details for job in shop.jobs]))),
        "times": [{"heading": column.heading, "kind": column.kind} for column in times],
        "noted": NOTED,
        "forPrograms": FOR_PROGRAMS,
        "stretchLimit": {"most": MOST_STRETCHES, "words": AND_SO_ON},
        "csv": {
            "header": csv_columns(shop, in_csv, times),
            "hasStretches": has_pauses(shop),
            "texts": [_packed(each, name_cell) for each in in_csv],
            "last": [_packed(each, name_cell) for each in last_columns(shop)],
        },
    }


def _packed(column: TextColumn, write: Callable[[str], str] = str) -> dict[str, Any]:
    """Store each distinct text once."""
    codes = {text: code for code, text in enumerate(dict.fromkeys(column.cells))}
    rows = [codes[cell] for cell in column.cells]
    return {"heading": column.heading, "rows": rows, "texts": list(map(write, codes))}


def _score(objective: str, shop: Shop) -> dict[str, Any]:
    known = OBJECTIVES.get(objective)
    return {
        "label": objective_label(objective, shop),
        "title": objective_title(objective, shop),
        "description": known.description if known else "An objective of your own",
        "timed": bool(shop.unit) and is_timed(objective),
    }
