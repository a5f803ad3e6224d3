"""Whole searches against one real selector process, which is kept from test to test."""

import atexit
from functools import cache

import numpy as np

from jssp_variator.snapshot import check_snapshot
from jssp_variator.variator import ShopVariator
from paretoshop.launcher import Pair
from paretoshop.run.checked import checked_result
from paretoshop.run.options import Options
from paretoshop.run.spec import specify_run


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
