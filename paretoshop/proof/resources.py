"""The rules of workers and tools, stated to CP-SAT. All times are in ticks."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple, TypeVar

import numpy as np

from jssp_instances.model.constraints import Constraints
from jssp_instances.model.needs import Needs
from jssp_instances.model.pins import Frozen
from jssp_instances.model.resources import NONE
from jssp_instances.model.shop import Shop, rates_of
from paretoshop.proof.constraints import ConstraintModel, Stay
from paretoshop.proof.variables import Variables

Key = TypeVar("Key", bound=Hashable)


class _Times(NamedTuple):
    """An operation on the shop's clock. What is left of its `changeover` is done from `begin`."""

    changeover: Any
    begin: Any
    start: Any
    attended_end: Any
    end: Any


class _Length(NamedTuple):
    """Some work of the chosen mode, and 1 if that is any."""

    work: Any
    takes_time: Any


class ResourceModel(ConstraintModel):
    """A machine's work stretches over its workers' pauses, so all is held on the shop's clock.

    Modes that differ only in what does not matter to a machine, a worker or a clock share its
    variables.
    """

    def __init__(
        self, new: Variables, shop: Shop, real: Constraints, needs: Needs, chosen: list[Any]
    ) -> None:
        self._needs = needs
        self._worker, self._attended = needs.workers.tolist(), needs.attended.tolist()
        self._times: dict[int, _Times] = {}  # by operation, unless it has begun
        self._crews: dict[int, list[tuple[int, Any]]] = {}  # likewise: who, and whether chosen
        self._on_machines = defaultdict[int, list[Any]](list)
        self._on_workers = defaultdict[int, list[Any]](list)
        self._with_tools = defaultdict[int, list[tuple[int, list[int]]]](list)
        super().__init__(new, shop, real, chosen)
        for operation, times in self._times.items():
            left = sum(each.left * each.chosen for each in self._changeovers[operation])
            self._model.add(times.changeover == left)
        for worker, holds in self._on_workers.items():
            self._model.add_no_overlap([*holds, self._busy_until(self._worker_free(worker))])
        for tool in self._with_tools:
            self._add_tool(tool)

    def wages(self) -> Any:
        """Return the workers' rates times their attended time and their changeovers."""
        rates = rates_of(self._shop).workers.tolist()
        modes = zip(self._worker, self._attended, self._chosen, strict=True)
        terms = [rates[worker] * attended * chosen for worker, attended, chosen in modes]
        for operation, crew in self._crews.items():
            if changeovers := self._changeovers[operation]:
                time = sum(each.time * each.chosen for each in changeovers)
                terms += [rates[w] * self._only_if(on, time) for w, on in crew if rates[w]]
        if (handover := self._real.handover) and (staff := self._real.staff_handover):
            terms.append(int(np.array(rates)[staff.workers] @ handover.changeovers))
        return sum(terms)

    def _add_modes(self, modes: list[int], start: Any, end: Any) -> None:
        operation = self._operation[modes[0]]
        times = self._times[operation] = self._add_times(modes, start, end)
        for (machine, _), own, chosen in self._groups(modes, self._kind_of_stay):
            durations = [self._duration[mode] for mode in own]
            self._stays[machine].append(Stay(operation, chosen, start, min(durations)))
            self._on_machines[machine].append(self._hold(times.begin, end, own, durations, chosen))
        self._crews[operation] = []
        for worker, own, chosen in self._groups(modes, self._worker.__getitem__):
            if worker != NONE:
                attended = [self._attended[mode] for mode in own]
                hold = self._hold(times.begin, times.attended_end, own, attended, chosen)
                self._on_workers[worker].append(hold)
                self._crews[operation].append((worker, chosen))
        if (tool := int(self._needs.tools[operation])) != NONE:
            self._with_tools[tool].append((operation, modes))

    def _add_freeze(self, frozen: Frozen) -> None:
        """Let the frozen work also go first with its workers, in its order."""
        super()._add_freeze(frozen)
        free: dict[int, Any] = {}
        for operation in sorted(self._times, key=frozen.turns.__getitem__):
            times = self._times[operation]
            for worker, chosen in self._crews[operation]:
                if worker in free:
                    self._new.require(chosen, [times.begin >= free[worker]])
            if frozen.workers[operation] != NONE:
                free[int(frozen.workers[operation])] = times.attended_end

    def _add_times(self, modes: list[int], start: Any, end: Any) -> _Times:
        new, real = self._new, self._real
        has_changeover = real.changeovers and real.families[self._operation[modes[0]]]
        changeover, begin = (new.time(), new.time()) if has_changeover else (0, start)
        is_attended = all(self._attended[mode] == self._duration[mode] for mode in modes)
        times = _Times(changeover, begin, start, end if is_attended else new.time(), end)
        whole = self._length(modes, self._duration)
        attended = whole if is_attended else self._length(modes, self._attended)
        self._model.add(end >= start + whole.work)
        for clocks, _, chosen in self._groups(modes, self._clocks):
            new.require(chosen, self._timing(times, attended, whole, *clocks))
        return times

    def _timing(
        self, times: _Times, attended: _Length, whole: _Length, shared_clock: int, own_clock: int
    ) -> Iterator[Any]:
        """Yield how an operation's times hang together, on its two clocks."""
        new, shared, own = self._new, self._pauses[shared_clock], self._pauses[own_clock]
        start = new.time() if shared else times.start
        yield times.start == new.moment(start, shared)
        if times.begin is not times.start:
            yield times.begin == new.moment(start - times.changeover, shared)
        yield times.attended_end == new.end(start + attended.work, attended.takes_time, shared)
        if times.attended_end is not times.end:
            left_alone = new.time()  # on the machine's clock
            yield times.attended_end == new.end(left_alone, attended.takes_time, own)
            end = left_alone + whole.work - attended.work
            yield times.end == new.end(end, whole.takes_time, own)

    def _keep_apart(self, machine: int, free: int) -> int:
        self._model.add_no_overlap([*self._on_machines[machine], self._busy_until(free)])
        return free

    def _add_tool(self, tool: int) -> None:
        users, count = self._with_tools[tool], int(self._needs.copies[tool])
        running = [self._busy_until(end) for end in self._tool_ends(tool)[:count]]
        if len(users) + len(running) <= count:
            return
        if count > 1 and any(not self._duration[mode] for _, modes in users for mode in modes):
            self._share_out(users, running, count)
            return
        holds = [*running, *(self._tool_hold(*user, True) for user in users)]
        if count == 1:
            self._model.add_no_overlap(holds)
        else:
            self._model.add_cumulative(holds, [1] * len(holds), count)

    def _share_out(
        self, users: list[tuple[int, list[int]]], running: list[Any], count: int
    ) -> None:
        """Give each user a copy of its tool. A mere count would pass over holds of no length."""
        takes = [[self._new.literal() for _ in range(count)] for _ in users]
        for copies in takes:
            self._model.add_exactly_one(copies)
        for copy in range(count):
            holds = [self._tool_hold(*user, t[copy]) for user, t in zip(users, takes, strict=True)]
            self._model.add_no_overlap([*holds, *running[copy : copy + 1]])

    def _tool_hold(self, operation: int, modes: list[int], chosen: Any) -> Any:
        times, durations = self._times[operation], [self._duration[mode] for mode in modes]
        return self._hold(times.begin, times.end, modes, durations, chosen)

    def _hold(self, begin: Any, end: Any, modes: list[int], work: list[int], chosen: Any) -> Any:
        """Return the interval in which one of some modes does its `work`, if that is `chosen`."""
        has_pauses = any(self._pauses[clock] for mode in modes for clock in self._clocks(mode))
        times = self._times[self._operation[modes[0]]]
        most = self._new.horizon if has_pauses or times.begin is not times.start else max(work)
        size = self._model.new_int_var(min(work), most, "")
        return self._model.new_optional_interval_var(begin, size, end, chosen, "")

    def _busy_until(self, free: int) -> Any:
        """Return an interval before whose end not even a hold of no length fits."""
        return self._model.new_fixed_size_interval_var(-1, free + 1, "")

    def _worker_free(self, worker: int) -> int:
        if not ((handover := self._real.handover) and (staff := self._real.staff_handover)):
            return 0
        return int(staff.attended_ends[handover.begun & (staff.workers == worker)].max(initial=0))

    def _tool_ends(self, tool: int) -> list[int]:
        """Return when running work lets go of a tool, the last first."""
        if (handover := self._real.handover) is None:
            return []
        ends = handover.ends[handover.begun & (self._needs.tools == tool)]
        return sorted(ends[ends > handover.at].tolist(), reverse=True)

    def _groups(
        self, modes: list[int], key: Callable[[int], Key]
    ) -> Iterator[tuple[Key, list[int], Any]]:
        """Yield each key of an operation's modes, with those modes and whether one is chosen."""
        groups = defaultdict(list)
        for mode in modes:
            groups[key(mode)].append(mode)
        for value, own in groups.items():
            yield value, own, True if len(groups) == 1 else self._any_of(own)

    def _any_of(self, modes: list[int]) -> Any:
        if len(modes) == 1:
            return self._chosen[modes[0]]
        chosen = self._new.literal()
        self._model.add_exactly_one([~chosen, *(self._chosen[mode] for mode in modes)])
        return chosen

    def _length(self, modes: list[int], lengths: list[int]) -> _Length:
        own = [lengths[mode] for mode in modes]
        if min(own) == max(own):
            return _Length(own[0], min(own[0], 1))
        work = self._model.new_int_var(min(own), max(own), "")
        self._model.add(work == sum(lengths[mode] * self._chosen[mode] for mode in modes))
        return _Length(work, 1 if min(own) else sum(self._chosen[m] for m in modes if lengths[m]))

    def _only_if(self, chosen: Any, time: Any) -> Any:
        """Return a time that is at least `time` if something is `chosen`."""
        counted = self._new.time()
        self._new.require(chosen, [counted >= time])
        return counted

    def _kind_of_stay(self, mode: int) -> tuple[int, bool]:
        """Those that take no time have an order of their own on a machine."""
        return self._machine[mode], self._duration[mode] > 0

    def _clocks(self, mode: int) -> tuple[int, int]:
        """Return the clock that a mode's machine and worker share, and the machine's own."""
        return int(self._real.mode_clocks[mode]), int(self._real.clock_of[self._machine[mode]])
