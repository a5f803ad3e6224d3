"""Going back to an earlier version of the plan, or on from one that a command made."""

from contextlib import suppress
from dataclasses import replace

from jssp_instances.errors import InputError, quoted_names
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.matching import shares_a_job
from jssp_instances.replanning.stated_progress import without_statements
from paretoshop.workspace.changes.day import PROGRESS_LABEL
from paretoshop.workspace.changes.reading import is_same_shop
from paretoshop.workspace.context import Context
from paretoshop.workspace.form import Form
from paretoshop.workspace.orders import Orders
from paretoshop.workspace.standing.tables import tables_of
from paretoshop.workspace.state import Edits, Source, State
from paretoshop.workspace.times import first_now

_CHANGED = "The orders or the shop have changed since this version"


def restore(context: Context, form: Form) -> State:
    """Make the plan with a `name` the current one.

    The standing data and the orders stay as they are now, unless that plan is of another shop.
    """
    name, folder = form.verbatim("name"), context.folder
    folder.plan(name)  # to refuse a damaged one
    state = _as_the_page_left_it(context, name) or _from_its_own_shop(context, name, form)
    state = replace(state, plan=name, checksum=folder.checksum(name))
    return replace(state, label=f"Restored {name}", progress={}, refused=None)


def _as_the_page_left_it(context: Context, name: str) -> State | None:
    """Return nothing for a command's plan, or one whose orders can no longer be opened."""
    state, then = context.state, context.folder.version(name).state
    with suppress(InputError):
        if then is None or not is_same_shop(context, Context(context.folder, then).orders):
            return then
        if (state.orders, state.edits) != (then.orders, then.edits):
            then = replace(then, orders=state.orders, edits=state.edits, pending=[_CHANGED])
        pending = [label for label in then.pending if label != PROGRESS_LABEL]
        return replace(then, pending=pending, now=state.now)
    return None


def _from_its_own_shop(context: Context, name: str, form: Form) -> State:
    """The plan's shop stands for the orders. If it is the current shop still, the edits hold on."""
    plan, then = context.folder.plan(name).front[0], context.folder.version(name).state
    source, edits = Source([]), then.edits if then else {}
    if current := _orders_like(context, plan.shop):
        source, edits = Source([], current.source.origin), context.state.edits
        names = {job.name for job in plan.shop.jobs}
        if lacking := [job.name for job in current.shop.jobs if job.name not in names]:
            doubt = f"{name} brings its own orders, which lack {quoted_names(lacking)}"
            form.confirm("replacesOrders", doubt, "Go on with its orders")
    orders = Orders(source, without_statements(replace(plan.shop, replanning=None)))
    return State(
        orders=context.folder.save_orders(orders),
        edits=edits,
        planned_progress=orders.progress,
        pending=[] if _has_all(plan.shop, edits) else [_CHANGED],
        now=first_now(plan),
    )


def _orders_like(context: Context, shop: Shop) -> Orders | None:
    with suppress(InputError):
        return context.orders if shares_a_job(context.orders.shop, shop) else None
    return None


def _has_all(shop: Shop, edits: Edits) -> bool:
    tables, names = tables_of(shop), {job.name for job in shop.jobs}
    return all(
        row["name"] in names if row and table == "orders" else (key in tables[table]) == bool(row)
        for table, rows in edits.items()
        for key, row in rows.items()
    )
