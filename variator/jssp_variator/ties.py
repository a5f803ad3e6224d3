"""No needless delay: among the schedules with a front point's values, look for the most punctual.

This is the default search again, with more objectives and other targets. The selector has no part
in it, since it could not tell such schedules apart.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from jssp_variator.bounds.objectives import lower_bounds
from jssp_variator.breeding.breeder import Breeder
from jssp_variator.breeding.threads import ThreadTeam
from jssp_variator.core.arrays import NEVER, Flags, Ints, Longs, ShopArrays
from jssp_variator.core.objectives import MAX_TARDINESS, exchange_rates, objective_codes
from jssp_variator.core.offspring import Targets
from jssp_variator.core.schedules import Converter
from jssp_variator.mating.couples import PoolMating
from jssp_variator.mating.pool import nearest
from jssp_variator.params import Budget, Limits, SearchParams
from jssp_variator.sizing import MOST_MEMBERS, Sizing

#: The share of the searches that go to the second tie-breaker, while the first could still fall.
SECOND = 0.2
#: The share of the searches that may leave a point which is late only by waits after hours.
UNLIMITED = 0.5


class Ties:
    """Aims at a tie-breaker, with a front point's values as limits."""

    def __init__(self, shop: ShopArrays, objectives: Longs, dim: int) -> None:
        self._dim, self._rates = dim, exchange_rates(shop, objectives)
        self._bounds = lower_bounds(shop, objectives[dim:])
        may_overrun = shop.constraints is not None and shop.constraints.may_overrun
        self._overrun_axes = np.flatnonzero((objectives[:dim] == MAX_TARDINESS) & may_overrun)

    def are_settled(self, front: Longs) -> bool:
        """Tell whether every tie-breaker is at its bound."""
        return bool((front[:, self._dim :] <= self._bounds).all())

    def targets(self, front: Longs, count: int, rng: np.random.Generator) -> Targets:
        """Deal `count` targets evenly over the points, in random order."""
        goals = np.resize(rng.permutation(front), (count, front.shape[1]))
        moves_on = (goals[:, self._dim] <= self._bounds[0]) | (rng.random(count) < SECOND)
        is_unlimited = self._draw_unlimited(front, count, rng)
        aimed = np.where(moves_on & ~is_unlimited, front.shape[1] - 1, self._dim)
        rows = np.arange(count)
        # One tick over a limit costs more than all that the tie-breaker could gain.
        stakes = np.where(is_unlimited, 0, goals[rows, aimed] / self._rates[aimed] + 1)
        scales = np.where(np.arange(front.shape[1]) < aimed[:, None], stakes[:, None], 0.0)
        goals[rows, aimed], scales[rows, aimed] = 0, 1 / self._rates[aimed]
        return Targets(np.where(scales > 0, goals, NEVER), scales)

    def _draw_unlimited(self, front: Longs, count: int, rng: np.random.Generator) -> Flags:
        """Choose the targets that aim at the first tie-breaker alone.

        Maximum tardiness is one tick however many last waits overrun, so it cannot lead the way to
        none. A sum can, but the other objectives may have to give.
        """
        if (front[:, self._overrun_axes].min(axis=0) == 1).any():
            return rng.random(count) < UNLIMITED
        return np.zeros(count, np.bool_)


class TieBreaker:
    """Its clock starts as it is made. `pulse` is called several times a second."""

    def __init__(
        self,
        converter: Converter,
        params: SearchParams,
        limits: Limits,
        pulse: Callable[[], None],
    ) -> None:
        shop, self._arrays, self._pulse = converter.shop, converter.arrays, pulse
        self.budget = Budget(limits, shop.num_operations)
        self._rng = np.random.default_rng(params.seed)
        self._team = ThreadTeam(params.threads, self._on_pulse)
        names = params.objectives + params.tie_breakers
        sized_by = params.limits if params.limits.is_counted else limits
        with_ties = replace(params, objectives=names, limits=sized_by)
        self._sizing = Sizing(shop, with_ties)
        self._objectives = objective_codes(names)
        extra = len(params.tie_breakers)
        self.breeder = Breeder(converter, with_ties, self._team, self._rng, extra)
        self._ties = Ties(self._arrays, self._objectives, len(params.objectives))

    def run(self, front: Ints, members: Ints) -> None:
        """Go on from the orders of a front and of a population, until the budget is spent."""
        try:
            self.breeder.archive.offer(self.breeder.score(front), front)
            count = max(self._sizing.population, min(len(front), MOST_MEMBERS))
            # A schedule that is dispatched afresh would not keep to a point's values.
            self.breeder.effort = self._sizing.effort(count, count)._replace(rounds=0)
            self._take_turns(members[np.arange(count) % len(members)])
        finally:
            self.budget.close()
            self._team.close()

    def _take_turns(self, members: Ints) -> None:
        """Search from the front's own schedules in one round, and recombine a pool in the next."""
        breeder, archive, budget, ties = self.breeder, self.breeder.archive, self.budget, self._ties
        mating = PoolMating(self._arrays, self._objectives, archive, ties, 0, self._rng)
        newest = breeder.recall(members)
        self._pulse()  # which hands on a member that is better already
        while not (budget.is_spent(archive.values, 0) or ties.are_settled(archive.values)):
            if budget.generations % 2:
                couples = mating.couples(newest, newest, len(members), budget.progress)
                newest = breeder.breed(couples, 1, budget.progress)
            else:
                targets = ties.targets(archive.values, len(members), self._rng)
                points = nearest(self._objectives, archive.values, targets)
                breeder.search_from(archive.orders[points], targets)
            budget.generations += 1
            self._pulse()

    def _on_pulse(self) -> None:
        self._team.halt[0] |= self.budget.is_out_of_time
        self._pulse()
