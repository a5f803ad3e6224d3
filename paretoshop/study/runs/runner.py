"""One run of a study, as made in a worker on this machine or in a cluster."""

import threading
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import NamedTuple

from jssp_instances.messages import Message
from jssp_instances.model.shop import Shop, pins_of
from jssp_variator.core.arrays import Ints, Longs, kind_of
from jssp_variator.core.pins import are_missed
from jssp_variator.core.schedules import Converter
from jssp_variator.core.units import Units
from jssp_variator.own.errors import OwnPartError
from jssp_variator.variator import ShopVariator
from jssp_variator.warm_up import warm_up
from paretoshop.errors import ParetoshopError, RunError
from paretoshop.fronts import Front, nondominated_rows
from paretoshop.launcher import Pair, SelectorSpec
from paretoshop.own.packing import pack
from paretoshop.run.callback import CallbackWatcher
from paretoshop.run.checked import checked_schedules
from paretoshop.run.pins import missed_pins, refuse_impossible_pins
from paretoshop.run.spec import RunSpec
from paretoshop.study.comparison import Run
from paretoshop.study.resuming import RunKey


class RunOutcome(NamedTuple):
    """`values` holds the selector's final archive in ticks, dominated members included."""

    values: Longs
    generations: int
    seconds: float
    evaluations: int
    moves: int
    orders: Ints


#: Is given the generations bred, the evaluations made, the selector's archive, and the seconds.
Observer = Callable[[int, int, Longs, float], None]


def run_trial(
    shop: Shop, spec: RunSpec, pair: Pair, on_generation: Observer | None = None
) -> RunOutcome:
    """Make a run to its limit, showing `on_generation` the selector's archive as it goes."""
    callback = spec.callback and CallbackWatcher(spec.callback, shop, spec.objectives)

    def pulse(variator: ShopVariator) -> None:
        pair.check()
        if on_generation and variator.population:
            archive = variator.population.values
            archive = archive[~are_missed(archive)]
            on_generation(variator.generations, variator.evaluations, archive, variator.seconds)
        if callback:
            callback(variator)

    params = replace(spec.params, limits=replace(spec.params.limits, until_proven=False))
    warm_up(shop, params, lambda share: pair.check())
    refuse_impossible_pins(shop)
    variator = ShopVariator(shop, params, pulse)
    try:
        pair.run(variator, spec.sizes, params.seed)
    finally:
        variator.finish()
    assert variator.population
    if variator.miss:
        raise missed_pins(Converter(shop), variator.archive.orders[0])
    living = variator.population[variator.population.ids]
    living = living.take(~are_missed(living.values))
    if not len(living.values):
        raise RunError(f"{shop.name}: the selector has kept no schedule that keeps the pins")
    return RunOutcome(
        living.values,
        variator.generations,
        variator.seconds,
        variator.evaluations,
        variator.breeder.moves,
        living.orders,
    )


@dataclass(frozen=True)
class RunTask:
    """All that a worker needs for one run."""

    key: RunKey
    shop: Shop
    spec: RunSpec
    keep: tuple[str, ...] = ()  # "schedules", and "history" for that of every generation

    def packed(self) -> bytes:
        """Return the task as it goes to another process, with any code of the user's."""
        return pack(self, self.spec.functions)

    @property
    def kernels(self) -> object:
        """Equal for runs that compile the same kernels."""
        return self.spec.params.settings, kind_of(self.shop), pins_of(self.shop) is None


class History:
    """A run's front at generations about a tenth apart, which costs little however long it runs.

    If the task keeps its history, that has every generation, changed or not.
    """

    def __init__(self, task: RunTask) -> None:
        self.changes: list[tuple[int, Front]] = []
        self.evaluations: list[int] = []  # made up to each change
        self.seconds: list[float] = []
        self._units = Units(task.shop, task.spec.objectives)
        self._keeps_all = "history" in task.keep
        self._latest: list[list[int]] = []
        self._due = 0

    def sample(self, generation: int, evaluations: int, archive: Longs, seconds: float = 0) -> None:
        """Record the archive if a sample is due."""
        if generation >= self._due:
            self._due = generation + 1 + (0 if self._keeps_all else generation // 10)
            self.record(generation, evaluations, archive, seconds)

    def record(self, generation: int, evaluations: int, archive: Longs, seconds: float) -> Front:
        """Return the archive's front in the user's units, and keep it if it has changed."""
        best = archive[nondominated_rows(archive)]
        has_changed = best.tolist() != self._latest
        if has_changed or (self._keeps_all and generation > self.changes[-1][0]):
            self._latest = best.tolist()
            front = tuple(self._units.numbers(best)) if has_changed else self.changes[-1][1]
            self.changes.append((generation, front))
            self.evaluations.append(evaluations)
            self.seconds.append(round(seconds, 6))
        return self.changes[-1][1]


class Runner:
    """Makes runs one after another, keeping the last selector's process for the next."""

    def __init__(self) -> None:
        self.stopping = threading.Event()  # once set, from any thread, runs end at a generation
        self._resources = ExitStack()
        self._current: tuple[SelectorSpec, Pair] | None = None

    def perform(self, task: RunTask, on_start: Callable[[], None] = lambda: None) -> Run:
        """Make a run, calling `on_start` once it is searching. An error names the run."""
        history, starting = History(task), [on_start]

        def on_generation(
            generation: int, evaluations: int, archive: Longs, seconds: float
        ) -> None:
            self._check()
            if starting:
                starting.pop()()
            if len(archive):  # which it is not until a schedule keeps the pins
                history.sample(generation, evaluations, archive, seconds)

        try:
            trial = run_trial(task.shop, task.spec, self._pair(task.spec), on_generation)
        except ParetoshopError as error:
            raise _naming(task.key, error) from error
        front = history.record(trial.generations, trial.evaluations, trial.values, trial.seconds)
        schedules = None
        if "schedules" in task.keep:
            rows = nondominated_rows(trial.values)
            best = trial.values[rows], trial.orders[rows]
            schedules = checked_schedules(Converter(task.shop), task.spec.objectives, *best)
        return Run(
            front=front,
            generations=trial.generations,
            seconds=trial.seconds,
            history=tuple(history.changes),
            evaluations=trial.evaluations,
            moves=trial.moves,
            history_evaluations=tuple(history.evaluations),
            history_seconds=tuple(history.seconds),
            schedules=schedules,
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


def _naming(key: RunKey, error: ParetoshopError) -> ParetoshopError:
    """Say which run failed. A user's traceback goes along as a note, as no cause is pickled."""
    named = type(error)(Message(f"{key}: ", error))
    if isinstance(error, OwnPartError) and isinstance(named, OwnPartError) and error.trace:
        named.trace = error.trace
        named.add_note(error.trace)
    return named
