"""Rearranging a strand of genes: a whole sequence, or the permutation of one machine.

In Ripon's jumping genes, a transposon is cut or copied, from its own chromosome or its mate's.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.rng import State, randint
from jssp_variator.core.sorting import copy_into
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide


class Splicer(NamedTuple):
    """Scratch space for `splice`."""

    surplus: Ints  # by gene value; zero between calls
    spliced: Ints


@allocating_kernel
def new_splicer(shop: ShopArrays) -> Splicer:
    """Make room for the longest strand."""
    return Splicer(np.zeros(len(shop.job), np.int32), np.empty(len(shop.job), np.int32))


@inline_kernel
def draw_strand(shop: ShopArrays, genes: Ints, by_machine: bool, state: State) -> tuple[int, int]:
    """Return where a strand begins and ends. A machine is drawn by its number of operations."""
    if not by_machine:
        return 0, min(len(genes), len(shop.job))
    machine = shop.machine[randint(state, len(shop.job))]
    low, high = wide(shop.machine_first[machine]), wide(shop.machine_first[machine + 1])
    return int(low), int(high)


@inline_kernel
def draw_cuts(state: State, length: int) -> tuple[int, int]:
    """Return where a random run of at least one gene begins and ends."""
    one, other = randint(state, length), randint(state, length)
    return min(one, other), max(one, other) + 1


@kernel
def splice(genes: Ints, low: int, high: int, implant: Ints, splicer: Splicer) -> None:
    """Put `implant` in place of `genes[low:high]`, and repair the strand around it.

    Genes now in excess go, leftmost first, and those now missing follow the implant.
    """
    surplus, spliced = splicer
    for gene in implant:
        surplus[gene] += 1
    for gene in genes[low:high]:
        surplus[gene] -= 1
    count = _append_needed(genes[:low], splicer, 0)
    copy_into(spliced[count:], implant)
    count += len(implant)
    for gene in genes[low:high]:
        if surplus[gene] < 0:
            surplus[gene] += 1
            spliced[count] = gene
            count += 1
    _append_needed(genes[high:], splicer, count)
    copy_into(genes, spliced[: len(genes)])


@inline_kernel
def _append_needed(genes: Ints, splicer: Splicer, count: int) -> int:
    for gene in genes:
        if splicer.surplus[gene] > 0:
            splicer.surplus[gene] -= 1
        else:
            splicer.spliced[count] = gene
            count += 1
    return count


@kernel
def swap_two(shop: ShopArrays, offspring: Offspring, rows: Longs, by_machine: bool) -> None:
    """Two-swap, or job-pair exchange: two unlike genes change places."""
    for row in rows:
        genes, state = offspring.genes[row], offspring.states[row]
        low, high = draw_strand(shop, genes, by_machine, state)
        one, offset = low + randint(state, high - low), randint(state, high - low)
        for step in range(high - low):
            other = low + (offset + step) % (high - low)
            if genes[other] != genes[one]:
                genes[one], genes[other] = genes[other], genes[one]
                break


@kernel
def invert(shop: ShopArrays, offspring: Offspring, rows: Longs, by_machine: bool) -> None:
    """Inversion mutation: a random run is taken out, and put back reversed at a random place."""
    for row in rows:
        genes, state = offspring.genes[row], offspring.states[row]
        first, end = draw_strand(shop, genes, by_machine, state)
        low, high = draw_cuts(state, end - first)
        move_reversed(genes[first:end], low, high, randint(state, end - first - (high - low) + 1))


@kernel
def move_reversed(genes: Ints, low: int, high: int, place: int) -> None:
    """Reverse `genes[low:high]` and move it so that it begins at `place`."""
    end = place + high - low
    _reverse(genes[min(low, place) : max(high, end)])
    _reverse(genes[low:place] if low < place else genes[end:high])


@inline_kernel
def _reverse(genes: Ints) -> None:
    last = len(genes) - 1
    for place in range(len(genes) // 2):
        genes[place], genes[last - place] = genes[last - place], genes[place]


#: A transposon of random length spans at most this share of its strand, or two genes.
LONGEST_SHARE = 0.1


@allocating_kernel
def jump(shop: ShopArrays, offspring: Offspring, rows: Longs, by_machine: bool) -> None:
    """Make one of the four kinds of jump in each row."""
    splicer = new_splicer(shop)
    for row in rows:
        state = offspring.states[row]
        low, high = draw_strand(shop, offspring.genes[row], by_machine, state)
        own, mate = offspring.genes[row, low:high], offspring.mates[row, low:high]
        cut = randint(state, 2) == 0
        if randint(state, 2):
            jump_between(own, mate, cut, state, splicer)
        elif len(own) > 1:
            jump_within(own, cut, state, splicer)


@inline_kernel
def _draw_length(state: State, genes: Ints) -> int:
    return 1 + randint(state, max(2, int(LONGEST_SHARE * len(genes))))


@kernel
def jump_within(genes: Ints, cut: bool, state: State, splicer: Splicer) -> None:
    """Exchange two runs of one length, or paste a copy of one over the other."""
    length = min(_draw_length(state, genes), len(genes) // 2)
    room = len(genes) - 2 * length + 1
    one, other = randint(state, room), randint(state, room)
    one, other = (one, other + length) if one <= other else (one + length, other)
    if cut:
        for step in range(length):
            genes[one + step], genes[other + step] = genes[other + step], genes[one + step]
    else:
        splice(genes, other, other + length, genes[one : one + length], splicer)


@kernel
def jump_between(own: Ints, mate: Ints, cut: bool, state: State, splicer: Splicer) -> None:
    """Paste in the mate's partial schedule that begins with the same job as one of our own.

    Ours is cut out in exchange, or stays.
    """
    low = randint(state, len(own))
    source = _nearest(mate, own[low], low)
    high = _partial_schedule_end(own, low, state) if cut else low
    splice(own, low, high, mate[source : _partial_schedule_end(mate, source, state)], splicer)


@inline_kernel
def _nearest(genes: Ints, gene: int, place: int) -> int:
    nearest = 2 * len(genes)
    for other in range(len(genes)):
        if genes[other] == gene and abs(other - place) < abs(nearest - place):
            nearest = other
    return nearest


@inline_kernel
def _partial_schedule_end(genes: Ints, low: int, state: State) -> int:
    """End a partial schedule at its job's next appearance, or at a random place if none."""
    for place in range(low + 1, len(genes)):
        if genes[place] == genes[low]:
            return place + 1
    return min(len(genes), low + 1 + _draw_length(state, genes))
