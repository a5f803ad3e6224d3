"""What each operation waits for, from when its job is ready for it until it starts.

A wait is the machine's while that is busy or does not work. While it stands idle:

- Until the operation is next in its list, the wait is the worker's if they are busy or away, and
  else the tool's if every copy is held.
- From when the machine could have started it, the wait is the worker's until they could have too
  and whenever they are away, and then the tool's.

Whatever is left is the machine's.
"""

from collections import defaultdict
from functools import cache, lru_cache
from operator import add
from typing import NamedTuple

import numpy as np

from jssp_instances.model.constraints import Constraints
from jssp_instances.model.resources import NONE
from jssp_instances.schedules.timeline import Steps
from jssp_instances.times.clocks import merged
from paretoshop.report.tables import DatedTimeline


class Queues(NamedTuple):
    """By operation: three parts that add up to its `queueing`. `away` is part of the second."""

    for_machines: Steps
    for_workers: Steps
    for_tools: Steps
    away: Steps


class _Shares(NamedTuple):
    for_workers: Steps
    for_tools: Steps
    away: Steps


@lru_cache(maxsize=1)  # The loads and the delays of a schedule ask one after the other.
def queues(timeline: DatedTimeline) -> Queues:
    """Share each operation's `queueing` out."""
    if not (timeline.needs and (real := timeline.constraints)):
        none = np.zeros_like(timeline.queueing)
        return Queues(timeline.queueing, none, none, none)
    shares = _Shares(*map(add, _behind_others(timeline, real), _as_the_next(timeline)))
    return Queues(timeline.queueing - shares.for_workers - shares.for_tools, *shares)


def _behind_others(timeline: DatedTimeline, real: Constraints) -> _Shares:
    """Share out the idle time of each machine while other operations are ahead in its list."""
    begins = timeline.arrivals.times
    ends = np.minimum(timeline.machines_free, timeline.from_now(timeline.starts))
    queued: dict[tuple[int, int, int], list[int]] = defaultdict(list)
    needs = np.column_stack((timeline.machines, timeline.workers, timeline.tools)).tolist()
    for operation in np.flatnonzero(begins < ends).tolist():
        queued[tuple(needs[operation])].append(operation)

    taken, windows = _Taken(timeline, real), np.column_stack((begins, ends))
    shares = _Shares(*(np.zeros_like(begins) for _ in _Shares._fields))
    for (machine, worker, tool), operations in queued.items():
        own, causes = windows[operations], [taken.machine(machine)]
        so_far = covered(own, causes[0])
        if worker != NONE:
            if len(away := taken.away(worker)):
                shares.away[operations] = covered(own, _union(*causes, away)) - so_far
            causes.append(taken.worker(worker))
            shares.for_workers[operations] = covered(own, _union(*causes)) - so_far
        if tool != NONE and len(held := taken.tool(tool)):
            so_far += shares.for_workers[operations]
            shares.for_tools[operations] = covered(own, _union(*causes, held)) - so_far
    return shares


def _as_the_next(timeline: DatedTimeline) -> _Shares:
    """Share out the time from when each operation could start if it needed only its machine."""
    starts, holds = timeline.from_now(timeline.starts), timeline.holds
    changed_over = timeline.own_times(timeline.machines_free) + timeline.changeovers_left
    machine_ready = np.clip(timeline.shop_times(changed_over), timeline.arrivals.times, starts)
    # These are on the shared clocks.
    first, last = timeline.shared_times(machine_ready), timeline.shared_times(starts)
    both_free = np.maximum(timeline.machines_free, holds.workers.free)
    worker_ready = np.clip(timeline.starts_once_free(both_free), first, last)
    tool_ready = np.clip(timeline.starts_once_free(holds.tools.free), worker_ready, last)

    all_ready = np.minimum(timeline.from_shared(tool_ready), starts)
    idle = timeline.own_times(all_ready) - timeline.own_times(machine_ready)
    for_tools = tool_ready - worker_ready
    return _Shares(idle - for_tools, for_tools, idle - (tool_ready - first))


class _Taken:
    """When a machine, a worker or a tool is not to be had, as rows of begin and end."""

    def __init__(self, timeline: DatedTimeline, real: Constraints) -> None:
        self._timeline, self._real, self._until = timeline, real, int(timeline.ends.max())
        self._stays = np.column_stack((timeline.holds.begins, timeline.ends))
        self._duties = np.column_stack((timeline.holds.begins, timeline.attended_ends))
        self.machine, self.away = cache(self._machine), cache(self._away)
        self.worker, self.tool = cache(self._worker), cache(self._tool)

    def _machine(self, machine: int) -> Steps:
        pauses = self._timeline.pauses_of(self._real.clock_of[machine], self._until)
        return _union(self._stays[self._timeline.machines == machine], pauses)

    def _away(self, worker: int) -> Steps:
        return self._timeline.pauses_of(self._real.worker_clocks[worker], self._until)

    def _worker(self, worker: int) -> Steps:
        return _union(self._duties[self._timeline.workers == worker], self.away(worker))

    def _tool(self, tool: int) -> Steps:
        """All n copies are held from a begin until the end that is n - 1 places earlier."""
        begins, ends = np.sort(self._stays[self._timeline.tools == tool], axis=0).T
        filling = begins[self._timeline.shop.resources.tools[tool].copies - 1 :]
        return merged(np.column_stack((filling, ends[: len(filling)])))


def _union(*stretches: Steps) -> Steps:
    return merged(np.concatenate(stretches))


def covered(windows: Steps, stretches: Steps) -> Steps:
    """Return how much of each window lies in some stretches, which are in order and apart."""
    if not len(stretches):
        return np.zeros_like(windows[:, 0])
    begins, ends = stretches.T
    lengths = ends - begins
    last = np.maximum(np.searchsorted(begins, windows) - 1, 0)
    until = lengths.cumsum()[last] - np.minimum(np.maximum(ends[last] - windows, 0), lengths[last])
    return np.asarray(until[:, 1] - until[:, 0])
