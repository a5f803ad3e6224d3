"""The rules of a real shop, stated to CP-SAT. All times are in ticks."""

from collections import defaultdict
from itertools import combinations, permutations
from time import monotonic
from typing import Any

import numpy as np

from jssp_instances.model.constraints import Constraints
from jssp_instances.model.shop import Shop, modes_of
from jssp_instances.times.clocks import Clock
from paretoshop.errors import RunError

#: Each takes about 2 kB, and CP-SAT decides nothing in a model with a hundredth of them.
MOST_LITERALS = 1_000_000


class ConstraintModel:
    """Each mode starts on its machine's own clock, where work and changeovers are plain sums.

    Making it raises TimeoutError at the `deadline`.

    Attributes
    ----------
    starts, completions
        By operation and by job, on the shop's clock.
    overruns
        For the jobs that a wait can make late after hours, a literal that is true if one does.
    changeovers
        By machine, their total time.
    """

    def __init__(
        self,
        model: Any,
        shop: Shop,
        real: Constraints,
        chosen: list[Any],
        horizon: int,
        deadline: float,
    ) -> None:
        self._model, self._shop, self._real = model, shop, real
        self._horizon = horizon
        self._deadline = deadline
        self._num_literals = 0
        self._chosen = [True if isinstance(flag, int) else flag for flag in chosen]
        self._operation, self._machine, self._duration = (c.tolist() for c in modes_of(shop))
        self._pauses = [_pauses(clock, horizon) for clock in real.clocks]
        self._wall_pauses = _pauses(real.wall, horizon, on_own=True) if real.wall else []
        self._own: dict[int, Any] = {}  # by mode, unless it has begun
        self._ends: dict[int, tuple[Any, Any]] = {}  # each with 1 if its operation takes time
        by_operation = defaultdict(list)
        self._by_machine = defaultdict[int, list[int]](list)
        for mode, operation in enumerate(self._operation):
            by_operation[operation].append(mode)
        self.starts, readies = zip(*map(self._add_operation, by_operation.values()), strict=True)
        self.completions = [readies[last] for last in shop.ticks.first[1:] - 1]
        self._add_precedences(readies)
        watched = np.flatnonzero(real.ends_by_wall).tolist()
        self.overruns = {job: self._overrun(job) for job in watched}
        self.changeovers: list[Any] = [0] * shop.num_machines
        for machine in self._by_machine:
            self.changeovers[machine] += self._add_machine(machine)
        if handover := real.handover:
            for operation in np.flatnonzero(handover.begun):
                spent = int(handover.changeovers[operation])
                self.changeovers[shop.ticks.machine[operation]] += spent

    def moved(self) -> Any:
        """Return how many operations leave their machine or their order on it."""
        if (handover := self._real.handover) is None:
            return 0
        stays: list[Any] = []
        for machine, modes in self._by_machine.items():
            ranks = {mode: handover.ranks[self._operation[mode]] for mode in modes}
            own = [m for m in modes if handover.machines[self._operation[m]] == machine]
            flags = {mode: self._literal() for mode in sorted(own, key=ranks.__getitem__)}
            for mode, flag in flags.items():
                self._model.add_implication(flag, self._chosen[mode])
            if not self._real.unlimited[machine]:
                self._keep_order(flags)
            stays += flags.values()
        return int((handover.ranks >= 0).sum()) - sum(stays)

    def _add_operation(self, modes: list[int]) -> tuple[Any, Any]:
        """Return an operation's start, and when its job can go on."""
        operation = self._operation[modes[0]]
        handover = self._real.handover
        if handover and handover.begun[operation]:
            lead = 1 if self._duration[modes[0]] else 0
            self._ends[operation] = int(handover.ends[operation]), lead
            return int(handover.starts[operation]), int(handover.readies[operation])
        start = self._time(int(handover.earliest[operation]) if handover else 0)
        end = self._time()
        for mode in modes:
            pauses = self._pauses[self._real.clock_of[self._machine[mode]]]
            duration = self._duration[mode]
            own = self._own[mode] = self._time() if pauses else start
            self._by_machine[self._machine[mode]].append(mode)
            own_start = self._moment(own, pauses)
            own_end = self._moment(own + duration - 1, pauses) + 1 if duration else own_start
            for rule in (start == own_start, end == own_end, end >= start + duration):
                self._model.add(rule).only_enforce_if(self._chosen[mode])
        self._ends[operation] = end, sum(self._chosen[m] for m in modes if self._duration[m])
        wait = int(self._real.waits[operation])
        if not (wait and self._wall_pauses):
            return start, end + wait
        ready = self._time()
        self._model.add(self._moment(ready, self._wall_pauses) >= self._ready_by_wall(operation))
        self._model.add(ready >= end)
        return start, ready

    def _ready_by_wall(self, operation: int) -> Any:
        """Return when an operation's wait is over, on the wall clock."""
        # An end falls before a night, unless it is the start too.
        end, lead = self._ends[operation]
        wait = int(self._real.waits[operation])
        return self._moment(end - lead, self._wall_pauses) + lead + wait

    def _overrun(self, job: int) -> Any:
        overruns = self._literal()
        last = int(self._shop.ticks.first[job + 1]) - 1
        is_punctual = self._ready_by_wall(last) <= int(self._real.wall_dues[job])
        self._model.add(is_punctual).only_enforce_if(~overruns)
        return overruns

    def _add_precedences(self, readies: tuple[Any, ...]) -> None:
        ticks = self._shop.ticks
        for job, release in enumerate(ticks.release.tolist()):
            for operation in range(ticks.first[job], ticks.first[job + 1]):
                start = self.starts[operation]
                if isinstance(start, int):  # It has begun.
                    continue
                self._model.add(start >= release)
                if operation > ticks.first[job]:
                    self._model.add(start >= readies[operation - 1])
        for operation, job in self._real.parts.tolist():
            self._model.add(self.starts[operation] >= self.completions[job])

    def _add_machine(self, machine: int) -> Any:
        """Let a machine do one thing at a time, and return the time of its changeovers."""
        real = self._real
        modes = self._by_machine[machine]
        model = self._model
        if real.unlimited[machine]:
            return 0
        free = np.array([real.handover.free[machine] if real.handover else 0])
        opening = int(real.own_times(np.array([machine]), free)[0])
        if opening:
            for mode in modes:
                model.add(self._own[mode] >= opening).only_enforce_if(self._chosen[mode])
        places = ((self._own[m], self._duration[m], self._chosen[m], "") for m in modes)
        model.add_no_overlap([model.new_optional_fixed_size_interval_var(*p) for p in places])
        families = {self._family(mode) for mode in modes}
        sources = {*families, int(real.first_families[machine])}
        if any(real.changeover(machine, a, b) for a in sources for b in families):
            return self._add_sequence(machine, opening)
        return 0

    def _add_sequence(self, machine: int, opening: int) -> Any:
        """Join a machine's modes in a circuit, whose node 0 is its start and its end."""
        real = self._real
        model = self._model
        modes = self._by_machine[machine]
        handover = real.handover
        nodes = {mode: node for node, mode in enumerate(modes, 1)}
        arcs, terms = [(0, 0, self._literal())], []
        for mode, node in nodes.items():
            is_first = self._literal()
            arcs += (0, node, is_first), (node, 0, self._literal())
            if self._chosen[mode] is not True:
                arcs.append((node, node, ~self._chosen[mode]))
                model.add_implication(arcs[0][2], ~self._chosen[mode])
            time = real.changeover(machine, real.first_families[machine], self._family(mode))
            terms.append(time * is_first)
            if handover and handover.changing_for[machine] == self._operation[mode]:
                time -= int(handover.changed[machine])
            model.add(self._own[mode] >= opening + time).only_enforce_if(is_first)
        for before, after in permutations(modes, 2):
            is_next = self._literal()
            arcs.append((nodes[before], nodes[after], is_next))
            time = real.changeover(machine, self._family(before), self._family(after))
            least = 1 if self._is_out_of_turn(before, after) else 0
            gap = self._duration[before] + max(time, least)
            model.add(self._own[after] >= self._own[before] + gap).only_enforce_if(is_next)
            terms.append(time * is_next)
        model.add_circuit(arcs)
        return sum(terms)

    def _keep_order(self, stays: dict[int, Any]) -> None:
        """Let each mode that stays start after those before it that stay."""
        model, reached = self._model, self._time()
        for mode, flag in stays.items():
            before, reached = reached, self._time()
            model.add(reached >= before)
            model.add(self._own[mode] >= before).only_enforce_if(flag)
            model.add(reached >= self._own[mode] + self._duration[mode]).only_enforce_if(flag)
        for a, b in combinations([mode for mode in stays if not self._duration[mode]], 2):
            if self._is_out_of_turn(a, b):
                model.add(self._own[b] > self._own[a]).only_enforce_if(stays[a], stays[b])

    def _is_out_of_turn(self, before: int, after: int) -> bool:
        """Tell whether two modes, if they started together, would be read in the other order."""
        turns = self._real.turns[[self._operation[before], self._operation[after]]]
        return not self._duration[before] and not self._duration[after] and turns[1] < turns[0]

    def _moment(self, worked: Any, pauses: list[tuple[int, int]]) -> Any:
        """Return the last outer time at which a clock with these pauses shows `worked`."""
        delays = []
        for shown, length in pauses:
            is_past = self._literal()
            self._model.add(worked >= shown).only_enforce_if(is_past)
            self._model.add(worked < shown).only_enforce_if(~is_past)
            delays.append(length * is_past)
        return worked + sum(delays)

    def _family(self, mode: int) -> int:
        return int(self._real.families[self._operation[mode]])

    def _time(self, least: int = 0) -> Any:
        return self._model.new_int_var(least, self._horizon, "")

    def _literal(self) -> Any:
        self._num_literals += 1
        if self._num_literals > MOST_LITERALS:
            raise RunError(f"{self._shop.name} has too many changeovers and pauses for CP-SAT")
        if monotonic() > self._deadline:
            raise TimeoutError
        return self._model.new_bool_var("")


def _pauses(clock: Clock, horizon: int, *, on_own: bool = False) -> list[tuple[int, int]]:
    """Return what a clock shows in each pause until the horizon, and that pause's length."""
    until = int(clock.moment(np.array([horizon]))[0]) if on_own else horizon
    begins, ends = clock.pauses(until + 1).T
    return list(zip(clock.working_time(begins).tolist(), (ends - begins).tolist(), strict=True))
