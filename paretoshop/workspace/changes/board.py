"""The changes on the board. Each makes a new version of the plan."""

from contextlib import suppress
from dataclasses import replace

from jssp_instances.errors import InputError
from jssp_instances.model.wording import listed_operations
from jssp_instances.replanning.matching import matches
from jssp_instances.replanning.steps import steps_of
from jssp_instances.replanning.time_conversion import read_time
from jssp_instances.schedules.schedule import Schedule, timeline_of
from paretoshop.result import as_plan
from paretoshop.workspace.context import Context
from paretoshop.workspace.form import Form
from paretoshop.workspace.moves import Move, moved, refuse_begun, start_of, with_fixed_start
from paretoshop.workspace.pins import lifting
from paretoshop.workspace.state import Pin, State


def move(context: Context, form: Form) -> State:
    """Pin an `operation` at a `start`, and if they are given on a `machine` and with a `worker`."""
    shop, operation = context.plan.shop, _operation(context, form)
    machine = int(timeline_of(context.plan).machines[operation])
    if form.has("machine"):
        machine = form.index("machine", shop.num_machines)
    worker = form.index("worker", len(shop.workers)) if form.has("worker") else None
    wish = Move(operation, read_time(shop, form.text("start")), machine, worker)
    held = Pin("machine" if worker is None else "machine and worker")
    return _saved(context, moved(context.plan, wish, context.now), "Moved", operation, held)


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
    return form.index("operation", context.plan.shop.num_operations)


def _saved(
    context: Context, schedule: Schedule, verb: str, operation: int, held: Pin | None
) -> State:
    pins = {key: each for key, each in context.state.pins.items() if key != operation}
    label = f"{verb} {listed_operations(schedule.shop, [operation]).removeprefix('job ')}"
    state = replace(context.state, label=label, pins=pins | ({operation: held} if held else {}))
    return context.folder.save_plan(as_plan(context.result, schedule), state)
