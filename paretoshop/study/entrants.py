"""A study's entrants, checked and described, and the runs that each must make."""

import logging
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from jssp_instances.errors import located
from jssp_instances.model.shop import Shop
from jssp_variator.settings import Settings
from paretoshop.launcher import SelectorSpec
from paretoshop.methods import METHODS, Method
from paretoshop.own.packing import code_digest, digest
from paretoshop.report.wording import listed
from paretoshop.run.options import Objectives, Options
from paretoshop.run.spec import RunSpec, specify_run
from paretoshop.study.initial import initial_by_shop, initial_digest
from paretoshop.study.resuming import RunKey
from paretoshop.study.runs.runner import RunTask

#: Selectors that rank alike. They differ only in the variator's settings that they turn on.
_SAME_RANKING = {"jgga": "nsga2"}


@dataclass(frozen=True)
class Entrant:
    """A method with a selector. `settings` describes them as JSON data."""

    options: Options
    selector: SelectorSpec
    settings: Mapping[str, Any]


def checked_entrants(shop: Shop, entries: Mapping[str, Options]) -> dict[str, Entrant]:
    """Check each entry on a shop, with the objectives that all share."""
    wanted: dict[tuple[str, ...], Objectives] = {}
    for name, options in entries.items():
        with _naming_entrant(name, options):
            names = specify_run(shop, replace(options, initial=None)).objectives
        wanted[names] = options.objectives or names
    objectives = wanted.popitem()[1] if len(wanted) == 1 else Method.objectives
    return {
        name: _entrant(shop, name, replace(options, objectives=objectives))
        for name, options in entries.items()
    }


def list_tasks(
    shops: Mapping[str, Shop],
    entrants: Mapping[str, Entrant],
    seeds: Sequence[int],
    keep: tuple[str, ...] = (),
) -> list[RunTask]:
    """Specify every run, which checks all settings against all shops.

    A selector's runs are adjacent, so that workers seldom change selectors. External ones come
    first, so that their faults show at once.
    """
    ordered = sorted(entrants.items(), key=lambda entry: entry[1].selector.command is None)
    tasks = []
    for label, entrant in ordered:
        with _naming_entrant(label, entrant.options):
            initial = initial_by_shop(shops, entrant.options.initial)
            for name, shop in shops.items():
                options = (
                    replace(entrant.options, initial=initial.get(name))
                    if initial
                    else entrant.options
                )
                spec = replace(specify_run(shop, options), selector=entrant.selector)
                keys = (RunKey(name, label, seed) for seed in seeds)
                tasks += [RunTask(key, shop, spec.seeded(key.seed), keep) for key in keys]
            if spec.functions:
                tasks[-1].packed()  # so that code which cannot travel is refused before any run
    return tasks


def warn_of_equals(tasks: Sequence[RunTask]) -> None:
    """Say so if one algorithm runs under several names."""
    groups: dict[object, list[str]] = {}
    for task in tasks:
        if (task.key.shop, task.key.seed) == (tasks[0].key.shop, tasks[0].key.seed):
            groups.setdefault(_algorithm(task.spec), []).append(task.key.selector)
    for names in (names for names in groups.values() if len(names) > 1):
        logging.getLogger("paretoshop").warning(
            "Warning: %s are the same algorithm with the same settings, so a seed gives them"
            " identical runs.",
            listed(names),
        )


def warn_of_mixed_objectives(entries: Iterable[Options], shared: Sequence[str]) -> None:
    """Say so if a method runs with other objectives than its own because another takes part."""
    if any(
        options.objectives is None and options.chosen_method.objectives != tuple(shared)
        for options in entries
    ):
        logging.getLogger("paretoshop").warning(
            "Warning: the methods' own objectives differ, so all minimise %s. --objectives"
            " chooses others.",
            ",".join(shared),
        )


def _algorithm(spec: RunSpec) -> object:
    selector, params = spec.selector, spec.params
    program = selector.command or _SAME_RANKING.get(selector.name, selector.name)
    settings = replace(params.settings, jumping_genes=str(params.settings.jumping_rate))
    threads = params.limits.seconds and params.threads
    own = selector.rule and selector.rule[1:], tuple(map(id, spec.functions)), params.initial
    return program, selector.parameter_file(), settings, params.limits, spec.sizes, threads, own


def _naming_entrant(name: str, options: Options) -> AbstractContextManager[None]:
    """Name the entrant in an error, unless it is merely named after its selector."""
    if name.rpartition("/")[2] == options.selector:
        return nullcontext()
    return located(f"entrant {name}")


def _entrant(shop: Shop, name: str, options: Options) -> Entrant:
    spec = specify_run(shop, options if options.initial is None else replace(options, initial=None))
    selector = replace(spec.selector, name=name) if spec.selector.command else spec.selector
    return Entrant(options, selector, _described(options, spec))


def _described(options: Options, spec: RunSpec) -> dict[str, Any]:
    """Give all that decides a run but its shop, objectives and seed."""
    blank, limits = asdict(Settings()), spec.params.limits
    own = {
        "crossover": spec.params.own.crossover,
        "mutation": spec.params.own.mutation,
        "callback": spec.callback,
    }
    settings = {
        "method": spec.method,
        "selector": spec.selector.name,
        **_selector_digests(spec.selector),
        "population": options.population or METHODS[spec.method].population,
        "generations": limits.generations,
        "evaluations": limits.evaluations,
        "time": limits.seconds and float(limits.seconds),
        "threads": limits.seconds and options.threads,
        **{
            key: value for key, value in asdict(spec.params.settings).items() if value != blank[key]
        },
        **{f"{kind}_code": code_digest(function) for kind, function in own.items() if function},
        "initial": None if options.initial is None else initial_digest(options.initial),
    }
    return {key.replace("_", "-"): value for key, value in settings.items() if value is not None}


def _selector_digests(selector: SelectorSpec) -> dict[str, str | None]:
    if rule := selector.rule:
        return {"selector_program": rule.code, "selector_params": digest(rule.parameters.encode())}
    return {
        "selector_program": digest(_program(selector)) if selector.command else None,
        "selector_params": digest(selector.parameter_file()) if selector.params else None,
    }


def _program(selector: SelectorSpec) -> bytes:
    """Return the content of the files on an external selector's command line, Python's aside."""
    files = [word for word in selector.arguments() if word != sys.executable]
    readable = [file for file in files if os.path.isfile(file) and os.access(file, os.R_OK)]  # noqa: PTH113
    return b"".join(Path(file).read_bytes() for file in readable)
