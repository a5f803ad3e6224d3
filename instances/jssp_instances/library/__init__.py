"""The benchmark shops by name: 162 classic and 247 flexible."""

import csv
import re
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable

from jssp_instances.errors import InputError, quoted

_FOLDERS = {".txt": "classics", ".fjs": "flexible"}
_ALIASES = {"mt06": "ft06", "mt10": "ft10", "mt20": "ft20"}
_CREDITS = {
    "abz": "Adams, Balas and Zawack (1988)",
    "ft": "Fisher and Thompson (1963)",
    "la": "Lawrence (1984)",
    "orb": "Applegate and Cook (1991)",
    "swv": "Storer, Wu and Vaccari (1992)",
    "ta": "Taillard (1993)",
    "yn": "Yamada and Nakano (1992)",
    "behnke": "Behnke and Geiger (2012)",
    "dp": "Dauzère-Pérès and Paulli (1994)",
    "kacem": "Kacem, Hammadi and Borne (2002)",
    "mk": "Brandimarte (1993)",
    **dict.fromkeys(("edata", "rdata", "vdata"), "Hurink, Jurisch and Thole (1994)"),
    **dict.fromkeys(("mt", "setb", "seti"), "Chambers and Barnes (1996)"),
}


@dataclass(frozen=True)
class About:
    """A shop's size and authors, and the published bounds on its makespan."""

    name: str
    num_jobs: int
    num_machines: int
    credit: str
    lower_bound: int
    best_known: int
    flexible: bool


def names() -> list[str]:
    """Return the names of the classic shops, and then of the flexible ones."""
    return list(_files())


def find(name: str) -> str | None:
    """Return the library's spelling of `name` ("MT10" is "ft10"), or None if it is unknown."""
    name = _ALIASES.get(name.lower(), name.lower())
    return name if name in _files() else None


def content(name: str) -> bytes:
    """Return a shop's file."""
    return _files()[_known(name)].read_bytes()


def suffix(name: str) -> str:
    """Return ".txt" for a shop in the OR-Library's layout, and ".fjs" for a flexible one."""
    return _files()[_known(name)].name[-4:]


def about(name: str) -> About:
    """Return what is known of the shop `name`."""
    name = _known(name)
    num_jobs, num_machines = map(int, content(name).split(maxsplit=2)[:2])
    credit = _CREDITS[re.split(r"[-\d]", name)[0]]
    bounds = _bounds(_FOLDERS[suffix(name)])[name]
    return About(name, num_jobs, num_machines, credit, *bounds, suffix(name) == ".fjs")


def _known(name: str) -> str:
    if found := find(name):
        return found
    raise InputError(f"no classic shop is called {quoted(name)}; see `paretoshop list instances`")


@cache
def _files() -> dict[str, Traversable]:
    return {
        file.name.removesuffix(ending): file
        for ending, folder in _FOLDERS.items()
        for file in sorted(
            (files("jssp_instances.library") / folder).iterdir(), key=lambda f: f.name
        )
        if file.name.endswith(ending)
    }


@cache
def _bounds(folder: str) -> dict[str, tuple[int, int]]:
    text = (files("jssp_instances.library") / folder / "bounds.csv").read_text("utf-8")
    rows = csv.DictReader(text.splitlines())
    return {row["instance"]: (int(row["lower_bound"]), int(row["best_known"])) for row in rows}
