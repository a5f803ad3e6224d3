"""The work that a study's entrants did, and whether a limit on evaluations kept it equal."""

from collections.abc import Iterable, Mapping
from statistics import fmean
from typing import Any, NamedTuple

from paretoshop.report.wording import counted
from paretoshop.study.comparison import Comparison

#: Offspring are drawn for local search, so equal settings give only roughly equal moves.
_TOLERATED_SHORTFALL = 0.1


class MeanEffort(NamedTuple):
    """Means over an entrant's runs. A count is None if no run was saved with it."""

    generations: float | None
    evaluations: float | None
    moves: float | None


def mean_effort(instances: Mapping[str, Comparison], name: str) -> MeanEffort:
    """Average an entrant's counts over all shops and runs."""
    runs = [run for shop in instances.values() for run in shop.runs[name]]
    return MeanEffort(
        mean_of_known(run.generations for run in runs),
        mean_of_known(run.evaluations for run in runs),
        mean_of_known(run.moves for run in runs),
    )


def unequal_moves(
    instances: Mapping[str, Comparison], settings: Mapping[str, Mapping[str, Any]]
) -> str:
    """Return a sentence if entrants that are limited by evaluations differ in local search."""
    limited = [name for name, own in settings.items() if "evaluations" in own]
    means = {name: mean_effort(instances, name).moves for name in limited}
    moves = {name: round(mean) for name, mean in means.items() if mean is not None}
    if not moves:
        return ""
    most = max(moves, key=moves.__getitem__)
    fewest = min(moves, key=moves.__getitem__)
    if moves[fewest] >= (1 - _TOLERATED_SHORTFALL) * moves[most]:
        return ""
    return (
        f"Evaluations do not count local search, in which {most} made"
        f" {counted(moves[most], 'moves')} a run on average and {fewest} made {moves[fewest]:,}."
    )


def mean_of_known(values: Iterable[float | None]) -> float | None:
    """Return the mean of the values that are not None, if there are any."""
    known = [value for value in values if value is not None]
    return fmean(known) if known else None
