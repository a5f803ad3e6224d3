"""Operation sequences (Bierwirth, 1995): a job's k-th appearance stands for its k-th operation."""

import numpy as np

from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.modes import name_modes
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.precedence import put_parts_first
from jssp_variator.core.rng import shuffle
from jssp_variator.core.sorting import copy_into
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel


def sequence_length(shop: ShopArrays) -> int:
    """Count the genes: one for each operation."""
    return shop.num_operations


def are_sequences(shop: ShopArrays, genes: Ints) -> bool:
    """Tell whether each row names each job once for each of its operations."""
    return bool((np.sort(genes) == shop.job[: shop.num_operations]).all())


@inline_kernel
def read_sequence(shop: ShopArrays, genes: Ints, order: Ints, next_of_job: Ints) -> None:
    """Name the operation that each gene stands for. `next_of_job` is scratch, by job."""
    copy_into(next_of_job, shop.first[:-1])
    for position in range(len(genes)):
        job = np.uint32(genes[position])
        order[position] = next_of_job[job]
        next_of_job[job] += 1


@inline_kernel
def read_order(shop: ShopArrays, genes: Ints, modes: Ints, order: Ints, spare: Ints) -> None:
    """Write the order that a sequence stands for. `spare` is scratch, by operation."""
    read_sequence(shop, genes, order, spare)
    put_parts_first(shop, order, spare)
    name_modes(shop.alternatives, modes, order)


@inline_kernel
def write_sequence(shop: ShopArrays, order: Ints, genes: Ints) -> None:
    """Write an order as genes."""
    for position in range(len(order)):
        genes[position] = shop.job[order[position]]


@kernel
def draw_sequences(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Draw uniformly random sequences."""
    for row in rows:
        copy_into(offspring.genes[row], shop.job[: shop.num_operations])
        shuffle(offspring.states[row], offspring.genes[row])


@allocating_kernel
def decode_semi_active(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Take the operations just as the sequence lists them."""
    spare = np.empty(shop.num_operations, np.int32)
    for row in rows:
        read_order(shop, offspring.genes[row], offspring.modes[row], offspring.orders[row], spare)


@kernel
def encode_sequences(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Write each row's order back into its genes."""
    for row in rows:
        write_sequence(shop, offspring.orders[row], offspring.genes[row])
