"""A study's entrants, checked and described, and the runs that each must make."""

import hashlib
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
from paretoshop.report.wording import listed
from paretoshop.run.options import Options
from paretoshop.run.spec import RunSpec, specify_run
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
    wanted = set()
    for name, options in entries.items():
        with _naming_entrant(name, options):
            wanted.add(specify_run(shop, options).objectives)
    objectives = wanted.pop() if len(wanted) == 1 else Method.objectives
    return {
        name: _entrant(shop, name, replace(options, objectives=objectives))
        for name, options in entries.items()
    }


def list_tasks(
    shops: Mapping[str, Shop], entrants: Mapping[str, Entrant], seeds: Sequence[int]
) -> list[RunTask]:
    """Specify every run, which checks all settings against all shops.

    A selector's runs are adjacent, so that workers seldom change selectors. External ones come
    first, so that their faults show at once.
    """
    ordered = sorted(entrants.items(), key=lambda entry: entry[1].selector.command is None)
    tasks = []
    for label, entrant in ordered:
        for name, shop in shops.items():
            with _naming_entrant(label, entrant.options):
                spec = replace(specify_run(shop, entrant.options), selector=entrant.selector)
            tasks += [RunTask(RunKey(name, label, seed), shop, spec.seeded(seed)) for seed in seeds]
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
    return program, selector.parameter_file(), settings, params.limits, spec.sizes, threads


def _naming_entrant(name: str, options: Options) -> AbstractContextManager[None]:
    """Name the entrant in an error, unless it is merely named after its selector."""
    if name.rpartition("/")[2] == options.selector:
        return nullcontext()
    return located(f"entrant {name}")


def _entrant(shop: Shop, name: str, options: Options) -> Entrant:
    spec = specify_run(shop, options)
    selector = replace(spec.selector, name=name) if spec.selector.command else spec.selector
    return Entrant(options, selector, _described(options, spec))


def _described(options: Options, spec: RunSpec) -> dict[str, Any]:
    """Give all that decides a run but its shop, objectives and seed."""
    blank, limits = asdict(Settings()), spec.params.limits
    settings = {
        "method": spec.method,
        "selector": spec.selector.name,
        "selector_program": spec.selector.command and _digest(_program(spec.selector)),
        "selector_params": spec.selector.params and _digest(spec.selector.parameter_file()),
        "population": options.population or METHODS[spec.method].population,
        "generations": limits.generations,
        "evaluations": limits.evaluations,
        "time": limits.seconds and float(limits.seconds),
        "threads": limits.seconds and options.threads,
        **{
            key: value for key, value in asdict(spec.params.settings).items() if value != blank[key]
        },
    }
    return {key.replace("_", "-"): value for key, value in settings.items() if value is not None}


def _program(selector: SelectorSpec) -> bytes:
    """Return the content of the files on an external selector's command line, Python's aside."""
    files = [word for word in selector.arguments() if word != sys.executable]
    readable = [file for file in files if os.path.isfile(file) and os.access(file, os.R_OK)]  # noqa: PTH113
    return b"".join(Path(file).read_bytes() for file in readable)


def _digest(content: bytes) -> str:
    return f"sha256:{hashlib.sha256(content).hexdigest()[:16]}"
