"""What happens while a plan is under way: time passes, work is done, and the shop changes."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from fractions import Fraction

from jssp_instances.errors import InputError
from jssp_instances.replanning.floor import Statement
from jssp_instances.replanning.time_conversion import on_clock
from paretoshop.report.time_wording import time_text
from paretoshop.workspace.changes.reading import read_with
from paretoshop.workspace.context import Context
from paretoshop.workspace.form import Form
from paretoshop.workspace.standing.editing import with_edit, with_usual_hours
from paretoshop.workspace.state import State, Tick
from paretoshop.workspace.times import beginning_of, moment_field, read_length, read_moment

PROGRESS_LABEL = "Entered progress"
_SECONDS_FRESH = 3600


def edit(context: Context, form: Form) -> State:
    """Change a row of the standing data, or enter a breakdown, an absence or a rush order."""
    state, shop = context.state, context.orders.shop
    if form.verbatim("table") == "hours" and form.has("row"):
        return _with_hours(context, form)
    state = with_edit(state, shop, form)
    with suppress(InputError):  # the change may only take an earlier one back
        then = context.folder.version(state.plan or "").state
        if then and (then.orders, then.edits, then.progress) == (
            state.orders,
            state.edits,
            state.progress,
        ):
            return replace(state, pending=then.pending)
    return state


def _with_hours(context: Context, form: Form) -> State:
    """Tables are read again, since the hours decide what a date without a time means."""
    orders = context.orders
    before = replace(context.state, edits=with_usual_hours(context.state.edits, orders.shop))
    state = with_edit(before, orders.shop, form)
    if not (orders.source.files and orders.shop.reading):
        return state
    hours = {"working_hours": form.form("row").text("hours")}
    state = read_with(Context(context.folder, before), orders.source, hours, state.label, form)
    if state.refused and state.refused is not before.refused:
        raise InputError(state.refused.cause)
    return state


def set_now(context: Context, form: Form) -> State:
    """Set the time `now`, or without one go by the computer's clock."""
    if not form.has("now"):
        return replace(context.state, label="Went back to the computer's clock", now=None)
    shop = context.plan.shop
    moment, beginning = read_moment(form.text("now"), shop), beginning_of(shop)
    is_before_start = (
        isinstance(moment, datetime) and shop.calendar and moment < shop.calendar.start
    )
    if is_before_start or on_clock(moment, shop, shop) < beginning:
        raise InputError(f"the plan only goes on from {time_text(beginning, shop, end=False)}")
    return replace(context.state, label="Set the time", now=moment_field(moment))


def tick(context: Context, form: Form) -> State:
    """State the `progress` of some `operations`; without any, the plan is believed again."""
    shop, progress, at = context.plan.shop, dict(context.state.progress), str(context.now)
    for entry in form.forms("operations"):
        operation = entry.index("operation", shop.num_operations)
        progress.pop(operation, None)
        kind = entry.choice("progress", ("", "done", "not begun", "under way"))
        left = read_length(entry.text("left"), shop) if kind == "under way" else None
        if kind == "not begun":
            progress[operation] = Tick("not begun", at)
        elif kind:
            progress[operation] = Tick("under way", at, str(left)) if left else Tick("done", at)
    return context.state.unplanned(PROGRESS_LABEL, progress=progress)


def statements(context: Context, form: Form) -> dict[int, Statement]:
    """Return the progress for a replan, where it counts from now. So ask if any is old."""
    shop, ticks = context.plan.shop, context.state.progress
    oldest = min((Fraction(t.at) for t in ticks.values() if t.kind != "done"), default=context.now)
    grace = Fraction(_SECONDS_FRESH, shop.calendar.unit_seconds) if shop.calendar else 0
    if context.now - oldest > grace:
        doubt = (
            f"some progress was entered for {time_text(oldest, shop, end=False)}, but what was "
            "left then would count from now; bring it up to date under Today"
        )
        form.confirm("isProgressTrue", doubt, "It is still true")
    return {
        operation: Statement("your progress", kind, Fraction(left) if left else None)
        for operation, (kind, _, left) in ticks.items()
    }
