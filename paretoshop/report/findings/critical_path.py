"""The chain of operations that sets a schedule's end."""

import numpy as np
from numpy.typing import NDArray

from jssp_instances.schedules.timeline import Steps
from paretoshop.report.tables import DatedTimeline


def critical_path(timeline: DatedTimeline) -> list[int]:
    """Return the operation that is complete last, the one that held it up, and so on.

    If several held one up, that on its machine counts, then its job's, its worker's and its tool's.
    """
    first, holds = timeline.shop.ticks.first, timeline.holds
    candidates = [_on_machine(timeline), _in_job(timeline)]
    if timeline.needs:
        for turns in holds.workers, holds.tools:
            candidates.append(_if_waited_for(timeline, turns.before, turns.ends[turns.before]))
    causes = np.select([each >= 0 for each in candidates], candidates, -1)
    is_past = timeline.from_now(timeline.readies) > timeline.readies
    causes[timeline.begun | is_past[causes]] = -1
    path: dict[int, None] = {}
    operation = int(first[timeline.completions.argmax() + 1] - 1)
    while operation >= 0 and operation not in path:
        path[operation] = None
        operation = causes.item(operation)
    return list(path)


def _on_machine(timeline: DatedTimeline) -> NDArray[np.intp]:
    ahead, free = timeline.predecessors, timeline.machines_free
    return _if_waited_for(timeline, np.where(timeline.ends[ahead] == free, ahead, -1), free)


def _in_job(timeline: DatedTimeline) -> NDArray[np.intp]:
    """Return each operation's previous step or last part, if it starts as soon as that allows."""
    first, arrivals = timeline.shop.ticks.first, timeline.arrivals
    earlier = np.arange(len(timeline.starts)) - 1
    earlier[first[:-1]] = -1
    earlier = np.where(arrivals.for_parts > 0, first[arrivals.parts + 1] - 1, earlier)
    ready = timeline.shared_times(arrivals.times - arrivals.for_earliest_starts)
    return np.where(timeline.shared_starts == ready, earlier, -1)


def _if_waited_for(
    timeline: DatedTimeline, before: NDArray[np.intp], free: Steps
) -> NDArray[np.intp]:
    """Keep those operations `before` whose successors begin as soon as something is `free`."""
    return np.where(timeline.shared_starts == timeline.starts_once_free(free), before, -1)
