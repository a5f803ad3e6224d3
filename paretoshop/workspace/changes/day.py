"""What happens while a plan is under way: time passes, work is done, and the shop changes."""

from dataclasses import replace
from datetime import datetime
from fractions import Fraction

from jssp_instances.errors import InputError
from jssp_instances.replanning.floor import Statement
from jssp_instances.replanning.time_conversion import on_clock
from paretoshop.report.time_wording import time_text
from paretoshop.workspace.context import Context
from paretoshop.workspace.form import Form
from paretoshop.workspace.standing.editing import with_edit
from paretoshop.workspace.state import State, Tick
from paretoshop.workspace.times import beginning_of, moment_field, read_length, read_moment

PROGRESS_LABEL = "Entered progress"


def edit(context: Context, form: Form) -> State:
    """Change a row of the standing data, or enter a breakdown, an absence or a rush order."""
    return with_edit(context.state, context.orders.shop, form)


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
    shop, progress = context.plan.shop, dict(context.state.progress)
    for entry in form.forms("operations"):
        operation = entry.index("operation", shop.num_operations)
        progress.pop(operation, None)
        kind = entry.choice("progress", ("", "done", "not begun", "under way"))
        left = read_length(entry.text("left"), shop) if kind == "under way" else None
        if kind == "not begun":
            progress[operation] = Tick("not begun")
        elif kind:
            progress[operation] = Tick("under way", str(left)) if left else Tick("done")
    return context.state.unplanned(PROGRESS_LABEL, progress=progress)


def statements(context: Context) -> dict[int, Statement]:
    """Return the progress for a replan."""
    return {
        operation: Statement("your progress", kind, Fraction(left) if left else None)
        for operation, (kind, left) in context.state.progress.items()
    }
