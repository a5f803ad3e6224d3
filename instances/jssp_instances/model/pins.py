"""Pins, in ticks: the starts that are fixed, by when jobs must end, and what a replan freezes."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from jssp_instances.limits import MAX_TICKS
from jssp_instances.model.handover import Flags
from jssp_instances.model.needs import Needs
from jssp_instances.model.replanning import Freeze
from jssp_instances.model.resources import NONE
from jssp_instances.model.ticks import Modes
from jssp_instances.times.clocks import Longs
from jssp_instances.times.numbers import in_steps

#: The time of a pin that is not set, and the turn of an operation that is not frozen.
UNPINNED = MAX_TICKS


class Pins(NamedTuple):
    """The pins that bind. Those of begun work, and of a job that has no other left, do not.

    Attributes
    ----------
    fixed_starts
        By operation.
    finish_by, wall_finish_by
        By job: on the shop's clock and, where a wait may end the job after hours, on the wall's.
    """

    fixed_starts: Longs
    finish_by: Longs
    wall_finish_by: Longs

    @property
    def are_fixed(self) -> Flags:
        """Which operations have a fixed start."""
        return np.asarray(self.fixed_starts != UNPINNED)

    @property
    def must_finish(self) -> Flags:
        """Which jobs have a `finish_by`."""
        return np.asarray(self.finish_by != UNPINNED)

    def without_begun(self, begun: Flags, first: Sequence[int]) -> "Pins":
        """Lift the pins that nothing can change any more."""
        is_over = begun[np.array(first[1:]) - 1]
        by_job = (np.where(is_over, UNPINNED, times) for times in self[1:])
        return Pins(np.where(begun, UNPINNED, self.fixed_starts), *by_job)


class Frozen(NamedTuple):
    """By operation: its turn among the frozen work, and the machine and worker that it keeps."""

    turns: Longs
    machines: Longs
    workers: Longs

    @property
    def are_frozen(self) -> Flags:
        """Which operations are frozen."""
        return np.asarray(self.turns != UNPINNED)

    @property
    def in_turn(self) -> Longs:
        """The frozen operations, each after all that it waits for."""
        return np.argsort(self.turns, kind="stable")[: self.are_frozen.sum()]

    def allows(self, modes: Modes, needs: Needs | None) -> Flags:
        """Tell which of a shop's modes may be chosen."""
        is_kept = modes.machine == self.machines[modes.operation]
        if needs:
            is_kept &= needs.workers == self.workers[modes.operation]
        return np.asarray(is_kept | ~self.are_frozen[modes.operation])


def pin_ticks(times: Sequence[Fraction | None], tick: Fraction) -> Longs:
    """Return the times of some pins in ticks."""
    ticks = np.full(len(times), UNPINNED)
    pinned = {index: time for index, time in enumerate(times) if time is not None}
    ticks[list(pinned)] = in_steps(pinned.values(), tick)
    return ticks


def frozen_by(freeze: Freeze, size: int, machines: Sequence[str], workers: Sequence[str]) -> Frozen:
    """Lay a freeze out for a shop of so many operations, with these machines and workers."""
    frozen = Frozen(np.full(size, UNPINNED), np.full(size, NONE), np.full(size, NONE))
    for turn, (operation, machine, worker) in enumerate(freeze.work):
        frozen.turns[operation], frozen.machines[operation] = turn, machines.index(machine)
        frozen.workers[operation] = NONE if worker is None else workers.index(worker)
    return frozen
