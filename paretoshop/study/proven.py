"""Proven fronts and published values of benchmark shops. They only score studies."""

import json
from collections.abc import Sequence
from functools import cache
from importlib.resources import files

from jssp_instances import library
from jssp_instances.formats.benchmarks import fjs, orlibrary
from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.source import Source
from jssp_instances.model.shop import Shop
from paretoshop.fronts import Front, pooled


def proven_front(shop: Shop, objectives: Sequence[str]) -> Front | None:
    """Return the front of a shop with these very numbers and due dates, whatever its name.

    A front also proves the optimum of each of its objectives alone, and so do published bounds
    that meet.
    """
    for entry in json.loads((files("paretoshop.study") / "proven.json").read_bytes()):
        covers = set(objectives) <= set(entry["objectives"])
        if covers and _fingerprint(entry["instance"], entry["due_factor"]) == shop.fingerprint:
            columns = [entry["objectives"].index(name) for name in objectives]
            front = tuple(tuple(point[column] for column in columns) for point in entry["front"])
            return pooled([front])
    about = _published(shop, objectives)
    return ((about.best_known,),) if about and about.lower_bound == about.best_known else None


def best_known(shop: Shop, objectives: Sequence[str]) -> int | None:
    """Return the best published makespan of a benchmark shop, if that is the only objective."""
    about = _published(shop, objectives)
    return about.best_known if about else None


def is_benchmark(shop: Shop) -> bool:
    """Tell whether a shop is the built-in one of its name, with the usual due dates."""
    name = library.find(shop.name)
    return name is not None and _fingerprint(name, 1.2) == shop.fingerprint


def _published(shop: Shop, objectives: Sequence[str]) -> library.About | None:
    name = library.find(shop.name)
    if name and tuple(objectives) == ("makespan",) and is_benchmark(shop):
        return library.about(name)
    return None


@cache
def _fingerprint(instance: str, due_factor: float) -> str:
    # Not `read`, which would prefer a file of the same name in the working folder.
    source = Source(instance, library.content(instance), suffix=library.suffix(instance))
    parse = fjs.parse if library.about(instance).flexible else orlibrary.parse
    return parse(source, ReadOptions(due_factor=due_factor)).fingerprint
