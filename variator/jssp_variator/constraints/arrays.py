"""A real shop's rules as arrays. They hold records, since numba compiles slowly for many arrays."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pisa_protocol.kernels import inline_kernel

Records = NDArray[Any]

#: A list of loads has one for each machine, and then these totals.
WORK, CHANGEOVERS, MOVED, COST = -1, -2, -3, -4
NUM_TOTALS = 4


def record(**fields: type) -> np.dtype[Any]:
    """Make a type whose fields are attributes, in kernels and in plain Python."""
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


#: After the modes comes one more record for each machine: its *opening*, or how it begins.
MODE = record(
    earliest=np.int64,  # on the shop's clock; for an opening, when it is free on its own
    wait=np.int64,
    work=np.int64,  # what it adds to the workloads
    rate=np.int64,  # what a tick of its changeover costs
    head_start=np.int64,  # how much of its changeover is done, if it comes first
    punctual_end=np.int64,  # if it ends later on its own clock, its job overruns
    clock=np.int32,  # in `conversions`; the way back comes next
    lead=np.int32,  # 1 if it takes time
    row=np.int32,  # a changeover's time is in the earlier mode's row and the later's column,
    column=np.int32,
    same=np.int32,  # but is 0 in this column, if the row is shared among families
    turn=np.int32,  # orders those that take no time and start together; else -1
    rank=np.int32,  # its place on its machine in the plan that is being replaced; else -1
    is_planned=np.int32,  # 1 if its operation has a rank in any mode
    parts=np.int32,  # where its parts begin in `links`,
    assemblies=np.int32,  # where the operations that wait for its job begin,
    links_end=np.int32,  # and where those end
)

#: What a mode has in a shop with pins. A time that is not set is beyond any schedule.
PIN = record(
    fixed_start=np.int64,  # on the shop's clock, as are the next two
    finish_by=np.int64,  # of its job, if it is the last
    latest_finish=np.int64,  # at which its operation keeps those, in any mode
    latest_start=np.int64,  # at which it keeps them, on the clock of its machine and its worker
    latest_end=np.int64,  # that plus its duration
    longest_setup=np.int64,
    is_awaited=np.int64,  # 1 if its operation has a pin, or one that has waits for it
)

#: What a job has where tardiness is elapsed time. Both times are on the wall clock.
DATES = record(
    due=np.int64,
    settled_finish=np.int64,  # if all its work has begun; else -1
    ends_by_wall=np.int64,  # 1 if a wait decides when it is complete
)

#: From one clock to another. From `limit` on, each `period` adds `gain`.
CONVERSION = record(
    limit=np.int64,
    period=np.int64,
    gain=np.int64,
    shift=np.int64,  # a time's bucket is its high bits
    first_bucket=np.int64,
    last_bucket=np.int64,
)

#: From `begin` on, a time converts to itself plus `offset`, but to no more than `cap`.
STRETCH = record(begin=np.int64, offset=np.int64, cap=np.int64)


class Costs(NamedTuple):
    """By mode: what its machine and its worker cost for a tick together, and for its work."""

    rates: NDArray[np.int64]
    work: NDArray[np.int64]


class ConstraintArrays(NamedTuple):
    """Each machine has its own clock, which counts only its working time."""

    modes: Records
    openings: int  # where they begin in `modes`
    conversions: Records
    buckets: NDArray[np.int32]  # the stretch in which each begins
    stretches: Records
    wall: int  # the conversion from the wall clock, on which waits run; -1 for the shop's clock
    changeovers: NDArray[np.int64]
    least_changeover: int  # a bound on their sum
    links: NDArray[np.int32]  # operations; a part is named by its last
    job_order: NDArray[np.int32]  # each job after its parts
    base_loads: NDArray[np.int64]  # those of the empty schedule
    is_replan: bool
    may_overrun: bool  # whether a wait may make any job later than the shop's clock shows
    pins: Records  # by mode; empty in a shop without any, as is the next
    pinned: NDArray[np.int32]  # the operations that have one
    dates: Records  # by job; empty unless tardiness is elapsed time
    promised: int  # the job whose date is sought, or -1


@inline_kernel
def is_real(constraints: ConstraintArrays | None) -> bool:
    """Tell a real shop from the others. The answer is a constant of the compiled code."""
    return constraints is not None
