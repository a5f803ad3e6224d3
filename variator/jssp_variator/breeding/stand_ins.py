"""First schedules for a user's objective on a shop of many jobs.

Moves of single operations take too long to find the jobs' order, and learning it needs an
objective's slopes. So it is learnt for built-in sums, and the user's function judges the results.
"""

from dataclasses import replace

import numpy as np

from jssp_variator.breeding.breeder import Breeder
from jssp_variator.breeding.threads import ThreadTeam
from jssp_variator.core.arrays import Ints
from jssp_variator.core.offspring import Effort
from jssp_variator.core.schedules import Converter
from jssp_variator.own.parts import OwnParts
from jssp_variator.params import SearchParams

STAND_INS = ("weighted-tardiness", "total-flow-time")


def stand_in_params(params: SearchParams) -> SearchParams | None:
    """Return the parameters for such schedules, if a run has any use for them."""
    if not params.own.objectives or params.settings.seeding != "dispatch":
        return None
    settings = replace(params.settings, local_search="none")
    return replace(params, objectives=STAND_INS, settings=settings, own=OwnParts())


def stand_in_orders(
    converter: Converter,
    params: SearchParams,
    team: ThreadTeam,
    rng: np.random.Generator,
    effort: Effort,
    count: int,
) -> Ints | None:
    """Return `count` learnt orders, unless the run learns none."""
    stand_ins = stand_in_params(params)
    if not (stand_ins and effort.rounds and count):
        return None
    breeder = Breeder(converter, stand_ins, team, rng)
    breeder.effort = effort
    return breeder.initialise(count).orders
