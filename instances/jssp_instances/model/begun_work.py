"""Working out a replan's `Handover`: when begun work ends, and how far changeovers have got."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

import numpy as np

from jssp_instances.model.constraints import Constraints
from jssp_instances.model.handover import Flags, Handover, StaffHandover, tick_array
from jssp_instances.model.replanning import OperationState, Replanning
from jssp_instances.model.resources import NONE
from jssp_instances.model.ticks import Modes, Ticks
from jssp_instances.times.clocks import Longs


def handover_for(
    real: Constraints,
    replanning: Replanning,
    machine_names: Sequence[str],
    worker_names: Sequence[str],
    ticks: Ticks,
    modes: Modes,
) -> tuple[Handover, StaffHandover | None]:
    """Return where a shop stands and, if it has workers or tools, where they do."""
    steps, tick, at = replanning.operations, ticks.tick, int(replanning.at / ticks.tick)
    machines = _indices(machine_names, (step.machine for step in steps))
    workers = _indices(worker_names, (step.worker for step in steps))
    begun, attended = np.array([step.has_begun for step in steps]), ticks.duration
    if real.needs:
        only_modes = np.searchsorted(modes.operation, np.arange(len(steps)))  # of begun operations
        workers = np.where(begun, real.needs.workers[only_modes], workers)
        attended = real.needs.attended[only_modes]
    clocks = real.shared_clocks(machines, np.where(begun, workers, NONE))
    starts = tick_array((step.start if step.has_begun else None for step in steps), tick)
    attended_ends, ends = _ends(real, steps, ticks, starts, attended * begun, machines, clocks)
    last_ends = _last_ends(real, begun, machines, ends)
    changing_for, changed = _changeovers(real, replanning, tick, machines, workers, last_ends)
    handover = Handover(
        at=at,
        begun=begun,
        starts=starts,
        ends=ends,
        readies=np.where(begun, real.from_wall(real.wall_readies(ends, ticks.duration > 0)), 0),
        changeovers=tick_array((step.changeover for step in steps), tick),
        earliest=np.maximum(tick_array((step.earliest for step in steps), tick), at),
        machines=machines,
        ranks=np.array([-1 if step.rank is None else step.rank for step in steps]),
        free=np.maximum(last_ends, at),
        changing_for=changing_for,
        changed=changed,
    )
    return handover, StaffHandover(workers, attended_ends) if real.needs else None


def _indices(names: Sequence[str], given: Iterable[str | None]) -> Longs:
    indices: dict[str | None, int] = {name: index for index, name in enumerate(names)}
    return np.array([indices.get(name, NONE) for name in given])


def _ends(
    real: Constraints,
    steps: Sequence[OperationState],
    ticks: Ticks,
    starts: Longs,
    attended: Longs,
    machines: Longs,
    clocks: Longs,
) -> tuple[Longs, Longs]:
    """Return when each begun operation's attended part ends, and when it does itself."""
    begun, tick = np.array([step.has_begun for step in steps]), ticks.tick
    resumed = np.maximum(starts, tick_array((step.resumed for step in steps), tick))
    done = tick_array((step.done for step in steps), tick)
    attended_ends = real.after_work(clocks, resumed, (attended - done).clip(0))
    rest = (ticks.duration - np.maximum(attended, done)).clip(0) * begun
    ends = real.after_work(real.clock_of[machines], attended_ends, rest)
    ended = tick_array((step.ended for step in steps), tick, -1)
    ends = np.where(ended >= 0, ended, ends)
    return np.minimum(attended_ends, ends), ends


def _last_ends(real: Constraints, begun: Flags, machines: Longs, ends: Longs) -> Longs:
    """Return when the begun work on each machine is over."""
    last_ends, holds = np.zeros(len(real.unlimited), np.int64), begun & ~real.unlimited[machines]
    np.maximum.at(last_ends, machines[holds], ends[holds])
    return last_ends


def _changeovers(
    real: Constraints,
    replanning: Replanning,
    tick: Fraction,
    machines: Longs,
    workers: Longs,
    last_ends: Longs,
) -> tuple[Longs, Longs]:
    """Return by machine the operation whose changeover is under way, and how much of it is done."""
    steps, changing_for = replanning.operations, np.full(len(last_ends), -1)
    since = tick_array((step.changing_since for step in steps), tick, -1)
    changing_for[machines[since >= 0]] = np.flatnonzero(since >= 0)
    since, setters = since[changing_for], np.where(changing_for >= 0, workers[changing_for], NONE)
    clocks = real.shared_clocks(np.arange(len(last_ends)), setters)
    began = real.times_on(clocks, np.maximum(since, last_ends))
    now = real.times_on(clocks, np.full(len(last_ends), int(replanning.at / tick)))
    done = tick_array((step.done for step in steps), tick)[changing_for]
    changed = np.where(last_ends <= since, done, 0) + np.maximum(now - began, 0)
    return changing_for, np.where(changing_for >= 0, changed, 0)
