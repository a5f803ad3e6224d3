"""PyJobShop as a peer: default settings, our thread count, and every schedule checked.

Its clock starts once its model is built. It gets a real shop as near as it can state one: it has no
changeover before a machine's first operation, its changeovers go on during downtime, and its waits
run on the shop's clock. So its order on each machine is timed again by our rules, and scored.
Of shops with workers it gets only those in which one attends to all of every operation.
"""

from itertools import pairwise, permutations

import numpy as np
from pyjobshop import Model

from benchmarks.common import THREADS
from jssp_instances import Schedule, Shop, conflicts
from jssp_instances.model.constraints import Constraints
from jssp_instances.model.shop import constraints_of, has_timing_rules, modes_of, needs_of
from jssp_variator.core.schedules import Converter

_WEIGHTS = {"makespan": "weight_makespan", "weighted-tardiness": "weight_total_tardiness"}


def best_value(shop: Shop, objective: str, seconds: float) -> float:
    """Minimise one objective. With no schedule, it is infinite."""
    schedule = best_schedule(shop, objective, seconds)
    return float("inf") if schedule is None else schedule.value(objective)


def best_schedule(shop: Shop, objective: str, seconds: float) -> Schedule | None:
    """Minimise the makespan or the weighted tardiness."""
    model = _model(shop, objective)
    found = model.solve(time_limit=seconds, num_workers=THREADS, display=False).best.tasks
    if not found:
        return None
    found = found[: shop.num_operations]
    starts = [task.start * _grain(shop, objective) for task in found]
    machines = [task.resources[0] for task in found]
    workers = [task.resources[1] - shop.num_machines for task in found] if shop.workers else None
    schedule = Schedule.from_ticks(shop, starts, machines, workers)
    if has_timing_rules(shop):
        converter = Converter(shop)
        schedule = converter.schedule(converter.order(schedule))
    assert not conflicts(schedule)
    return schedule


def _grain(shop: Shop, objective: str) -> int:
    """Return the most ticks that divide every time that matters, since a fine grid slows CP-SAT."""
    times = [modes_of(shop).duration, shop.ticks.release]
    times += [shop.ticks.due] * (objective != "makespan")
    if real := constraints_of(shop):
        times += real.waits, np.array([0, *real.changeovers.values()])
        times += [_breaks(shop, real, machine).ravel() for machine in range(shop.num_machines)]
    return int(np.gcd.reduce(np.concatenate(times))) or 1


def _model(shop: Shop, objective: str) -> Model:
    ticks, real, grain, model = shop.ticks, constraints_of(shop), _grain(shop, objective), Model()
    machines = [_add_machine(model, shop, at, grain) for at in range(shop.num_machines)]
    dues = (ticks.due // grain).tolist() if objective != "makespan" else [None] * shop.num_jobs
    releases = (ticks.release // grain).tolist()
    jobs = [
        model.add_job(weight, release, due_date=due)
        for weight, release, due in zip(ticks.weight.tolist(), releases, dues, strict=True)
    ]
    owners = np.repeat(np.arange(shop.num_jobs), np.diff(ticks.first))
    can_pause = any(machine.breaks for machine in machines)
    tasks = [model.add_task(jobs[job], allow_breaks=can_pause) for job in owners]
    workers = [model.add_machine() for _ in shop.workers]
    for mode, (operation, machine, duration) in enumerate(zip(*modes_of(shop), strict=True)):
        worker = [workers[needs_of(shop).workers[mode]]] if workers else []
        model.add_mode(tasks[operation], [machines[machine], *worker], int(duration // grain))
    waits = (real.waits // grain).tolist() if real else [0] * len(tasks)
    for first, end in pairwise(ticks.first.tolist()):
        for k in range(first, end - 1):
            model.add_end_before_start(tasks[k], tasks[k + 1], waits[k])
    if real:
        lasts = (ticks.first[1:] - 1).tolist()
        for operation, part in real.parts.tolist():
            model.add_end_before_start(tasks[lasts[part]], tasks[operation], waits[lasts[part]])
        _add_last_waits(
            model, [(job, tasks[k], waits[k]) for job, k in zip(jobs, lasts, strict=True)]
        )
        _add_changeovers(model, shop, real, machines, tasks, grain)
    model.set_objective(**{_WEIGHTS[objective]: 1})
    return model


def _add_machine(model: Model, shop: Shop, machine: int, grain: int):
    real = constraints_of(shop)
    breaks = list(map(tuple, (_breaks(shop, real, machine) // grain).tolist())) if real else []
    if real and real.unlimited[machine]:
        return model.add_renewable(0, breaks)  # of which no task demands anything
    return model.add_machine(breaks)


def _breaks(shop: Shop, real: Constraints, machine: int) -> np.ndarray:
    horizon = real.near_horizon(int(shop.ticks.release.max()), *modes_of(shop))
    return real.clocks[real.clock_of[machine]].pauses(horizon)


def _add_last_waits(model: Model, lasts: list[tuple]) -> None:
    """A job ends with its last task, so a wait after that becomes a task too."""
    nowhere = model.add_renewable(0) if any(wait for _, _, wait in lasts) else None
    for job, task, wait in lasts:
        if wait:
            waiting = model.add_task(job)
            model.add_mode(waiting, nowhere, wait)
            model.add_end_before_start(task, waiting)


def _add_changeovers(
    model: Model, shop: Shop, real: Constraints, machines: list, tasks: list, grain: int
) -> None:
    modes, families = modes_of(shop), real.families.tolist()
    for index, machine in enumerate(machines if real.changeovers else []):
        for a, b in permutations(modes.operation[modes.machine == index].tolist(), 2):
            if time := real.changeover(index, families[a], families[b]):
                model.add_setup_time(machine, tasks[a], tasks[b], time // grain)
