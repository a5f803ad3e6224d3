"""The rules of a real shop, stated to CP-SAT. All times are in ticks."""

from collections import defaultdict
from itertools import combinations, permutations
from typing import Any, NamedTuple

import numpy as np

from jssp_instances.model.constraints import Constraints
from jssp_instances.model.pins import UNPINNED, Frozen, Pins
from jssp_instances.model.shop import Shop, modes_of
from paretoshop.proof.variables import Variables


class Stay(NamedTuple):
    """An operation on one machine, if that is `chosen`. It takes at least the `duration`."""

    operation: int
    chosen: Any
    start: Any
    duration: int


class Changeover(NamedTuple):
    """One that an operation has if it is `chosen`, and what a replanning has left of it."""

    chosen: Any
    time: int
    left: int


class ConstraintModel:
    """Each mode starts on its machine's own clock, where work and changeovers are plain sums.

    Attributes
    ----------
    starts, completions
        By operation and by job, on the shop's clock.
    overruns
        For the jobs that a wait can make late after hours, a literal that is true if one does.
    changeovers
        By machine, their total time.
    """

    def __init__(self, new: Variables, shop: Shop, real: Constraints, chosen: list[Any]) -> None:
        self._new, self._model, self._shop, self._real = new, new.model, shop, real
        self._chosen = [True if isinstance(flag, int) else flag for flag in chosen]
        self._operation, self._machine, self._duration = (c.tolist() for c in modes_of(shop))
        self._pauses = [new.pauses(clock) for clock in real.clocks]
        self._wall_pauses = new.pauses(real.wall, on_own=True) if real.wall else []
        self._ends: dict[int, tuple[Any, Any]] = {}  # each with 1 if its operation takes time
        self._stays = defaultdict[int, list[Stay]](list)  # by machine, begun work aside
        self._changeovers = defaultdict[int, list[Changeover]](list)  # by operation
        by_operation = defaultdict(list)
        for mode, operation in enumerate(self._operation):
            by_operation[operation].append(mode)
        self.starts, readies = zip(*map(self._add_operation, by_operation.values()), strict=True)
        self.completions = [readies[last] for last in shop.ticks.first[1:] - 1]
        self._add_precedences(readies)
        watched = np.flatnonzero(real.ends_by_wall).tolist()
        self.overruns = {job: self._overrun(job) for job in watched}
        self.changeovers: list[Any] = [0] * shop.num_machines
        for machine in self._stays:
            self.changeovers[machine] += self._add_machine(machine)
        if real.pins:
            self._add_pins(real.pins)
        if real.frozen:
            self._add_freeze(real.frozen)
        if handover := real.handover:
            for operation in np.flatnonzero(handover.begun):
                spent = int(handover.changeovers[operation])
                self.changeovers[shop.ticks.machine[operation]] += spent

    def moved(self) -> Any:
        """Return how many operations leave their machine or their order on it."""
        if (handover := self._real.handover) is None:
            return 0
        kept: list[Any] = []
        for machine, stays in self._stays.items():
            own = [stay for stay in stays if handover.machines[stay.operation] == machine]
            own.sort(key=lambda stay: handover.ranks[stay.operation])
            unmoved = [stay._replace(chosen=self._new.literal()) for stay in own]
            for stay, old in zip(own, unmoved, strict=True):
                self._model.add_implication(old.chosen, stay.chosen)
            if not self._real.unlimited[machine]:
                self._keep_order(unmoved)
            kept += [stay.chosen for stay in unmoved]
        return int((handover.ranks >= 0).sum()) - sum(kept)

    def wall_completion(self, job: int) -> Any:
        """Return when a job is complete, on the wall clock."""
        if self._real.ends_by_wall[job]:
            return self._ready_by_wall(int(self._shop.ticks.first[job + 1]) - 1)
        return self._new.end(self.completions[job], 1, self._wall_pauses)

    def _add_pins(self, pins: Pins) -> None:
        for operation in np.flatnonzero(pins.are_fixed):
            self._model.add(self.starts[operation] == int(pins.fixed_starts[operation]))
        for job in np.flatnonzero(pins.must_finish).tolist():
            self._model.add(self.completions[job] <= int(pins.finish_by[job]))
            if pins.wall_finish_by[job] != UNPINNED:
                self._model.add(self.wall_completion(job) <= int(pins.wall_finish_by[job]))

    def _add_freeze(self, frozen: Frozen) -> None:
        """Keep the frozen work's modes, and let it go first on its machines, in its order."""
        for mode in np.flatnonzero(~frozen.allows(modes_of(self._shop), self._real.needs)):
            self._model.add_bool_or([~self._chosen[mode]])
        for machine, stays in self._stays.items():
            held = [stay for stay in stays if frozen.machines[stay.operation] == machine]
            if held and not self._real.unlimited[machine]:
                held.sort(key=lambda stay: frozen.turns[stay.operation])
                reached = self._keep_order(held)
                for stay in stays:
                    if frozen.turns[stay.operation] == UNPINNED:
                        self._new.require(stay.chosen, [stay.start >= reached])

    def _add_operation(self, modes: list[int]) -> tuple[Any, Any]:
        """Return an operation's start, and when its job can go on."""
        operation = self._operation[modes[0]]
        handover = self._real.handover
        if handover and handover.begun[operation]:
            lead = 1 if self._duration[modes[0]] else 0
            self._ends[operation] = int(handover.ends[operation]), lead
            return int(handover.starts[operation]), int(handover.readies[operation])
        earliest = self._real.earliest_starts[operation]
        start = self._new.time(int(max(earliest, handover.earliest[operation] if handover else 0)))
        end = self._new.time()
        self._add_modes(modes, start, end)
        self._ends[operation] = end, sum(self._chosen[m] for m in modes if self._duration[m])
        wait = int(self._real.waits[operation])
        if not (wait and self._wall_pauses):
            return start, end + wait
        ready = self._new.time()
        by_wall = self._new.moment(ready, self._wall_pauses)
        self._model.add(by_wall >= self._ready_by_wall(operation))
        self._model.add(ready >= end)
        return start, ready

    def _add_modes(self, modes: list[int], start: Any, end: Any) -> None:
        """Let the chosen mode lead from an operation's start to its end, and list its stays."""
        for mode in modes:
            machine, duration = self._machine[mode], self._duration[mode]
            chosen = self._chosen[mode]
            pauses = self._pauses[self._real.clock_of[machine]]
            own = self._new.time() if pauses else start
            self._stays[machine].append(Stay(self._operation[mode], chosen, own, duration))
            own_start = self._new.moment(own, pauses)
            own_end = self._new.end(own + duration, 1, pauses) if duration else own_start
            self._new.require(chosen, (start == own_start, end == own_end, end >= start + duration))

    def _ready_by_wall(self, operation: int) -> Any:
        """Return when an operation's wait is over, on the wall clock."""
        wait = int(self._real.waits[operation])
        return self._new.end(*self._ends[operation], self._wall_pauses) + wait

    def _overrun(self, job: int) -> Any:
        overruns = self._new.literal()
        is_punctual = self.wall_completion(job) <= int(self._real.wall_dues[job])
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
        if real.unlimited[machine]:
            return 0
        opening = self._keep_apart(
            machine, int(real.handover.free[machine]) if real.handover else 0
        )
        families = {self._family(stay) for stay in self._stays[machine]}
        sources = {*families, int(real.first_families[machine])}
        if any(real.changeover(machine, a, b) for a in sources for b in families):
            return self._add_sequence(machine, opening)
        return 0

    def _keep_apart(self, machine: int, free: int) -> int:
        """Let no two stays overlap. Return when the machine is `free`, as their starts count."""
        model, stays = self._model, self._stays[machine]
        opening = int(self._real.own_times(np.array([machine]), np.array([free]))[0])
        if opening:
            for stay in stays:
                model.add(stay.start >= opening).only_enforce_if(stay.chosen)
        places = ((stay.start, stay.duration, stay.chosen, "") for stay in stays)
        model.add_no_overlap([model.new_optional_fixed_size_interval_var(*p) for p in places])
        return opening

    def _add_sequence(self, machine: int, opening: int) -> Any:
        """Join a machine's stays in a circuit, whose node 0 is its start and its end."""
        real, model, literal = self._real, self._model, self._new.literal
        nodes = list(enumerate(self._stays[machine], 1))
        arcs, terms = [(0, 0, literal())], []
        for node, stay in nodes:
            is_first = literal()
            arcs += (0, node, is_first), (node, 0, literal())
            if stay.chosen is not True:
                arcs.append((node, node, ~stay.chosen))
                model.add_implication(arcs[0][2], ~stay.chosen)
            time = real.changeover(machine, real.first_families[machine], self._family(stay))
            left = max(time - self._head_start(machine, stay), 0)
            model.add(stay.start >= opening + left).only_enforce_if(is_first)
            self._changeovers[stay.operation].append(Changeover(is_first, time, left))
            terms.append(time * is_first)
        for (source, before), (target, after) in permutations(nodes, 2):
            is_next = literal()
            arcs.append((source, target, is_next))
            time = real.changeover(machine, self._family(before), self._family(after))
            least = 1 if self._is_out_of_turn(before, after) else 0
            gap = before.duration + max(time, least)
            model.add(after.start >= before.start + gap).only_enforce_if(is_next)
            self._changeovers[after.operation].append(Changeover(is_next, time, time))
            terms.append(time * is_next)
        model.add_circuit(arcs)
        return sum(terms)

    def _keep_order(self, stays: list[Stay]) -> Any:
        """Let each of these stays that is chosen start after those before it that are.

        Return a time that none of those ends after.
        """
        model, reached = self._model, self._new.time()
        for stay in stays:
            before, reached = reached, self._new.time()
            model.add(reached >= before)
            rules = stay.start >= before, reached >= stay.start + stay.duration
            self._new.require(stay.chosen, rules)
        for a, b in combinations([stay for stay in stays if not stay.duration], 2):
            if self._is_out_of_turn(a, b):
                model.add(b.start > a.start).only_enforce_if(a.chosen, b.chosen)
        return reached

    def _is_out_of_turn(self, before: Stay, after: Stay) -> bool:
        """Tell whether two stays, if they started together, would be read in the other order."""
        turns = self._real.turns[[before.operation, after.operation]]
        return not before.duration and not after.duration and turns[1] < turns[0]

    def _head_start(self, machine: int, stay: Stay) -> int:
        handover = self._real.handover
        is_under_way = handover and handover.changing_for[machine] == stay.operation
        return int(handover.changed[machine]) if handover and is_under_way else 0

    def _family(self, stay: Stay) -> int:
        return int(self._real.families[stay.operation])
