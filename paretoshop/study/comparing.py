"""`compare`: the way into a study."""

import logging
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from jssp_instances.messages import Message, Option
from jssp_instances.model.shop import Shop
from paretoshop.errors import InputError, RunError
from paretoshop.methods import Method
from paretoshop.own.packing import code_digest
from paretoshop.report.notes import log_notes
from paretoshop.run.objectives import objectives_for
from paretoshop.run.options import (
    Function,
    Initial,
    Objectives,
    Options,
    SelectorParams,
    check_progress,
    names_in,
    refuse_repeats,
    whole_number,
    with_operators,
)
from paretoshop.storage import out_folder
from paretoshop.study.comparison import Comparison, Published, Run
from paretoshop.study.entrant_options import (
    Entrants,
    External,
    Names,
    Selectors,
    method_labels,
    options_by_entrant,
)
from paretoshop.study.entrants import (
    Entrant,
    checked_entrants,
    list_tasks,
    warn_of_mixed_objectives,
)
from paretoshop.study.export import export
from paretoshop.study.journal import Journal, entrants_of_other_releases, open_journal
from paretoshop.study.measures import DEFAULT_INDICATOR, indicator_name
from paretoshop.study.outside.entrants import OutsideRuns, outside_entrants, warn_of_impossible
from paretoshop.study.outside.points import Scoring
from paretoshop.study.papers import PAPERS
from paretoshop.study.presets import DEFAULT_PRESET, DEFAULT_RUNS, DEFAULT_SHOPS, find_preset
from paretoshop.study.proven import best_known, proven_front
from paretoshop.study.record import VERSION, Study
from paretoshop.study.references import GivenFront, GivenPoint, fix_references
from paretoshop.study.resuming import Description, RunKey, with_saved_defaults
from paretoshop.study.runs.execution import complete, executor
from paretoshop.study.shops import GivenShop, as_it_counts, named_shops
from paretoshop.study.warnings import warn_of_outcome, warn_of_settings
from pisa_selectors.rule import Rule

_MOST_RUNS = 10_000
_KEPT = ("history", "schedules")


def compare(
    shops: GivenShop | Sequence[GivenShop] = DEFAULT_SHOPS,
    *,
    selectors: Selectors | None = None,
    external: Sequence[External] = (),
    method: str | None = None,
    methods: Names | None = None,
    runs: int = DEFAULT_RUNS,
    seed: int = 1,
    objectives: Objectives | None = None,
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
    selector: str | type[Rule] | None = None,
    selector_params: SelectorParams | None = None,
    crossover: Function | None = None,
    mutation: Function | None = None,
    initial: Initial | Mapping[str, Initial] | None = None,
    callback: Function | None = None,
    outside: OutsideRuns | Sequence[OutsideRuns] = (),
    indicator: str = DEFAULT_INDICATOR,
    keep: Names = (),
) -> Study:
    """Compare selectors or methods. With no arguments, rerun Frutos and Tohmé's (2012) study.

    The keywords are the command's flags (docs/studies.md#choosing-the-runs).

    Parameters
    ----------
    shops
        Shops, files or benchmark names. By default the preset's.
    selectors
        Built-in selectors, and classes that extend `Rule`. By default the preset's, or with
        `methods` each method's own, or with `entrants` none.
    entrants
        By name, settings that override the study's: ``"selector=spea2 population=50"``, or a
        dictionary.
    preset
        The study that the other arguments change (docs/studies.md#presets).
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
    selector, selector_params, crossover, mutation, initial, callback
        Likewise. `initial` may also be a dictionary by shop. A callback runs in the workers.
    outside
        Runs of other programs (docs/studies.md#other-programs-runs): tables as files or
        DataFrames, and PISA's output files, each as (entrant, shop, file).
    indicator
        What the tests and the verdict go by: ``"hypervolume"``, ``"igd+"``, ``"epsilon"`` or
        ``"effectiveness"``.
    keep
        What more to keep of each run: its ``"schedules"``, and its ``"history"`` at every
        generation.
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
    design, indicator, kept = find_preset(preset), indicator_name(indicator), _kept(keep)
    named = named_shops(design.shops if shops is DEFAULT_SHOPS else shops)
    base = Options(
        objectives=objectives,
        local_search=local_search,
        selector=selector,
        selector_params=selector_params,
        time=time,
        generations=generations,
        evaluations=evaluations,
        population=population,
        seed=seed,
        threads=threads,
        stall_timeout=stall_timeout,
        settings=with_operators(settings, crossover=crossover, mutation=mutation),
        callback=callback,
        initial=initial,
    )
    entries = options_by_entrant(
        base,
        design,
        method=method,
        methods=methods,
        selectors=selectors,
        external=external,
        entrants=entrants,
    )
    first = next(iter(named.values()))
    entered = _entrants_for(first, entries, folder if resume else None)
    seeds = tuple(range(seed, seed + whole_number("runs", runs, 1, _MOST_RUNS)))
    tasks = list_tasks(named, entered, seeds, kept)
    wanted = next((each.options for each in entered.values()), design.filling(base)).objectives
    scoring = Scoring(*objectives_for(first, wanted or Method.objectives))
    rivals = outside_entrants(outside, named, scoring, len(seeds), "schedules" in kept)
    if not (entered or rivals):
        raise InputError("a study needs at least one method and one selector")
    refuse_repeats("entrant", [*entered, *rivals])
    plain = {name: as_it_counts(shop, scoring.names) for name, shop in named.items()}
    proven = {name: proven_front(shop, scoring.names) for name, shop in plain.items()}
    references = fix_references(proven, scoring.names, reference_point, reference_front)
    described = {name: each.settings for name, each in (entered | rivals).items()}
    description = _description(plain, entered, scoring, seeds, kept)
    most_threads = max((task.spec.params.threads for task in tasks), default=1)
    with (
        executor(workers, cluster, most_threads) as execute,
        open_journal(
            folder, description, resume=resume, overwrite=overwrite, shops=named
        ) as journal,
        _saying_what_is_saved(journal, len(tasks)),
    ):
        log_notes(*named.values())
        warn_of_settings(base, entered, tasks)
        warn_of_mixed_objectives(entries.values(), scoring.names)
        for name, rival in rivals.items():
            warn_of_impossible(name, rival, proven)
        complete(journal, tasks, execute, progress)
        instances = {
            name: Comparison(
                _runs_on(name, journal, entered, seeds)
                | {label: rival.runs[name] for label, rival in rivals.items()},
                proven[name],
                best_known(shop, scoring.names),
                *references[name],
                indicator,
                _published(preset, shop, scoring.names, described),
            )
            for name, shop in plain.items()
        }
        warn_of_outcome(instances, described)
        unchecked = {n: f"{n} (unchecked)" for n, rival in rivals.items() if not rival.is_checked}
        study = Study(
            objectives=scoring.names,
            instances=instances,
            seeds=seeds,
            settings=described,
            seconds=journal.seconds,
            versions=(*journal.earlier_versions, VERSION),
            labels=method_labels(entries, methods, selectors) | unchecked or None,
        )
        if folder:
            export(study, folder)
    return study


def _kept(keep: Names) -> tuple[str, ...]:
    names = tuple(sorted(set(names_in(keep))))
    if unknown := [name for name in names if name not in _KEPT]:
        cause = f" takes {' and '.join(_KEPT)}, not {unknown[0]!r}"
        raise InputError(Message(Option("keep"), cause))
    return names


def _description(
    shops: Mapping[str, Shop],
    entrants: Mapping[str, Entrant],
    scoring: Scoring,
    seeds: Sequence[int],
    keep: Sequence[str],
) -> Description:
    """Give what a resumed study must share with the saved one. Outside runs are read anew."""
    own = {objective.name: code_digest(objective.function) for objective in scoring.own}
    return {
        "objectives": scoring.names,
        "runs": len(seeds),
        "seed": seeds[0],
        "shop": {name: shop.fingerprint for name, shop in shops.items()},
        "selector": {label: entrant.settings for label, entrant in entrants.items()},
        **({"own_objectives": own} if own else {}),
        **({"keep": keep} if keep else {}),
    }


def _published(
    preset: str, shop: Shop, objectives: Sequence[str], settings: Mapping[str, Mapping[str, Any]]
) -> Published | None:
    figures = PAPERS[preset].figures_for(shop, objectives, settings) if preset in PAPERS else {}
    return Published(preset, figures) if figures else None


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
