"""What a result keeps of its shop's input, besides the shop: all that changes no plan."""

from dataclasses import replace
from datetime import datetime
from typing import Any, get_args

from jssp_instances.errors import InputError, located, quoted
from jssp_instances.formats.json.text import expect
from jssp_instances.model.jobs import Job, Operation, StatedProgress
from jssp_instances.model.names import encodable
from jssp_instances.model.overtime import DatedRow
from jssp_instances.model.reading import Answer, Place, Question, Reading, question_to_dict
from jssp_instances.model.shop import Shop


def remarks_to_dict(shop: Shop) -> dict[str, Any]:
    """Return the keys `warnings` and `derived_due_dates`, and others where they apply."""
    data: dict[str, Any] = {
        "warnings": list(shop.warnings),
        "derived_due_dates": [job.name for job in shop.jobs if job.is_due_derived],
    }
    described = {job.name: own for job in shop.jobs if (own := _job_to_dict(job))}
    reading = shop.reading
    return data | _filled(
        descriptions=described,
        idle_machines=list(shop.idle_machines),
        stops_after_hours=[row.to_dict() for row in shop.stops_after_hours],
        questions=list(map(question_to_dict, shop.questions)),
        reading=reading and {"text": reading.text, "tables": list(reading.standing_tables)},
    )


def with_remarks(shop: Shop, data: dict[str, Any]) -> Shop:
    """Give a result's shop back what `remarks_to_dict` kept. An older result has none of it."""
    derived = set(_texts(data.get("derived_due_dates", []), '"derived_due_dates"'))
    described = expect(data.get("descriptions", {}), dict, '"descriptions"')
    jobs = [replace(job, is_due_derived=True) if job.name in derived else job for job in shop.jobs]
    with located('"descriptions"'):
        jobs = [_job(job, described[job.name]) if job.name in described else job for job in jobs]
    warnings = dict.fromkeys([*_texts(data.get("warnings", []), '"warnings"'), *shop.warnings])
    idle = _texts(data.get("idle_machines", []), '"idle_machines"')
    questions = map(_question, expect(data.get("questions", []), list, '"questions"'))
    stops = expect(data.get("stops_after_hours", []), list, '"stops_after_hours"')
    return replace(
        shop,
        jobs=tuple(jobs),
        warnings=tuple(warnings),
        idle_machines=tuple(idle),
        stops_after_hours=tuple(map(_dated_row, stops)),
        questions=tuple(dict.fromkeys([*questions, *shop.questions])),
        reading=_reading(data["reading"]) if "reading" in data else None,
    )


def _dated_row(data: Any) -> DatedRow:
    row = expect(data, dict, "a stop")
    machine, worker = (row.get(key) and expect(row[key], str, key) for key in ("machine", "worker"))
    try:
        begin, end = (
            datetime.fromisoformat(row[key]).replace(tzinfo=None) for key in ("from", "to")
        )
    except (KeyError, TypeError, ValueError):
        raise InputError('a stop needs the dates "from" and "to"') from None
    return DatedRow(machine, worker, begin, end)


def _question(data: Any) -> Question:
    own = expect(data, dict, "a question")
    name, kind, text, taken = _texts(
        [own.get(k) for k in ("id", "kind", "text", "taken")], "a question's texts"
    )
    place = expect(own.get("place"), dict, "a question's place")
    table, row, column = (place.get(key) for key in Place._fields)
    if not isinstance(row, int | None) or not all(
        isinstance(t, str | None) for t in (table, column)
    ):
        raise InputError("a question's place must be a table's name, a row's number and a heading")
    answers = (
        expect(each, dict, "an answer") for each in expect(own.get("answers"), list, '"answers"')
    )
    others = (
        Answer(*_texts([each.get("name"), each.get("text")], "an answer's texts"))
        for each in answers
    )
    return Question(name, kind, Place(table, row, column), text, taken, tuple(others))


def _reading(data: Any) -> Reading:
    own = expect(data, dict, '"reading"')
    text = encodable(expect(own.get("text"), str, "the reading's text"))
    return Reading(text, tuple(expect(own.get("tables"), list, "the reading's tables")))


def _job_to_dict(job: Job) -> dict[str, Any]:
    steps = [
        _filled(
            step=step.step,
            details=list(map(list, step.details)),
            has_begun=step.has_begun,
            progress=step.progress,
        )
        for step in job.operations
    ]
    return _filled(details=list(map(list, job.details)), operations=steps if any(steps) else None)


def _filled(**cells: object) -> dict[str, Any]:
    return {key: cell for key, cell in cells.items() if cell}


def _job(job: Job, data: Any) -> Job:
    steps = expect(data, dict, "a job").get("operations", [{}] * len(job.operations))
    if len(expect(steps, list, '"operations"')) != len(job.operations):
        raise InputError(f"{len(steps)} entries for {len(job.operations)} operations")
    operations = tuple(map(_operation, job.operations, steps))
    return replace(job, operations=operations, details=_details(data))


def _operation(operation: Operation, data: Any) -> Operation:
    step = expect(data, dict, "an operation").get("step")
    if (progress := data.get("progress")) not in (None, *get_args(StatedProgress)):
        raise InputError(f"the progress {quoted(progress)} is unknown")
    return replace(
        operation,
        progress=progress,
        step=None if step is None else encodable(expect(step, str, '"step"')),
        details=_details(data),
        has_begun=operation.has_begun or bool(data.get("has_begun")),
    )


def _details(data: dict[str, Any]) -> tuple[tuple[str, str], ...]:
    rows = [_texts(row, "a detail") for row in expect(data.get("details", []), list, '"details"')]
    if any(len(row) != 2 for row in rows):
        raise InputError("a detail must be a heading and a cell")
    return tuple((heading, cell) for heading, cell in rows)


def _texts(data: Any, what: str) -> list[str]:
    return [encodable(expect(text, str, f"each of {what}")) for text in expect(data, list, what)]
