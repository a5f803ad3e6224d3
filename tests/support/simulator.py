"""The rules of a shop, followed tick by tick. It shares no code with the product.

It reads a shop's JSON in whole numbers, as `real_shops.py` writes it; a dated shop counts in hours.
Inside, times are ticks of the wall clock. An operation is a pair of job and position, and an order
lists triples of job, position and machine.
"""

from datetime import datetime, timedelta
from functools import cache, cached_property
from itertools import combinations, count
from typing import NamedTuple

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
HOUR = timedelta(hours=1)


class Machine(NamedTuple):
    """A machine between two operations. `turn` is that of the last, if it took no time."""

    free: int = 0
    family: str | None = None
    turn: int = -1
    load: int = 0
    changing_for: tuple | None = None
    changed: int = 0
    cards: tuple = ()


class State(NamedTuple):
    """By job, how many operations are placed and when it can go on; then the machines."""

    done: tuple
    ready: tuple
    machines: tuple
    changeover: int = 0
    cost: int = 0
    workers: tuple = ()  # by worker, when they are free
    tools: tuple = ()  # by tool, when each copy is free


class Run(NamedTuple):
    """A schedule as `Schedule` takes it, with its ends and every objective."""

    starts: list
    machines: list
    ends: list
    values: dict


class Simulator:
    def __init__(self, data):
        self.data, self.jobs = data, data["jobs"]
        self.machines = by_name(data["machines"])
        self.stops = [row for row in data.get("downtime", []) if "worker" not in row]
        self.names = list(self.machines)
        self.index = {job["name"]: index for index, job in enumerate(self.jobs)}
        self.origin = data.get("start") and datetime.fromisoformat(data["start"])
        self.is_open, self.works = cache(self._is_open), cache(self._works)
        self.wall, self.clock = cache(self._wall), cache(self._clock)
        self.at, self.begun, self.spent, self.cards = 0, {}, {}, {}
        releases = tuple(self.wall(job.get("release", 0)) for job in self.jobs)
        machines = tuple(Machine(family=each.get("family")) for each in self.machines.values())
        self.first = State((0,) * len(self.jobs), releases, machines)

    # The calendar

    def _is_open(self, tick):
        if not self.origin:
            return True
        rows = [row for row in self.stops if _is_holiday(row)]
        is_holiday = any(self._covers(row, tick) for row in rows)
        return not is_holiday and any(self._is_in_shift(m, tick) for m in self.machines.values())

    def _works(self, machine, tick):
        rows = [row for row in self.stops if row.get("machine", machine) == machine]
        is_in_shift = self.is_open(tick) and self._is_in_shift(self.machines[machine], tick)
        return is_in_shift and not any(self._covers(row, tick) for row in rows)

    def _is_in_shift(self, entry, tick):
        if not self.origin:
            return True
        hours = entry.get("working_hours", self.data["working_hours"])
        moment = self.origin + tick * HOUR
        return 24 * moment.weekday() + moment.hour in hours_of_week(hours)

    def _covers(self, row, tick):
        if isinstance(row["from"], int):
            return row["from"] <= self.clock(tick) < row["to"]
        begin, end = datetime.fromisoformat(row["from"]), datetime.fromisoformat(row["to"])
        end += timedelta(days=":" not in row["to"])
        return begin <= self.origin + tick * HOUR < end

    def _clock(self, tick):
        """What the shop's clock shows at a tick of the wall clock."""
        return sum(map(self.is_open, range(tick)))

    def _wall(self, time):
        """The tick of the wall clock in which the shop's clock goes on from `time`."""
        ticks = filter(self.is_open, count())
        return next(tick for shown, tick in enumerate(ticks) if shown == time)

    def worked(self, machine, tick, work):
        """Return when a machine has done `work`, beginning at `tick`."""
        while work > 0:
            work -= self.works(machine, tick)
            tick += 1
        return tick

    # The jobs

    def step(self, job, position):
        return self.jobs[job]["operations"][position]

    def modes(self, job, position):
        step = self.step(job, position)
        return step.get("machines") or {step["machine"]: step["duration"]}

    def changeover(self, machine, before, after):
        if after is None or self.machines[machine].get("unlimited"):
            return 0
        rules = self.data.get("changeovers", [])
        times = {(r.get("machine"), r.get("from")): r["time"] for r in rules if r["to"] == after}
        keys = [(machine, before), (None, before)] if before else []
        keys += [(machine, None), (None, None)] if before != after else []
        return next((times[key] for key in keys if key in times), 0)

    @cached_property
    def turns(self):
        """Operations of no length that start together go as listed, but parts come first."""
        turns = {}

        def visit(job):
            steps = self.jobs[job]["operations"]
            for part in (part for step in steps for part in step.get("after", [])):
                visit(self.index[part])
            for position in range(len(steps)):
                turns.setdefault((job, position), len(turns))

        for job in range(len(self.jobs)):
            visit(job)
        return turns

    def choices(self, state):
        """List what can be placed next."""
        return [
            (job, position, machine)
            for job, position in enumerate(state.done)
            if position < len(self.jobs[job]["operations"])
            and all(
                state.done[part] == len(self.jobs[part]["operations"])
                for part in self._parts(job, position)
            )
            for machine in self.modes(job, position)
        ]

    def _parts(self, job, position):
        return [self.index[name] for name in self.step(job, position).get("after", [])]

    # Placing operations

    def earliest(self, state, job, position, name):
        machine, family = (
            state.machines[self.names.index(name)],
            self.step(job, position).get("family"),
        )
        tick = max(self.at, *(state.ready[each] for each in (job, *self._parts(job, position))))
        if not self.machines[name].get("unlimited"):
            needed = self.changeover(name, machine.family, family)
            needed -= machine.changed * (machine.changing_for == (job, position))
            is_out_of_turn = (
                self.turns[job, position] < machine.turn and not self.modes(job, position)[name]
            )
            tick = max(tick, self.worked(name, machine.free, needed), machine.free + is_out_of_turn)
        while not self.works(name, tick):
            tick += 1
        return tick

    def placed(self, state, job, position, name, start):
        """Return the state after an operation, and its end."""
        step, duration = self.step(job, position), self.modes(job, position)[name]
        end, index = self.worked(name, start, duration), self.names.index(name)
        before, key = state.machines[index], (job, position)
        cards = before.cards + (key,) * (key in self.cards.get(name, ()))
        turn = -1 if duration else self.turns[key]
        after = Machine(end, step.get("family"), turn, before.load + duration, cards=cards)
        if self.machines[name].get("unlimited"):
            after = Machine(cards=tuple(sorted(cards, key=self.cards.get(name, []).index)))
        changeover = self.changeover(name, before.family, step.get("family"))
        return State(
            with_item(state.done, job, position + 1),
            with_item(state.ready, job, end + step.get("wait", 0)),
            with_item(state.machines, index, after),
            state.changeover + changeover,
            state.cost + self.cost(name, duration + changeover),
        ), end

    def cost(self, name, time):
        return self.machines[name].get("rate", 0) * time

    def run(self, order, delays=None):
        """Start each operation as early as it can, or at least so many ticks later."""
        state, rows = self.first, dict(self.begun)
        for job, position, name in order:
            start = self.earliest(state, job, position, name)
            start = self.worked(name, start, (delays or {}).get((job, position), 0) + 1) - 1
            state, end = self.placed(state, job, position, name, start)
            rows[job, position] = self.clock(start), name, self.clock(end)
        return self._run(rows, state)

    def random_order(self, chance):
        state, order = self.first, []
        while choices := self.choices(state):
            order.append(chance.choice(choices))
            state, _ = self.placed(state, *order[-1], 0)
        return order

    def follow(self, starts, machines):
        """Carry a schedule out. Return its `Run`, or None if it breaks a rule."""
        state, rows = self.first, dict(self.begun)
        if any((starts[j][k], machines[j][k]) != row[:2] for (j, k), row in rows.items()):
            return None
        for job, position, name in self.order_of(starts, machines):
            if (job, position) in self.begun:
                continue
            if (job, position, name) not in self.choices(state) or starts[job][position] < 0:
                return None
            start = self.wall(starts[job][position])
            if start < self.earliest(state, job, position, name) or not self.works(name, start):
                return None
            state, end = self.placed(state, job, position, name, start)
            rows[job, position] = self.clock(start), name, self.clock(end)
        return self._run(rows, state)

    def order_of(self, starts, machines):
        def time(key):
            job, position = key
            has_length = self.modes(job, position).get(machines[job][position], 0) > 0
            return starts[job][position], has_length, self.turns[key]

        return [(j, k, machines[j][k]) for j, k in sorted(self.turns, key=time)]

    def _run(self, rows, state):
        shape = [range(len(job["operations"])) for job in self.jobs]
        columns = ([[rows[j, k][c] for k in row] for j, row in enumerate(shape)] for c in range(3))
        return Run(*columns, self.values(state))

    # Scores

    def values(self, state):
        ends = list(map(self.clock, state.ready))
        late = [self._tardiness(job, ready) for job, ready in enumerate(state.ready)]
        weights = [job.get("weight", 1) for job in self.jobs]
        lists = dict(zip(self.names, (machine.cards for machine in state.machines), strict=True))
        return {
            "makespan": max(ends),
            "max-tardiness": max(late),
            "total-tardiness": sum(late),
            "weighted-tardiness": sum(w * t for w, t in zip(weights, late, strict=True)),
            "total-flow-time": sum(ends) - sum(job.get("release", 0) for job in self.jobs),
            "tardy-jobs": sum(t > 0 for t in late),
            "total-workload": sum(machine.load for machine in state.machines),
            "max-workload": max(machine.load for machine in state.machines),
            "total-changeover": state.changeover,
            "moved-operations": sum(_moved(old, lists.get(m, ())) for m, old in self.cards.items()),
        } | ({"total-cost": state.cost} if any("rate" in m for m in self.machines.values()) else {})

    def _tardiness(self, job, ready):
        """A wait that runs past the due date while the shop's clock stands still costs a tick."""
        due = self.jobs[job]["due"]
        if isinstance(due, int):
            due_by_wall = self.wall(due - 1) + 1 if due > 0 else 0
        else:
            due_by_wall = (datetime.fromisoformat(due) - self.origin) // HOUR
            due = self.clock(due_by_wall)
        if self.clock(ready) == due and self._may_end_with_wait(job):
            return int(ready > due_by_wall)
        return max(self.clock(ready) - due, 0)

    def _may_end_with_wait(self, job):
        for position in reversed(range(len(self.jobs[job]["operations"]))):
            if self.step(job, position).get("wait"):
                return True
            if all(self.modes(job, position).values()):
                return False
            if any(map(self._may_end_with_wait, self._parts(job, position))):
                return True
        return False

    @cached_property
    def outcomes(self):
        """The values of every schedule without needless idle time."""
        states = {self.first}
        for _ in range(len(self.turns) - len(self.begun)):
            states = {
                self.placed(state, *choice, self.earliest(state, *choice))[0]
                for state in states
                for choice in self.choices(state)
            }
        return list(map(self.values, states))

    def front(self, objectives):
        """Return the exact front by brute force, sorted."""
        front = []
        for point in sorted({tuple(map(values.get, objectives)) for values in self.outcomes}):
            if not any(all(a <= b for a, b in zip(kept, point, strict=True)) for kept in front):
                front.append(point)
        return front

    # Replanning

    def replanned(self, run, data, at):
        """Return the simulator of the shop `data`, for `run` carried out until the time `at`.

        The shops have one clock, and differ only in what had not ended by then.
        """
        new, old = Simulator(data), self.first
        new.at = new.wall(at)
        families = {name: m.family for name, m in zip(self.names, old.machines, strict=True)}
        spent, changing = {}, {}
        for job, position, name in self.order_of(run.starts, run.machines):
            start, family = run.starts[job][position], self.step(job, position).get("family")
            key = new.index.get(self.jobs[job]["name"]), position
            if (job, position) in self.begun:
                spent[key] = self.spent[job, position]
            elif start < at:
                spent[key], families[name] = self.changeover(name, families[name], family), family
            elif name not in changing:
                left = sum(self.works(name, tick) for tick in range(new.at, self.wall(start)))
                changing[name] = key, max(self.changeover(name, families[name], family) - left, 0)
            if key[0] is not None and start < at:
                new.first, end = new.placed(new.first, *key, name, new.wall(start))
                new.begun[key] = start, name, new.clock(end)
            elif key[0] is not None:
                new.cards.setdefault(name, []).append(key)
        machines = tuple(
            Machine(
                max(m.free, new.at),
                families.get(name, m.family),
                -1,
                m.load,
                *changing.get(name, ()),
            )
            for name, m in zip(new.names, new.first.machines, strict=True)
        )
        new.spent = {key: spent[key] for key in new.begun}
        cost = sum(
            new.cost(name, new.modes(*key)[name] + new.spent[key])
            for key, (_, name, _) in new.begun.items()
        )
        changeover = sum(new.spent.values())
        new.first = new.first._replace(machines=machines, changeover=changeover, cost=cost)
        return new


def by_name(entries):
    """Return a list's objects by their names. An entry may be only a name."""
    listed = [each if isinstance(each, dict) else {"name": each} for each in entries]
    return {each["name"]: each for each in listed}


def _is_holiday(row):
    return "machine" not in row and isinstance(row["from"], str)


@cache
def hours_of_week(text):
    """Read "Mon-Fri 08:00-12:00,22:00-02:00"."""
    days, shifts = text.split()
    hours = set()
    for day in range(DAYS.index(days[:3]), DAYS.index(days[-3:]) + 1):
        for shift in shifts.split(","):
            begin, end = int(shift[:2]), int(shift[6:8])
            hours |= {(24 * day + h) % 168 for h in range(begin, end + 24 * (end <= begin))}
    return hours


def with_item(values, index, value):
    return (*values[:index], value, *values[index + 1 :])


def _moved(old, new):
    """Count the cards of a list that do not stay, by trying every choice of those that do."""
    ranks = [old.index(card) for card in new]
    for size in range(len(ranks), -1, -1):
        if any(list(chosen) == sorted(chosen) for chosen in combinations(ranks, size)):
            return len(old) - size
    raise AssertionError
