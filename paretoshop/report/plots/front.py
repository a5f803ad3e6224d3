"""The front, drawn with matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING

from paretoshop.report.colours import ACCENT, INK
from paretoshop.report.run_data import RunData
from paretoshop.report.wording import objective_title

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_front(result: RunData, ax: Axes | None = None) -> Axes:
    """Plot a front over its first two objectives, with a ring round the recommended point.

    Parameters
    ----------
    result
        A `Result`. A third objective sets the dots' shade. A single one is plotted against the
        point's number.
    ax
        The matplotlib axes to draw into; by default, those of a new figure.

    Returns
    -------
    Axes
        The axes that were drawn into.
    """
    ax = ax or new_axes(6.5, 4.5)
    columns = [[float(value) for value in column] for column in zip(*result.values, strict=True)]
    titles = [objective_title(objective, result.shop) for objective in result.objectives]
    if len(columns) == 1:
        columns.insert(0, [index + 1.0 for index in range(len(result.front))])
        titles.insert(0, "Schedule")
        ax.set_xticks(columns[0])
    across, up = columns[:2]
    if len(columns) == 2:
        ax.step(across, up, where="post", color=ACCENT, alpha=0.35)
        ax.scatter(across, up, color=ACCENT, zorder=2)
    else:
        dots = ax.scatter(across, up, c=columns[2], cmap="Blues_r", edgecolors=ACCENT, zorder=2)
        ax.figure.colorbar(dots, ax=ax, label=titles[2])
    best = result.recommended_index
    ax.plot(across[best], up[best], "o", ms=14, mfc="none", color=INK, label="Recommended")
    ax.set(xlabel=titles[0], ylabel=titles[1], axisbelow=True)
    ax.set_title(result.shop.name, parse_math=False)
    ax.grid(alpha=0.3)
    ax.legend(loc="upper right", frameon=False)
    return ax


def new_axes(width: float, height: float) -> Axes:
    """Make a figure of this size in inches."""
    from matplotlib import pyplot

    return pyplot.figure(figsize=(width, height), layout="constrained").add_subplot()
