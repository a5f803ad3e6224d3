"""Makes CP-SAT's variables for a real shop, within limits of size and time."""

from collections.abc import Iterable
from time import monotonic
from typing import Any

import numpy as np

from jssp_instances.times.clocks import Clock
from paretoshop.errors import RunError

#: Each takes about 2 kB, and CP-SAT decides nothing in a model with a hundredth of them.
MOST_LITERALS = 1_000_000

#: What a clock shows in each of its pauses, and that pause's length.
Pauses = list[tuple[int, int]]


class Variables:
    """Times are in ticks, up to the `horizon`. Past the `deadline`, TimeoutError is raised."""

    def __init__(self, model: Any, name: str, horizon: int, deadline: float) -> None:
        self.model, self.horizon = model, horizon
        self._name, self._deadline = name, deadline
        self._num_literals = 0

    def time(self, least: int = 0) -> Any:
        """Return a new time."""
        return self.model.new_int_var(least, self.horizon, "")

    def literal(self) -> Any:
        """Return a new literal."""
        self._num_literals += 1
        if self._num_literals > MOST_LITERALS:
            raise RunError(f"{self._name} has too many changeovers and pauses for CP-SAT")
        if monotonic() > self._deadline:
            raise TimeoutError
        return self.model.new_bool_var("")

    def require(self, condition: Any, rules: Iterable[Any]) -> None:
        """Let some rules hold if a literal does."""
        for rule in rules:
            self.model.add(rule).only_enforce_if(condition)

    def pauses(self, clock: Clock, *, on_own: bool = False) -> Pauses:
        """Return a clock's pauses until the horizon, which may be a time `on_own` clock."""
        until = int(clock.moment(np.array([self.horizon]))[0]) if on_own else self.horizon
        begins, ends = clock.pauses(until + 1).T
        return list(zip(clock.working_time(begins).tolist(), (ends - begins).tolist(), strict=True))

    def moment(self, worked: Any, pauses: Pauses) -> Any:
        """Return the last outer time at which a clock with these pauses shows `worked`."""
        delays = []
        for shown, length in pauses:
            is_past = self.literal()
            self.model.add(worked >= shown).only_enforce_if(is_past)
            self.model.add(worked < shown).only_enforce_if(~is_past)
            delays.append(length * is_past)
        return worked + sum(delays)

    def end(self, worked: Any, takes_time: Any, pauses: Pauses) -> Any:
        """Return the `moment` of an end. If its work `takes_time`, it falls before a pause."""
        return self.moment(worked - takes_time, pauses) + takes_time
