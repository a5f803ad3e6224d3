"""The modes that wait for each machine, and which machine is to act next."""

from typing import NamedTuple

import numpy as np

from jssp_variator.core.arrays import Floats, Ints, ShopArrays
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide


class Queues(NamedTuple):
    """A heap for each machine, with the least priority on top. Places in it count from 1."""

    priorities: Floats  # by mode, as is `places`
    places: Ints
    modes: Ints  # in slices as `machine_first` gives them, shifted by one
    lengths: Ints


@allocating_kernel
def new_queues(shop: ShopArrays) -> Queues:
    """Make room for every mode."""
    size = len(shop.job)
    return Queues(
        priorities=np.empty(size, np.float64),
        places=np.empty(size, np.int32),
        modes=np.empty(size + 1, np.int32),
        lengths=np.empty(len(shop.machine_first) - 1, np.int32),
    )


@inline_kernel
def mode_at(queues: Queues, first: int, place: int) -> np.uint32:
    """Return the mode at a place in the queue whose slice begins at `first`."""
    return np.uint32(queues.modes[np.uint32(first + place)])


@inline_kernel
def enqueue(shop: ShopArrays, queues: Queues, mode: int) -> None:
    """Add a mode to its machine's queue."""
    machine = np.uint32(shop.machine[mode])
    queues.lengths[machine] += 1
    _sift_up(queues, wide(shop.machine_first[machine]), wide(queues.lengths[machine]), mode)


@inline_kernel
def dequeue(shop: ShopArrays, queues: Queues, mode: int) -> None:
    """Take a mode out of its machine's queue, wherever it stands."""
    machine = np.uint32(shop.machine[mode])
    first, length = wide(shop.machine_first[machine]), wide(queues.lengths[machine])
    place, last = wide(queues.places[mode]), mode_at(queues, first, length)
    queues.lengths[machine] -= 1
    if place < length:
        # The gap sinks to the bottom, and the last mode fills it.
        while 2 * place < length - 1:
            left, right = mode_at(queues, first, 2 * place), mode_at(queues, first, 2 * place + 1)
            child = 2 * place + (queues.priorities[right] < queues.priorities[left])
            _put(queues, first, place, mode_at(queues, first, child))
            place = child
        if 2 * place == length - 1:
            _put(queues, first, place, mode_at(queues, first, 2 * place))
            place *= 2
        _sift_up(queues, first, place, wide(last))


@inline_kernel
def _sift_up(queues: Queues, first: int, place: int, mode: int) -> None:
    priority = queues.priorities[np.uint32(mode)]
    while place > 1 and priority < queues.priorities[mode_at(queues, first, place >> 1)]:
        _put(queues, first, place, mode_at(queues, first, place >> 1))
        place >>= 1
    _put(queues, first, place, np.uint32(mode))


@inline_kernel
def _put(queues: Queues, first: int, place: int, mode: np.uint32) -> None:
    queues.modes[np.uint32(first + place)], queues.places[mode] = mode, place


@inline_kernel
def past_subtree(place: int) -> int:
    """Return the next place of a depth-first walk that skips all below this one; 1 at the end."""
    while place & 1:
        place >>= 1
    return place + 1


class Tournament(NamedTuple):
    """A tree that finds the least of some costs. Node n has the children 2n and 2n + 1."""

    costs: Floats
    winners: Ints


@allocating_kernel
def new_tournament(size: int) -> Tournament:
    """Make room for `size` entrants."""
    return Tournament(np.empty(2 * size, np.float64), np.empty(2 * size, np.int32))


@kernel
def clear_tournament(tournament: Tournament) -> None:
    """Give every entrant an infinite cost."""
    for node in range(len(tournament.costs)):
        tournament.costs[node], tournament.winners[node] = np.inf, node - len(tournament.costs) // 2


@inline_kernel
def set_cost(tournament: Tournament, entrant: int, cost: float) -> None:
    """Change an entrant's cost. Node 1 then holds the least, and its entrant."""
    node = len(tournament.costs) // 2 + entrant
    tournament.costs[np.uint32(node)] = cost
    while node > 1:
        sibling, node = np.uint32(node ^ 1), node >> 1
        rival, rival_cost = wide(tournament.winners[sibling]), tournament.costs[sibling]
        entrant, cost = rival if rival_cost < cost else entrant, min(rival_cost, cost)
        tournament.costs[np.uint32(node)], tournament.winners[np.uint32(node)] = cost, entrant
