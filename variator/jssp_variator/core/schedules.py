"""Between the kernels' orders and the shop's schedules."""

import numpy as np

from jssp_instances.model.constraints import Constraints
from jssp_instances.model.pins import Frozen
from jssp_instances.model.resources import NONE
from jssp_instances.model.shop import Shop, constraints_of, frozen_of, modes_of, needs_of
from jssp_instances.replanning.repair import repaired_order
from jssp_instances.schedules.holds import Holds
from jssp_instances.schedules.ordering import Arcs, own_arcs, sorted_along
from jssp_instances.schedules.schedule import Schedule, timeline_of
from jssp_instances.schedules.timeline import Timeline
from jssp_variator.core.arrays import Ints, Longs, listed_modes, shop_arrays
from jssp_variator.core.frozen import with_frozen_work_begun
from jssp_variator.core.staffing import choose_copies
from jssp_variator.core.timing import start_times


class Converter:
    """Knows how a shop's modes are numbered.

    Attributes
    ----------
    handover
        Where a replanned shop stands for the search, to which frozen work has begun.
    frozen_first
        If any work is frozen, a schedule that has it at the times which the search takes.
    """

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.frozen_first: Schedule | None = None
        self._lay_out(constraints_of(shop))
        if frozen := frozen_of(shop):
            self.frozen_first = self._with_frozen_first(frozen)
            self._lay_out(with_frozen_work_begun(timeline_of(self.frozen_first)))

    @property
    def is_complete(self) -> bool:
        """Whether orders stand for all schedules. None lends a tool out between frozen work."""
        frozen, needs = frozen_of(self.shop), needs_of(self.shop)
        return not (frozen and needs and (needs.tools[frozen.are_frozen] != NONE).any())

    def _lay_out(self, rules: Constraints | None) -> None:
        shop = self.shop
        self.arrays, self.handover = shop_arrays(shop, rules), rules.handover if rules else None
        self._rows, self._copy, _ = listed_modes(shop, rules)
        # By mode, as the shop numbers them.
        self.machines, needs = modes_of(shop).machine[self._rows], needs_of(shop)
        self.workers = needs.workers[self._rows] if needs else np.full(len(self._rows), NONE)

    def schedule(self, order: Ints) -> Schedule:
        """Return the schedule in which an order's operations start as early as they can."""
        listed, modes = modes_of(self.shop), np.empty_like(order)
        modes[listed.operation[self._rows[order]]] = order
        starts = start_times(self.arrays, order)[modes]
        if handover := self.handover:
            starts = np.where(handover.begun, handover.starts, starts)
        return Schedule.from_ticks(self.shop, starts, self.machines[modes], self.workers[modes])

    def order(self, schedule: Schedule) -> Ints:
        """Return a feasible schedule's order."""
        times = timeline_of(schedule)
        holds = Holds(times) if times.needs else None
        modes = self._modes(times.modes, _copies(times, holds) if holds else 0)
        # An operation of no length goes before a longer one that starts with it.
        turns = [times.constraints.turns] if times.constraints else []
        order = np.lexsort((*turns, times.durations > 0, times.starts))
        if holds:
            order = _with_holds_in_turn(times, holds, order)
        return self._begun_first(modes, order)

    def earlier_plan(self) -> Ints | None:
        """Return the order of the plan that is being replaced, if any, mended for the shop."""
        if not self.handover:
            return None
        return self._with_copies(self._begun_first(*self._repaired()))

    def _repaired(self) -> tuple[Longs, Longs]:
        """Return each operation's mode in the earlier plan, and the operations' order."""
        rows = repaired_order(self.shop)
        order, modes = modes_of(self.shop).operation[rows], np.empty_like(rows)
        modes[order] = self._modes(rows, 0)
        if frozen := frozen_of(self.shop):
            modes[frozen.in_turn] = frozen.in_turn  # The first mode has its operation's number.
        return modes, order

    def _with_frozen_first(self, frozen: Frozen) -> Schedule:
        modes, order = self._repaired()
        order = order[np.argsort(frozen.turns[order], kind="stable")]
        return self.schedule(self._with_copies(self._begun_first(modes, order)))

    def _with_copies(self, order: Ints) -> Ints:
        if self.arrays.resources:
            choose_copies(self.arrays, order)
        return order

    def _modes(self, rows: Longs, copies: Longs | int) -> Longs:
        """Return the modes for some of the shop's rows, with these copies if they have a choice."""
        by_row = np.lexsort((self._copy, self._rows))
        sorted_rows = self._rows[by_row]
        first, last = (np.searchsorted(sorted_rows, rows, side) for side in ("left", "right"))
        return np.asarray(by_row[np.minimum(first + copies, last - 1)])

    def _begun_first(self, modes: Longs, order: Longs) -> Ints:
        if handover := self.handover:
            order = np.concatenate((np.flatnonzero(handover.begun), order[~handover.begun[order]]))
        return modes[order].astype(np.int32)


def _copies(times: Timeline, holds: Holds) -> Longs:
    """Number each tool's copies as kernels do: that which begun work holds longest is the first."""
    copies = np.maximum(holds.tools.copies, 0)
    if times.needs is None or not times.begun.any():
        return copies
    for tool in np.unique(times.needs.tools[times.begun]):
        uses = times.needs.tools == tool
        held = np.zeros(copies[uses].max() + 1, times.ends.dtype)
        np.maximum.at(held, copies[uses & times.begun], times.ends[uses & times.begun])
        copies[uses] = np.argsort(np.argsort(-held, kind="stable"))[copies[uses]]
    return copies


def _with_holds_in_turn(times: Timeline, holds: Holds, order: Longs) -> Longs:
    """Mend an order by starts: of two that start together, a changeover may have a worker first."""
    ranks, lists = np.argsort(order).tolist(), _arcs(times.predecessors)
    turns = _arcs(holds.workers.before) + _arcs(holds.tools.before)
    return np.array(sorted_along(ranks, own_arcs(times.shop), lists, turns))


def _arcs(predecessors: Longs) -> Arcs:
    return [(before, after) for after, before in enumerate(predecessors.tolist()) if before >= 0]
