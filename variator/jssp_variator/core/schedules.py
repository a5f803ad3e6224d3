"""Between the kernels' orders and the shop's schedules."""

import numpy as np

from jssp_instances.model.shop import Shop, handover_of, modes_of
from jssp_instances.replanning.repair import repaired_order
from jssp_instances.schedules.schedule import Schedule, timeline_of
from jssp_variator.core.arrays import Ints, Longs, mode_rows, shop_arrays
from jssp_variator.core.timing import start_times


class Converter:
    """Knows how a shop's modes are numbered."""

    def __init__(self, shop: Shop) -> None:
        self.shop, self.arrays, self._rows = shop, shop_arrays(shop), mode_rows(shop)
        self.machines = modes_of(shop).machine[self._rows]  # by mode, as the shop numbers them

    def schedule(self, order: Ints) -> Schedule:
        """Return the schedule in which an order's operations start as early as they can."""
        listed, modes = modes_of(self.shop), np.empty_like(order)
        modes[listed.operation[self._rows[order]]] = order
        starts = start_times(self.arrays, order)[modes]
        if handover := handover_of(self.shop):
            starts = np.where(handover.begun, handover.starts, starts)
        return Schedule.from_ticks(self.shop, starts, self.machines[modes])

    def order(self, schedule: Schedule) -> Ints:
        """Return a feasible schedule's order."""
        times = timeline_of(schedule)
        modes = np.argsort(self._rows)[times.modes]
        # An operation of no length goes before a longer one that starts with it.
        turns = [times.constraints.turns] if times.constraints else []
        order = np.lexsort((*turns, times.durations > 0, times.starts))
        return self._begun_first(modes, order)

    def earlier_plan(self) -> Ints | None:
        """Return the order of the plan that is being replaced, if any, mended for the shop."""
        if not handover_of(self.shop):
            return None
        rows = repaired_order(self.shop)
        order, modes = modes_of(self.shop).operation[rows], np.empty_like(rows)
        modes[order] = np.argsort(self._rows)[rows]
        return self._begun_first(modes, order)

    def _begun_first(self, modes: Longs, order: Longs) -> Ints:
        if handover := handover_of(self.shop):
            order = np.concatenate((np.flatnonzero(handover.begun), order[~handover.begun[order]]))
        return modes[order].astype(np.int32)
