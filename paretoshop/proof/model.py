"""The shop as a CP-SAT model."""

import threading
from collections.abc import Sequence
from functools import cached_property
from math import inf
from operator import add, le, mul, sub
from time import monotonic
from typing import Any, NamedTuple

import numpy as np

from jssp_instances.model.shop import (
    Shop,
    constraints_of,
    horizon_of,
    modes_of,
    needs_of,
    promised_job,
    rates_of,
    weights_of,
)
from jssp_instances.schedules.checker import conflicts
from jssp_instances.schedules.objectives import objective_tick
from jssp_instances.schedules.schedule import Schedule
from jssp_variator.core.arrays import NEVER
from jssp_variator.core.schedules import Converter
from paretoshop.errors import InputError, RunError, missing_extra
from paretoshop.proof.constraints import ConstraintModel
from paretoshop.proof.resources import ResourceModel
from paretoshop.proof.variables import Variables
from paretoshop.run.checked import checked

#: Objective values, or caps on them, in ticks. A cap of `NEVER` or more is none.
TickPoint = tuple[int, ...]


class Answer(NamedTuple):
    """The best schedule found, if any, and whether it is proven that none is better."""

    schedule: Schedule | None
    proven: bool


def cp_model() -> Any:
    """Import CP-SAT, or say how to install it."""
    try:
        from ortools.sat.python import cp_model
    except ImportError as error:
        raise missing_extra("proving needs OR-Tools", "prove", "ortools") from error
    return cp_model


def point_of(schedule: Schedule, objectives: Sequence[str]) -> TickPoint:
    """Return a schedule's values in ticks."""
    shop = schedule.shop
    return tuple(int(schedule.exact(name) / objective_tick(shop, name)) for name in objectives)


class ShopModel:
    """Intervals that do not overlap on a machine, and an expression for each objective."""

    #: Without this, long operations on a fine grid are pushed along one tick at a time.
    strong_propagation = True

    def __init__(
        self, shop: Shop, objectives: Sequence[str], threads: int, deadline: float = inf
    ) -> None:
        self._shop, self._objectives, self._threads = shop, objectives, threads
        self._modes = modes_of(shop)
        ticks = shop.ticks
        real = self._real = constraints_of(shop)
        self._model = cp_model().CpModel()
        # Starts need no finer grid than this, however fine the due dates are.
        if real:
            self._grain = 1
            self._horizon = real.near_horizon(int(ticks.release.max()), *self._modes)
        else:
            self._grain = int(np.gcd.reduce([*self._modes.duration, *ticks.release])) or 1
            self._horizon = horizon_of(shop)
        self._lengths = (self._modes.duration // self._grain).tolist()
        self._chosen, lengths = self._add_choices()
        self._constraints: ConstraintModel | None = None
        if real:
            new = Variables(self._model, shop.name, self._horizon, deadline)
            self._constraints = (
                ResourceModel(new, shop, real, real.needs, self._chosen)
                if real.needs
                else ConstraintModel(new, shop, real, self._chosen)
            )
            self._starts, self._ends = list(self._constraints.starts), self._constraints.completions
        else:
            self._starts = self._add_operations(lengths)
            self._ends = [self._grain * (self._starts[o] + lengths[o]) for o in ticks.first[1:] - 1]
        self._values = [self._objective(name) for name in objectives]

    def minimise(
        self, weights: Sequence[int], caps: TickPoint, seconds: float, deadline: float = inf
    ) -> Answer:
        """Minimise a weighted sum of the objectives, each within its cap, in about `seconds`."""
        model = self._model.clone()
        for value, cap in zip(self._values, caps, strict=True):
            if cap < NEVER:
                model.add(value <= cap)
        model.minimize(sum(w * value for w, value in zip(weights, self._values, strict=True)))
        solver = cp_model().CpSolver()
        solver.parameters.num_workers = self._threads
        solver.parameters.random_seed = 0
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.catch_sigint_signal = False
        solver.parameters.use_strong_propagation_in_disjunctive = self.strong_propagation
        status = _status(solver, model, deadline)
        if status == "MODEL_INVALID":
            raise RunError(f"{self._shop.name}: its numbers are too large for CP-SAT")
        schedule = self._schedule(solver) if status in ("OPTIMAL", "FEASIBLE") else None
        return Answer(schedule, status in ("OPTIMAL", "INFEASIBLE"))

    def _add_choices(self) -> tuple[list[Any], list[Any]]:
        """Return whether each mode is chosen, and each operation's length."""
        chosen: list[Any] = []
        lengths: list[Any] = []
        for count in np.bincount(self._modes.operation).tolist():
            own = self._lengths[len(chosen) : len(chosen) + count]
            flags = [self._model.new_bool_var("") for _ in own] if count > 1 else [1]
            if count > 1:
                self._model.add_exactly_one(flags)
            chosen += flags
            lengths.append(self._length(own, flags))
        return chosen, lengths

    def _length(self, lengths: list[int], flags: list[Any]) -> Any:
        if min(lengths) == max(lengths):
            return lengths[0]
        length = self._model.new_int_var(min(lengths), max(lengths), "")
        self._model.add(length == sum(map(mul, lengths, flags)))
        return length

    def _add_operations(self, lengths: list[Any]) -> list[Any]:
        ticks, model = self._shop.ticks, self._model
        starts: list[Any] = []
        for job, release in enumerate((ticks.release // self._grain).tolist()):
            for operation in range(ticks.first[job], ticks.first[job + 1]):
                starts.append(model.new_int_var(release, self._horizon // self._grain, ""))
                if operation > ticks.first[job]:
                    model.add(starts[-1] >= starts[-2] + lengths[operation - 1])
        machines: list[list[Any]] = [[] for _ in self._shop.machines]
        for mode, (operation, machine, _) in enumerate(zip(*self._modes, strict=True)):
            place = starts[operation], self._lengths[mode], self._chosen[mode]
            machines[machine].append(model.new_optional_fixed_size_interval_var(*place, ""))
        for intervals in machines:
            model.add_no_overlap(intervals)  # which keeps zero-length intervals in order too
        return starts

    @cached_property
    def _lateness(self) -> list[Any]:
        """Each job's lateness. One that overruns its due date after hours is a tick late."""
        if (real := self._real) and real.counts_elapsed and self._constraints:
            ends = map(self._constraints.wall_completion, range(self._shop.num_jobs))
            return list(map(sub, ends, real.wall_dues.tolist()))
        dues = self._shop.ticks.due.tolist()
        lateness = [end - due for end, due in zip(self._ends, dues, strict=True)]
        if self._constraints:
            for job, overruns in self._constraints.overruns.items():
                lateness[job] = self._at_least([lateness[job], overruns])
        return lateness

    def _objective(self, name: str) -> Any:
        ticks = self._shop.ticks
        lateness = self._lateness
        match name:
            case "makespan":
                return self._grain * self._at_least(self._ends, self._grain)
            case "max-tardiness":
                return self._at_least(lateness)
            case "total-tardiness":
                return sum(self._at_least([late]) for late in lateness)
            case "weighted-tardiness":
                weighted = zip(weights_of(self._shop).tolist(), lateness, strict=True)
                return sum(weight * self._at_least([late]) for weight, late in weighted)
            case "total-flow-time":
                return sum(self._ends) - int(ticks.release.sum())
            case "tardy-jobs":
                return sum(map(self._is_late, lateness))
            case "completion":
                return self._ends[promised_job(self._shop) or 0]
        return self._whole_objective(name)

    def _whole_objective(self, name: str) -> Any:
        match name:
            case "total-workload":
                return self._grain * self._at_least([sum(self._workloads())], self._grain)
            case "max-workload":
                return self._grain * self._at_least(self._workloads(), self._grain)
            case "total-changeover":
                return sum(self._changeovers())
            case "total-cost":
                return self._cost()
            case "moved-operations":
                return self._constraints.moved() if self._constraints else 0
        raise InputError(f"prove has no model of the objective {name}")

    def _cost(self) -> Any:
        times = map(add, self._work(), self._changeovers())
        wages = self._constraints.wages() if isinstance(self._constraints, ResourceModel) else 0
        return sum(map(mul, rates_of(self._shop).ticks.tolist(), times)) + wages

    def _changeovers(self) -> list[Any]:
        return self._constraints.changeovers if self._constraints else [0] * self._shop.num_machines

    def _work(self) -> list[Any]:
        loads: list[Any] = [0] * self._shop.num_machines
        for machine, duration, chosen in zip(*self._modes[1:], self._chosen, strict=True):
            loads[machine] += int(duration) * chosen
        return loads

    def _workloads(self) -> list[Any]:
        real = self._real
        return [load for at, load in enumerate(self._work()) if not (real and real.unlimited[at])]

    def _at_least(self, terms: Sequence[Any], step: int = 1) -> Any:
        most = self._horizon - min(int(self._shop.ticks.due.min()), 0)
        if (real := self._real) and real.wall and real.counts_elapsed:
            most = int(
                real.wall.moment(np.array([self._horizon]))[0] - real.wall_dues.min(initial=0)
            )
        bound = self._model.new_int_var(0, most // step, "")
        for term in terms:
            self._model.add(step * bound >= term)
        return bound

    def _is_late(self, lateness: Any) -> Any:
        late = self._model.new_bool_var("")
        self._model.add(lateness <= 0).only_enforce_if(~late)
        return late

    def _schedule(self, solver: Any) -> Schedule:
        """Close up the idle time that the solver is free to leave."""
        starts = [solver.value(start) for start in self._starts]
        modes, needs = [bool(solver.value(chosen)) for chosen in self._chosen], needs_of(self._shop)
        chosen = self._modes.machine[modes], needs.workers[modes] if needs else None
        found = checked(Schedule.from_ticks(self._shop, self._grain * np.array(starts), *chosen))
        converter = Converter(self._shop)
        closed = converter.schedule(converter.order(found))
        if conflicts(closed):  # as no order lends a tool out between frozen work
            return found
        # No order gives a worker's changeover and then, as it ends, a step of no length before it.
        points = (point_of(schedule, self._objectives) for schedule in (closed, found))
        return closed if all(map(le, *points)) else found


def _status(solver: Any, model: Any, deadline: float) -> str:
    """Solve on a thread that can be left behind at the deadline, or on Ctrl-C.

    On machines with a thousand operations, CP-SAT overruns its own limit by minutes.
    """
    outcomes: list[Any] = []

    def solve() -> None:
        try:
            outcomes.append(solver.status_name(solver.solve(model)))
        except Exception as error:
            outcomes.append(error)

    thread = threading.Thread(target=solve, daemon=True)
    thread.start()
    try:
        while thread.is_alive() and monotonic() < deadline:
            thread.join(0.1)
    finally:
        solver.stop_search()
        thread.join(1)
    outcome = outcomes[0] if outcomes else "UNKNOWN"
    if isinstance(outcome, Exception):
        raise RunError(f"CP-SAT failed: {outcome!r}") from outcome
    return str(outcome)
