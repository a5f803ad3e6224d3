"""The chain of operations that sets a schedule's end."""

import numpy as np

from paretoshop.report.tables import Timetable


def critical_path(table: Timetable) -> list[int]:
    """Return the operation that is complete last, the one that held it up, and so on."""
    first, arrivals, ahead = table.shop.ticks.first, table.arrivals, table.predecessors
    earlier = np.arange(len(ahead)) - 1
    earlier[first[:-1]] = -1
    earlier = np.where(arrivals.for_parts > 0, first[arrivals.parts + 1] - 1, earlier)
    by_job = np.where(table.own_starts == table.own_times(arrivals.times), earlier, -1)
    is_queued = (ahead >= 0) & (table.ends[ahead] == table.machines_free)
    causes = np.where(is_queued & (table.own_starts == table.own_machines_ready), ahead, by_job)
    is_past = table.from_now(table.readies) > table.readies
    causes[table.begun | is_past[causes]] = -1
    path: dict[int, None] = {}
    operation = int(first[table.completions.argmax() + 1] - 1)
    while operation >= 0 and operation not in path:
        path[operation] = None
        operation = causes.item(operation)
    return list(path)
