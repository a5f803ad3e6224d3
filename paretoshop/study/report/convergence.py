"""How the runs on one shop improve with their evaluations or their time."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from paretoshop.fronts import Front
from paretoshop.study.comparison import Comparison, Run
from paretoshop.study.measures import MEASURES
from paretoshop.study.report.figures import add_legend, line_styles, new_figure

#: Each axis, with its label.
AXES = {"evaluations": "evaluations", "time": "search time (s)"}
_MOST_STEPS = 300


class Band(NamedTuple):
    """The quartiles over some runs, each of which holds from its time to the next."""

    times: NDArray[np.float64]
    lower: NDArray[np.float64]
    median: NDArray[np.float64]
    upper: NDArray[np.float64]


def convergence_figure(
    name: str, shop: Comparison, objectives: Sequence[str], axis: str
) -> Figure | None:
    """Draw each entrant's median and the band between its quartiles, if any has such a history.

    The measure is the study's indicator or, with one objective, its value.
    """
    is_single = len(objectives) == 1
    score = cache(lambda front: front[0][0] if is_single else shop.score(front))
    bands = {entrant: band(runs, axis, score) for entrant, runs in shop.runs.items()}
    if not any(bands.values()):
        return None
    figure, (panel,) = new_figure(name, 1, list(bands))
    for (entrant, found), look in zip(bands.items(), line_styles(), strict=False):
        if found:
            times, lower, median, upper = found
            panel.step(times, median, where="post", label=entrant, **look)
            panel.fill_between(
                times, lower, upper, step="post", color=look["color"], alpha=0.15, lw=0
            )
    title = objectives[0] if is_single else MEASURES[shop.indicator].title
    panel.set(xlabel=AXES[axis], ylabel=f"{title}: median and quartiles")
    panel.locator_params(axis="x", nbins=6)
    add_legend(figure, panel)
    return figure


def band(runs: Sequence[Run], axis: str, score: Callable[[Front], float]) -> Band | None:
    """Return the quartiles from when every run has a front. A run that has ended keeps its last."""
    timelines = [_timeline(run, axis) for run in runs]
    if not all(timelines):
        return None
    times = np.unique(np.concatenate(timelines))
    times = times[times >= max(timeline[0] for timeline in timelines)]
    times = times[np.unique(np.linspace(0, len(times) - 1, _MOST_STEPS).round().astype(int))]
    values = [
        np.array([score(front) for _, front in run.history])[
            np.searchsorted(timeline[:-1], times, "right") - 1
        ]
        for run, timeline in zip(runs, timelines, strict=True)
    ]
    return Band(times, *np.percentile(values, [25, 50, 75], axis=0))


def _timeline(run: Run, axis: str) -> list[float]:
    """Return when each front of a run's history was seen, and lastly when the run ended."""
    samples = run.history_seconds if axis == "time" else run.history_evaluations
    end = run.seconds if axis == "time" else run.evaluations
    return [*samples, max(end or 0, samples[-1])] if samples else []
