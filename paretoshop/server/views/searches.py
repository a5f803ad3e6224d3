"""A search as it runs, and each schedule that it proposes beside another."""

from contextlib import suppress
from operator import truediv
from typing import Any

from jssp_instances.errors import InputError
from jssp_instances.replanning.promises import slip_limits
from jssp_instances.schedules.schedule import Schedule
from paretoshop.offers import Promise
from paretoshop.report.findings.offers import offer_of
from paretoshop.report.offer_wording import offer_row, safe_note
from paretoshop.report.recommending import reason
from paretoshop.report.tradeoff import describe
from paretoshop.report.wording import optimality
from paretoshop.result import Result
from paretoshop.server.views.plans import schedule_view
from paretoshop.workspace.comparing import comparison
from paretoshop.workspace.context import Context
from paretoshop.workspace.form import Form, StaleError
from paretoshop.workspace.searching.search import Search
from paretoshop.workspace.searching.tasks import adopted
from paretoshop.workspace.wording import axis_of, on_page, with_plain_dates
from paretoshop.workspace.workspace import Workspace


def search_progress(search: Search | None) -> dict[str, Any] | None:
    """Tell what changes while a search runs."""
    if search is None:
        return None
    scales = [axis_of(name, search.task.shop).scale for name in search.task.objectives]
    return {
        "number": search.number,
        "phase": search.phase,
        "seconds": search.seconds,
        "points": [list(map(truediv, values, scales)) for values in search.values],
    }


def search_view(search: Search, context: Context) -> dict[str, Any]:
    """Describe a search and, once it has ended, what there is to choose from."""
    task, view = search.task, search_progress(search) or {}
    view |= {
        "kind": task.kind,
        "premise": task.premise,
        "order": task.shop.replanning and task.shop.replanning.promised,
        "titles": [axis_of(name, task.shop).title for name in task.objectives],
        "pins": search.pins,
        "hasBoardPins": any(pin.kind != "lifted" for pin in task.outcome.pins.values()),
        "fits": search.fits(context.state),
        "error": search.error and with_plain_dates(on_page(search.error, context.folder.uploads)),
        "count": len(search.schedules) if view["phase"] == "ended" else 0,
    }
    if not (view["count"] and (result := search.result)):
        return view
    # Whoever asks what a change would bring wants to see all of that.
    view["recommended"] = 0 if task.kind == "what-if" else result.recommended_index
    view["optimality"] = optimality(result.shop) if result.optimal else ""
    return view | _offers(search, result) if isinstance(result, Promise) else view


def proposal_view(workspace: Workspace, form: Form) -> dict[str, Any]:
    """Describe the `schedule` of a `search`, `against` another of them or else today's plan."""
    search, context = workspace.search_of(form.index("search")), workspace.context
    schedules, result = search.schedules, search.result
    if result is None or not schedules:
        raise StaleError("the search has not ended")

    def plan_at(index: int) -> Result:
        return adopted(search.task, result, schedules[index])[0]

    plan = plan_at(index := form.index("schedule", len(schedules)))
    other = (
        plan_at(form.index("against", len(schedules))).front[0]
        if form.has("against")
        else _todays_plan(context, search)
    )
    is_traded = len(result.front) > 1 and not isinstance(result, Promise)
    is_recommended = (
        is_traded and index == result.recommended_index and search.task.kind != "what-if"
    )
    return schedule_view(plan) | {
        "trade": describe(result, index) if is_traded else "",
        "reason": reason(result.front, result.values, index) if is_recommended else "",
        "comparison": other and comparison(other, plan.front[0]),
    }


def _todays_plan(context: Context, search: Search) -> Schedule | None:
    """There may be none that can be opened, and the orders may have been given dates since."""
    with suppress(InputError):
        if (context.plan.shop.calendar is None) == (search.task.shop.calendar is None):
            return context.plan
    return None


def _offers(search: Search, promise: Promise) -> dict[str, Any]:
    schedules, limits = search.schedules, slip_limits(promise.shop)
    safe = schedules.index(promise.safe_schedule) if promise.safe_schedule else None
    return {
        "offers": [offer_row(offer_of(each, limits))._asdict() for each in schedules],
        "safe": safe,
        "safeNote": safe_note(promise),
        "recommended": len(schedules) - 1 if safe is None else safe,
    }
