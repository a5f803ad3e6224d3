"""Assemblies: operations that wait for other jobs, their *parts*.

Passes do not ask here. They walk `core/precedence.py` or `search/graph/arcs.py`, which put these
arcs beside those along a job.
"""

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays
from pisa_protocol.kernels import inline_kernel, wide


@inline_kernel
def has_assemblies(constraints: ConstraintArrays | None) -> bool:
    """Tell whether any operation of the shop waits for a part."""
    if constraints is None:
        return False
    return len(constraints.links) > 0


@inline_kernel
def num_parts(constraints: ConstraintArrays | None, mode: int) -> int:
    """Count the jobs that a mode waits for."""
    if constraints is None:
        return 0
    rules = constraints.modes[np.uint32(mode)]
    return wide(rules.assemblies - rules.parts)


@inline_kernel
def part_of(constraints: ConstraintArrays | None, mode: int, index: int) -> int:
    """Return the last operation of one of the jobs that a mode waits for."""
    if constraints is None:
        return 0
    return wide(constraints.links[constraints.modes[np.uint32(mode)].parts + index])


@inline_kernel
def num_assemblies(constraints: ConstraintArrays | None, mode: int) -> int:
    """Count the operations that wait for a mode's job. Only a job's last operation has any."""
    if constraints is None:
        return 0
    rules = constraints.modes[np.uint32(mode)]
    return wide(rules.links_end - rules.assemblies)


@inline_kernel
def assembly_of(constraints: ConstraintArrays | None, mode: int, index: int) -> int:
    """Return one of the operations that wait for a mode's job."""
    if constraints is None:
        return 0
    return wide(constraints.links[constraints.modes[np.uint32(mode)].assemblies + index])


@inline_kernel
def job_in_turn(constraints: ConstraintArrays | None, index: int) -> int:
    """Return the job at an index of a list in which each comes after its parts."""
    return index if constraints is None else wide(constraints.job_order[index])
