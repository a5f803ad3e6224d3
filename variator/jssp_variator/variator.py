"""One run of the search, as the PISA variator that the protocol drives."""

from collections.abc import Callable

import numpy as np

from jssp_instances.model.shop import Shop
from jssp_variator.breeding.breeder import Breeder
from jssp_variator.breeding.duplicates import DuplicateFilter
from jssp_variator.breeding.stand_ins import stand_in_orders
from jssp_variator.breeding.threads import ThreadTeam
from jssp_variator.constraints.replans import promised_job
from jssp_variator.core.archive import Archive
from jssp_variator.core.arrays import Ints, Longs
from jssp_variator.core.modes import modes_in
from jssp_variator.core.objectives import MOVED_OPERATIONS, OWN, objective_codes
from jssp_variator.core.offspring import Solutions, joined
from jssp_variator.core.pins import are_missed, front_miss
from jssp_variator.core.schedules import Converter
from jssp_variator.core.units import Units, amounts
from jssp_variator.mating.couples import Couples, Mating, PoolMating
from jssp_variator.mating.pool import APART
from jssp_variator.mating.replans import SMALL_SHOP, ReplanMating
from jssp_variator.own.scoring import Scorer
from jssp_variator.own.shift import Shift
from jssp_variator.params import Budget, SearchParams
from jssp_variator.search.reinsertion.old_workers import has_replacements, with_old_workers
from jssp_variator.seeding.promised import with_job_put_in
from jssp_variator.sizing import Sizing
from jssp_variator.snapshot import Snapshot
from jssp_variator.ties import TieBreaker
from pisa_protocol import Individuals, Sizes


class Population:
    """An id is a row. The lowest free ones are reused, since some selectors index arrays by id."""

    def __init__(self, first: Solutions) -> None:
        self._rows = joined(first, first)
        self.ids: Longs = np.arange(len(first.values))

    def __getitem__(self, ids: Longs) -> Solutions:
        return self._rows.take(ids)

    @property
    def values(self) -> Longs:
        """The living individuals' objective values, in ticks."""
        return self._rows.values[self.ids]

    def add(self, offspring: Solutions) -> Longs:
        """Give offspring ids."""
        count = len(offspring.values)
        while len(self._rows.values) < len(self.ids) + count:
            self._rows = joined(self._rows, self._rows)
        free = np.ones(len(self._rows.values), np.bool_)
        free[self.ids] = False
        ids = np.flatnonzero(free)[:count]
        self._rows.put(ids, offspring)
        self.ids = np.concatenate((self.ids, ids))
        return ids


class ShopVariator:
    """Knows the shop and keeps the best of all that it sees.

    `pulse` is called after each selection, and several times a second during a long generation.
    Whatever it raises ends the run, with the front intact.
    """

    def __init__(
        self,
        shop: Shop,
        params: SearchParams,
        pulse: Callable[["ShopVariator"], None] = lambda variator: None,
        resumed: Snapshot | None = None,
    ) -> None:
        self._converter = Converter(shop)
        self.arrays = self._converter.arrays
        self._params, self._pulse, self._resumed = params, pulse, resumed
        self.units = Units(shop, params.objectives)
        self._shift: Shift | None = None
        self._is_stopped = False
        self._team = ThreadTeam(params.threads, self._on_pulse)
        self._budget = Budget(params.front_limits, shop.num_operations)
        self._rng = np.random.default_rng([params.seed, self.generations])
        self._sizing = Sizing(shop, params)
        self._objectives = objective_codes(params.objectives)
        self.breeder = Breeder(self._converter, params, self._team, self._rng)
        self.archive = self.breeder.archive
        self._mating = self._new_mating()
        self.population: Population | None = None
        self._tie_breaker: TieBreaker | None = None

    @property
    def generations(self) -> int:
        """Generations bred since the first population, a resumed run's included."""
        return self._budget.generations + (self._resumed.generations if self._resumed else 0)

    @property
    def evaluations(self) -> int:
        """Individuals made since `start`, the first population and dropped duplicates included."""
        return self._budget.evaluations

    @property
    def seconds(self) -> float:
        """Search time, a resumed run's included."""
        earlier = self._resumed.seconds if self._resumed else 0
        on_ties = self._tie_breaker.budget.seconds if self._tie_breaker else 0
        return earlier + self._budget.seconds + on_ties

    @property
    def progress(self) -> float | None:
        """The share of the budget spent, or None if the run has no set length."""
        return self._budget.progress

    @property
    def is_proven(self) -> bool:
        """Whether lower bounds show that the front is complete."""
        front = self.archive.values
        return (
            len(front) > 0 and self._converter.is_complete and self.breeder.gaps.are_closed(front)
        )

    @property
    def miss(self) -> int:
        """The least total miss of the pins so far, in ticks. The front is void until it is 0."""
        return front_miss(self.archive.values)

    def start(self, sizes: Sizes) -> Individuals:
        """Start the clock and make the first population."""
        self._budget = Budget(self._params.front_limits, self.arrays.num_operations)
        self._num_offspring = sizes.lambda_
        self.breeder.effort = self._sizing.effort(sizes.alpha, sizes.lambda_)
        initial = self._take_initial()
        self._newest = self._restored(sizes.alpha) or self._first_population(sizes.alpha, initial)
        if self._params.shifts_own_values and self._params.own.objectives:
            first = self._newest.values[~are_missed(self._newest.values)]
            self._shift = Shift(self._objectives == OWN, self.units.floats(first))
        self.population = Population(self._newest)
        return self._individuals(self.population.ids, self._newest.values)

    def keep(self, archive: Longs) -> None:
        """Forget those that the selector has dropped."""
        if self.population:
            self.population.ids = archive
        self._pulse(self)

    def finished(self) -> bool:
        """Tell whether a limit is reached."""
        proven = self._params.limits.until_proven and self.is_proven
        front = amounts(self._objectives, self.archive.values)
        if self.miss:
            front = np.full(front.shape, self.miss)
        # Annealing goes on finding small gains for many minutes.
        has_dragged_on = self.arrays.resources is not None and self._budget.has_dragged_on
        if self._is_stopped or proven or has_dragged_on:
            return True
        return self._budget.is_spent(front, self._num_offspring)

    def stop(self) -> None:
        """Let this generation be the last."""
        self._is_stopped = True

    def vary(self, parents: Longs) -> Individuals:
        """Breed one generation."""
        assert self.population
        progress = self.progress
        chosen = self.population[parents]
        couples = self._mating.couples(chosen, self._newest, self._num_offspring, progress)

        def breed(couples: Couples) -> Solutions:
            self._budget.evaluations += len(couples.genes)
            return self.breeder.breed(couples, self.generations + 1, progress)

        if (kind := self._params.settings.drop_duplicates) == "none":
            self._newest = breed(couples)
        else:
            members = self.population[self.population.ids]
            duplicates = DuplicateFilter(self.arrays, kind, self._rng)
            self._newest = duplicates.breed(breed, couples, members, self._budget.allows)
        self._budget.generations += 1
        shown = self._mating.shown(self._newest, self.population.values)
        return self._individuals(self.population.add(shown), shown.values)

    def finish(self) -> None:
        """Stop the clock and the threads."""
        self._budget.close()
        self._team.close()

    def break_ties(self) -> None:
        """After the last generation, give each point the best schedule by the tie-breakers."""
        if self.miss:
            return
        if self._params.tie_breakers and self.population:
            self._search_among_ties(self.population)
        if has_replacements(self.arrays):
            self.keep_old_workers()

    def keep_old_workers(self) -> None:
        """Give each point the workers of an earlier plan back, where that costs nothing."""
        names, own = self._params.objectives, self._params.own.objectives
        if "weighted-tardiness" in self._params.tie_breakers:
            names += ("weighted-tardiness",)
        score = Scorer(self._converter, names, own).values
        orders = with_old_workers(self.arrays, objective_codes(names), self.archive.orders, score)
        kept = Archive(self.arrays.num_operations, self.archive.dim)
        kept.offer(self.breeder.score(orders), orders)
        self.archive.adopt(kept)

    def snapshot(self) -> Snapshot | None:
        """Save the state, once there is a schedule that keeps the pins."""
        front = self.breeder.front_so_far()
        if not len(front):
            return None
        genes, orders = np.empty((0, self.breeder.num_genes), np.int32), front[:0]
        if self.population:
            genes, orders, *_ = self._mating.to_save(self.population[self.population.ids])
        elif self._resumed:
            genes, orders = self._resumed.genes, self._resumed.orders
        return Snapshot(front, genes, orders, self.generations, self.seconds)

    def _search_among_ties(self, population: Population) -> None:
        limits = self._params.tie_limits(self._budget, self.arrays.num_operations)
        members = self._mating.to_save(population[population.ids]).orders

        def pulse() -> None:
            self.archive.adopt(breaker.breeder.archive)
            self._pulse(self)

        breaker = TieBreaker(self._converter, self._params, limits, pulse)
        self._tie_breaker = breaker
        breaker.run(self.archive.orders, members)

    def _new_mating(self) -> Mating:
        objectives, share = self._objectives, self._params.settings.selector_share
        if self._params.settings.mating != "pool":
            return Mating()
        trades_moves = MOVED_OPERATIONS in objectives and len(objectives) > 1
        if trades_moves and self.arrays.num_operations > SMALL_SHOP:
            return ReplanMating(self.arrays, objectives, self.archive, share, self._rng)
        gaps = self.breeder.gaps
        # A large shop's front has no time for more variety than its targets bring.
        apart = 0 if gaps.favours_sums else APART
        return PoolMating(self.arrays, objectives, self.archive, gaps, share, self._rng, apart)

    def _take_initial(self) -> Ints | None:
        """Offer the user's schedules to the archive, and return their orders."""
        if not self._params.initial:
            return None
        orders = np.array(list(map(self._converter.order, self._params.initial)))
        self.archive.offer(self.breeder.score(orders), orders)
        return orders

    def _first_population(self, count: int, initial: Ints | None) -> Solutions:
        self._budget.evaluations += count * self._params.settings.seeding_draws
        plan, effort = self._converter.earlier_plan(), self.breeder.effort
        if plan is not None and promised_job(self.arrays.constraints) >= 0:
            plan = with_job_put_in(self._converter, plan, (count + 1) // 2)
        if plan is None and initial is None:
            initial = stand_in_orders(
                self._converter, self._params, self._team, self._rng, effort, count // 2
            )
        return self.breeder.initialise(count, plan, initial)

    def _restored(self, count: int) -> Solutions | None:
        """Take in a resumed run's front, and return its population if it had one."""
        if not self._resumed:
            return None
        front, genes, orders = self._resumed[:3]
        self.archive.offer(self.breeder.score(front), front)
        if not len(genes):
            return None
        values, modes = self.breeder.score(orders), modes_in(self.arrays, orders)
        self.breeder.gaps.calibrate(values)
        population = Solutions(genes, orders, values, modes)
        return population.take(np.arange(count) % len(genes))

    def _on_pulse(self) -> None:
        self._team.halt[0] |= self._budget.is_out_of_time
        self._pulse(self)

    def _individuals(self, ids: Longs, values: Longs) -> Individuals:
        vectors = self.units.floats(values)
        return Individuals(ids, self._shift.applied_to(vectors) if self._shift else vectors)
