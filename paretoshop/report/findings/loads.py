"""How loaded the machines, workers and tools are, and which of them are the bottlenecks.

A replan's loads count from the time of replanning.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.model.resources import NONE
from jssp_instances.schedules.timeline import Steps
from paretoshop.report.findings.queues import queues
from paretoshop.report.tables import DatedTimeline
from paretoshop.report.wording import listed

#: A bottleneck is at least this busy, as a share of the busiest one's load.
_NEARLY_AS_BUSY = 0.9
_MOST_BOTTLENECKS = 3

Kind = Literal["machine", "worker", "tool"]


class Loads(NamedTuple):
    """By machine, worker or tool: its work and its changeovers.

    `percent` is the share of its `available` time, until the last job ends, that those two
    take. It is None for a machine without a limit.
    """

    names: Sequence[str]
    work: Steps
    changeover: Steps
    available: Steps
    percent: list[int | None]


def loads(timeline: DatedTimeline) -> dict[Kind, Loads]:
    """Add a schedule up by machine and, if the shop has them, by worker and by tool."""
    shop = timeline.shop
    machine_times, worker_times = timeline.working_times(timeline.completions.max())
    changeovers = timeline.changeovers_left

    def added_up(
        names: Sequence[str], used: NDArray[np.int64], work: Steps, available: Steps
    ) -> Loads:
        work, changeover = (_sums(used, each, len(names)) for each in (work, changeovers))
        percent = list(map(_percent, (work + changeover).tolist(), available.tolist()))
        return Loads(names, work, changeover, available, percent)

    work = timeline.work_left
    machines = added_up(shop.machines, timeline.machines, work, machine_times)
    if timeline.constraints:
        for machine in np.flatnonzero(timeline.constraints.unlimited).tolist():
            machines.percent[machine] = None
    found: dict[Kind, Loads] = {"machine": machines}
    if shop.workers:
        found["worker"] = added_up(
            shop.workers, timeline.workers, timeline.attended_left, worker_times
        )
    if tools := [tool.name for tool in shop.resources.tools]:
        tool_times = _tool_times(timeline, machine_times)
        found["tool"] = added_up(tools, timeline.tools, work, tool_times)
    return found


def queue_times(timeline: DatedTimeline) -> dict[Kind, Steps]:
    """Return how long jobs wait for each machine, worker and tool."""
    shop, queued = timeline.shop, queues(timeline)
    return {
        "machine": _sums(timeline.machines, queued.for_machines, shop.num_machines),
        "worker": _sums(timeline.workers, queued.for_workers, len(shop.workers)),
        "tool": _sums(timeline.tools, queued.for_tools, len(shop.resources.tools)),
    }


def bottlenecks(found: dict[Kind, Loads]) -> list[tuple[Kind, int]]:
    """Return the busiest machine, worker or tool, and the next ones if they are nearly as busy."""
    busy = {
        (kind, index): load
        for kind, own in found.items()
        for index, load in enumerate(own.percent)
        if load
    }
    leaders = sorted(busy, key=lambda each: -busy[each])[:_MOST_BOTTLENECKS]
    return [each for each in leaders if busy[each] >= _NEARLY_AS_BUSY * busy[leaders[0]]]


def name_bottlenecks(found: dict[Kind, Loads]) -> str:
    """Name the bottlenecks with their loads, in a sentence; none if nothing takes time."""

    def named(kind: Kind, index: int) -> str:
        text = f"{found[kind].names[index]} ({found[kind].percent[index]}% busy)"
        return text if kind == "machine" else f"the {kind} {text}"

    names = [named(*each) for each in bottlenecks(found)]
    opening = "The bottlenecks are" if len(names) > 1 else "The bottleneck is"
    return f"{opening} {listed(names)}." if names else ""


def _sums(used: NDArray[np.int64], amounts: Steps, count: int) -> Steps:
    sums = np.zeros(count + 1, amounts.dtype)  # The last is for `NONE`.
    np.add.at(sums, used, amounts)
    return sums[:NONE]


def _percent(busy: int, available: int) -> int | None:
    return min((200 * busy + available) // max(2 * available, 1), 100)


def _tool_times(timeline: DatedTimeline, machine_times: Steps) -> Steps:
    """Give each copy of a tool the working time of the longest-working machine that uses it."""
    copies = np.array([tool.copies for tool in timeline.shop.resources.tools], object)
    longest = np.zeros(len(copies) + 1, machine_times.dtype)
    np.maximum.at(longest, timeline.tools, machine_times[timeline.machines])
    return np.asarray(longest[:NONE] * copies)
