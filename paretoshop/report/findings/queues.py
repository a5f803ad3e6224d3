"""What each operation waits for, from when its job is ready for it until it starts.

It is the machine until that could have started it, and whenever that does not work. Then it is the
worker, until they could have too and whenever they are away, and last the tool. Time that is left
over, in a schedule with needless gaps, is the machine's.
"""

from typing import NamedTuple

import numpy as np

from jssp_instances.schedules.timeline import Steps
from paretoshop.report.tables import DatedTimeline


class Queues(NamedTuple):
    """By operation: three parts that add up to its `queueing`. `away` is part of the second."""

    for_machines: Steps
    for_workers: Steps
    for_tools: Steps
    away: Steps


def queues(timeline: DatedTimeline) -> Queues:
    """Share each operation's `queueing` out."""
    if timeline.needs is None:
        none = np.zeros_like(timeline.queueing)
        return Queues(timeline.queueing, none, none, none)
    starts, holds = timeline.from_now(timeline.starts), timeline.holds
    machine_ready = np.minimum(_machines_ready(timeline), starts)
    # These four are on the shared clocks.
    first, last = timeline.shared_times(machine_ready), timeline.shared_times(starts)
    both_free = np.maximum(timeline.machines_free, holds.workers.free)
    worker_ready = np.clip(timeline.starts_once_free(both_free), first, last)
    tool_ready = np.clip(timeline.starts_once_free(holds.tools.free), worker_ready, last)

    all_ready = np.minimum(timeline.from_shared(tool_ready), starts)
    idle = timeline.own_times(all_ready) - timeline.own_times(machine_ready)
    for_tools = tool_ready - worker_ready
    return Queues(timeline.queueing - idle, idle - for_tools, for_tools, idle - tool_ready + first)


def _machines_ready(timeline: DatedTimeline) -> Steps:
    """Return when each operation could start if it needed only its machine."""
    changed_over = timeline.own_times(timeline.machines_free) + timeline.changeovers_left
    return np.maximum(timeline.arrivals.times, timeline.shop_times(changed_over))
