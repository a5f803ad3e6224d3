"""The chain of operations that sets a schedule's end."""

import numpy as np

from paretoshop.report.tables import DatedTimeline


def critical_path(timeline: DatedTimeline) -> list[int]:
    """Return the operation that is complete last, the one that held it up, and so on."""
    first = timeline.shop.ticks.first
    arrivals = timeline.arrivals
    ahead = timeline.predecessors
    earlier = np.arange(len(ahead)) - 1
    earlier[first[:-1]] = -1
    earlier = np.where(arrivals.for_parts > 0, first[arrivals.parts + 1] - 1, earlier)
    by_job = np.where(timeline.own_starts == timeline.own_times(arrivals.times), earlier, -1)
    is_queued = (ahead >= 0) & (timeline.ends[ahead] == timeline.machines_free)
    causes = np.where(
        is_queued & (timeline.own_starts == timeline.own_machines_ready), ahead, by_job
    )
    is_past = timeline.from_now(timeline.readies) > timeline.readies
    causes[timeline.begun | is_past[causes]] = -1
    path: dict[int, None] = {}
    operation = int(first[timeline.completions.argmax() + 1] - 1)
    while operation >= 0 and operation not in path:
        path[operation] = None
        operation = causes.item(operation)
    return list(path)
