"""What an operation must wait for in any schedule, and what must wait for it.

Every pass over an order walks these arcs in one way, and so knows nothing of assemblies:

    for arc in range(num_successors(shop, operation)):
        following = successor(shop, operation, arc)

In a shop without assemblies, such a loop compiles to its one step along the job.
"""

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays, is_real
from jssp_variator.constraints.assemblies import (
    assembly_of,
    has_assemblies,
    num_assemblies,
    num_parts,
    part_of,
)
from jssp_variator.core.arrays import Ints, ShopArrays
from pisa_protocol.kernels import inline_kernel, kernel, wide

#: Along the routes, or with every route reversed, which a shop with assemblies does not allow.
FORWARDS, BACKWARDS = 1, -1


@inline_kernel
def num_awaited(shop: ShopArrays, mode: int) -> int:
    """Count the jobs whose progress a mode awaits: its own, and its parts."""
    return 1 + num_parts(shop.constraints, mode)


@inline_kernel
def awaited_job(shop: ShopArrays, mode: int, arc: int) -> np.uint32:
    """Return one of the jobs that a mode awaits. Arc 0 is from its own."""
    source = mode if arc == 0 else part_of(shop.constraints, mode, arc - 1)
    return np.uint32(shop.job[np.uint32(source)])


@inline_kernel
def num_successors(shop: ShopArrays, operation: int, direction: int = FORWARDS) -> int:
    """Count the operations that await one: the next of its job, or else the job's assemblies."""
    if _job_goes_on(shop, operation, direction):
        return 1
    return num_assemblies(shop.constraints, operation)


@inline_kernel
def successor(shop: ShopArrays, operation: int, arc: int, direction: int = FORWARDS) -> int:
    """Return one of the operations that await an operation."""
    if has_assemblies(shop.constraints) and not _job_goes_on(shop, operation, direction):
        return assembly_of(shop.constraints, operation, arc)
    return operation + direction


@inline_kernel
def _job_goes_on(shop: ShopArrays, operation: int, direction: int) -> bool:
    following = operation + direction
    if not 0 <= following < shop.num_operations:
        return False
    return bool(shop.job[np.uint32(following)] == shop.job[np.uint32(operation)])


@inline_kernel
def count_awaited(shop: ShopArrays, awaited: Ints) -> None:
    """Note by operation how many arcs lead into it, for `is_unblocked`."""
    if is_real(shop.constraints):
        for operation in range(len(awaited)):
            awaited[operation] = num_awaited(shop, operation)


@inline_kernel
def is_unblocked(shop: ShopArrays, awaited: Ints, operation: int) -> bool:
    """Note that one thing which an operation awaits has come, and tell whether it was the last."""
    if not is_real(shop.constraints):
        return True
    awaited[operation] -= 1
    return bool(awaited[operation] == 0)


@inline_kernel
def put_parts_first(shop: ShopArrays, operations: Ints, awaited: Ints) -> None:
    """Hold operations in a list back until their parts are complete. `awaited` is scratch."""
    _hold_back_if_needed(shop, shop.constraints, operations, awaited)


@inline_kernel
def _hold_back_if_needed(
    shop: ShopArrays, constraints: ConstraintArrays | None, operations: Ints, awaited: Ints
) -> None:
    if constraints is None:
        return
    if has_assemblies(constraints):
        _hold_back(shop, operations, awaited[: len(operations)])


@kernel
def _hold_back(shop: ShopArrays, operations: Ints, awaited: Ints) -> None:
    # Each operation also awaits its turn in the list, which is all that a job's first has.
    count_awaited(shop, awaited)
    for operation in range(1, len(operations)):
        if shop.job[operation] == shop.job[operation - 1]:
            awaited[operation] += 1
    written = settled = 0
    for position in range(len(operations)):
        written = _append(shop, awaited, operations, written, wide(operations[position]))
        while settled < written:
            done = wide(operations[settled])
            settled += 1
            for arc in range(num_successors(shop, done)):
                written = _append(shop, awaited, operations, written, successor(shop, done, arc))


@inline_kernel
def _append(shop: ShopArrays, awaited: Ints, operations: Ints, length: int, operation: int) -> int:
    if not is_unblocked(shop, awaited, operation):
        return length
    operations[length] = operation
    return length + 1
