"""The time between two operations on a machine. The earlier mode may be the machine's opening."""

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays
from pisa_protocol.kernels import inline_kernel, wide


@inline_kernel
def changeover_time(constraints: ConstraintArrays, before: int, mode: int) -> int:
    """Return the time to change from one mode's family to another's."""
    earlier, column = (
        constraints.modes[np.uint32(before)],
        constraints.modes[np.uint32(mode)].column,
    )
    time = constraints.changeovers[np.uint32(earlier.row + column)]
    return wide(0 if earlier.same == column else time)


@inline_kernel
def changeover_left(constraints: ConstraintArrays | None, before: int, mode: int) -> int:
    """Return the changeover less what was done before a replanning, which may be below 0."""
    if constraints is None:
        return 0
    done = constraints.modes[np.uint32(mode)].head_start if before >= constraints.openings else 0
    return changeover_time(constraints, before, mode) - wide(done)


@inline_kernel
def setup_time(constraints: ConstraintArrays | None, before: int, mode: int) -> int:
    """Return how long after one mode's end another can start: the changeover still to be done.

    A schedule holds only starts. So two operations of no length that are out of turn stay a tick
    apart, or they would be read in the other order.
    """
    if constraints is None:
        return 0
    later = constraints.modes[np.uint32(mode)]
    is_out_of_turn = (later.turn >= 0) & (later.turn < constraints.modes[np.uint32(before)].turn)
    return max(changeover_left(constraints, before, mode), wide(is_out_of_turn))
