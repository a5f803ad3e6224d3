"""The 162 classic benchmark shops, by name."""

import csv
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from jssp_instances.errors import InputError, quoted

_CLASSICS = files("jssp_instances") / "classics"
_ALIASES = {"mt06": "ft06", "mt10": "ft10", "mt20": "ft20"}
_CREDITS = {
    "abz": "Adams, Balas and Zawack (1988)",
    "ft": "Fisher and Thompson (1963)",
    "la": "Lawrence (1984)",
    "orb": "Applegate and Cook (1991)",
    "swv": "Storer, Wu and Vaccari (1992)",
    "ta": "Taillard (1993)",
    "yn": "Yamada and Nakano (1992)",
}


@dataclass(frozen=True)
class About:
    """A classic shop's size and authors, and the published bounds on its makespan."""

    name: str
    num_jobs: int
    num_machines: int
    credit: str
    lower_bound: int
    best_known: int


def names() -> list[str]:
    """Return the names of the classic shops."""
    return sorted(file.name[:-4] for file in _CLASSICS.iterdir() if file.name.endswith(".txt"))


def find(name: str) -> str | None:
    """Return the library's spelling of `name` ("MT10" is "ft10"), or None if it is unknown."""
    name = _ALIASES.get(name.lower(), name.lower())
    return name if name in names() else None


def content(name: str) -> bytes:
    """Return a classic shop in the OR-Library layout."""
    return (_CLASSICS / f"{_known(name)}.txt").read_bytes()


def about(name: str) -> About:
    """Return what is known of the classic shop `name`."""
    name = _known(name)
    num_jobs, num_machines = map(int, content(name).split()[:2])
    credit = _CREDITS[name.rstrip("0123456789")]
    return About(name, num_jobs, num_machines, credit, *_bounds()[name])


def _known(name: str) -> str:
    if found := find(name):
        return found
    raise InputError(f"no classic shop is called {quoted(name)}; see `paretoshop list instances`")


@cache
def _bounds() -> dict[str, tuple[int, int]]:
    rows = csv.DictReader((_CLASSICS / "bounds.csv").read_text("utf-8").splitlines())
    return {row["instance"]: (int(row["lower_bound"]), int(row["best_known"])) for row in rows}
