"""What a tick costs on a machine or a worker that has hardly any to spare.

Left to itself, the search gives each operation its quickest mode. Where one resource's load decides
the makespan, some work must go to slower ones. So a resource's price follows its load, slowly, as a
Lagrange multiplier would.
"""

from jssp_variator.core.arrays import ShopArrays
from jssp_variator.search.reinsertion.targets import last_end
from jssp_variator.search.reinsertion.workspace import Workspace
from pisa_protocol.kernels import inline_kernel, kernel

#: The price goes with this power of the share of the plan for which a resource is busy.
STEEPNESS = 8
#: About how many passes a price is averaged over.
MEMORY = 50


@kernel
def update_congestion(shop: ShopArrays, space: Workspace) -> None:
    """Move the prices towards those of the schedule just measured."""
    graph, resources, loads = space.graph, space.holds.resources, space.table.held
    for resource in range(len(loads)):
        loads[resource] = 0
    for mode in graph.mode:
        loads[shop.machine[mode]] += shop.duration[mode]
        loads[resources.modes[mode].worker] += resources.modes[mode].attended
    loads[resources.nobody], length = 0, last_end(space.table.job_ends)
    for resource, load in enumerate(loads):
        price = space.style.congestion * (load / length) ** STEEPNESS
        space.congestion[resource] += (price - space.congestion[resource]) / MEMORY


@inline_kernel
def congestion_of(shop: ShopArrays, space: Workspace, mode: int) -> float:
    """Return what a mode's time on its machine and with its worker costs."""
    need, prices = space.holds.resources.modes[mode], space.congestion
    return float(
        prices[shop.machine[mode]] * shop.duration[mode] + prices[need.worker] * need.attended
    )
