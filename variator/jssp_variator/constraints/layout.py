"""From a shop's constraints to the kernels' `ConstraintArrays`."""

from collections import defaultdict

import numpy as np

from jssp_instances.model.constraints import ANY, Constraints
from jssp_instances.model.handover import Flags
from jssp_instances.model.shop import Shop, horizon_of, modes_of, promised_job
from jssp_instances.model.ticks import Modes
from jssp_instances.times.clocks import Longs, clock_with
from jssp_variator.constraints.arrays import MODE, NUM_TOTALS, ConstraintArrays, Costs, Records
from jssp_variator.constraints.conversions import lay_out_clocks
from jssp_variator.constraints.overruns import ANY_END, punctual_ends
from jssp_variator.constraints.pins import lay_out_pins
from jssp_variator.constraints.replans import begun_loads, hand_over
from jssp_variator.constraints.tardiness import lay_out_dates


def kernel_modes(real: Constraints | None, modes: Modes, job: Longs) -> Modes:
    """Number the machines that can do work. One without a limit becomes one for each job.

    Begun operations take no time, on a further machine for each job, and so they never move.
    """
    operation, machine, duration = modes
    if real:
        count, begun = len(real.unlimited), begun_operations(real)[operation]
        own = (job[operation] + 1) * (count + 1) + np.where(begun, count, machine)
        machine = np.where(real.unlimited[machine] | begun, own, machine)
        duration = np.where(begun, 0, duration)
    return Modes(operation, np.unique_inverse(machine).inverse_indices, duration)


def lay_out_constraints(
    shop: Shop, real: Constraints, rows: Longs, machine: Longs, costs: Costs
) -> ConstraintArrays:
    """Lay the rules out for some rows of the shop's modes, on the kernels' machines."""
    ticks, modes = shop.ticks, Modes._make(column[rows] for column in modes_of(shop))
    size, num_machines = len(machine), int(machine.max()) + 1
    records = np.zeros(size + num_machines, MODE)
    records["same"] = records["turn"] = records["rank"] = -1
    own, is_open = records[:size], ~begun_operations(real)[modes.operation]
    has_list = is_open & ~real.unlimited[modes.machine]
    clocks = [*real.clocks, clock_with(np.empty((0, 2), np.int64)), *filter(None, [real.wall])]
    releases = np.repeat(ticks.release, np.diff(ticks.first))
    earliest = np.maximum(releases, real.earliest_starts)
    own["earliest"] = np.where(is_open, earliest[modes.operation], 0)
    own["wait"] = np.where(is_open, real.waits[modes.operation], 0)
    own["work"] = np.where(has_list, modes.duration, 0)
    own["rate"] = costs.rates
    own["clock"] = 2 * np.where(is_open, real.clock_of[modes.machine], len(real.clocks))
    own["lead"] = is_open & (modes.duration > 0)
    own["punctual_end"] = punctual_ends(real, ticks, modes)
    # A machine's sequence matters where it has changeovers, or an earlier plan to keep to.
    ruled = [at for at, _, _ in real.changeovers]
    matters = np.isin(modes.machine, ruled) | (ANY in ruled or real.handover is not None)
    is_instant = has_list & matters & (modes.duration == 0)
    own["turn"] = np.where(is_instant, real.turns[modes.operation], -1)
    loads = np.zeros(num_machines + NUM_TOTALS, np.int64)
    if real.handover:
        hand_over(real, real.handover, ticks, modes, machine, records)
        loads = begun_loads(real, real.handover, modes, machine, costs)
    conversions, buckets, stretches = lay_out_clocks(clocks)
    changeovers, least_changeover = _changeovers(real, modes, machine, has_list, records)
    pins, pinned = lay_out_pins(real, ticks, modes, rows, horizon_of(shop))
    dates, promised = lay_out_dates(real, ticks), promised_job(shop)
    return ConstraintArrays(
        modes=records,
        openings=size,
        conversions=conversions,
        buckets=buckets,
        stretches=stretches,
        wall=len(conversions) - 2 if real.wall else -1,
        changeovers=changeovers,
        least_changeover=least_changeover,
        links=_links(real, modes.operation, ticks.first, own).astype(np.int32),
        job_order=real.job_order.astype(np.int32),
        base_loads=loads,
        is_replan=real.handover is not None,
        may_overrun=bool((own["punctual_end"] != ANY_END).any() or dates["ends_by_wall"].any()),
        pins=pins,
        pinned=pinned.astype(np.int32),
        dates=dates,
        promised=-1 if promised is None else promised,
    )


def begun_operations(real: Constraints) -> Flags:
    """Tell which operations had begun when the shop was replanned."""
    return real.handover.begun if real.handover else np.zeros(len(real.waits), np.bool_)


def _links(real: Constraints, operation: Longs, first: Longs, records: Records) -> Longs:
    """List each operation's parts and then its assemblies, and note where in its modes."""
    assemblies, parts = real.parts[:, 0], first[real.parts[:, 1] + 1] - 1
    keys = np.concatenate((2 * assemblies, 2 * parts + 1))
    order = np.argsort(keys, kind="stable")
    for step, name in enumerate(("parts", "assemblies", "links_end")):
        records[name] = np.searchsorted(keys[order], 2 * operation + step)
    return np.concatenate((parts, assemblies))[order]


def _changeovers(
    real: Constraints, modes: Modes, machine: Longs, has_list: Flags, records: Records
) -> tuple[Longs, int]:
    """Return the machines' tables, one after the other, and a bound on a schedule's total."""
    rules = defaultdict(list)
    for (at, source, target), time in real.changeovers.items():
        rules[at].append((source, target, time))
    by_machine = {at: np.array(rows) for at, rows in rules.items()}
    families, is_fixed = real.families[modes.operation], np.bincount(modes.operation) == 1
    tables, length, least = [np.zeros(1, np.int64)], 1, 0
    order = np.argsort(machine, kind="stable")
    for index, own in enumerate(np.split(order, np.flatnonzero(np.diff(machine[order])) + 1)):
        at = int(modes.machine[own[0]])
        applying = [by_machine[key] for key in (ANY, at) if key in by_machine]
        if not (has_list[own[0]] and applying):
            continue
        listed = np.append(families[own], real.first_families[at])
        known = np.union1d(listed, [0])
        table, rows = _table(known, applying)
        columns, users = np.searchsorted(known, listed), np.append(own, len(machine) + index)
        records["row"][users] = length + rows[columns] * len(known)
        records["same"][users] = np.where(rows[columns] == 0, columns, -1)
        records["column"][own] = columns[:-1]
        needed = np.setdiff1d(columns[:-1][is_fixed[modes.operation[own]]], columns[-1:])
        least += _least_into(table, rows, np.unique(columns), needed)
        tables.append(table.ravel())
        length += table.size
    return np.concatenate(tables), least


def _table(families: Longs, rules: list[Longs]) -> tuple[Longs, Longs]:
    """Return a machine's table and each family's row. Those that no rule leaves share row 0.

    `rules` hold rows of source, target and time; the later overrule the earlier.
    """
    rules = [rows[np.isin(rows[:, 1], families)] for rows in rules]
    has_row = np.isin(families, np.concatenate(rules)[:, 0])
    rows = np.where(has_row, np.cumsum(has_row), 0)
    table = np.zeros((rows.max() + 1, len(families)), np.int64)
    for _, targets, times in (own[own[:, 0] == ANY].T for own in rules):
        table[:, np.searchsorted(families, targets)] = times
    table[rows[has_row], has_row] = 0
    for sources, targets, times in (own[np.isin(own[:, 0], families)].T for own in rules):
        table[rows[np.searchsorted(families, sources)], np.searchsorted(families, targets)] = times
    return table, rows


def _least_into(table: Longs, rows: Longs, present: Longs, needed: Longs) -> int:
    """Sum the least times to reach each needed family from another that is present."""
    used = np.unique(rows[present])
    is_own_row = (used[:, None] == rows[needed]) & (rows[needed] > 0)
    times = np.where(is_own_row, table.max(), table[np.ix_(used, needed)])
    return int(times.min(axis=0).sum())
