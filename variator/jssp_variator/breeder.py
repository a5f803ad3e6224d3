"""The one way from parents to offspring, which every method takes."""

from collections.abc import Callable, Sequence
from copy import copy

import numpy as np

from jssp_variator.archive import Archive
from jssp_variator.arrays import Flags, Ints, Longs, ShopArrays
from jssp_variator.brood import Brood, Effort, Finds, Operator, Stock, Targets, joined
from jssp_variator.evaluation import evaluate
from jssp_variator.gaps import Gaps
from jssp_variator.mating import Couples
from jssp_variator.parts import assemble, nothing
from jssp_variator.settings import Settings
from jssp_variator.twins import copy_twins, find_twins
from jssp_variator.workers import Workers

#: Room for the front points that one local search passes, and for all rows' in 32-bit words.
MOST_FINDS, FINDS_MEMORY = 64, 2**24
#: A random state is one word. Padding keeps two threads from writing to one cache line.
STATE_WORDS = 16

#: An operator, and the rows that it applies to; None for all.
Step = tuple[Operator, Flags | None]


class Breeder:
    """Crosses, mutates, decodes, improves and scores offspring, and offers them to the archive."""

    def __init__(
        self,
        shop: ShopArrays,
        objectives: Longs,
        settings: Settings,
        workers: Workers,
        chance: np.random.Generator,
    ) -> None:
        self._shop, self._objectives, self._settings = shop, objectives, settings
        self._workers, self._chance = workers, chance
        self._parts = assemble(settings)
        self.num_genes = self._parts.length(shop)
        self.archive = Archive(len(shop.job), len(objectives))
        self.gaps = Gaps(shop, objectives)
        self.effort = Effort(0, 0)  # of each local search; set once the brood's size is known
        self.moves = 0
        self._no_finds = self._new_finds(0)
        self._under_way: tuple[Brood, Flags] | None = None  # and which of its rows are done

    def found(self, count: int) -> Stock:
        """Make the first population."""
        brood = self._seed(count)
        for _ in range(self._settings.seeding_draws - 1):
            if not self._workers.halt[0]:
                drawn = joined(_stock(brood), _stock(self._seed(count)))
                brood = brood._replace(**drawn.take(best_first(drawn.values)[:count])._asdict())
        return self._mature(brood, 0, np.zeros(count, np.bool_), aimed=True)

    def breed(self, couples: Couples, generation: int, progress: float | None) -> Stock:
        """Make one offspring of each couple. `progress` is the share of the budget spent."""
        parts, brood, aimed = self._parts, self._new_brood(couples), couples.targets is not None
        count = len(brood.genes)
        crossed = self._draw((count + 1) // 2, self._settings.crossover_rate).repeat(2)[:count]
        if parts.fuse:
            self._develop("recall", brood, [])
            self._search("fuse", parts.fuse, brood, np.flatnonzero(crossed), aimed)
        steps: list[Step] = [
            (parts.cross, crossed),
            (parts.mutate, self._draw(count, self._settings.mutation_rate)),
        ]
        if parts.jump is not nothing:
            rate = self._settings.jumping_rate_at(progress)
            steps.insert(0, (parts.jump, self._draw(count, rate)))
        self._develop("develop", brood, steps)
        return self._mature(brood, generation, crossed, aimed)

    def score(self, orders: Ints) -> Longs:
        """Return the values of finished schedules."""
        brood = self._new_brood(Couples(orders, orders, None))._replace(orders=orders)
        evaluate(self._shop, brood, np.arange(len(orders)))
        return brood.values

    def front_so_far(self) -> Ints:
        """Return the archive's schedules, counting the rows done in a stage that is under way.

        Those enter the archive itself only as the stage ends, or timing would decide among equals.
        """
        front = copy(self.archive)
        if self._under_way:
            brood, done = self._under_way
            _offer_done(front, brood, done)
            if brood.finds is not self._no_finds:
                front.collect(brood.finds._replace(counts=done * brood.finds.counts))
        return front.orders

    def _seed(self, count: int) -> Brood:
        genes = np.zeros((count, self.num_genes), np.int32)
        targets = self.gaps.opening_targets(count, self._chance)
        brood = self._new_brood(Couples(genes, genes, targets))
        self._develop("seed", brood, [(self._parts.seed, None)])
        return brood

    def _develop(self, stage: str, brood: Brood, steps: Sequence[Step]) -> None:
        """Vary, decode and score. Rows not begun when time runs out become copies of the first."""
        done = np.zeros(len(brood.genes), np.bool_)

        def develop(rows: Longs) -> None:
            if not brood.halt[0] or 0 in rows:
                for operator, chosen in steps:
                    operator(self._shop, brood, rows if chosen is None else rows[chosen[rows]])
                self._decode(brood, rows)
                done[rows] = True

        try:
            self._run(stage, develop, np.arange(len(done)), brood, done)
        except BaseException:
            _offer_done(self.archive, brood, done)
            raise
        if not done.all():
            for table in _stock(brood):
                table[~done] = table[0]
        self.archive.offer(brood.values, brood.orders)

    def _decode(self, brood: Brood, rows: Longs) -> None:
        twins = find_twins(brood.genes, rows)
        distinct = rows[twins == rows]
        self._parts.decode(self._shop, brood, distinct)
        evaluate(self._shop, brood, distinct)
        if self._settings.forcing == 1:
            self._parts.encode(self._shop, brood, distinct)
        copy_twins(brood.genes, brood.orders, brood.values, rows, twins)

    def _mature(self, brood: Brood, generation: int, crossed: Flags, aimed: bool) -> Stock:
        """Apply forcing and local search to decoded offspring."""
        if 0 < self._settings.forcing < 1:
            self._force_elites(brood)
        if self._parts.improve is not nothing:
            chosen = self._to_improve(brood, generation, crossed)
            # The first population always passes through, which compiles the search.
            if len(chosen) or generation == 0:
                self._search("improve", self._parts.improve, brood, chosen, aimed)
        return _stock(brood)

    def _force_elites(self, brood: Brood) -> None:
        def force(rows: Longs) -> None:
            if not brood.halt[0]:
                self._parts.encode(self._shop, brood, rows)

        count = max(1, round(len(brood.genes) * self._settings.forcing))
        self._workers.run("force", force, best_first(brood.values)[:count])

    def _to_improve(self, brood: Brood, generation: int, crossed: Flags) -> Longs:
        settings, count = self._settings, len(brood.genes)
        if max(generation, 1) % settings.local_search_period:
            return np.arange(0)
        chosen = self._draw(count, settings.local_search_rate)
        if settings.local_search_on == "better-half":
            chosen[best_first(brood.values)[(count + 1) // 2 :]] = False
        elif settings.local_search_on == "uncrossed":
            chosen &= ~crossed
        return chosen.nonzero()[0]

    def _search(self, stage: str, search: Operator, brood: Brood, rows: Longs, aimed: bool) -> None:
        """Improve some rows' orders, and write the results into their genes and values."""
        if not aimed:
            goals, scales = self.gaps.targets_near(brood.values[rows], self._chance)
            # No value is below zero, so a goal there would hide the other objectives.
            brood.targets.goals[rows], brood.targets.scales[rows] = np.maximum(goals, 0), scales
        brood = brood._replace(finds=self._new_finds(len(brood.genes)))
        done = np.zeros(len(brood.genes), np.bool_)

        def improve(rows: Longs) -> None:
            if not brood.halt[0]:
                search(self._shop, brood, rows)
                self._parts.encode(self._shop, brood, rows)
                evaluate(self._shop, brood, rows)
                done[rows] = True

        try:
            self._run(stage, improve, rows, brood, done)
        finally:
            self.archive.collect(brood.finds)
        self.archive.offer(brood.values, brood.orders)
        self.moves += int(brood.moves.sum())
        brood.moves[:] = 0

    def _run(
        self, stage: str, work: Callable[[Longs], None], rows: Longs, brood: Brood, done: Flags
    ) -> None:
        self._under_way = brood, done
        try:
            self._workers.run(stage, work, rows)
        finally:
            self._under_way = None

    def _draw(self, count: int, rate: float) -> Flags:
        return self._chance.random(count) < rate

    def _new_brood(self, couples: Couples) -> Brood:
        count, dim = len(couples.genes), len(self._objectives)
        states = np.empty((2, count, STATE_WORDS), np.uint64)
        states[:, :, 0] = self._chance.bit_generator.random_raw((2, count))
        states[1, 1::2, 0] = states[1, : count - 1 : 2, 0]
        targets = couples.targets or Targets(
            np.zeros((count, dim), np.int64), np.ones((count, dim))
        )
        return Brood(
            genes=couples.genes,
            mates=couples.mates,
            orders=np.empty((count, len(self._shop.job)), np.int32),
            values=np.empty((count, dim), np.int64),
            states=states[0],
            pair_states=states[1],
            objectives=self._objectives,
            targets=targets,
            finds=self._no_finds,
            effort=self.effort,
            moves=np.zeros(count, np.int64),
            halt=self._workers.halt,
        )

    def _new_finds(self, count: int) -> Finds:
        size, dim = len(self._shop.job), len(self._objectives)
        room = max(1, min(MOST_FINDS, FINDS_MEMORY // max(count * size, 1)))
        return Finds(
            self.archive.values,
            np.empty((count, room, dim), np.int64),
            np.empty((count, room, size), np.int32),
            np.zeros(count, np.int64),
        )


def best_first(values: Longs) -> Longs:
    """Sort rows by the sum of their ranks in each objective, which respects dominance."""
    ranks = [np.searchsorted(np.sort(column), column) for column in values.T]
    return np.argsort(np.sum(ranks, axis=0), kind="stable")


def _offer_done(archive: Archive, brood: Brood, done: Flags) -> None:
    finished = done.copy()  # the threads go on, and values and orders must be of the same rows
    archive.offer(brood.values[finished], brood.orders[finished])


def _stock(brood: Brood) -> Stock:
    return Stock(brood.genes, brood.orders, brood.values)
