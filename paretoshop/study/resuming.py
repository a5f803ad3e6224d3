"""Whether a study's saved runs fit into the study that `--resume` asks for."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import asdict, replace
from typing import Any, NamedTuple

from jssp_variator.settings import OWN_OPERATOR, Settings
from paretoshop.errors import InputError
from paretoshop.own.loading import is_reference
from paretoshop.run.options import Options

#: A study's objectives, runs, seed, shops and entrants, as the journal's first line holds them.
Description = Mapping[str, Any]


class RunKey(NamedTuple):
    """Which of a study's runs."""

    shop: str
    selector: str
    seed: int

    def __str__(self) -> str:
        return f"{self.shop} with {self.selector}, seed {self.seed}"


def earlier_versions(saved: Description, version: str) -> list[str | None]:
    """List the other releases that worked on a saved study. None is one that gave no version."""
    versions = dict.fromkeys([*saved.get("earlier_versions", ()), saved.get("version")])
    return [other for other in versions if other != version]


def new_labels(saved: Description, labels: Iterable[str]) -> dict[str, str]:
    """Give each saved entrant's name now. A second method puts each method's name in front."""
    renamed, given = {}, set(labels)
    for label, settings in saved["selector"].items():
        longer = f"{settings['method']}/{label}"
        renamed[label] = longer if longer in given and label not in given else label
    return renamed


def with_saved_defaults(
    label: str, options: Options, now: Mapping[str, Any], saved: Mapping[str, Any]
) -> Options:
    """Keep each setting that another release's method gave an entrant, unless the user gives it."""
    if any(saved.get(key) != now[key] for key in ("method", "selector")):
        return options
    given = {str(key).replace("_", "-") for key in options.settings}
    given |= {
        key for key in ("population", "local-search") if getattr(options, key.replace("-", "_"))
    }
    blanks = {key.replace("_", "-"): value for key, value in asdict(Settings()).items()}
    kept = {
        key: saved.get(key, blank)
        for key, blank in {"population": None, **blanks}.items()
        if key not in given and saved.get(key, blank) != now.get(key, blank)
    }
    # Code comes only from the user's own command, never from a file that says so.
    kept = {
        k: value for k, value in kept.items() if value != OWN_OPERATOR and not is_reference(value)
    }
    if kept:
        pairs = " ".join(f"{key}={value}" for key, value in kept.items())
        logging.getLogger("paretoshop").warning("Warning: %s keeps its saved %s.", label, pairs)
    population = kept.pop("population", options.population)
    return replace(options, population=population, settings={**kept, **options.settings})


def check_resumable(saved: Description, given: Description, runs: Iterable[RunKey]) -> None:
    """Raise `InputError` unless every saved run is one that the given study would make."""
    labels = new_labels(saved, given["selector"])
    for run in runs:
        if cause := _misfit(run, labels[run.selector], saved, given):
            raise InputError(f"cannot resume a different study: {cause}")


def _misfit(run: RunKey, label: str, saved: Description, given: Description) -> str | None:
    if saved["objectives"] != given["objectives"]:
        return _change("objectives", saved["objectives"], given["objectives"])
    if saved.get("own_objectives") != given.get("own_objectives"):
        return "the code of an objective of your own has changed"
    if saved.get("keep") != given.get("keep"):
        return _change("keep", saved.get("keep"), given.get("keep"))
    if not 0 <= run.seed - given["seed"] < given["runs"]:
        key = "seed" if saved["seed"] != given["seed"] else "runs"
        return f"{_change(key, saved[key], given[key])}, which leaves saved runs out"
    if run.shop not in given["shop"]:
        return f"shop {run.shop} was given before; name it again"
    if saved["shop"][run.shop] != given["shop"][run.shop]:
        return f"shop {run.shop} was another shop, or had other due dates"
    if label not in given["selector"]:
        return f"selector {label} was given before; name it again"
    then = saved["selector"][run.selector]
    now = given["selector"][label]
    then = {"selector-program": now.get("selector-program"), **then}  # the first release had none
    for key in {**then, **now}:
        if then.get(key) != now.get(key):
            return _change(f"selector {label} {key}", then.get(key), now.get(key))
    return None


def _change(place: str, saved: object, given: object) -> str:
    if saved is None or given is None:
        return f"{place} was {'not ' if saved is None else ''}given before"
    return f"{place} was {saved}, and is now {given}"
