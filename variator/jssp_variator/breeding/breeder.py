"""The one way from parents to offspring, which every method takes."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property, partial

import numpy as np

from jssp_variator.breeding.mending import keep_pins, order_by_slack
from jssp_variator.breeding.threads import ThreadTeam, Work
from jssp_variator.breeding.twins import copy_twins, find_twins
from jssp_variator.constraints.pins import has_pins
from jssp_variator.core.archive import Archive, filled_slots
from jssp_variator.core.arrays import Flags, Ints, Longs
from jssp_variator.core.modes import num_choices
from jssp_variator.core.objectives import OWN, evaluate, objective_codes
from jssp_variator.core.offspring import (
    Effort,
    LocalArchives,
    Offspring,
    Operator,
    Solutions,
    Targets,
    joined,
)
from jssp_variator.core.pins import are_missed, front_miss
from jssp_variator.core.schedules import Converter
from jssp_variator.mating.couples import Couples
from jssp_variator.mating.gaps import Gaps
from jssp_variator.operators import assemble, nothing
from jssp_variator.own.operators import with_own_operators
from jssp_variator.own.scoring import Scorer
from jssp_variator.params import SearchParams
from jssp_variator.search.batched.annealing import NUM_GROUPS, anneal_in_batches
from jssp_variator.settings import share_of

#: Room for the front points that one local search passes, and for all rows' in 32-bit words.
ARCHIVE_ROOM, ARCHIVES_MEMORY = 64, 2**24
#: A random state is one word. Padding keeps two threads from writing to one cache line.
STATE_WORDS = 16
#: The share of a pool's offspring that learn the jobs' order again. A front's targets keep moving.
RELEARNT, RELEARNT_FOR_FRONT = 0.05, 0.25
#: They do so in this many times fewer rounds than the first population.
ROUNDS_PER_RELEARNING = 6
#: So many rows search for the first schedule that keeps the pins, before the others do.
LEADING_ROWS = 2

#: An operator, and the rows that it applies to; None for all.
Stage = tuple[Operator, Flags | None]


class Breeder:
    """Crosses, mutates, decodes, improves and scores offspring, and offers them to the archive.

    The last `tie_breakers` of the objectives only decide among equals there. Kernels cannot score a
    user's own objectives, so those follow in one call at the end of each stage.
    """

    def __init__(
        self,
        converter: Converter,
        params: SearchParams,
        team: ThreadTeam,
        rng: np.random.Generator,
        tie_breakers: int = 0,
    ) -> None:
        shop, objectives = converter.arrays, objective_codes(params.objectives)
        self._shop, self._objectives, self._settings = shop, objectives, params.settings
        self._team, self._rng = team, rng
        self._is_own = objectives == OWN
        self._has_own = bool(params.own.objectives)
        self._scorer = Scorer(converter, params.objectives, params.own.objectives)
        self._operators = with_own_operators(
            assemble(self._settings, shop), params.own, self._settings.chromosome, self._scorer.lock
        )
        self.num_genes = self._operators.length(shop)
        self.archive = Archive(shop.num_operations, len(objectives) - tie_breakers, tie_breakers)
        self.gaps = Gaps(shop, objectives)
        self.effort = Effort(0, 0)  # of each search; set once the number of offspring is known
        self.moves = 0
        self._no_archives = self._new_archives(0)
        self._under_way: tuple[Offspring, Flags] | None = None  # and which of its rows are done

    def initialise(
        self, count: int, plan: Ints | None = None, initial: Ints | None = None
    ) -> Solutions:
        """Make the first population.

        If there is an earlier `plan`, or some versions of one, half of it begins as that. Each
        `initial` order begins one member, or an even spread of them if they are too many.
        """
        offspring = self._seed(count)
        for _ in range(self._settings.seeding_draws - 1):
            if not self._team.halt[0]:
                drawn = joined(_solutions(offspring), _solutions(self._seed(count)))
                best = drawn.take(best_first(drawn.values)[:count])
                offspring = offspring._replace(**best._asdict())
        is_new = np.ones(count, np.bool_)
        if plan is not None:
            is_new[::-2] = False
            rows = np.flatnonzero(~is_new)
            self._begin_with(np.resize(plan, (len(rows), plan.shape[-1])), offspring, rows)
        if initial is not None:
            spread = np.linspace(0, len(initial) - 1, min(len(initial), count)).round().astype(int)
            is_new[-len(spread) :] = False
            self._begin_with(initial[spread], offspring, np.arange(count - len(spread), count))
        self._keep_pins(offspring)
        if self._has_own:
            self.gaps.calibrate(offspring.values)
            offspring = offspring._replace(targets=self.gaps.opening_targets(count, self._rng))
        self._learn(offspring, is_new, self.effort.rounds)
        return self._improve(offspring, 0, np.zeros(count, np.bool_), aimed=True)

    def breed(self, couples: Couples, generation: int, progress: float | None) -> Solutions:
        """Make one offspring of each couple. `progress` is the share of the budget spent."""
        operators, offspring = self._operators, self._new_offspring(couples)
        count, aimed = len(offspring.genes), couples.targets is not None
        # A rate that is a count has already set the number of offspring.
        rate = 1 if self._settings.rates == "counts" else self._settings.crossover_rate
        crossed = self._draw((count + 1) // 2, rate).repeat(2)[:count]
        if aimed and self.effort.unmated:
            crossed &= ~self._leave_unmated(offspring)
        if operators.fuse:
            self._develop("recall", offspring, [])
            self._search("fuse", operators.fuse, offspring, np.flatnonzero(crossed), aimed)
        stages: list[Stage] = [(operators.cross, crossed), *self._mutations(count)]
        if self._shop.alternatives is not None:
            moved = self._draw(count, self._settings.reassignment_rate)
            stages = [(operators.cross_modes, crossed), *stages, (operators.mutate_modes, moved)]
        if operators.jump is not nothing:
            rate = self._settings.jumping_rate_at(progress)
            stages.insert(0, (operators.jump, self._draw(count, rate)))
        self._develop("develop", offspring, stages)
        self._keep_pins(offspring)
        if aimed and self.effort.rounds:
            relearnt = self._draw(count, RELEARNT_FOR_FRONT if self.archive.dim > 1 else RELEARNT)
            self._learn(offspring, relearnt, self.effort.rounds // ROUNDS_PER_RELEARNING)
        return self._improve(offspring, generation, crossed, aimed)

    def recall(self, orders: Ints) -> Solutions:
        """Make individuals of finished schedules."""
        return _solutions(self._from_orders(orders, None))

    def search_from(self, orders: Ints, targets: Targets) -> None:
        """Improve finished schedules, for the archive's sake alone."""
        offspring, rows = self._from_orders(orders, targets), np.arange(len(orders))
        self._search("improve", self._operators.improve, offspring, rows, aimed=True)

    def score(self, orders: Ints) -> Longs:
        """Return the values of finished schedules."""
        offspring = self._blank_offspring(len(orders), None)._replace(orders=orders)
        evaluate(self._shop, offspring, np.arange(len(orders)))
        self._score_own(offspring, np.arange(len(orders)))
        return offspring.values

    def mend(self, orders: Ints, known: Ints | None) -> Ints:
        """Return finished schedules as `keep_pins` leaves them, with no part left to chance."""
        offspring = self._blank_offspring(len(orders), None)
        offspring = offspring._replace(
            orders=orders.copy(), archives=self._new_archives(len(orders))
        )
        offspring.states[:] = 0
        keep_pins(self._shop, offspring, np.arange(len(orders)), known)
        return offspring.orders

    def front_so_far(self) -> Ints:
        """Return the archive's schedules, counting the rows done in a stage that is under way.

        Those enter the archive itself only as the stage ends, or timing would decide among equals.
        """
        front = copy(self.archive)
        if self._under_way:
            offspring, done = self._under_way
            _offer_done(front, offspring, done)
            if offspring.archives is not self._no_archives:
                front.collect(offspring.archives._replace(counts=done * offspring.archives.counts))
        return front.orders[~are_missed(front.values)]

    def _leave_unmated(self, offspring: Offspring) -> Flags:
        """Draw some rows, and make each a copy of the member that was chosen for its target."""
        rows = self._draw(len(offspring.genes), self.effort.unmated)
        offspring.genes[rows], offspring.modes[rows] = (
            offspring.mates[rows],
            offspring.mate_modes[rows],
        )
        return rows

    def _mutations(self, count: int) -> list[Stage]:
        """Draw the rows to mutate. Counted mutations fall at random, so a row may get several."""
        mutate, rate = self._operators.mutate, self._settings.mutation_rate
        if self._settings.rates == "chances":
            return [(mutate, self._draw(count, rate))]
        hits = np.bincount(self._rng.integers(count, size=share_of(count, rate)), minlength=count)
        return [(mutate, hits > earlier) for earlier in range(hits.max())]

    def _seed(self, count: int) -> Offspring:
        offspring = self._blank_offspring(count, self.gaps.opening_targets(count, self._rng))
        offspring.targets.scales[:, self._is_own] = 0  # seeding is done in kernels
        stages: list[Stage] = [(self._operators.seed_modes, None), (self._operators.seed, None)]
        self._develop("seed", offspring, stages)
        return offspring

    def _begin_with(self, orders: Ints, offspring: Offspring, rows: Longs) -> None:
        offspring.orders[rows] = orders
        self._take_orders(offspring, rows)
        self._score_own(offspring, rows)
        self.archive.offer(offspring.values[rows], offspring.orders[rows])

    def _from_orders(self, orders: Ints, targets: Targets | None) -> Offspring:
        offspring = self._blank_offspring(len(orders), targets)
        self._begin_with(orders, offspring, np.arange(len(orders)))
        return offspring

    def _take_orders(self, offspring: Offspring, rows: Longs) -> None:
        """Bring the genes and the built-in objectives' values up to date with new orders."""
        self._encode(offspring, rows)
        evaluate(self._shop, offspring, rows)

    def _encode(self, offspring: Offspring, rows: Longs) -> None:
        self._operators.encode(self._shop, offspring, rows)
        self._operators.encode_modes(self._shop, offspring, rows)

    def _score_own(self, offspring: Offspring, rows: Longs) -> None:
        """Complete the values of some rows, and of the points that their searches came across."""
        if self._has_own:
            offspring.values[rows] = self._scorer.values(offspring.orders[rows])
            archives, filled = offspring.archives, filled_slots(offspring.archives)
            archives.values[filled] = self._scorer.values(archives.orders[filled])

    def _counts_own(self, offspring: Offspring) -> Flags:
        """Tell which rows' targets have an objective of the user's."""
        return np.asarray(offspring.targets.scales @ self._is_own > 0)

    def _develop(self, name: str, offspring: Offspring, stages: Sequence[Stage]) -> None:
        """Vary, decode and score. Rows not begun when time runs out become copies of the first."""
        done = np.zeros(len(offspring.genes), np.bool_)

        def develop(rows: Longs) -> None:
            if not offspring.halt[0] or 0 in rows:
                for operator, chosen in stages:
                    operator(self._shop, offspring, rows if chosen is None else rows[chosen[rows]])
                self._decode(offspring, rows)
                done[rows] = True

        try:
            self._run(name, develop, np.arange(len(done)), offspring, done)
        except BaseException:
            _offer_done(self.archive, offspring, done)
            raise
        self._score_own(offspring, np.flatnonzero(done))
        if not done.all():
            for table in _solutions(offspring):
                table[~done] = table[0]
        self.archive.offer(offspring.values, offspring.orders)

    def _decode(self, offspring: Offspring, rows: Longs) -> None:
        twins = find_twins(offspring.genes, offspring.modes, rows)
        distinct = rows[twins == rows]
        self._operators.decode(self._shop, offspring, distinct)
        evaluate(self._shop, offspring, distinct)
        if self._settings.forcing == 1:
            self._operators.encode(self._shop, offspring, distinct)
        copy_twins(offspring.genes, offspring.orders, offspring.values, rows, twins)

    def _keep_pins(self, offspring: Offspring) -> None:
        """Mend the rows that miss a pin. If nothing keeps them all yet, a few lead the way."""
        if not has_pins(self._shop.constraints):
            return
        reserving, rows = self._reserving, np.flatnonzero(are_missed(offspring.values))
        rows = rows[np.argsort(offspring.values[rows, 0], kind="stable")]
        leading = LEADING_ROWS if front_miss(self.archive.values) else 0
        for group in filter(len, (rows[:leading], rows[leading:])):
            known = None if front_miss(self.archive.values) else self.archive.orders[0]
            mend = partial(keep_pins, known=known if reserving is None else reserving)
            self._search_in_kernels("mend", mend, offspring, group)
            self.archive.offer(offspring.values, offspring.orders)

    @cached_property
    def _reserving(self) -> Ints | None:
        """An order that keeps the pins and reserves little for them, if one is found at once."""
        if not has_pins(self._shop.constraints):
            return None
        drawn = self._from_orders(self.archive.orders[[0] * LEADING_ROWS], None)
        self._search_in_kernels("reserve", order_by_slack, drawn, np.arange(LEADING_ROWS))
        self.archive.offer(drawn.values, drawn.orders)
        kept = drawn.orders[~are_missed(drawn.values)]
        return kept[0] if len(kept) and not self._team.halt[0] else None

    def _learn(self, offspring: Offspring, chosen: Flags, rounds: int) -> None:
        """Let some decoded rows learn the jobs' order, unless the front is complete already."""
        if self._operators.learn and rounds:
            chosen = chosen & ~self._counts_own(offspring)
            rows = np.flatnonzero(chosen & (not self.gaps.are_closed(self.archive.values)))
            learn = partial(self._operators.learn, rounds=rounds, reserving=self._reserving)
            self._search("learn", learn, offspring, rows, aimed=True)

    def _improve(
        self, offspring: Offspring, generation: int, crossed: Flags, aimed: bool
    ) -> Solutions:
        """Apply forcing and local search to decoded offspring."""
        if 0 < self._settings.forcing < 1:
            self._force_elites(offspring)
        if self._operators.improve is not nothing:
            chosen = self._to_improve(offspring, generation, crossed)
            # The first population always passes through, which compiles the search.
            if len(chosen) or generation == 0:
                self._search("improve", self._operators.improve, offspring, chosen, aimed)
        return _solutions(offspring)

    def _force_elites(self, offspring: Offspring) -> None:
        def force(rows: Longs) -> None:
            if not offspring.halt[0]:
                self._operators.encode(self._shop, offspring, rows)

        count = max(1, round(len(offspring.genes) * self._settings.forcing))
        self._team.run("force", force, best_first(offspring.values)[:count])

    def _to_improve(self, offspring: Offspring, generation: int, crossed: Flags) -> Longs:
        settings, count = self._settings, len(offspring.genes)
        if max(generation, 1) % settings.local_search_period:
            return np.arange(0)
        chosen = self._draw(count, settings.local_search_rate)
        if settings.local_search_on == "better-half":
            chosen[best_first(offspring.values)[(count + 1) // 2 :]] = False
        elif settings.local_search_on == "uncrossed":
            chosen &= ~crossed
        return chosen.nonzero()[0]

    def _search(
        self, name: str, search: Operator, offspring: Offspring, rows: Longs, aimed: bool
    ) -> None:
        """Improve some rows' orders, and write the results into their genes and values."""
        rows = rows[~are_missed(offspring.values[rows])]
        if not aimed:
            goals, scales = self.gaps.targets_near(offspring.values[rows], self._rng)
            # No built-in value is below zero, so a goal there would hide the other objectives.
            offspring.targets.goals[rows] = np.where(self._is_own, goals, np.maximum(goals, 0))
            offspring.targets.scales[rows] = scales
        if self._has_own:
            counts_own = self._counts_own(offspring)[rows]
            self._search_in_batches(offspring, rows[counts_own])
            rows = rows[~counts_own]
        if not self._is_own.all():
            self._search_in_kernels(name, search, offspring, rows)
        self.archive.offer(offspring.values, offspring.orders)
        self.moves += int(offspring.moves.sum())
        offspring.moves[:] = 0

    def _search_in_batches(self, offspring: Offspring, rows: Longs) -> None:
        """Anneal rows whose targets count a user's objective, whatever the method's search."""
        offspring = offspring._replace(archives=self._new_archives(len(offspring.genes)))

        def improve(groups: Longs) -> None:
            for group in groups:
                members = rows[group::NUM_GROUPS].copy()
                anneal_in_batches(self._shop, offspring, members, self._scorer.values)
                self._encode(offspring, members)

        try:
            self._team.run("batches", improve, np.arange(min(len(rows), NUM_GROUPS)))
        finally:
            self.archive.collect(offspring.archives)

    def _search_in_kernels(
        self, name: str, search: Operator, offspring: Offspring, rows: Longs
    ) -> None:
        offspring = offspring._replace(archives=self._new_archives(len(offspring.genes)))
        done = np.zeros(len(offspring.genes), np.bool_)

        def improve(rows: Longs) -> None:
            if not offspring.halt[0]:
                search(self._shop, offspring, rows)
                self._take_orders(offspring, rows)
                done[rows] = True

        try:
            self._run(name, improve, rows, offspring, done)
            self._score_own(offspring, np.flatnonzero(done))
        finally:
            self.archive.collect(offspring.archives)

    def _run(self, name: str, work: Work, rows: Longs, offspring: Offspring, done: Flags) -> None:
        self._under_way = offspring, done
        try:
            self._team.run(name, work, rows)
        finally:
            self._under_way = None

    def _draw(self, count: int, rate: float) -> Flags:
        return self._rng.random(count) < rate

    def _blank_offspring(self, count: int, targets: Targets | None) -> Offspring:
        genes = np.zeros((count, self.num_genes), np.int32)
        modes = np.zeros((count, num_choices(self._shop)), np.int32)
        return self._new_offspring(Couples(genes, genes, modes, modes, targets))

    def _new_offspring(self, couples: Couples) -> Offspring:
        count, dim = len(couples.genes), len(self._objectives)
        states = np.empty((2, count, STATE_WORDS), np.uint64)
        states[:, :, 0] = self._rng.bit_generator.random_raw((2, count))
        states[1, 1::2, 0] = states[1, : count - 1 : 2, 0]
        no_targets = Targets(np.zeros((count, dim), np.int64), np.ones((count, dim)))
        return Offspring(
            genes=couples.genes,
            mates=couples.mates,
            modes=couples.modes,
            mate_modes=couples.mate_modes,
            orders=np.empty((count, self._shop.num_operations), np.int32),
            values=np.empty((count, dim), np.int64),
            states=states[0],
            pair_states=states[1],
            objectives=self._objectives,
            targets=couples.targets or no_targets,
            archives=self._no_archives,
            effort=self.effort,
            moves=np.zeros(count, np.int64),
            halt=self._team.halt,
        )

    def _new_archives(self, count: int) -> LocalArchives:
        size, dim = self._shop.num_operations, len(self._objectives)
        room = max(1, min(ARCHIVE_ROOM, ARCHIVES_MEMORY // max(count * size, 1)))
        return LocalArchives(
            self.archive.values,
            np.empty((count, room, dim), np.int64),
            np.empty((count, room, size), np.int32),
            np.zeros(count, np.int64),
            self.archive.dim,
        )


def best_first(values: Longs) -> Longs:
    """Sort rows by the sum of their ranks in each objective, which respects dominance."""
    ranks = [np.searchsorted(np.sort(column), column) for column in values.T]
    return np.argsort(np.sum(ranks, axis=0), kind="stable")


def _offer_done(archive: Archive, offspring: Offspring, done: Flags) -> None:
    finished = done.copy()  # the threads go on, and values and orders must be of the same rows
    archive.offer(offspring.values[finished], offspring.orders[finished])


def _solutions(offspring: Offspring) -> Solutions:
    return Solutions(offspring.genes, offspring.orders, offspring.values, offspring.modes)
