"""When operations hold their workers and their tools, and who had each before.

Both are taken as the changeover begins. A worker is free when the attended part ends, and a tool
when the operation does.
"""

from functools import cached_property
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.model.resources import NONE
from jssp_instances.schedules.timeline import Steps, Timeline

Indices = NDArray[np.int64]


class Turns(NamedTuple):
    """How operations take turns with workers, or with tools. The arrays are by operation.

    Attributes
    ----------
    copies
        Which copy it holds, from 0; `NONE` if it needs none. A worker is one copy.
    before
        The operation that had that copy last, or -1. If too few are free, it is the one that lets
        go first, though too late.
    ends
        When it lets go.
    free
        Since when a copy has been there for it: 0 as long as one has never been taken.
    """

    copies: Indices
    before: Indices
    ends: Steps
    free: Steps


class Holds:
    """The workers and tools of one timeline."""

    def __init__(self, times: Timeline) -> None:
        self._times = times

    @cached_property
    def begins(self) -> Steps:
        """When each operation takes its worker and tool. In a replan, for what is left to do."""
        times, left = self._times, self._times.changeovers_left
        return np.where(left > 0, times.from_shared(times.shared_starts - left), times.starts)

    @cached_property
    def workers(self) -> Turns:
        """The turns with the workers."""
        times = self._times
        return self._turns(times.workers, [1] * len(times.shop.workers), times.attended_ends)

    @cached_property
    def tools(self) -> Turns:
        """The turns with the tools."""
        times = self._times
        counts = [tool.copies for tool in times.shop.resources.tools]
        return self._turns(times.tools, counts, times.ends)

    def _turns(self, needed: Indices, counts: list[int], ends: Steps) -> Turns:
        """Hand out the copies in order of time. A further one is taken only while all are held."""
        copies, before = np.full(len(needed), NONE), np.full(len(needed), -1)
        free = np.zeros_like(ends)
        times = self._times
        turns = [times.constraints.turns] if times.constraints else []
        order = np.lexsort((*turns, times.durations > 0, ends, self.begins, ~times.begun))
        begins, lets_go = self.begins.tolist(), ends.tolist()
        holders: list[list[tuple[int, int]]] = [[] for _ in counts]  # heaps, by when each ends
        for operation in order[needed[order] != NONE].tolist():
            held, count = holders[needed[operation]], counts[needed[operation]]
            copies[operation] = len(held)
            if len(held) == count:
                free[operation] = held[0][0]
            if held and (held[0][0] <= begins[operation] or len(held) == count):
                end, last = heappop(held)
                copies[operation], before[operation] = copies[last], last
                if end > lets_go[operation]:  # in conflict, and the other holds on
                    heappush(held, (end, last))
                    continue
            heappush(held, (lets_go[operation], operation))
        return Turns(copies, before, ends, free)
