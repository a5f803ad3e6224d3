"""Between operations and modes, which in a classic shop are the same numbers.

A row's `modes` hold the mode chosen for each operation. In a classic shop they are empty.
"""

import numpy as np

from jssp_variator.core.arrays import NEVER, Alternatives, Ints, ShopArrays
from pisa_protocol.kernels import inline_kernel, wide


@inline_kernel
def operation_of(alternatives: Alternatives | None, mode: int) -> int:
    """Return the operation that a mode does."""
    return wide(mode if alternatives is None else alternatives.operation[mode])


@inline_kernel
def mode_of(alternatives: Alternatives | None, modes: Ints, operation: int) -> int:
    """Return the mode chosen for an operation."""
    return wide(operation if alternatives is None else modes[operation])


@inline_kernel
def choices(alternatives: Alternatives, operation: int) -> slice:
    """Return an operation's slice of `alternatives.modes`."""
    return slice(alternatives.first[operation], alternatives.first[operation + 1])


@inline_kernel
def num_modes(alternatives: Alternatives | None, operation: int) -> int:
    """Count an operation's modes."""
    if alternatives is None:
        return 1
    return wide(alternatives.first[operation + 1] - alternatives.first[operation])


@inline_kernel
def mode_number(alternatives: Alternatives | None, operation: int, index: int) -> int:
    """Return one of an operation's modes, counted from its shortest."""
    if alternatives is None:
        return operation
    return wide(alternatives.modes[np.uint32(alternatives.first[operation] + index)])


@inline_kernel
def horizon_in(alternatives: Alternatives | None) -> int:
    """Return when every order has ended. A classic shop does not say."""
    return NEVER if alternatives is None else alternatives.horizon


@inline_kernel
def name_modes(alternatives: Alternatives | None, modes: Ints, order: Ints) -> None:
    """Turn a list of operations into an order of their chosen modes."""
    if alternatives is not None:
        for position in range(len(order)):
            order[position] = modes[order[position]]


@inline_kernel
def read_modes(alternatives: Alternatives | None, order: Ints, modes: Ints) -> None:
    """Note the modes of an order as the chosen ones."""
    if alternatives is not None:
        for mode in order:
            modes[alternatives.operation[mode]] = mode


def num_choices(shop: ShopArrays) -> int:
    """Return the length of a row of chosen modes."""
    return 0 if shop.alternatives is None else shop.num_operations


def modes_in(shop: ShopArrays, orders: Ints) -> Ints:
    """Apply `read_modes` to a row of orders each."""
    modes = np.empty((len(orders), num_choices(shop)), np.int32)
    if shop.alternatives is not None:
        np.put_along_axis(modes, shop.alternatives.operation[orders], orders, axis=1)
    return modes
