"""What every screen needs: where things stand, and what can be undone."""

from datetime import datetime
from typing import Any

from jssp_instances.errors import InputError
from jssp_instances.model.shop import Shop, has_rates
from jssp_instances.replanning.matching import shares_a_job
from paretoshop.report.time_wording import moment_text, time_text
from paretoshop.report.wording import open_questions
from paretoshop.server.views.searches import search_view
from paretoshop.workspace.changes.reading import is_example
from paretoshop.workspace.context import Context
from paretoshop.workspace.times import length_unit, moment_field
from paretoshop.workspace.wording import GOALS, on_page
from paretoshop.workspace.workspace import Workspace

UPLOAD_MEGABYTES = 50


def overview(workspace: Workspace) -> dict[str, Any]:
    """Describe the workspace. A file that has gone or is damaged is a `problem`, and no error."""
    history, context = workspace.history, workspace.context
    state = history.current
    view: dict[str, Any] = {
        "revision": history.revision,
        "folder": str(workspace.folder.path),
        "uploadMegabytes": UPLOAD_MEGABYTES,
        "undo": state.label if history.earlier else None,
        "redo": history.later[-1].label if history.later else None,
        "pending": state.pending,
        "isRefused": state.refused is not None,
        "search": workspace.search and search_view(workspace.search, context),
        "hasOnlyPlans": state.orders is None and bool(workspace.folder.versions()),
        "shop": None,
        "plan": None,
        "problem": None,
    }
    try:
        view["shop"] = None if state.orders is None else _shop(context)
        view["plan"] = None if state.plan is None else _plan(context)
    except InputError as error:
        view["problem"] = on_page(error, workspace.folder.uploads)
    return view


def _shop(context: Context) -> dict[str, Any]:
    shop, has_files = context.orders.shop, bool(context.orders.source.files)
    return {
        "name": shop.name,
        "isExample": is_example(context),
        "isDated": shop.calendar is not None,
        "start": moment_field(shop.calendar.start) if shop.calendar and has_files else None,
        "lengthUnit": length_unit(shop),
        "doubt": open_questions(shop),
        "goals": [
            {"name": name, "title": title, "hint": hint, "isChosen": name in context.state.goals}
            for name, (title, hint) in GOALS.items()
            if _applies(name, shop, context)
        ],
    }


def _applies(goal: str, shop: Shop, context: Context) -> bool:
    if goal == "total-changeover":
        return bool(shop.plant.changeovers or context.state.edits.get("changeovers"))
    if goal == "moved-operations":
        return context.state.plan is not None
    return goal != "total-cost" or has_rates(shop)


def _plan(context: Context) -> dict[str, Any]:
    shop, now = context.plan.shop, context.moment
    text = moment_text(now, shop) if isinstance(now, datetime) else time_text(now, shop, end=False)
    return {
        "name": context.state.plan,
        "now": {"field": moment_field(now), "text": text, "isSet": context.state.now is not None},
        "goesOn": shares_a_job(shop, context.orders.shop),
    }
