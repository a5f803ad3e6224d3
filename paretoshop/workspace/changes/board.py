"""The changes on the board. Each makes a new version of the plan."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from jssp_instances.errors import InputError
from jssp_instances.model.shop import Shop
from jssp_instances.model.wording import listed_operations
from jssp_instances.replanning.matching import matches
from jssp_instances.replanning.steps import steps_of
from jssp_instances.replanning.time_conversion import on_clock, read_time
from jssp_instances.schedules.schedule import Schedule, timeline_of
from paretoshop.report.folder import edited_schedules
from paretoshop.result import as_plan
from paretoshop.workspace.context import Context
from paretoshop.workspace.form import Form
from paretoshop.workspace.moves import Move, moved, refuse_begun, start_of, with_fixed_start
from paretoshop.workspace.pins import lifting
from paretoshop.workspace.standing.editing import row_text
from paretoshop.workspace.state import Pin, Row, State


def move(context: Context, form: Form) -> State:
    """Pin an `operation` at a `start`, and if they are given on a `machine` and with a `worker`."""
    shop, operation = context.plan.shop, _operation(context, form)
    machine = int(timeline_of(context.plan).machines[operation])
    if form.has("machine"):
        machine = form.index("machine", shop.num_machines)
    worker = form.index("worker", len(shop.workers)) if form.has("worker") else None
    wish = Move(operation, read_time(shop, form.text("start")), machine, worker)
    held = Pin("machine" if worker is None else "machine and worker")
    schedule = moved(context.plan, wish, context.now)
    _refuse_unplanned_stop(context, schedule, operation)
    return _saved(context, schedule, "Moved", operation, held)


def pin(context: Context, form: Form) -> State:
    """Pin an `operation` where it is."""
    plan, operation = context.plan, _operation(context, form)
    refuse_begun(plan, operation, context.now)
    pinned = with_fixed_start(plan, operation, start_of(plan, operation))
    return _saved(context, pinned, "Pinned", operation, Pin("machine"))


def unpin(context: Context, form: Form) -> State:
    """Let the next move or search shift an `operation`, even if the files fix its start."""
    plan, operation, given = context.plan, _operation(context, form), context.orders.shop
    lifted = None
    with suppress(InputError, ValueError):  # the orders may no longer have it
        step = steps_of(given)[matches(plan.shop, given).index(operation)]
        lifted = lifting(given, step)
    return _saved(context, with_fixed_start(plan, operation, None), "Unpinned", operation, lifted)


def _operation(context: Context, form: Form) -> int:
    operation, name = form.index("operation", context.plan.shop.num_operations), context.state.plan
    if name and (files := edited_schedules(context.folder.plan_path(name), 1)):
        doubt = (
            f"{name}/{files[0].name} was edited, and a new version would leave that behind; to "
            "take in the progress that it has, replan first"
        )
        form.confirm("leavesLists", doubt, "Leave it behind")
    return operation


def _refuse_unplanned_stop(context: Context, schedule: Schedule, operation: int) -> None:
    """A pin in a breakdown that the plan does not have yet would make the next replan fail."""
    shop, times, start = schedule.shop, timeline_of(schedule), start_of(schedule, operation)
    owners = {
        "machine": shop.machines[times.machines[operation]],
        "person": (*shop.workers, None)[times.workers[operation]],
    }
    for table in ("holidays", "downtime", "absences"):
        for row in filter(None, context.state.edits.get(table, {}).values()):
            is_theirs = all(row[key] == name for key, name in owners.items() if row.get(key))
            if is_theirs and context.state.pending and _covers(row, shop, start):
                stop = row_text(table, row, shop)
                raise InputError(f"that is during the {stop}, which is not in the plan yet")


def _covers(row: Row, shop: Shop, time: Fraction) -> bool:
    begin, end = (on_clock(read_time(shop, row[key]), shop, shop) for key in ("from", "to"))
    return begin <= time < end


def _saved(
    context: Context, schedule: Schedule, verb: str, operation: int, held: Pin | None
) -> State:
    pins = {key: each for key, each in context.state.pins.items() if key != operation}
    label = f"{verb} {listed_operations(schedule.shop, [operation]).removeprefix('job ')}"
    state = replace(context.state, label=label, pins=pins | ({operation: held} if held else {}))
    return context.folder.save_plan(as_plan(context.result, schedule), state)
