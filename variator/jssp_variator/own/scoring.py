"""Scoring many orders in one call, by built-in objectives and a user's own alike."""

import threading
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from jssp_instances.model.resources import NONE
from jssp_instances.schedules.schedule import Schedule
from jssp_variator.core.arrays import Floats, Ints, Longs, ShopArrays
from jssp_variator.core.modes import modes_in, operation_of
from jssp_variator.core.objectives import objective_codes, score_order
from jssp_variator.core.pins import are_missed
from jssp_variator.core.schedules import Converter
from jssp_variator.core.sorting import copy_into
from jssp_variator.core.timing import clear, finish_of, new_timetable, place, time_order
from jssp_variator.core.units import own_ticks
from jssp_variator.own.batch import Batch
from jssp_variator.own.objectives import own_values
from jssp_variator.own.parts import Objective
from pisa_protocol.kernels import allocating_kernel, wide


class Scorer:
    """Scores by the objectives with these `names`, of which some may be the user's `own`.

    A user's functions are called under `lock`, so that they need not be safe for threads.
    """

    def __init__(
        self, converter: Converter, names: Sequence[str], own: Sequence[Objective]
    ) -> None:
        self.lock = threading.Lock()
        self._converter, self._objectives = converter, objective_codes(names)
        self._own = {names.index(objective.name): objective for objective in own}

    def values(self, orders: Ints) -> Longs:
        """Return each order's values, in ticks. A user may keep a batch, so `orders` must stay."""
        values, completions = _score_orders(self._converter.arrays, self._objectives, orders)
        rows: Longs | slice = slice(None)
        if self._own and (is_missed := are_missed(values)).any():  # and so scored already
            rows = np.flatnonzero(~is_missed)
            orders, completions = orders[rows], completions[rows]
        for axis, objective in self._own.items() if len(orders) else ():
            # A batch of its own, in case the function writes to the arrays.
            batch = _BatchOfOrders(self._converter, orders, completions)
            with self.lock:
                values[rows, axis] = own_ticks(own_values(objective, batch))
        return values


class _BatchOfOrders(Batch):
    def __init__(self, converter: Converter, orders: Ints, completions: Longs) -> None:
        self.shop = converter.shop
        self._converter, self._orders, self._completions = converter, orders, completions

    def __len__(self) -> int:
        return len(self._orders)

    def schedule(self, row: int) -> Schedule:
        return self._converter.schedule(self._orders[row])

    def _times(self, name: str) -> Floats:
        ticks = self._completions if name == "completions" else self._operations[name]
        tick = self.shop.ticks.tick
        times: Floats = np.multiply(ticks, float(tick.numerator))
        return times if tick.denominator == 1 else times / float(tick.denominator)

    def _machines(self) -> Longs:
        if not self.shop.is_flexible:
            return np.tile(self.shop.ticks.machine, (len(self), 1))
        return self._converter.machines[modes_in(self._converter.arrays, self._orders)]

    def _workers(self) -> Longs:
        if not self.shop.resources:
            return np.full((len(self), self.shop.num_operations), NONE)
        return self._converter.workers[modes_in(self._converter.arrays, self._orders)]

    @cached_property
    def _operations(self) -> dict[str, Longs]:
        starts, ends = _time_operations(self._converter.arrays, self._orders)
        if handover := self._converter.handover:
            starts = np.where(handover.begun, handover.starts, starts)
            ends = np.where(handover.begun, handover.ends, ends)
        return {"starts": starts, "ends": ends}


@allocating_kernel
def _score_orders(shop: ShopArrays, objectives: Longs, orders: Ints) -> tuple[Longs, Longs]:
    """Return each order's values of the built-in objectives, and its jobs' completions."""
    table = new_timetable(shop)
    values = np.empty((len(orders), len(objectives)), np.int64)
    completions = np.empty((len(orders), len(shop.due)), np.int64)
    for row in range(len(orders)):
        time_order(shop, orders[row], table)
        score_order(shop, objectives, orders[row], table, values[row])
        copy_into(completions[row], table.job_ends)
    return values, completions


@allocating_kernel
def _time_operations(shop: ShopArrays, orders: Ints) -> tuple[Longs, Longs]:
    """Return each order's starts and ends, by operation."""
    table = new_timetable(shop)
    starts, ends = np.empty(orders.shape, np.int64), np.empty(orders.shape, np.int64)
    for row in range(len(orders)):
        clear(shop, table)
        for position in range(orders.shape[1]):
            mode = wide(orders[row, position])
            place(shop, table, mode)
            operation = operation_of(shop.alternatives, mode)
            starts[row, operation] = table.starts[mode]
            ends[row, operation] = finish_of(shop, shop.resources, mode, table.starts[mode])
    return starts, ends
