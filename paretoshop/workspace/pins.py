"""Carries the board's pins from a plan into the next search.

A plan's shop has a pin's start. Its machine and worker are the schedule's, and only the shop that
is searched has no others, so that the operation can be moved again.
"""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from jssp_instances.errors import InputError
from jssp_instances.model.jobs import Operation
from jssp_instances.model.resources import Pair
from jssp_instances.model.shop import Shop, pairs_of
from jssp_instances.model.wording import listed_operations
from jssp_instances.replanning.matching import matches
from jssp_instances.replanning.steps import steps_of, with_steps
from jssp_instances.replanning.time_conversion import converted_time
from jssp_instances.replanning.workers import worker_name
from jssp_instances.schedules.schedule import Schedule, timeline_of
from paretoshop.workspace.moves import has_begun, start_of
from paretoshop.workspace.state import Pin
from paretoshop.workspace.times import time_field


class CarriedPins:
    """The pins of a plan that still bind at the time `now`, in the shop as it is now."""

    def __init__(self, plan: Schedule, pins: Mapping[int, Pin], shop: Shop, now: Fraction) -> None:
        self._plan, self._shop = plan, shop
        self._in_plan = {
            new: old
            for new, old in enumerate(matches(plan.shop, shop))
            if old is not None and old in pins
            if pins[old].kind == "lifted" or not has_begun(plan, old, now)
        }
        #: By the number of the shop's operation.
        self.pins = {new: pins[old] for new, old in self._in_plan.items()}

    def with_starts(self) -> Shop:
        """Return the shop with the pinned starts, and without those that were lifted."""
        if not self.pins:
            return self._shop
        steps = steps_of(self._shop)
        for operation, pin in self.pins.items():
            if pin.kind != "lifted":
                steps[operation] = replace(steps[operation], fixed_start=self._start(operation))
            elif pin == lifting(self._shop, steps[operation]):
                steps[operation] = replace(steps[operation], fixed_start=None)
        return with_steps(self._shop, steps)

    def with_places(self, replanned: Shop) -> Shop:
        """Take the other machines and workers from the pinned operations of the replanned shop."""
        assert replanned.replanning
        steps, states = steps_of(replanned), replanned.replanning.operations
        for operation, pin in self.pins.items():
            if pin.kind != "lifted" and not states[operation].has_begun:
                pairs = self._pairs(replanned, operation, steps[operation], pin)
                steps[operation] = _limited_to(steps[operation], pairs, replanned)
        return with_steps(replanned, steps) if self.pins else replanned

    def _start(self, operation: int) -> Fraction:
        old, new, planned = (
            self._plan.shop,
            self._shop,
            start_of(self._plan, self._in_plan[operation]),
        )
        start = converted_time(planned, old.calendar, new.calendar)
        if time_field(start, new, end=False) != time_field(planned, old, end=False) or start < 0:
            name = listed_operations(new, [operation])
            raise InputError(f"{name} is pinned at a time when no machine works now; unpin it")
        return start

    def _pairs(self, shop: Shop, operation: int, step: Operation, pin: Pin) -> list[Pair]:
        old, times, planned = self._plan.shop, timeline_of(self._plan), self._in_plan[operation]
        machine = old.machines[times.machines[planned]]
        worker = (*old.workers, None)[times.workers[planned]]
        pairs = [
            pair
            for pair in pairs_of(shop, step)
            if shop.machines[pair.machine] == machine
            if pin.kind == "machine" or worker_name(shop, pair) == worker
        ]
        if not pairs:
            name = listed_operations(shop, [operation])
            raise InputError(f"{name} is pinned to a {pin.kind} that cannot do it now; unpin it")
        return pairs


def lifting(shop: Shop, step: Operation) -> Pin | None:
    """Return what lifts the fixed start that the files give an operation, if they do."""
    if step.fixed_start is None:
        return None
    return Pin("lifted", time_field(step.fixed_start, shop, end=False))


def _limited_to(step: Operation, pairs: list[Pair], shop: Shop) -> Operation:
    shortest = min(pair.duration for pair in pairs)
    step = replace(step, machine=pairs[0].machine, duration=shortest, alternatives=())
    return replace(step, workers=None, pairs=tuple(pairs)) if shop.workers else step
