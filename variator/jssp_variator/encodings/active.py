"""Operation sequences as active schedules: their decoders, and the GT crossover and mutation.

The two-way encoding (Yamada and Nakano, 1997) adds a gene that tells left from right active.
"""

import numpy as np

from jssp_variator.core.arrays import NEVER, Ints, Longs, ShopArrays
from jssp_variator.core.giffler_thompson import (
    Builder,
    assign,
    begin,
    build,
    build_row,
    new_builder,
    next_machine,
    rank,
    schedule,
    winner,
)
from jssp_variator.core.insertion import left_shift, new_queues
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.precedence import BACKWARDS, FORWARDS
from jssp_variator.core.rng import State, randint, shuffle, uniform
from jssp_variator.core.sorting import copy_into
from jssp_variator.core.timing import new_timetable
from jssp_variator.encodings.sequence import are_sequences, read_order, read_sequence
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

#: How many steps of the builder a mutation disturbs, on average.
DISTURBED_STEPS = 4


@kernel
def rank_sequence(shop: ShopArrays, genes: Ints, keys: Longs, order: Ints, spare: Ints) -> None:
    """Key each operation on its place in a sequence. `order` and `spare` are scratch."""
    read_sequence(shop, genes, order, spare)
    rank(order, keys, FORWARDS)


@allocating_kernel
def decode_active(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Ripon's hybrid Giffler-Thompson decoder: the leftmost in the sequence wins a conflict."""
    builder, keys = new_builder(shop), np.empty(shop.num_operations, np.int64)
    for row in rows:
        rank_sequence(shop, offspring.genes[row], keys, offspring.orders[row], builder.waiting)
        build_row(shop, builder, keys, offspring, row)


@allocating_kernel
def decode_left_shifted(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Take the operations as the sequence lists them, with every permissible left shift."""
    table, queues = new_timetable(shop), new_queues(shop)
    for row in rows:
        order = offspring.orders[row]
        read_order(shop, offspring.genes[row], offspring.modes[row], order, table.spare)
        left_shift(shop, order, table, queues)


@allocating_kernel
def cross_conflicts(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """GT crossover (Yamada and Nakano, 1992): either parent settles each conflict."""
    builder, keys = new_builder(shop), np.empty((2, shop.num_operations), np.int64)
    settlers, turns = np.empty(len(shop.job), np.int32), np.empty(len(builder.free), np.int32)
    for row in rows:
        genes = offspring.genes[row]
        rank_sequence(shop, genes, keys[0], offspring.orders[row], builder.waiting)
        rank_sequence(shop, offspring.mates[row], keys[1], offspring.orders[row], builder.waiting)
        for turn in range(len(settlers)):
            settlers[turn] = randint(offspring.pair_states[row], 2)
        for index in range(len(turns)):
            turns[index] = shop.machine_first[index]
        assign(shop, builder, offspring.modes[row])
        begin(shop, builder, FORWARDS)
        for position in range(len(genes)):
            machine = next_machine(builder)
            slot = winner(shop, builder, machine, keys[settlers[turns[machine]]])
            turns[machine] += 1
            genes[position] = shop.job[schedule(shop, builder, machine, slot, FORWARDS)]


@allocating_kernel
def mutate_conflicts(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """GT mutation: rebuild the schedule, but now and then let a later operation win."""
    builder, keys = new_builder(shop), np.empty(shop.num_operations, np.int64)
    for row in rows:
        genes, state = offspring.genes[row], offspring.states[row]
        rank_sequence(shop, genes, keys, offspring.orders[row], builder.waiting)
        assign(shop, builder, offspring.modes[row])
        begin(shop, builder, FORWARDS)
        for position in range(len(genes)):
            machine = next_machine(builder)
            slot = winner(shop, builder, machine, keys)
            if randint(state, len(genes)) < DISTURBED_STEPS:
                slot = _runner_up(shop, builder, machine, keys, state)
            genes[position] = shop.job[schedule(shop, builder, machine, slot, FORWARDS)]


@inline_kernel
def _runner_up(
    shop: ShopArrays, builder: Builder, machine: np.uint32, keys: Longs, state: State
) -> np.uint32:
    """Draw the n-th in the conflict, n > 1, with a chance in proportion to 1 / n."""
    aside = NEVER // 2  # puts a key behind all the others in conflict
    chosen = slot = winner(shop, builder, machine, keys)
    place, total = 1, 0.0
    while keys[builder.waiting[slot]] < aside:
        if place > 1:
            total += 1 / place
            chosen = slot if uniform(state) * total * place < 1 else chosen
        keys[builder.waiting[slot]] += aside
        slot = winner(shop, builder, machine, keys)
        place += 1
    for operation in builder.waiting[shop.machine_first[machine] : builder.waiting_end[machine]]:
        keys[operation] %= aside
    return chosen


def two_way_length(shop: ShopArrays) -> int:
    """Count the genes: one for each operation, and the direction."""
    return shop.num_operations + 1


def are_two_way(shop: ShopArrays, genes: Ints) -> bool:
    """Tell whether each row is a sequence and a direction."""
    directed = np.isin(genes[:, -1], (FORWARDS, BACKWARDS)).all()
    return bool(directed) and are_sequences(shop, genes[:, :-1])


@kernel
def draw_two_way(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Draw random sequences, left and right active by turns."""
    for row in rows:
        copy_into(offspring.genes[row], shop.job)
        shuffle(offspring.states[row], offspring.genes[row, :-1])
        offspring.genes[row, -1] = BACKWARDS if row % 2 else FORWARDS


@allocating_kernel
def decode_two_way(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Build each sequence's active schedule from its start or its end."""
    builder, keys = new_builder(shop), np.empty(shop.num_operations, np.int64)
    for row in rows:
        order, direction = offspring.orders[row], wide(offspring.genes[row, -1])
        read_sequence(shop, offspring.genes[row, :-1], order, builder.waiting)
        rank(order, keys, direction)
        build(shop, builder, keys, direction, order)


def reverse(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Turn left active schedules into right active ones, and the other way round."""
    offspring.genes[rows, -1] *= -1
