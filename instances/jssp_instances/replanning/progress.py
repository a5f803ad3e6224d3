"""Decides which operations have begun, from the plan and from the progress that the shop states."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

from jssp_instances.errors import InputError, quoted
from jssp_instances.messages import Message, Option
from jssp_instances.model.shop import Shop, constraints_of, named_modes
from jssp_instances.model.wording import listed_operations
from jssp_instances.replanning.baseline import BaselineOperation
from jssp_instances.replanning.steps import steps_of

_OVERRULING = ("begun", "not begun", "all left")


class FloorProgress(NamedTuple):
    """What the work lists add to the steps' `progress`: which are finished, and the time left."""

    finished: set[int]
    left: dict[int, Fraction]


class Progress:
    """Which operations have begun, and which are running.

    Operations are numbered as in the new shop, and `baseline` has each one as it was planned.

    The shop's word overrules the plan for each operation with a `progress`, but for one that is
    merely "unfinished".

    Attributes
    ----------
    running
        The machine of each operation that the shop says is under way, and that can be.
    resumed
        Those of them whose duration counts from now, and not from their planned start.
    begun
        The running ones, those that the `floor` has finished, and those that the plan has begun
        unless the shop shows otherwise.
    """

    def __init__(
        self,
        shop: Shop,
        baseline: Sequence[BaselineOperation | None],
        floor: FloorProgress | None = None,
    ) -> None:
        self.shop, self.baseline = shop, baseline
        self.floor = floor or FloorProgress(set(), {})
        self.steps = steps_of(shop)
        self.keys = [(j, k) for j, job in enumerate(shop.jobs) for k in range(len(job.operations))]
        self._stated = {k for k, s in enumerate(self.steps) if s.progress in _OVERRULING}
        self._unlimited = {shop.machines[at] for at, own in shop.plant.machines if own.unlimited}
        self.running: dict[int, str] = {}
        self._holders: dict[str, int] = {}
        under_way = (k for k in self._stated if self.steps[k].progress != "not begun")
        for operation in sorted(under_way, key=self._urgency):
            self._start(operation)
        self.resumed = {k for k in self.running if not self._runs_as_planned(k)}
        self.begun: set[int] = set()
        self._behind: set[int] = set()
        real = constraints_of(shop)
        parts_first = real.job_order.tolist() if real else range(shop.num_jobs)
        for job in parts_first:
            self._follow(job)

    def name(self, operation: int) -> str:
        """Return what messages call an operation."""
        return listed_operations(self.shop, [operation])

    def modes(self, operation: int) -> dict[str, Fraction]:
        """Return an operation's duration by the name of each of its machines.

        On the plan's machine, it is that of the plan's worker.
        """
        step, planned = self.steps[operation], self.baseline[operation]
        return planned.modes_in(self.shop, step) if planned else named_modes(self.shop, step)

    def work_left(self, operation: int) -> Fraction:
        """Return how long one of the `resumed` operations still takes."""
        return self.floor.left.get(operation, self.modes(operation)[self.running[operation]])

    def is_limited(self, machine: str) -> bool:
        """Tell whether a machine does one thing at a time."""
        return machine not in self._unlimited

    def is_planned_begun(self, operation: int) -> bool:
        """Tell whether the plan has begun an operation."""
        return (planned := self.baseline[operation]) is not None and planned.has_begun

    def blocked(self) -> list[int]:
        """List the operations that the shop says are under way, but that cannot be."""
        said = (k for k, step in enumerate(self.steps) if step.progress == "begun")
        return [operation for operation in said if operation not in self.running]

    def _urgency(self, operation: int) -> tuple[bool, bool, bool, Fraction, int]:
        """Return the key by which operations under way take their machines.

        Begun work takes its machines first, and above all that with no choice of them.
        """
        step, planned = self.steps[operation], self.baseline[operation]
        start = planned.start if planned else Fraction(0)
        is_placed = self.is_planned_begun(operation) or operation in self.floor.left
        has_choice = bool(step.alternatives) and not is_placed
        return step.progress != "begun", has_choice, planned is None, start, operation

    def _runs_as_planned(self, operation: int) -> bool:
        """Tell whether the shop only confirms that an operation runs where the plan has it."""
        step, planned = self.steps[operation], self.baseline[operation]
        if planned is None or step.has_begun or step.progress != "begun":
            return False
        is_there = planned.is_running and planned.machine == self.running[operation]
        return is_there and operation not in self.floor.left

    def _start(self, operation: int) -> None:
        """Let a stated operation run, unless its job or machine is not ready for it."""
        earlier = set(range(operation - self.keys[operation][1], operation)) - self.floor.finished
        if any(each in self._stated or not self.is_planned_begun(each) for each in earlier):
            return
        planned = self.baseline[operation]
        modes = self.modes(operation)
        machines = [planned.machine] if planned and planned.machine in modes else []
        is_on_list = bool(machines) and operation in self.floor.left
        if self.steps[operation].progress == "begun" and not is_on_list:  # perhaps on another
            machines += modes
        for machine in machines:
            if machine not in self._holders:
                self.running[operation] = machine
                if self.is_limited(machine):
                    self._holders[machine] = operation
                return

    def _follow(self, job: int) -> None:
        route = range(*self.shop.ticks.first[job : job + 2].tolist())
        running = [operation for operation in route if operation in self.running]
        done = range(route[0], running[0] + 1) if running else [*takewhile(self._is_begun, route)]
        self.begun.update(done)
        held = [each for each in route[len(done) :] if self.is_planned_begun(each)]
        if running or held:
            self._behind.add(job)
        if not held or running:
            return
        first = route[len(done)]
        if first != held[0] and self._stated.isdisjoint(range(first, held[0] + 1)):
            raise InputError(
                f"{self.name(held[0])} has begun in the plan, but the shop puts {self.name(first)} "
                "before it; if that is rework, make it a job of its own"
            )

    def _is_begun(self, operation: int) -> bool:
        planned = self.baseline[operation]
        if operation in self.floor.finished:
            return True
        if planned is None or not planned.has_begun or operation in self._stated:
            return False
        if planned.was_finished:
            return True
        if not self._behind.isdisjoint(self.steps[operation].after):
            return False
        if (holder := self._holders.get(planned.machine)) is None:
            return True
        other = self.baseline[holder]
        is_queued = (
            other is not None and other.machine == planned.machine and other.place < planned.place
        )
        return planned.has_ended and not is_queued

    def refuse_lost_machines(self) -> None:
        """Raise InputError if an operation runs on a machine that it no longer has."""
        for operation in sorted(self.begun - self.running.keys() - self.floor.finished):
            planned = self.baseline[operation]
            if planned and not planned.has_ended and planned.machine not in self.modes(operation):
                is_gone = planned.machine not in self.shop.machines
                cause = (
                    f"{self.name(operation)} is running on the machine {quoted(planned.machine)}, "
                    f"which {'the shop' if is_gone else 'it'} no longer has"
                )
                raise InputError(
                    Message(
                        f"{cause}; keep the machine and give ",
                        Option("down"),
                        ", or state the hours that are left on another",
                    )
                )
