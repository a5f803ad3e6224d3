"""Freezing the work that a plan starts soon: it keeps its machine, its worker and its order.

No other work goes before it on a machine or with a worker, since their lists are handed out.
"""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

from jssp_instances.errors import InputError, quoted
from jssp_instances.messages import Message, Option
from jssp_instances.model.replanning import Freeze, FrozenWork, OperationState
from jssp_instances.model.shop import Shop, modes_of, needs_of
from jssp_instances.model.wording import listed_operations, time_text
from jssp_instances.replanning.repair import repaired_order
from jssp_instances.schedules.ordering import own_arcs


def with_freeze(shop: Shop, until: Fraction) -> Shop:
    """Freeze what the earlier plan of a replanned shop starts before `until`.

    Other work that it waits for, such as a new step, is frozen with it.
    """
    replanning = shop.replanning
    assert replanning
    states = replanning.operations
    listed = [each for each in _repaired_work(shop) if not states[each.operation].has_begun]
    due = {k for k, s in enumerate(states) if s.rank is not None and (s.start or 0) < until}
    frozen = _with_awaited(shop, listed, due)
    work = tuple(each for each in listed if each.operation in frozen)
    _refuse_changes(shop, [each for each in work if each.operation in due], states)
    count = "1 operation" if len(due) == 1 else f"{len(due):,} operations"
    notes = [f"Froze {count} that the plan starts before {time_text(shop, until, end=True)}."]
    if added := sorted(frozen - due):
        notes.append(
            f"Frozen work waits for {listed_operations(shop, added)}, so that is frozen too."
        )
    replanning = replace(replanning, freeze=Freeze(until, work))
    return replace(shop, replanning=replanning, notes=(*shop.notes, *notes))


def _repaired_work(shop: Shop) -> list[FrozenWork]:
    rows, modes, needs = repaired_order(shop), modes_of(shop), needs_of(shop)
    names = [*shop.workers, None]
    workers = [names[worker] for worker in needs.workers[rows]] if needs else [None] * len(rows)
    machines = [shop.machines[machine] for machine in modes.machine[rows]]
    return list(map(FrozenWork, modes.operation[rows].tolist(), machines, workers))


def _unlimited_machines(shop: Shop) -> set[str]:
    return {shop.machines[at] for at, own in shop.plant.machines if own.unlimited}


def _with_awaited(shop: Shop, listed: list[FrozenWork], due: set[int]) -> set[int]:
    """Add what some operations wait for, and all that the plan has before that on its machine."""
    assert shop.replanning
    states, awaited = shop.replanning.operations, defaultdict(list)
    for before, after in own_arcs(shop):
        awaited[after].append(before)
    frozen, closed = set(due), set[str]()
    unlimited = _unlimited_machines(shop)
    for operation, machine, _ in reversed(listed):
        is_in_list = states[operation].machine == machine and machine not in unlimited
        if operation in frozen or (is_in_list and machine in closed):
            frozen.update([operation, *(k for k in awaited[operation] if not states[k].has_begun)])
            closed.update([machine] if is_in_list else [])
    return frozen


def _refuse_changes(shop: Shop, work: list[FrozenWork], states: tuple[OperationState, ...]) -> None:
    """Refuse a freeze that the shop as it is now does not allow."""
    last_ranks: dict[str, int] = {}
    unlimited = _unlimited_machines(shop)
    for operation, machine, worker in work:
        state, cause = states[operation], None
        if machine != state.machine:
            cause = f"it can no longer run on the machine {quoted(state.machine)}"
        elif None not in (worker, state.worker) and worker != state.worker:
            cause = f"the worker {quoted(state.worker)} can no longer do it"
        elif (state.rank or 0) < last_ranks.get(machine, 0) and machine not in unlimited:
            cause = "it now waits for work that the plan has after it"
        if cause:
            refusal = f": {listed_operations(shop, [operation])} cannot be frozen, as {cause}"
            planned = time_text(shop, state.start or Fraction(0))
            raise InputError(
                Message(Option("freeze"), refusal, f"; freeze until {planned} at most")
            )
        last_ranks[machine] = state.rank or 0
