"""`compare`: the way into a study."""

import logging
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from jssp_instances.formats.reading import read
from jssp_instances.model.shop import Shop
from paretoshop.errors import InputError, RunError
from paretoshop.report.notes import log_notes
from paretoshop.report.wording import listed
from paretoshop.run.options import Options, check_progress, whole_number
from paretoshop.run.spec import warn_of_idle_settings
from paretoshop.storage import out_folder
from paretoshop.study.comparison import Comparison, Run
from paretoshop.study.effort import unequal_moves
from paretoshop.study.entrant_options import (
    Entrants,
    External,
    Names,
    method_labels,
    options_by_entrant,
)
from paretoshop.study.entrants import (
    Entrant,
    checked_entrants,
    list_tasks,
    warn_of_equals,
    warn_of_mixed_objectives,
)
from paretoshop.study.export import export
from paretoshop.study.journal import Journal, entrants_of_other_releases, open_journal
from paretoshop.study.presets import DEFAULT_PRESET, DEFAULT_RUNS, DEFAULT_SHOPS, find_preset
from paretoshop.study.proven import best_known, proven_front
from paretoshop.study.record import VERSION, Study
from paretoshop.study.references import GivenFront, GivenPoint, fix_references
from paretoshop.study.resuming import RunKey, with_saved_defaults
from paretoshop.study.runs.execution import complete, executor
from paretoshop.study.runs.runner import RunTask

_MOST_RUNS = 10_000

GivenShop = Shop | str | os.PathLike[str]


def compare(
    shops: GivenShop | Sequence[GivenShop] = DEFAULT_SHOPS,
    *,
    selectors: Names | None = None,
    external: Sequence[External] = (),
    method: str | None = None,
    methods: Names | None = None,
    runs: int = DEFAULT_RUNS,
    seed: int = 1,
    objectives: Names | None = None,
    local_search: str | None = None,
    time: float | None = None,
    generations: int | None = None,
    population: int | None = None,
    threads: int = 1,
    stall_timeout: float = 300,
    settings: Mapping[str, object] | None = None,
    workers: int | None = None,
    cluster: str | None = None,
    out: str | os.PathLike[str] | None = None,
    resume: bool = False,
    overwrite: bool = False,
    progress: bool = True,
    preset: str = DEFAULT_PRESET,
    entrants: Entrants = (),
    evaluations: int | None = None,
    reference_point: GivenPoint | Mapping[str, GivenPoint] | None = None,
    reference_front: GivenFront | Mapping[str, GivenFront] | None = None,
) -> Study:
    """Compare selectors or methods. With no arguments, rerun Frutos and Tohmé's (2012) study.

    The keywords are the command's flags (docs/studies.md#choosing-the-runs).

    Parameters
    ----------
    shops
        Shops, files or benchmark names.
    selectors
        Built-in selectors. By default the preset's, or with `methods` each method's own, or with
        `entrants` none.
    entrants
        By name, settings that override the study's: ``"selector=spea2 population=50"``, or a
        dictionary.
    preset
        ``"frutos"`` or ``"three-objectives"``: the study that the other arguments change.
    external
        Further selectors, each as (name, program, parameter file).
    method, methods
        The method under which selectors are compared, ``"frutos"`` by default; or methods to
        compare.
    runs, seed
        Each selector runs on each shop with `runs` consecutive seeds, from `seed` on.
    objectives
        By default the methods' own, or makespan and maximum tardiness where those differ.
    local_search, time, generations, evaluations, population, threads, stall_timeout, settings
        What `solve` takes under these names, for each run.
    reference_point, reference_front
        What to measure indicators against: one value for all shops, or a dictionary by shop. A
        front is a list of points, a file of them, a saved result, or another `Study`, saved or not.
    workers, cluster
        How many runs to make at once, by default one for each core; or a Dask scheduler's address.
    out, resume, overwrite
        A folder for the runs, tables, plots and report, and what to do if it holds a study. A
        resumed study may have more runs, entrants and shops.
    progress
        Whether to show progress on standard error.

    Returns
    -------
    Study
        The runs, with their tables and the verdict.

    Raises
    ------
    InputError
        Before the first run, if a shop, a setting or the folder will not do.
    RunError
        If a run fails. Those that have finished stay in `out`.
    """
    check_progress(progress)
    folder = out_folder(out, resume=resume, overwrite=overwrite)
    named = _named_shops([shops] if isinstance(shops, Shop | str | os.PathLike) else shops)
    base = Options(
        objectives=objectives,
        local_search=local_search,
        time=time,
        generations=generations,
        evaluations=evaluations,
        population=population,
        seed=seed,
        threads=threads,
        stall_timeout=stall_timeout,
        settings=settings or {},
    )
    entries = options_by_entrant(
        base,
        find_preset(preset),
        method=method,
        methods=methods,
        selectors=selectors,
        external=external,
        entrants=entrants,
    )
    entered = _entrants_for(next(iter(named.values())), entries, folder if resume else None)
    seeds = tuple(range(seed, seed + whole_number("runs", runs, 1, _MOST_RUNS)))
    tasks = list_tasks(named, entered, seeds)
    shared = tasks[0].spec.objectives
    proven = {name: proven_front(shop, shared) for name, shop in named.items()}
    references = fix_references(proven, shared, reference_point, reference_front)
    described = {label: entrant.settings for label, entrant in entered.items()}
    description = {
        "objectives": shared,
        "runs": len(seeds),
        "seed": seeds[0],
        "shop": {name: shop.fingerprint for name, shop in named.items()},
        "selector": described,
    }
    with (
        executor(workers, cluster, max(task.spec.params.threads for task in tasks)) as execute,
        open_journal(folder, description, resume=resume, overwrite=overwrite) as journal,
        _saying_what_is_saved(journal, len(tasks)),
    ):
        log_notes(*named.values())
        _warn_of_settings(base, entered, tasks)
        warn_of_mixed_objectives(entries.values(), shared)
        complete(journal, tasks, execute, progress)
        instances = {
            name: Comparison(
                _runs_on(name, journal, described, seeds),
                proven[name],
                best_known(shop, shared),
                *references[name],
            )
            for name, shop in named.items()
        }
        _warn_of_unscored(instances)
        if sentence := unequal_moves(instances, described):
            logging.getLogger("paretoshop").warning("Warning: unequal effort. %s", sentence)
        study = Study(
            objectives=shared,
            instances=instances,
            seeds=seeds,
            settings=described,
            seconds=journal.seconds,
            versions=(*journal.earlier_versions, VERSION),
            labels=method_labels(entries, methods, selectors) or None,
        )
        if folder:
            export(study, folder)
    return study


def _entrants_for(
    shop: Shop, entries: Mapping[str, Options], resumed: Path | None
) -> dict[str, Entrant]:
    entrants = checked_entrants(shop, entries)
    saved = entrants_of_other_releases(resumed, entries) if resumed else {}
    if not saved:
        return entrants
    entries = {
        label: with_saved_defaults(label, entrant.options, entrant.settings, saved.get(label, {}))
        for label, entrant in entrants.items()
    }
    return checked_entrants(shop, entries)


def _warn_of_settings(base: Options, entrants: Mapping[str, Entrant], tasks: list[RunTask]) -> None:
    specs = {task.key.selector: task.spec for task in tasks}
    warn_of_idle_settings(base, *specs.values())
    shared = {str(key).replace("-", "_") for key in base.settings}
    for label, entrant in entrants.items():
        given = entrant.options.settings
        own = {key: given[key] for key in given if str(key).replace("-", "_") not in shared}
        warn_of_idle_settings(replace(base, settings=own), specs[label])
    warn_of_equals(tasks)


def _warn_of_unscored(instances: Mapping[str, Comparison]) -> None:
    shops = [
        name
        for name, shop in instances.items()
        if not all(run.hypervolume for runs in shop.scores.values() for run in runs)
    ]
    if shops:
        logging.getLogger("paretoshop").warning(
            "Warning: on %s, some runs lie wholly beyond the reference point and tie at hypervolume"
            " 0. --resume with another --reference-point scores them again.",
            listed(shops),
        )


def _named_shops(sources: Sequence[GivenShop]) -> dict[str, Shop]:
    """Read the shops, and number those that differ but share a name."""
    shops = [source if isinstance(source, Shop) else read(source) for source in sources]
    if not shops:
        raise InputError("a study needs at least one shop")
    named: dict[str, Shop] = {}
    for shop in shops:
        name = "".join(letter if letter.isprintable() else " " for letter in shop.name)
        while name in named:
            if named[name].fingerprint == shop.fingerprint:
                raise InputError(f"the shop {shop.name!r} is given more than once")
            name += f" ({len(named) + 1})"
        named[name] = shop
    return named


@contextmanager
def _saying_what_is_saved(journal: Journal, num_runs: int) -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, RunError):
        if journal.path and journal.runs:
            logging.getLogger("paretoshop").warning(
                "%d of %d runs are saved. --resume carries on.", len(journal.runs), num_runs
            )
        raise


def _runs_on(
    shop: str, journal: Journal, labels: Mapping[str, object], seeds: Sequence[int]
) -> dict[str, tuple[Run, ...]]:
    return {
        label: tuple(journal.runs[RunKey(shop, label, seed)] for seed in seeds) for label in labels
    }
