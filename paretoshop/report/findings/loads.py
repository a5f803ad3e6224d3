"""How loaded the machines are, and which of them are the bottlenecks."""

from typing import NamedTuple

import numpy as np

from jssp_instances.schedules.timeline import Steps
from paretoshop.report.tables import DatedTimeline
from paretoshop.report.wording import listed

#: A bottleneck is at least this busy, as a share of the busiest machine's load.
_NEARLY_AS_BUSY = 0.9
_MOST_BOTTLENECKS = 3


class Loads(NamedTuple):
    """By machine: its work, its changeovers, and how long jobs wait for it.

    `percent` is the share of its working time, until the last job ends, that the first two take.
    It is None for a machine without a limit.
    """

    work: Steps
    changeover: Steps
    queue: Steps
    percent: list[int | None]

    def bottlenecks(self) -> list[int]:
        """Return the busiest machine, and the next ones if they are nearly as busy."""
        busy = {machine: load for machine, load in enumerate(self.percent) if load}
        leaders = sorted(busy, key=lambda machine: -busy[machine])[:_MOST_BOTTLENECKS]
        return [at for at in leaders if busy[at] >= _NEARLY_AS_BUSY * busy[leaders[0]]]


def loads(timeline: DatedTimeline) -> Loads:
    """Add a schedule up machine by machine; a replan from the time of replanning."""
    count, real = timeline.shop.num_machines, timeline.constraints

    def by_machine(amounts: Steps) -> Steps:
        sums = np.zeros(count, amounts.dtype)
        np.add.at(sums, timeline.machines, amounts)
        return sums

    work = by_machine(timeline.work_left)
    changeover = by_machine(timeline.changeovers_left)
    available = timeline.working_times(timeline.completions.max()).tolist()
    unlimited = real.unlimited.tolist() if real else [False] * count
    percent = [
        None if is_unlimited else (200 * busy + time) // max(2 * time, 1)
        for busy, time, is_unlimited in zip(
            (work + changeover).tolist(), available, unlimited, strict=True
        )
    ]
    return Loads(work, changeover, by_machine(timeline.queueing), percent)


def name_bottlenecks(machines: tuple[str, ...], found: Loads) -> str:
    """Name the bottlenecks with their loads, in a sentence; none if nothing takes time."""
    names = [f"{machines[at]} ({found.percent[at]}% busy)" for at in found.bottlenecks()]
    opening = "The bottlenecks are" if len(names) > 1 else "The bottleneck is"
    return f"{opening} {listed(names)}." if names else ""
