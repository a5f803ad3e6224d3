"""What a search by reinsertion works in, and the settings that steer it."""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.resources import ResourceArrays
from jssp_variator.core.arrays import Floats, Ints, Longs, ShopArrays
from jssp_variator.core.loads import mean_duration
from jssp_variator.core.timing import Timetable, new_timetable
from jssp_variator.search.graph.holds import Holds, new_holds
from jssp_variator.search.graph.nodes import Graph, new_graph
from pisa_protocol.kernels import allocating_kernel, inline_kernel


class Style(NamedTuple):
    """How to search for one kind of target. Temperatures are in mean durations."""

    is_exact: bool  # whether each move is timed and may be undone, or made on its price alone
    hot: float  # the first temperature,
    cold: float  # and the last
    charge: float  # for a tick of added work or changeover
    thrift: float  # what such a tick counts when a move is timed
    own_share: float  # of the operation's own lateness in a price; the rest is the schedule's
    congestion: float  # what a tick costs besides, on a resource that is never idle
    off_path: float  # the chance that an operation with slack is taken out
    late_share: float  # how far the order may lean from the earliest starts to the latest
    restaffing: float  # the chance that a pass begins by choosing all workers anew
    is_for_pins: bool  # whether it only cuts the miss of the pins, and ends with that


class Workspace(NamedTuple):
    """Scratch space, for one row at a time."""

    style: Style
    unit: float  # the mean duration
    graph: Graph
    holds: Holds
    table: Timetable
    order: Ints
    deadlines: Longs  # by job
    values: Longs  # by objective, as are the next two
    seen: Floats  # the values as the search sees them
    scales: Floats  # the target's, but for its loads
    congestion: Floats  # by resource: what a tick of its time costs
    rooms: Longs  # by machine: the longest idle time that the operation which is out could use,
    looked: Longs  # and the step in which that was worked out


@allocating_kernel
def new_workspace(shop: ShopArrays, resources: ResourceArrays, dim: int, style: Style) -> Workspace:
    """Make room to search a whole shop."""
    return Workspace(
        style=style,
        unit=mean_duration(shop),
        graph=new_graph(shop, shop.num_operations),
        holds=new_holds(shop, resources),
        table=new_timetable(shop),
        order=np.empty(shop.num_operations, np.int32),
        deadlines=np.empty(len(shop.due), np.int64),
        values=np.empty(dim, np.int64),
        seen=np.empty(dim, np.float64),
        scales=np.empty(dim, np.float64),
        congestion=np.empty(len(resources.free), np.float64),
        rooms=np.empty(resources.nobody, np.int64),
        looked=np.empty(resources.nobody, np.int64),
    )


@inline_kernel
def forget(space: Workspace) -> None:
    """Get ready for another row."""
    for resource in range(len(space.congestion)):
        space.congestion[resource] = 0
    for machine in range(len(space.looked)):
        space.looked[machine] = -1
