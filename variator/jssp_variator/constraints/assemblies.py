"""Operations that wait for other jobs, their *parts*."""

import numpy as np
from numpy.typing import NDArray

from jssp_variator.constraints.arrays import ConstraintArrays
from pisa_protocol.kernels import inline_kernel, kernel, wide

Ints = NDArray[np.int32]


@inline_kernel
def parts_of(constraints: ConstraintArrays, mode: int) -> range:
    """Return the `links` to the last operation of each job that a mode waits for."""
    rules = constraints.modes[np.uint32(mode)]
    return range(rules.parts, rules.assemblies)


@inline_kernel
def assemblies_of(constraints: ConstraintArrays, mode: int) -> range:
    """Return the `links` to the operations that wait for a mode's job, if it is that job's last."""
    rules = constraints.modes[np.uint32(mode)]
    return range(rules.assemblies, rules.links_end)


@inline_kernel
def job_in_turn(constraints: ConstraintArrays | None, index: int) -> int:
    """List the jobs so that each comes after its parts."""
    return index if constraints is None else wide(constraints.job_order[index])


@inline_kernel
def count_awaited(constraints: ConstraintArrays | None, awaited: Ints) -> None:
    """Count by operation what must come before it: its parts, and its job."""
    if constraints is not None:
        for operation in range(len(awaited)):
            awaited[operation] = len(parts_of(constraints, operation)) + 1


@inline_kernel
def is_unblocked(constraints: ConstraintArrays | None, awaited: Ints, operation: int) -> bool:
    """Note that one thing which an operation awaits has come, and tell whether it was the last."""
    if constraints is None:
        return True
    awaited[operation] -= 1
    return bool(awaited[operation] == 0)


@inline_kernel
def put_parts_first(
    constraints: ConstraintArrays | None, job: Ints, operations: Ints, awaited: Ints
) -> None:
    """Hold operations in a list back until their parts are complete. `awaited` is scratch."""
    if constraints is not None:  # noqa: SIM102 (numba drops only a branch of its own)
        if len(constraints.links):
            _hold_back(constraints, job, operations, awaited[: len(operations)])


@kernel
def _hold_back(constraints: ConstraintArrays, job: Ints, operations: Ints, awaited: Ints) -> None:
    count_awaited(constraints, awaited)
    for operation in range(1, len(operations)):
        awaited[operation] += job[operation] == job[operation - 1]  # one more: being listed
    written = settled = 0
    for position in range(len(operations)):
        written = _append(constraints, awaited, operations, written, wide(operations[position]))
        while settled < written:
            done = wide(operations[settled])
            settled += 1
            if done + 1 < len(operations) and job[done + 1] == job[done]:
                written = _append(constraints, awaited, operations, written, done + 1)
            for link in assemblies_of(constraints, done):
                written = _append(
                    constraints, awaited, operations, written, wide(constraints.links[link])
                )


@inline_kernel
def _append(
    constraints: ConstraintArrays, awaited: Ints, operations: Ints, length: int, operation: int
) -> int:
    if not is_unblocked(constraints, awaited, operation):
        return length
    operations[length] = operation
    return length + 1
