"""One run of a study, as made in a worker on this machine or in a cluster."""

import threading
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, replace
from operator import mul
from typing import NamedTuple

from jssp_instances.messages import Message
from jssp_instances.model.shop import Shop
from jssp_instances.schedules.objectives import objective_tick
from jssp_instances.times.numbers import plain
from jssp_variator.core.arrays import Longs, kind_of
from jssp_variator.variator import ShopVariator
from jssp_variator.warm_up import warm_up
from paretoshop.errors import ParetoshopError, RunError
from paretoshop.launcher import Pair, SelectorSpec
from paretoshop.run.spec import RunSpec
from paretoshop.study.comparison import Run
from paretoshop.fronts import Front, nondominated_rows
from paretoshop.study.resuming import RunKey


class RunOutcome(NamedTuple):
    """`values` holds the selector's final archive in ticks, dominated members included."""

    values: Longs
    generations: int
    seconds: float
    evaluations: int
    moves: int


#: Is given the generations bred, the evaluations made, and the selector's archive.
Observer = Callable[[int, int, Longs], None]


def run_trial(
    shop: Shop, spec: RunSpec, pair: Pair, on_generation: Observer | None = None
) -> RunOutcome:
    """Make a run to its limit, showing `on_generation` the selector's archive as it goes."""

    def pulse(variator: ShopVariator) -> None:
        pair.check()
        if on_generation and variator.population:
            on_generation(variator.generations, variator.evaluations, variator.population.values)

    params = replace(spec.params, limits=replace(spec.params.limits, until_proven=False))
    warm_up(shop, params, lambda share: pair.check())
    variator = ShopVariator(shop, params, pulse)
    try:
        pair.run(variator, spec.sizes, params.seed)
    finally:
        variator.finish()
    assert variator.population
    return RunOutcome(
        variator.population.values,
        variator.generations,
        variator.seconds,
        variator.evaluations,
        variator.breeder.moves,
    )


@dataclass(frozen=True)
class RunTask:
    """All that a worker needs for one run."""

    key: RunKey
    shop: Shop
    spec: RunSpec

    @property
    def kernels(self) -> object:
        """Equal for runs that compile the same kernels."""
        return self.spec.params.settings, kind_of(self.shop)


class History:
    """A run's front at generations about a tenth apart, which costs little however long it runs."""

    def __init__(self, task: RunTask) -> None:
        self.changes: list[tuple[int, Front]] = []
        self.evaluations: list[int] = []  # made up to each change
        self._ticks = [objective_tick(task.shop, name) for name in task.spec.objectives]
        self._latest: list[list[int]] = []
        self._due = 0

    def sample(self, generation: int, evaluations: int, archive: Longs) -> None:
        """Record the archive if a sample is due."""
        if generation >= self._due:
            self._due = generation + 1 + generation // 10
            self.record(generation, evaluations, archive)

    def record(self, generation: int, evaluations: int, archive: Longs) -> Front:
        """Return the archive's front in the user's units, and keep it if it has changed."""
        rows = archive[nondominated_rows(archive)].tolist()
        if rows != self._latest:
            self._latest = rows
            points = (tuple(map(plain, map(mul, row, self._ticks))) for row in rows)
            self.changes.append((generation, tuple(points)))
            self.evaluations.append(evaluations)
        return self.changes[-1][1]


class Runner:
    """Makes runs one after another, keeping the last selector's process for the next."""

    def __init__(self) -> None:
        self.stopping = threading.Event()  # once set, from any thread, runs end at a generation
        self._resources = ExitStack()
        self._current: tuple[SelectorSpec, Pair] | None = None

    def perform(self, task: RunTask, on_start: Callable[[], None] = lambda: None) -> Run:
        """Make a run, calling `on_start` once it is searching. An error names the run."""
        history = History(task)

        def on_generation(generation: int, evaluations: int, archive: Longs) -> None:
            self._check()
            if not history.changes:
                on_start()
            history.sample(generation, evaluations, archive)

        try:
            trial = run_trial(task.shop, task.spec, self._pair(task.spec), on_generation)
        except ParetoshopError as error:
            raise type(error)(Message(f"{task.key}: ", error)) from error
        front = history.record(trial.generations, trial.evaluations, trial.values)
        return Run(
            front=front,
            generations=trial.generations,
            seconds=trial.seconds,
            history=tuple(history.changes),
            evaluations=trial.evaluations,
            moves=trial.moves,
            history_evaluations=tuple(history.evaluations),
        )

    def close(self) -> None:
        """End the selector's process."""
        self._current = None
        self._resources.close()

    def _check(self) -> None:
        if self.stopping.is_set():
            raise RunError("the study was stopped")

    def _pair(self, spec: RunSpec) -> Pair:
        self._check()
        if self._current is None or self._current[0] != spec.selector:
            self.close()
            pair = self._resources.enter_context(Pair(spec.selector, spec.stall_timeout))
            self._current = spec.selector, pair
        return self._current[1]
