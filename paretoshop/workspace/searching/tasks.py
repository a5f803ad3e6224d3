"""What each kind of search is to find, and what adopting one of its schedules changes."""

from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from jssp_instances.errors import InputError, quoted
from jssp_instances.model.shop import Shop, promised_job
from jssp_instances.replanning.matching import shares_a_job
from jssp_instances.replanning.promises import keeping_date_of, seeking_date_for
from jssp_instances.schedules.objectives import objectives_of
from jssp_instances.schedules.schedule import Schedule, on_alike_shop
from paretoshop.offers import Promise, promise_of
from paretoshop.replanning import shop_to_replan
from paretoshop.result import REPLAN_OBJECTIVES, Result, as_plan
from paretoshop.workspace.changes.day import edit, statements
from paretoshop.workspace.changes.reading import is_example, tells_of_progress
from paretoshop.workspace.context import Context
from paretoshop.workspace.form import Form
from paretoshop.workspace.pins import CarriedPins
from paretoshop.workspace.standing.tables import key_of
from paretoshop.workspace.state import State
from paretoshop.workspace.times import beginning_of, finish_field, first_now, time_field

#: Each kind of search, and the label of the version that it leads to.
KINDS = {
    "plan": "Planned",
    "improve": "Improved",
    "replan": "Replanned",
    "what-if": "Replanned",
    "promise": "Promised",
}
_MOST_GOALS = 3


@dataclass(frozen=True)
class Task:
    """A search of a `shop`, as a `form` asked for. It leads from the state `basis` to `outcome`.

    `searched` is the same shop, but that pinned operations have no other machines or workers. A
    `premise` tells of a change that only the outcome has.
    """

    form: Form
    kind: str
    shop: Shop
    searched: Shop
    objectives: tuple[str, ...]
    basis: State
    outcome: State
    premise: str = ""

    def as_of_shop(self, found: Result) -> Result:
        """Return what was found in the `searched` shop as a result of the `shop`."""
        front = tuple(on_alike_shop(self.shop, each) for each in found.front)
        result = replace(found, shop=self.shop, front=front)
        if isinstance(found, Promise) and found.safe_schedule:
            return promise_of(result, on_alike_shop(self.shop, found.safe_schedule))
        return result


def task_of(context: Context, form: Form, *, keeps_pins: bool = True) -> Task:
    """Set up a search of some `kind`.

    It may have `goals`, a time until which to `freeze` work, an `edit` that is only supposed, and
    the `order` whose date is sought.
    """
    kind, basis = form.choice("kind", KINDS), context.state
    state, premise = basis, ""
    if form.has("edit"):
        state = edit(context, form.form("edit"))
        premise = state.label
    if form.has("goals"):
        state = replace(state, goals=list(dict.fromkeys(form.texts("goals"))))
    if not keeps_pins:
        state = replace(
            state, pins={k: pin for k, pin in state.pins.items() if pin.kind == "lifted"}
        )
    if kind == "plan":
        state = _without_finished_orders(context, state)
    context = Context(context.folder, state)
    outcome = replace(state, planned_progress=context.orders.progress, pending=[], progress={})
    if kind == "plan":
        shop = searched = context.shop
        start = time_field(Fraction(0), shop, end=False)
        outcome = replace(outcome, pins={}, now=start if is_example(context) else None)
    else:
        pins = CarriedPins(context.plan, state.pins, context.shop, context.now)
        shop = _replanned(context, pins.with_starts(), form)
        if kind == "promise":
            shop = seeking_date_for(shop, form.text("order"))
        searched, outcome = pins.with_places(shop), replace(outcome, pins=pins.pins)
    is_free = kind in ("plan", "improve")
    objectives = _goals(state, shop, form) if is_free else REPLAN_OBJECTIVES
    return Task(form, kind, shop, searched, objectives, basis, outcome, premise)


def adopted(task: Task, result: Result, schedule: Schedule) -> tuple[Result, State]:
    """Return the plan that one of a search's schedules becomes, and the state that goes with it."""
    state = replace(task.outcome, label=KINDS[task.kind])
    if task.kind == "promise":
        job = promised_job(schedule.shop)
        assert job is not None
        schedule = on_alike_shop(keeping_date_of(schedule), schedule)
        state = _promising(state, schedule.shop, job)
        result = replace(result, objectives=REPLAN_OBJECTIVES)
    elif task.premise:
        state = replace(state, label=f"{task.premise}, and replanned")
    elif task.kind == "plan" and state.now is None:
        state = replace(state, now=first_now(schedule))
    return as_plan(result, schedule), state


def _replanned(context: Context, shop: Shop, form: Form) -> Shop:
    state = context.state
    assert state.plan
    is_new = context.orders.progress != state.planned_progress
    if is_new and tells_of_progress(shop) and context.now == beginning_of(context.plan.shop):
        doubt = (
            "the export tells how far work has got, but the page's time is still that at which "
            "the plan begins; set the time under Today"
        )
        form.confirm("isTimeRight", doubt, "That time is right")
    return shop_to_replan(
        context.folder.plan_path(state.plan),
        shop,
        at=context.moment,
        freeze=form.text("freeze") or None,
        stated=statements(context, form),
        tells_progress=is_new,
    )


def _without_finished_orders(context: Context, state: State) -> State:
    """Once an export has only new orders, those added here are the last of the old ones."""
    with suppress(InputError):  # there may be no plan
        plan = context.plan
        ends = zip(plan.shop.jobs, plan.completions, strict=True)
        done = {key_of("orders", {"name": job.name}) for job, end in ends if end <= context.now}
        if not shares_a_job(plan.shop, context.orders.shop):
            left = {
                table: {key: row for key, row in state.edits[table].items() if key not in done}
                for table in state.edits.keys() & {"orders", "deadlines"}
            }
            return replace(state, edits=state.edits | left)
    return state


def _goals(state: State, shop: Shop, form: Form) -> tuple[str, ...]:
    """Goals that were chosen earlier may not apply any more."""
    known = objectives_of(shop)
    if form.has("goals"):
        if not 1 <= len(state.goals) <= _MOST_GOALS:
            raise InputError(f"choose between one and {_MOST_GOALS} things that matter")
        if unknown := [name for name in state.goals if name not in known]:
            raise InputError(f"{quoted(unknown[0])} means nothing for this plan")
    return tuple(name for name in state.goals if name in known) or tuple(State().goals)


def _promising(state: State, shop: Shop, index: int) -> State:
    job = shop.jobs[index]
    row = {"order": job.name, "by": finish_field(job, shop)}
    deadlines = state.edits.get("deadlines", {}) | {key_of("deadlines", row): row}
    return replace(
        state, label=f"Promised {job.name}", edits=state.edits | {"deadlines": deadlines}
    )
