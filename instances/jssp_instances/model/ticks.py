"""A shop's jobs as 64-bit integers, in the largest step that divides all its times."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jssp_instances.errors import InputError
from jssp_instances.limits import MAX_TICKS
from jssp_instances.model.jobs import Job, Operation
from jssp_instances.model.needs import Needs, check_staffed_size
from jssp_instances.model.resources import NONE, Pair, Resources
from jssp_instances.times.numbers import common_step, in_steps


class Ticks(NamedTuple):
    """A shop in 64-bit integers. Job j has the operations `first[j]` to `first[j + 1] - 1`.

    `machine` and `duration` leave the alternatives out.
    """

    tick: Fraction
    weight_tick: Fraction
    first: NDArray[np.int64]
    machine: NDArray[np.int64]
    duration: NDArray[np.int64]
    release: NDArray[np.int64]
    due: NDArray[np.int64]
    weight: NDArray[np.int64]


class Modes(NamedTuple):
    """Every way to do each operation, as listed. Durations are ticks.

    A machine has a row for each worker who can do the operation on it, whom `Needs` names.
    """

    operation: NDArray[np.int64]
    machine: NDArray[np.int64]
    duration: NDArray[np.int64]


def all_pairs(steps: Sequence[Operation], resources: Resources) -> list[Sequence[Pair]]:
    """List every machine and worker that can do each of some operations."""
    skills, found, count = dict(resources.skills), [], 0
    for step in steps:
        pairs: Sequence[Pair] = step.pairs or [
            Pair(machine, worker, duration)
            for machine, duration in step.modes
            for worker in (skills.get(machine) if step.workers is None else step.workers) or [None]
        ]
        found.append(pairs)
        check_staffed_size(count := count + len(pairs))
    return found


def needs_in_ticks(
    steps: Sequence[Operation],
    pairs: Sequence[Sequence[Pair]],
    resources: Resources,
    modes: Modes,
    tick: Fraction,
) -> Needs:
    """Return what the `modes` need, which are the operations' `pairs`."""
    workers = longs([NONE if who is None else who for own in pairs for _, who, _ in own])
    most = longs([MAX_TICKS if s.attended is None else int(s.attended / tick) for s in steps])
    attended = np.minimum(most[modes.operation], modes.duration)
    return Needs(
        workers=workers,
        attended=np.where(workers == NONE, modes.duration, attended),
        tools=longs([NONE if step.tool is None else step.tool for step in steps]),
        copies=longs([tool.copies for tool in resources.tools]),
    )


def scale(
    jobs: tuple[Job, ...],
    choices: Sequence[Sequence[tuple[int, Fraction] | Pair]],
    further: list[Fraction],
) -> tuple[Ticks, Modes]:
    """Find the tick that also divides some `further` times, given each operation's `choices`."""
    times = (
        [mode[-1] for modes in choices for mode in modes],
        [job.release for job in jobs],
        [job.due for job in jobs],
    )
    tick = common_step(time for column in (*times, further) for time in column)
    duration, release, due = (in_steps(column, tick) for column in times)
    weight_tick = common_step(job.weight for job in jobs)
    weight = in_steps((job.weight for job in jobs), weight_tick)

    longest = max([0, *in_steps(further, tick)])
    check_range(max(release) + sum(duration) + longest, due, weight, tick)
    counts = longs(list(map(len, choices)))
    machine = longs([mode[0] for modes in choices for mode in modes])
    modes = Modes(np.repeat(np.arange(len(choices)), counts), machine, longs(duration))
    first = [0, *accumulate(len(job.operations) for job in jobs)]
    own = counts.cumsum() - counts
    columns = (first, machine[own], modes.duration[own], release, due, weight)
    return Ticks(tick, weight_tick, *map(longs, columns)), modes


def check_range(horizon: int, due: list[int], weight: list[int], tick: Fraction) -> None:
    """Refuse a shop whose objectives might not fit into 64 bits."""
    worst_lateness = horizon + max(map(abs, due))
    if max(worst_lateness, 1) * max(sum(weight), len(due)) >= MAX_TICKS:
        raise InputError(
            f"the times and weights are too large for exact 64-bit sums in steps of "
            f"{float(tick):g}; round them or use a coarser unit"
        )


def longs(column: ArrayLike) -> NDArray[np.int64]:
    """Return whole numbers as an array."""
    return np.array(column, dtype=np.int64)
