"""Whole searches against one real selector process, which is kept from test to test."""

import atexit
from functools import cache

import numpy as np

from jssp_variator.params import Limits, SearchParams
from jssp_variator.snapshot import check_snapshot
from jssp_variator.variator import ShopVariator
from paretoshop.launcher import Pair
from paretoshop.methods import METHODS
from paretoshop.run.checked import checked_result
from paretoshop.run.options import Options
from paretoshop.run.spec import specify_run
from pisa_protocol import Sizes

#: Methods, each with changes to its settings, that make their schedules in different ways.
VARIED_METHODS = [
    ("memetic", {}),
    ("frutos", {"local-search-rate": 0.5}),
    ("jgga", {"crossover": "gt", "mutation": "gt"}),
    ("memetic", {"decoder": "left-shift", "seeding": "random", "local-search": "none"}),
]


@cache
def _pair(selector):
    pair = Pair(selector).__enter__()
    atexit.register(pair.__exit__)
    return pair


def search(shop, *, ties=False, **options):
    """Return what `solve` would, without a new selector process or, unless asked, the `ties`."""
    spec = specify_run(shop, Options(**{"seed": 1, "threads": 1} | options))
    spec = spec.breaking_ties() if ties else spec
    variator = ShopVariator(shop, spec.params)
    _pair(spec.selector).run(variator, spec.sizes, spec.params.seed)
    variator.break_ties()
    return checked_result(shop, spec, variator)


def bred(shop, generations, **options):
    """Drive the variator alone, with each generation as the parents of the next."""
    spec = specify_run(shop, Options(**{"seed": 1, "generations": generations} | options))
    variator = ShopVariator(shop, spec.params)
    ids = variator.start(spec.sizes).ids
    for _ in range(generations):
        variator.keep(ids)
        ids = variator.vary(np.resize(ids, spec.sizes.mu)).ids
    variator.finish()
    check_snapshot(variator.snapshot(), shop, spec.params.settings)
    return variator


def searched(shop, objectives, generations, method="memetic", **changes):
    """Run the variator with no selector: the newest are the parents."""
    settings = METHODS[method].settings.overridden({"local-search-moves": 30} | changes)
    variator = ShopVariator(shop, SearchParams(objectives, settings, Limits(generations), 1, 1))
    ids = variator.start(Sizes(12, 12, 12, len(objectives))).ids
    while not variator.finished():
        variator.keep(ids)
        ids = variator.vary(ids).ids
    variator.finish()
    return variator, settings
