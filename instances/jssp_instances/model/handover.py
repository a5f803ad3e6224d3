"""Where a replanned shop stands, in ticks, and which operations a new schedule moves."""

from bisect import bisect_left
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.times.clocks import Longs
from jssp_instances.times.numbers import in_steps

Flags = NDArray[np.bool_]


class Handover(NamedTuple):
    """What the earlier plan leaves to the new one. Times are on the shop's clock.

    A begun operation has one mode, follows only begun ones, and is bound by no rule any more.

    Attributes
    ----------
    at
        The time of replanning.
    begun
        By operation.
    starts, ends, readies, changeovers
        By operation, if it has begun: those two, when its wait is over, and its changeover's time.
    earliest
        By operation: no earlier than `at`.
    machines, ranks
        By operation: its machine and its place there in the earlier plan. The rank is -1 if it is
        new or has begun, and the machine if it is new or the machine is gone.
    free
        By machine: `at`, or the end of a running operation.
    changing_for, changed
        By machine: the operation whose changeover is under way, or -1, and how much of it is done.
    """

    at: int
    begun: Flags
    starts: Longs
    ends: Longs
    readies: Longs
    changeovers: Longs
    earliest: Longs
    machines: Longs
    ranks: Longs
    free: Longs
    changing_for: Longs
    changed: Longs

    def moved(self, machines: Longs, order: NDArray[np.intp], unlimited: Flags) -> Flags:
        """Tell which operations have moved, given their machines and their `work_order`.

        A machine without a limit has no list, so only leaving it counts.
        """
        listed = order[(self.ranks[order] >= 0) & (machines[order] == self.machines[order])]
        moved = (self.ranks >= 0) & ~((machines == self.machines) & unlimited[machines])
        for own in np.split(listed, np.flatnonzero(np.diff(machines[listed])) + 1):
            moved[own[_longest_rising(self.ranks[own].tolist())]] = False
        return np.asarray(moved)


class StaffHandover(NamedTuple):
    """What the earlier plan leaves to the workers, by operation.

    Attributes
    ----------
    workers
        Who does it in the earlier plan; -1 if nobody, or somebody who is gone.
    attended_ends
        If it has begun, when its worker is free again.
    """

    workers: Longs
    attended_ends: Longs


def tick_array(times: Iterable[Fraction | None], tick: Fraction, default: int = 0) -> Longs:
    """Return times in ticks, with `default` for each that is None."""
    filled = (default * tick if time is None else time for time in times)
    return np.array(in_steps(filled, tick), np.int64)


def _longest_rising(values: list[int]) -> list[int]:
    """Return the places of a longest rising subsequence, by patience sorting."""
    tails: list[int] = []
    before = []
    for place, value in enumerate(values):
        length = bisect_left(tails, value, key=values.__getitem__)
        before.append(tails[length - 1] if length else -1)
        tails[length : length + 1] = [place]
    places = tails[-1:]
    while places and before[places[-1]] >= 0:
        places.append(before[places[-1]])
    return places
