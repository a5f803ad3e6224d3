"""The rules of workers and tools, followed tick by tick. It shares no code with the product.

It adds them to `simulator.py`, and reads the JSON that `staffed_shops.py` writes. An order lists
`Choice`s, or plain tuples like them.
"""

from functools import cache, cached_property
from typing import NamedTuple

from tests.support.simulator import Machine, Simulator, State, by_name, with_item


class Choice(NamedTuple):
    """An operation with its machine, its worker or None, and a copy of its tool, from 0.

    Given no copy, it starts with whichever is free first, and takes the last that is free in time.
    """

    job: int
    position: int
    machine: str
    worker: str | None = None
    copy: int | None = None


class Stay(NamedTuple):
    """An operation on the wall clock. It has its worker and its tool from `begin` on."""

    choice: Choice
    changeover: int
    begin: int
    start: int
    attended_end: int
    end: int


class StaffedRun(NamedTuple):
    """A schedule, whose first three fields `Schedule` takes. `stays` go by job and position."""

    starts: list
    machines: list
    workers: list
    ends: list
    values: dict
    stays: dict


class StaffedSimulator(Simulator):
    def __init__(self, data):
        super().__init__(data)
        self.workers = by_name(data.get("workers", []))
        self.tools = {n: tool.get("count", 1) for n, tool in by_name(data.get("tools", [])).items()}
        self.both_work, self.pairs = cache(self._both_work), cache(self._pairs)
        copies = tuple((0,) * count for count in self.tools.values())
        self.first = self.first._replace(workers=(0,) * len(self.workers), tools=copies)

    # The calendar

    def _both_work(self, machine, worker, tick):
        if worker is None:
            return self.works(machine, tick)
        rows = [row for row in self.data.get("downtime", []) if row.get("worker") == worker]
        is_there = self._is_in_shift(self.workers[worker], tick)
        is_away = any(self._covers(row, tick) for row in rows)
        return self.works(machine, tick) and is_there and not is_away

    def _forwards(self, choice, tick, work):
        """Return when a machine and a worker have done `work` together, beginning at `tick`."""
        while work > 0:
            work -= self.both_work(choice.machine, choice.worker, tick)
            tick += 1
        return tick

    def _backwards(self, choice, tick, work):
        """Return when they must begin `work` at the latest, to have it done at `tick`."""
        while work > 0 and tick > 0:
            tick -= 1
            work -= self.both_work(choice.machine, choice.worker, tick)
        return tick

    # The jobs

    def _pairs(self, job, position):
        """Return an operation's duration by each machine and worker that can do it."""
        step = self.step(job, position)
        if "modes" in step:
            return {(m["machine"], m.get("worker")): m["duration"] for m in step["modes"]}
        return {
            (machine, worker): duration
            for machine, duration in super().modes(job, position).items()
            for worker in step.get("workers", self.machines[machine].get("workers")) or [None]
        }

    def modes(self, job, position):
        """Return an operation's shortest duration on each of its machines."""
        pairs = self.pairs(job, position).items()
        return {machine: min(t for (m, _), t in pairs if m == machine) for (machine, _), _ in pairs}

    def duration(self, choice):
        return self.pairs(choice.job, choice.position)[choice.machine, choice.worker]

    def attended(self, choice):
        duration = self.duration(choice)
        most = self.step(choice.job, choice.position).get("attended", duration)
        return duration if choice.worker is None else min(most, duration)

    def tool(self, choice):
        return self.step(choice.job, choice.position).get("tool")

    def choices(self, state):
        """List what can be placed next."""
        return [
            Choice(job, position, machine, worker, copy)
            for job, position, name in super().choices(state)
            for machine, worker in self.pairs(job, position)
            if machine == name
            for copy in range(self.tools.get(self.step(job, position).get("tool"), 0)) or [None]
        ]

    # Placing operations

    def _machine(self, state, choice):
        return state.machines[self.names.index(choice.machine)]

    def _copies(self, state, choice):
        return state.tools[[*self.tools].index(self.tool(choice))]

    def _changeover(self, state, choice):
        """Return an operation's changeover, and what a replanning has left of it."""
        machine, key = self._machine(state, choice), choice[:2]
        whole = self.changeover(choice.machine, machine.family, self.step(*key).get("family"))
        return whole, max(whole - machine.changed * (machine.changing_for == key), 0)

    def _free(self, state, choice):
        """Return when an operation's worker and tool are both free."""
        times = [0]
        if choice.worker is not None:
            times.append(state.workers[[*self.workers].index(choice.worker)])
        if self.tool(choice):
            copies = self._copies(state, choice)
            times.append(min(copies) if choice.copy is None else copies[choice.copy])
        return max(times)

    def _first_start(self, state, choice, free):
        """Return an operation's earliest start, if its worker and tool are there from `free` on."""
        machine, key = self._machine(state, choice), choice[:2]
        is_out_of_turn = self.turns[key] < machine.turn and not self.duration(choice)
        _, changeover = self._changeover(state, choice)
        tick = max(
            self.at,
            self.wall(self.step(*key).get("earliest_start", 0)),
            *(state.ready[job] for job in (choice.job, *self._parts(*key))),
            self._forwards(choice, max(machine.free, free), changeover),
            machine.free + is_out_of_turn,
        )
        return self._forwards(choice, tick, 1) - 1

    def earliest(self, state, *choice):
        return self._first_start(state, Choice(*choice), self._free(state, Choice(*choice)))

    def _stay(self, choice, start, changeover, left):
        attended_end = self._forwards(choice, start, self.attended(choice))
        rest = self.duration(choice) - self.attended(choice)
        end = self.worked(choice.machine, attended_end, rest)
        begin = self._backwards(choice, start, left)
        return Stay(choice, changeover, begin, start, attended_end, end)

    def placed(self, state, *choice_and_start):
        """Return the state after an operation, and its `Stay`."""
        choice, start = Choice(*choice_and_start[:-1]), choice_and_start[-1]
        stay = self._stay(choice, start, *self._changeover(state, choice))
        return self._after(state, stay), stay

    def _after(self, state, stay):
        job, position, name, worker, _ = choice = stay.choice
        cost = self.cost(name, self.duration(choice) + stay.changeover)
        workers = state.workers
        if worker is not None:
            cost += self.workers[worker].get("rate", 0) * (self.attended(choice) + stay.changeover)
            index = [*self.workers].index(worker)
            workers = with_item(workers, index, max(workers[index], stay.attended_end))
        return State(
            with_item(state.done, job, position + 1),
            with_item(state.ready, job, stay.end + self.step(job, position).get("wait", 0)),
            with_item(state.machines, self.names.index(name), self._machine_after(state, stay)),
            state.changeover + stay.changeover,
            state.cost + cost,
            workers,
            self._tools_after(state, stay) if self.tool(choice) else state.tools,
        )

    def _machine_after(self, state, stay):
        before, key, name = self._machine(state, stay.choice), stay.choice[:2], stay.choice.machine
        cards = before.cards + (key,) * (key in self.cards.get(name, ()))
        if self.machines[name].get("unlimited"):
            return Machine(cards=tuple(sorted(cards, key=self.cards.get(name, []).index)))
        duration, family = self.duration(stay.choice), self.step(*key).get("family")
        turn = -1 if duration else self.turns[key]
        return Machine(stay.end, family, turn, before.load + duration, cards=cards)

    def _tools_after(self, state, stay):
        copies, copy = self._copies(state, stay.choice), stay.choice.copy
        if copy is None:
            in_time = [free for free in copies if free <= stay.begin]
            copy = copies.index(max(in_time, default=min(copies)))
        copies = with_item(copies, copy, max(copies[copy], stay.end))
        return with_item(state.tools, [*self.tools].index(self.tool(stay.choice)), copies)

    def run(self, order, delays=None):
        """Start each operation as early as it can, or at least so many ticks later."""
        state, stays = self.first, dict(self.begun)
        for choice in (Choice(*entry) for entry in order):
            delay = (delays or {}).get(choice[:2], 0)
            start = self._forwards(choice, self.earliest(state, *choice), delay + 1) - 1
            state, stays[choice[:2]] = self.placed(state, *choice, start)
        return self._run(stays, state)

    def _run(self, stays, state):
        def column(cell):
            shape = enumerate(len(job["operations"]) for job in self.jobs)
            return [[cell(stays[job, k]) for k in range(length)] for job, length in shape]

        return StaffedRun(
            starts=column(lambda stay: self.clock(stay.start)),
            machines=column(lambda stay: stay.choice.machine),
            workers=column(lambda stay: stay.choice.worker),
            ends=column(lambda stay: self.clock(stay.end)),
            values=self.values(state),
            stays=stays,
        )

    # Judging schedules

    def follow(self, starts, machines, workers):
        """Carry a schedule out. Return its `StaffedRun`, or None if it breaks a rule."""
        given = {(j, k): Choice(j, k, machines[j][k], workers[j][k]) for j, k in self.turns}
        if any(c[2:4] not in self.pairs(j, k) or starts[j][k] < 0 for (j, k), c in given.items()):
            return None
        ticks = {(j, k): self.wall(starts[j][k]) for j, k in given}
        if any((given[key], ticks[key]) != (s.choice, s.start) for key, s in self.begun.items()):
            return None
        state, stays = self.first, dict(self.begun)
        for key in sorted(given.keys() - stays, key=lambda k: self._rank(given[k], ticks[k])):
            if not self._may_start(state, given[key], ticks[key]):
                return None
            state, stays[key] = self.placed(state, *given[key], ticks[key])
        return self._run(stays, state) if self._has_enough(stays) else None

    def _rank(self, choice, start):
        return start, self.duration(choice) > 0, self.turns[choice[:2]]

    def _may_start(self, state, choice, start):
        """Judge all but whether the worker and the tool are busy."""
        return (
            choice[:3] in super().choices(state)
            and start >= self._first_start(state, choice, 0)
            and self.both_work(choice.machine, choice.worker, start)
        )

    def _has_enough(self, stays):
        """Tell whether no worker, and no copy of a tool, is wanted twice at once."""
        for name in self.workers:
            own = {k: (s.begin, s.attended_end) for k, s in stays.items() if s.choice[3] == name}
            if not self._fit(own, 1):
                return False
        for name, count in self.tools.items():
            own = {k: (s.begin, s.end) for k, s in stays.items() if self.tool(s.choice) == name}
            if not self._fit(own, count):
                return False
        return True

    def _fit(self, holds, count):
        """A hold of no length needs a copy too, as an operation of no length needs its machine."""
        for begin, end in (hold for key, hold in holds.items() if key not in self.begun):
            if begin == end and sum(a < begin < b for a, b in holds.values()) >= count:
                return False
            for tick in range(begin, end):
                if sum(a <= tick < b for a, b in holds.values()) > count:
                    return False
        return True

    # Scores

    def values(self, state):
        return super().values(state) | {"total-cost": state.cost}

    @cached_property
    def outcomes(self):
        """The values of every order, with every choice of machines, workers and copies.

        Orders miss one kind of schedule: a worker or a tool serves the changeover of a step, and
        only then the step before it, which takes no time.
        """
        states = {self.first}
        for _ in range(len(self.turns) - len(self.begun)):
            states = {
                _with_copies_sorted(self.placed(state, *choice, self.earliest(state, *choice))[0])
                for state in states
                for choice in self.choices(state)
            }
        return list(map(self.values, states))

    # Replanning

    def replanned(self, run, data, at):
        """Return the simulator of the shop `data`, for `run` carried out until the time `at`.

        The shops have one clock, and differ only in their jobs and in what happens from then on.
        """
        new = type(self)(data)
        new.at = new.wall(at)
        families = {name: m.family for name, m in zip(self.names, self.first.machines, strict=True)}
        changing = {}
        for stay in sorted(run.stays.values(), key=lambda s: self._rank(s.choice, s.start)):
            job, position, name, worker, _ = stay.choice
            key = new.index.get(self.jobs[job]["name"]), position
            if stay.start >= new.at:
                changing.setdefault(name, (key, self._changed(stay, new.at)))
                new.cards.setdefault(name, []).extend([key] if key[0] is not None else [])
                continue
            if (job, position) not in self.begun:
                families[name] = self.step(job, position).get("family")
            if key[0] is not None:
                kept = new._stay(Choice(*key, name, worker), stay.start, stay.changeover, 0)
                new.first, new.begun[key] = new._after(new.first, kept), kept
        machines = tuple(
            Machine(max(m.free, new.at), families[name], -1, m.load, *changing.get(name, ()))
            for name, m in zip(new.names, new.first.machines, strict=True)
        )
        new.first = new.first._replace(machines=machines)
        return new

    def _changed(self, stay, tick):
        """Return how much of an operation's changeover is done by a tick."""
        ticks = range(max(tick, stay.begin), stay.start)
        return stay.changeover - sum(self.both_work(*stay.choice[2:4], each) for each in ticks)


def _with_copies_sorted(state):
    """Copies are alike, so states that differ only in their numbering are one."""
    return state._replace(tools=tuple(tuple(sorted(copies)) for copies in state.tools))
