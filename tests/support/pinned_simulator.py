"""Pins, overtime and calendar lateness, followed tick by tick. It shares no code with the product.

It adds them to `staffed_simulator.py`, and reads the JSON that `pinned_shops.py` writes.
"""

from datetime import datetime
from functools import cached_property
from itertools import count, islice

from tests.support.simulator import HOUR
from tests.support.staffed_simulator import StaffedSimulator


class PinnedSimulator(StaffedSimulator):
    """`frozen` lists the stays of an earlier plan that keep their machines, workers and order."""

    frozen = ()

    def _is_in_shift(self, entry, tick):
        rows = self.data.get("overtime", [])
        own = (r for r in rows if r.get("machine", r.get("worker", entry["name"])) == entry["name"])
        return super()._is_in_shift(entry, tick) or any(self._covers(row, tick) for row in own)

    def _first_start(self, state, choice, free):
        fixed = self.wall(self.step(*choice[:2]).get("fixed_start", 0))
        return self._forwards(choice, max(super()._first_start(state, choice, free), fixed), 1) - 1

    def choices(self, state):
        return [choice for choice in super().choices(state) if self._is_its_turn(state, choice)]

    def _is_its_turn(self, state, choice):
        for other in self.frozen:
            if other[:2] == choice[:2]:
                return other[:4] == choice[:4]
            shares_machine = other.machine == choice.machine
            shares_machine &= not self.machines[choice.machine].get("unlimited")
            shares_worker = other.worker is not None and other.worker == choice.worker
            if (shares_machine or shares_worker) and state.done[other.job] <= other.position:
                return False
        return True

    # Scores

    def by_wall(self, time):
        """Return the tick of the wall clock at which a due date, or the like, passes."""
        if not isinstance(time, int):
            return (datetime.fromisoformat(time) - self.origin) // HOUR
        if time < 0:
            return next(islice(filter(self.is_open, count(-1, -1)), -time, None)) + 1
        return self.wall(time - 1) + 1 if time else self.wall(0)

    def finish(self, job, ready):
        """Return when a job is complete. Last work of no length is done by closing time."""
        if self._may_end_with_wait(job) or not self.clock(ready):
            return ready * self._may_end_with_wait(job)
        return self.by_wall(self.clock(ready))

    def _tardiness(self, job, ready):
        if self.data.get("lateness") != "calendar":
            return super()._tardiness(job, ready)
        return max(self.finish(job, ready) - self.by_wall(self.jobs[job]["due"]), 0)

    def _start_miss(self, choice, start):
        fixed = self.step(*choice[:2]).get("fixed_start")
        return 0 if fixed is None else abs(self.clock(start) - fixed)

    def _finish_miss(self, job, ready):
        limit = self.jobs[job].get("finish_by")
        if limit is None or (job, len(self.jobs[job]["operations"]) - 1) in self.begun:
            return 0
        tick = self.by_wall(limit)
        late = self.clock(ready) - (limit if isinstance(limit, int) else self.clock(tick))
        return max(late, int(self.finish(job, ready) > tick))

    def miss(self, run):
        """Return a run's total miss of the pins."""
        stays = [stay for key, stay in run.stays.items() if key not in self.begun]
        starts = sum(self._start_miss(stay.choice, stay.start) for stay in stays)
        return starts + sum(map(self._finish_miss, range(len(self.jobs)), self.readies(run)))

    def readies(self, run):
        """Return when each job of a run is through, on the wall clock."""
        lasts = [(job, len(each["operations"]) - 1) for job, each in enumerate(self.jobs)]
        return [run.stays[key].end + self.step(*key).get("wait", 0) for key in lasts]

    @cached_property
    def endings(self):
        """The last state of every order, each with its total miss."""
        states = {(self.first, 0)}
        for _ in range(len(self.turns) - len(self.begun)):
            states = {
                (self.placed(state, *choice, start)[0], miss + self._start_miss(choice, start))
                for state, miss in states
                for choice in self.choices(state)
                for start in [self.earliest(state, *choice)]
            }
        jobs = range(len(self.jobs))
        return [(s, miss + sum(map(self._finish_miss, jobs, s.ready))) for s, miss in states]

    @cached_property
    def outcomes(self):
        """The values of every order that keeps the pins."""
        return [self.values(state) for state, miss in self.endings if not miss]

    def replanned(self, run, data, at, until=0):
        """Also freeze what `run` starts before the time `until`."""
        new = super().replanned(run, data, at)
        stays = sorted(run.stays.values(), key=lambda stay: self._rank(stay.choice, stay.start))
        new.frozen = [
            stay.choice._replace(job=new.index[name])
            for stay in stays
            if (name := self.jobs[stay.choice.job]["name"]) in new.index
            if at <= self.clock(stay.start) < until
        ]
        return new
