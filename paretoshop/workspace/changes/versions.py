"""Going back to an earlier version of the plan, or on from one that a command made."""

from dataclasses import replace

from jssp_instances.replanning.matching import shares_a_job
from jssp_instances.replanning.stated_progress import without_statements
from paretoshop.workspace.changes.day import PROGRESS_LABEL
from paretoshop.workspace.changes.reading import is_same_shop
from paretoshop.workspace.context import Context
from paretoshop.workspace.form import Form
from paretoshop.workspace.orders import Orders
from paretoshop.workspace.state import Source, State
from paretoshop.workspace.times import first_now


def restore(context: Context, form: Form) -> State:
    """Make the plan with a `name` the current one.

    The standing data and the orders stay as they are now, unless that plan is of another shop.
    """
    name, state = form.verbatim("name"), context.state
    then = context.folder.version(name).state or _as_commands_left_it(context, name)
    then = replace(then, label=f"Restored {name}", plan=name, progress={}, refused=None)
    old = Context(context.folder, then := replace(then, checksum=context.folder.checksum(name)))
    context.folder.plan(name)  # to refuse a damaged one
    if not is_same_shop(context, old.orders):
        return then
    pending = [each for each in then.pending if each != PROGRESS_LABEL]
    if not old.orders.source.files or (state.orders, state.edits) == (then.orders, then.edits):
        return replace(then, pending=pending, now=state.now)
    pending = ["The orders or the shop have changed since this version"]
    return replace(then, orders=state.orders, edits=state.edits, now=state.now, pending=pending)


def _as_commands_left_it(context: Context, name: str) -> State:
    """The plan's own shop stands for the orders. If it is this shop still, the edits hold on."""
    plan, state = context.folder.plan(name).front[0], context.state
    is_same = state.orders is not None and shares_a_job(context.orders.shop, plan.shop)
    origin = context.orders.origin if is_same else [name]
    orders = Orders(Source([]), origin, without_statements(replace(plan.shop, replanning=None)))
    number = context.folder.save_orders(orders)
    return State(orders=number, edits=state.edits if is_same else {}, now=first_now(plan))
