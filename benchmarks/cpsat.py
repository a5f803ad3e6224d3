"""CP-SAT as a peer: the model of `prove`, default settings, our threads, and checked schedules.

Its clock starts once the model is built.
"""

import time

from benchmarks.common import THREADS
from jssp_instances import Shop
from jssp_variator.core.arrays import NEVER
from paretoshop.proof.boxes import covers
from paretoshop.proof.model import ShopModel, point_of

OBJECTIVES = ("makespan", "max-tardiness")
#: With a time limit, the most that one step of the epsilon-constraint method may take of it.
STEP_SHARE = 0.25


class PeerModel(ShopModel):
    """CP-SAT's defaults. Strong propagation takes seconds to set up on 600 operations."""

    strong_propagation = False


def best_value(shop: Shop, objective: str, seconds: float) -> float:
    """Minimise one objective. The value is infinite if CP-SAT finds no schedule."""
    schedule, _ = PeerModel(shop, [objective], THREADS).minimise([1], (NEVER,), seconds)
    return float("inf") if schedule is None else schedule.value(objective)


def shown_value(shop: Shop, objective: str, seconds: float) -> str:
    """Return `best_value` as a table shows it."""
    value = best_value(shop, objective, seconds)
    return "no schedule" if value == float("inf") else str(value)


def epsilon_constraint(
    shop: Shop, seconds: float = 1e6, kind: type[ShopModel] = PeerModel
) -> tuple[list[tuple], float, float]:
    """Minimise the makespan under an ever lower cap on the maximum tardiness.

    A proven makespan is followed by the least tardiness that it allows. Returns the front, the
    time at which its last point was found, and the time at which the method ended.
    """
    model, found = kind(shop, OBJECTIVES, THREADS), {}
    began, cap, last_find = time.perf_counter(), NEVER, 0.0

    def allowance() -> float:
        return max(0.0, min(seconds * STEP_SHARE, began + seconds - time.perf_counter()))

    while cap >= 0 and allowance():
        schedule, proven = model.minimise([1, 0], (NEVER, cap), allowance())
        if schedule is None and proven:
            break
        if schedule is None:
            continue
        if proven:
            tied = model.minimise([0, 1], point_of(schedule, OBJECTIVES), allowance())
            schedule = tied.schedule or schedule
        found[tuple(map(schedule.value, OBJECTIVES))] = last_find = time.perf_counter() - began
        cap = point_of(schedule, OBJECTIVES)[1] - 1
    front = [p for p in sorted(found) if not any(q != p and covers(q, p) for q in found)]
    return front, last_find, time.perf_counter() - began
