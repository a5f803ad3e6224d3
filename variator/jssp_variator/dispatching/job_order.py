"""The jobs' order, as a place for each, and how the urgent ones move forward in it."""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.assemblies import (
    assembly_of,
    has_assemblies,
    job_in_turn,
    num_assemblies,
)
from jssp_variator.core.arrays import Floats, Ints, Longs, ShopArrays
from jssp_variator.core.sorting import sort_by_key
from jssp_variator.dispatching.priorities import spread_by_rank
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

#: How far each place is drawn to where its rank would put it, were the places spread evenly.
EVENING = 0.1
#: The most steps that a job moves forward in one round.
MOST_STEPS = 10.0
#: Places are sorted as whole numbers, of which this many make the width.
_FINENESS = 2.0**40


class JobOrder(NamedTuple):
    """Places lie between about 0 and `width`. The other arrays are scratch, by job."""

    width: float
    places: Floats
    work: Floats  # at the machines' prices
    merits: Floats  # urgency per tick of that work
    ranked: Ints
    sortable: Longs
    spare: Ints


@allocating_kernel
def order_by_ends(ends: Longs, width: float) -> JobOrder:
    """Put the jobs in the order in which a schedule ends them."""
    floats, ints = np.empty((3, len(ends)), np.float64), np.empty((2, len(ends)), np.int32)
    spread_by_rank(ends, width, ints[0], ints[1], floats[0])
    sortable = np.empty(len(ends), np.int64)
    return JobOrder(width, floats[0], floats[1], floats[2], ints[0], sortable, ints[1])


@kernel
def promote(
    shop: ShopArrays, order: Ints, urgencies: Floats, prices: Floats, step: float, jobs: JobOrder
) -> None:
    """Move each job forward by its merit, so that the others fall behind.

    One of average merit moves one `step`, which is a share of the width.
    """
    for job in range(len(jobs.work)):
        jobs.work[job] = 0
    for mode in order:
        jobs.work[shop.job[mode]] += shop.duration[mode] * prices[shop.machine[mode]]
    average = _average_merit(urgencies, jobs.work)
    _set_merits(shop, urgencies, jobs)
    for job in range(len(jobs.work) if average > 0 else 0):
        jobs.places[job] -= jobs.width * step * min(jobs.merits[job] / average, MOST_STEPS)
    _put_parts_first(shop, jobs.places)
    _even_out(jobs)


@inline_kernel
def _average_merit(urgencies: Floats, work: Floats) -> float:
    urgency = total = 0.0
    for job in range(len(work)):
        if work[job] > 0:  # in a replan, a late job may be over
            urgency, total = urgency + urgencies[job], total + work[job]
    return urgency / total if total > 0 else 0.0


@inline_kernel
def _set_merits(shop: ShopArrays, urgencies: Floats, jobs: JobOrder) -> None:
    """Count the work of its parts as an assembly's, and let them move forward with it."""
    constraints, work, merits = shop.constraints, jobs.work, jobs.merits
    for index in range(len(work) if has_assemblies(constraints) else 0):
        part = job_in_turn(constraints, index)
        last = wide(shop.first[part + 1] - 1)
        count = num_assemblies(constraints, last)
        for arc in range(count):
            work[shop.job[assembly_of(constraints, last, arc)]] += work[part] / count
    for index in range(len(work) - 1, -1, -1):
        job = job_in_turn(constraints, index)
        last = wide(shop.first[job + 1] - 1)
        merits[job] = urgencies[job] / work[job] if work[job] > 0 else 0
        for arc in range(num_assemblies(constraints, last)):
            merits[job] += merits[shop.job[assembly_of(constraints, last, arc)]]


@inline_kernel
def _put_parts_first(shop: ShopArrays, places: Floats) -> None:
    if has_assemblies(shop.constraints):
        for index in range(len(places) - 1, -1, -1):
            part = job_in_turn(shop.constraints, index)
            last = wide(shop.first[part + 1] - 1)
            for arc in range(num_assemblies(shop.constraints, last)):
                assembly = shop.job[assembly_of(shop.constraints, last, arc)]
                places[part] = min(places[part], places[assembly])


@inline_kernel
def _even_out(jobs: JobOrder) -> None:
    """Bring the first place back to 0, and draw all towards even spacing."""
    least = np.inf
    for job, place in enumerate(jobs.places):
        jobs.sortable[job], least = place / jobs.width * _FINENESS, min(least, place)
    sort_by_key(jobs.ranked, jobs.sortable, jobs.spare)
    for rank, job in enumerate(jobs.ranked):
        place = jobs.places[job] - least
        jobs.places[job] = place + EVENING * (jobs.width * rank / len(jobs.ranked) - place)
