"""Mending orders for a search that is not ours, so that the same order always gives the same."""

import numpy as np

from jssp_variator.breeding.breeder import Breeder
from jssp_variator.breeding.threads import ThreadTeam
from jssp_variator.core.arrays import Ints
from jssp_variator.core.pins import front_miss
from jssp_variator.core.schedules import Converter
from jssp_variator.params import Limits, SearchParams
from jssp_variator.settings import Settings

#: So many schedules are drawn in search of a first that keeps the pins.
TRIES = 8


class Mender:
    """Looks once for a schedule that keeps a shop's pins, and then leans on that."""

    def __init__(self, converter: Converter) -> None:
        params = SearchParams(("makespan",), Settings(seeding="dispatch"), Limits(), 0, threads=1)
        team = ThreadTeam(1, lambda: None)
        self._breeder = Breeder(converter, params, team, np.random.default_rng(0))
        try:
            self._breeder.initialise(TRIES)
        finally:
            team.close()
        archive = self._breeder.archive
        self._known = None if front_miss(archive.values) else archive.orders[0]

    def mended(self, orders: Ints) -> Ints:
        """Return orders that keep the pins, as far as that succeeds."""
        return self._breeder.mend(orders, self._known)
