"""The figures of one shop in a study: fronts, attainment surfaces and hypervolumes."""

from collections.abc import Sequence
from itertools import combinations

import moocore
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from paretoshop.study.comparison import Comparison, Run
from paretoshop.study.measures import MEASURES
from paretoshop.study.report.figures import add_legend, line_styles, marker_styles, new_figure

_SURFACES = {"reached by some run": 0, "by half the runs": 50, "by every run": 100}


def shop_figures(name: str, shop: Comparison, objectives: Sequence[str]) -> dict[str, Figure]:
    """Draw every figure that suits the number of objectives, by its kind."""
    figures = {
        "fronts": fronts_figure(name, shop, objectives),
        "hypervolume": hypervolume_figure(name, shop),
        "boxes": boxes_figure(name, shop, objectives),
    }
    if not figures["hypervolume"].axes[0].lines:
        del figures["hypervolume"]
    if len(objectives) > 1:
        figures["attainment"] = attainment_figure(name, shop, objectives)
    if len(objectives) == 3:
        figures["fronts-3d"] = space_figure(name, shop, objectives)
    return figures


def fronts_figure(name: str, shop: Comparison, objectives: Sequence[str]) -> Figure:
    """Draw the pooled fronts, in a panel for each two objectives. With one, draw every run."""
    pairs = list(combinations(range(len(objectives)), 2))
    figure, panels = new_figure(name, max(1, len(pairs)), list(shop.runs))
    if not pairs:
        _draw_runs(panels[0], shop, objectives[0])
    for panel, (across, up) in zip(panels, pairs, strict=False):
        _draw_fronts(panel, shop, across, up)
        panel.set(xlabel=objectives[across], ylabel=objectives[up])
    add_legend(figure, panels[0])
    return figure


def hypervolume_figure(name: str, shop: Comparison) -> Figure:
    """Draw each selector's mean hypervolume by evaluations, as generations differ in size.

    Runs that were saved without those counts are drawn by generation.
    """
    figure, (panel,) = new_figure(name, 1, list(shop.runs))
    all_runs = [run for runs in shop.runs.values() for run in runs if run.history]
    by_evaluations = all(run.history_evaluations for run in all_runs)
    for (selector, runs), look in zip(shop.runs.items(), line_styles(), strict=False):
        if not all(run.history for run in runs):  # those of another program
            continue
        times, volumes = mean_hypervolume(shop, runs, by_evaluations=by_evaluations)
        panel.step(times, volumes, where="post", label=selector, **look)
    across = "evaluations" if by_evaluations else "generation"
    if by_evaluations and any(run.moves for run in all_runs):
        across += ", without the moves of local search"
    panel.set(xlabel=across, ylabel="mean hypervolume")
    panel.set_ylim(-0.02, max(1.02, panel.get_ylim()[1]))
    panel.locator_params(axis="x", integer=True, nbins=6)
    if panel.lines:
        add_legend(figure, panel)
    return figure


def boxes_figure(name: str, shop: Comparison, objectives: Sequence[str]) -> Figure:
    """Draw a box plot of each selector's runs, by the indicator or by the only objective."""
    samples = [[shop.score(run.front) for run in runs] for runs in shop.runs.values()]
    if len(objectives) == 1:
        samples = [[float(run.front[0][0]) for run in runs] for runs in shop.runs.values()]
    left = 0.4 + 0.075 * max(map(len, shop.runs))
    width, height = left + 4.6, max(2.0, 1 + 0.25 * len(samples))
    figure = Figure(figsize=(width, height))
    figure.subplots_adjust(left / width, 0.5 / height, 0.97, 1 - 0.4 / height)
    figure.suptitle(name)
    panel = figure.add_subplot()
    panel.boxplot(samples, orientation="horizontal", tick_labels=list(shop.runs), widths=0.6)
    panel.invert_yaxis()
    panel.set_xlabel(objectives[0] if len(objectives) == 1 else MEASURES[shop.indicator].title)
    return figure


def attainment_figure(name: str, shop: Comparison, objectives: Sequence[str]) -> Figure:
    """Draw the best, median and worst surfaces, or beyond two objectives each pair's median."""
    views = [((0, 1), title, percentile) for title, percentile in _SURFACES.items()]
    if len(objectives) > 2:
        pairs = combinations(range(len(objectives)), 2)
        views = [(pair, "reached by half the runs", 50) for pair in pairs]
    figure, panels = new_figure(name, len(views), list(shop.runs))
    for panel, (pair, title, percentile) in zip(panels, views, strict=True):
        surfaces = [attainment_surface(runs, pair, percentile) for runs in shop.runs.values()]
        corners = np.concatenate(surfaces)
        far = corners.max(axis=0) + np.maximum(np.ptp(corners, axis=0), 1) / 10
        for selector, surface, look in zip(shop.runs, surfaces, line_styles(), strict=False):
            steps = np.vstack([(surface[0, 0], far[1]), surface, (far[0], surface[-1, 1])])
            panel.step(*steps.T, where="post", label=selector, linewidth=1, **look)
        panel.set(xlabel=objectives[pair[0]], ylabel=objectives[pair[1]])
        panel.set_title(title, fontsize=8, loc="right", pad=0)
    add_legend(figure, panels[0])
    return figure


def attainment_surface(
    runs: Sequence[Run], pair: tuple[int, int], percentile: int
) -> NDArray[np.float64]:
    """Return the corners, left to right, of what a share of the runs reach in two objectives."""
    points = np.array([point for run in runs for point in run.front], dtype=float)[:, pair]
    sets = np.repeat(np.arange(len(runs)), [len(run.front) for run in runs])
    surface: NDArray[np.float64] = moocore.eaf(points, sets, percentiles=[percentile])[:, :2]
    return surface[np.argsort(surface[:, 0])]


def space_figure(name: str, shop: Comparison, objectives: Sequence[str]) -> Figure:
    """Draw the pooled fronts of three objectives in space."""
    figure, (panel,) = new_figure(name, 1, list(shop.runs), projection="3d")
    for (selector, front), look in zip(shop.fronts.items(), marker_styles(), strict=False):
        points = np.array(front, dtype=float)
        panel.plot(*points.T, label=selector, markersize=3.5, markeredgewidth=0.6, **look)
    panel.set(xlabel=objectives[0], ylabel=objectives[1], zlabel=objectives[2])
    panel.locator_params(nbins=4)
    panel.tick_params(labelsize=7, pad=0)
    add_legend(figure, panel)
    return figure


def mean_hypervolume(
    shop: Comparison, runs: Sequence[Run], *, by_evaluations: bool = False
) -> tuple[list[int], NDArray[np.float64]]:
    """Return generations or evaluations, and the runs' mean hypervolume at each.

    A run that has ended keeps its last.
    """
    timelines = [_timeline(run, by_evaluations) for run in runs]
    times = sorted({time for timeline in timelines for time in timeline})
    total = np.zeros(len(times))
    for run, (*changes, _end) in zip(runs, timelines, strict=True):
        volumes = np.array([0.0, *(shop.indicators.hypervolume(front) for _, front in run.history)])
        total += volumes[np.searchsorted(changes, times, "right")]
    return times, total / len(runs)


def _timeline(run: Run, by_evaluations: bool) -> list[int]:
    """Return when each front of a run's history was sampled, and lastly when the run ended."""
    if by_evaluations and run.history_evaluations and run.evaluations:
        return [*run.history_evaluations, run.evaluations]
    return [*(generation for generation, _ in run.history), run.generations or 0]


def _draw_fronts(panel: Axes, shop: Comparison, across: int, up: int) -> None:
    # Markers shrink from first to last, so that selectors on the same point all stay in sight.
    sizes = np.linspace(min(13, 4 + 2 * len(shop.fronts)), 5, len(shop.fronts))
    for (selector, front), size, look in zip(
        shop.fronts.items(), sizes, marker_styles(), strict=False
    ):
        points = np.array(front, dtype=float)
        panel.plot(points[:, across], points[:, up], label=selector, markersize=size, **look)
    best = np.array(shop.reference, dtype=float)
    panel.plot(
        best[:, across],
        best[:, up],
        marker=".",
        markersize=4,
        color="0.3",
        linewidth=0.6,
        linestyle="-" if best.shape[1] == 2 else "none",
        drawstyle="steps-post",
        label=_reference_label(shop),
    )
    panel.margins(0.08)
    panel.locator_params(nbins=6)


def _reference_label(shop: Comparison) -> str:
    if shop.reference_front:
        return "reference front"
    return "proven front" if shop.proven else "Y_BK"


def _draw_runs(panel: Axes, shop: Comparison, objective: str) -> None:
    for (selector, runs), look in zip(shop.runs.items(), marker_styles(), strict=False):
        values = [float(run.front[0][0]) for run in runs]
        panel.plot(range(1, len(runs) + 1), values, label=selector, **look)
    if shop.proven:
        panel.axhline(shop.proven[0][0], color="0.3", linewidth=0.6, label="proven optimum")
    panel.set(xlabel="run", ylabel=objective)
    panel.locator_params(axis="x", integer=True, min_n_ticks=1)
