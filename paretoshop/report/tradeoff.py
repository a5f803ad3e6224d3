"""Which schedules of a front to write out, and what choosing one costs and gains."""

from fractions import Fraction

from jssp_instances.model.shop import Shop
from jssp_instances.schedules.objectives import OBJECTIVES
from jssp_instances.times.numbers import plain
from paretoshop.report.run_data import RunData
from paretoshop.report.time_wording import span_text
from paretoshop.report.wording import counted, is_timed, listed, number_text, wording_of


def shortlist(result: RunData, size: int) -> list[int]:
    """Return the recommended point, then up to `size` in all: the extremes, and an even spread."""
    points = result.values
    extremes = [column.index(min(column)) for column in zip(*points, strict=True)]
    leaders = dict.fromkeys([result.recommended_index, *extremes])
    others = [index for index in range(len(points)) if index not in leaders]
    room = min(size - len(leaders), len(others))
    spread = [others[(2 * k + 1) * len(others) // (2 * room)] for k in range(room)]
    return [*leaders, *spread][: max(size, 1)]


def describe(result: RunData, index: int) -> str:
    """Say in plain words what a point trades, against the best for the first objective.

    That best point itself is set against the far end of the front. Schedules count from 1.
    """
    labels = [
        wording_of(name).label.lower() if name in OBJECTIVES else name for name in result.objectives
    ]
    if len(result.front) == 1:
        if len(labels) == 1:
            return f"This is the best schedule found for {labels[0]}."
        return f"There is nothing to trade: this is the best schedule found for {listed(labels)}."
    if index > 0:
        return f"Compared with schedule 1 (best for {labels[0]}), {trade(result, index, 0)}."
    last = len(result.front) - 1
    return f"Best for {labels[0]}. Compared with schedule {last + 1}, {trade(result, 0, last)}."


def trade(result: RunData, index: int, other: int) -> str:
    """Say how one point differs from another, as a clause: first its costs, then its gains."""
    costs, gains = [], []
    for objective in result.objectives:
        change = result.front[index].exact(objective) - result.front[other].exact(objective)
        words, amount = wording_of(objective), _amount(objective, abs(change), result.shop)
        if change > 0:
            costs.append(words.worse.format(amount))
        elif change < 0:
            gains.append(words.better.format(amount))
    return ", but ".join(listed(part) for part in (costs, gains) if part) or "it scores the same"


def _amount(objective: str, change: Fraction, shop: Shop) -> str:
    if is_timed(objective):
        return span_text(change, shop)
    if objective in OBJECTIVES and OBJECTIVES[objective].measure != "cost":
        return counted(plain(change), OBJECTIVES[objective].measure)
    return number_text(plain(change))
