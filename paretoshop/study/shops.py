"""A study's shops, by the names that its tables use."""

import os
from collections.abc import Collection, Sequence
from dataclasses import replace

from jssp_instances.formats.reading import read
from jssp_instances.model.shop import Shop
from jssp_instances.schedules.objectives import OBJECTIVES
from paretoshop.errors import InputError

GivenShop = Shop | str | os.PathLike[str]


def named_shops(given: GivenShop | Sequence[GivenShop]) -> dict[str, Shop]:
    """Read the shops, and number those that differ but share a name."""
    sources = [given] if isinstance(given, Shop | str | os.PathLike) else given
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


def check_has_shop(shops: Collection[str], name: object, place: str = "") -> None:
    """Refuse a name that is none of the study's shops. `place` opens the message."""
    if name not in shops:
        raise InputError(f"{place}the study has no shop {name!r}, only {', '.join(shops)}")


def as_it_counts(shop: Shop, objectives: Sequence[str]) -> Shop:
    """Drop rates that no objective counts, so that saved runs and proven fronts still fit."""
    may_count = "total-cost" in objectives or not set(objectives) <= OBJECTIVES.keys()
    return replace(shop, rates=()) if shop.rates and not may_count else shop
