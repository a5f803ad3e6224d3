"""The orders as they were understood, and what is in doubt about them."""

from collections.abc import Iterator, Mapping
from datetime import datetime, time, timedelta
from typing import Any

from jssp_instances.model.due_dates import are_never_due, due_moment_of
from jssp_instances.model.jobs import Job, Operation
from jssp_instances.model.reading import question_to_dict
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.matching import shares_a_job
from jssp_instances.times.calendar import usual_week_of
from jssp_instances.times.numbers import plain
from paretoshop.report.time_wording import day_text, moment_text, span_text, time_text
from paretoshop.report.wording import listed, size_facts
from paretoshop.workspace.changes.reading import file_name
from paretoshop.workspace.context import Context
from paretoshop.workspace.orders import SETTINGS
from paretoshop.workspace.state import Source
from paretoshop.workspace.times import length_field, moment_field
from paretoshop.workspace.wording import remark, warnings_of


def orders_view(context: Context) -> dict[str, Any]:
    """Describe the orders, and any later files that were `refused`."""
    refused = context.state.refused
    view: dict[str, Any] = {"settingNames": SETTINGS, "refused": None, "orders": None}
    if refused:
        view["refused"] = _source(refused.source) | {
            "cause": refused.cause,
            "needs": refused.settings,
        }
    if context.state.orders is not None:
        orders, shop = context.orders, context.orders.shop
        view["orders"] = _source(orders.source) | {
            "areAllNew": _are_all_new(context),
            "facts": size_facts(shop),
            "inEffect": _settings_in_effect(shop),
            "questions": [_asked(question_to_dict(each)) for each in shop.questions],
            "assumptions": list(map(_asked, orders.assumptions)),
            "warnings": warnings_of(shop),
            "notes": list(map(remark, orders.notes)),
            "tables": orders.tables,
            "workings": orders.workings,
            "hasReading": shop.reading is not None,
            "jobs": [
                _job(shop, *pair) for pair in zip(shop.jobs, are_never_due(shop), strict=True)
            ],
        }
    return view


def _asked(question: Mapping[str, Any]) -> dict[str, Any]:
    return {**question, "text": remark(question["text"])}


def _source(source: Source) -> dict[str, Any]:
    return {
        "files": list(map(file_name, source.files)),
        "isNext": source.follows is not None,
        "settings": source.settings,
        "answers": [
            {"id": question, "question": remark(text), "answer": answer}
            for question, (_, text, answer) in source.answers.items()
        ],
    }


def _are_all_new(context: Context) -> bool:
    """Such an export may be of another shop."""
    if (follows := context.orders.source.follows) is None:
        return False
    return not shares_a_job(context.folder.orders(follows).shop, context.orders.shop)


def _settings_in_effect(shop: Shop) -> dict[str, str]:
    settings = {"unit": shop.unit or ""}
    if calendar := shop.calendar:
        hours = str(usual_week_of(calendar))
        settings |= {"start": moment_field(calendar.start), "working_hours": hours}
    return settings


def _job(shop: Shop, job: Job, is_never_due: bool) -> dict[str, Any]:
    if is_never_due:
        due = "none"
    elif shop.calendar:
        due = _due_text(due_moment_of(job, shop.calendar), shop)
    else:
        due = time_text(job.due, shop, end=True)
    return {
        "name": job.name,
        "due": due + (" (derived)" if job.is_due_derived and not is_never_due else ""),
        "release": time_text(job.release, shop, end=False) if job.release else "",
        "weight": plain(job.weight),
        "details": job.details,
        "steps": [_step(shop, step, place) for place, step in enumerate(job.operations, 1)],
    }


def _due_text(due: datetime, shop: Shop) -> str:
    """A day that is due whole must show as the day that the file has, and not as the next."""
    if due.time() == time() and due > datetime.min:
        return f"{day_text(due - timedelta(days=1), shop)}, 24:00"
    return moment_text(due, shop)


def _step(shop: Shop, step: Operation, place: int) -> dict[str, str]:
    first = step.pairs[0].duration if step.pairs else step.duration
    return {
        "label": step.step or str(place),
        "machines": " or ".join(shop.machines[machine] for machine, _ in step.modes),
        "takes": " or ".join(dict.fromkeys(span_text(length, shop) for _, length in step.modes)),
        "duration": length_field(first, shop),
        "remarks": ", ".join(_remarks(shop, step)),
    }


def _remarks(shop: Shop, step: Operation) -> Iterator[str]:
    if step.has_begun:
        yield "what is left of it"
    if step.family:
        yield f"family {step.family}"
    if step.tool is not None:
        yield f"tool {shop.resources.tools[step.tool].name}"
    if step.attended is not None:
        yield f"attended for {span_text(step.attended, shop)}"
    if step.after:
        yield f"after {listed([shop.jobs[job].name for job in step.after])}"
    if step.wait:
        yield f"then waits {span_text(step.wait, shop)}"
    if step.fixed_start is not None:
        yield f"fixed at {time_text(step.fixed_start, shop, end=False)}"
    elif step.earliest_start:
        yield f"not before {time_text(step.earliest_start, shop, end=False)}"
