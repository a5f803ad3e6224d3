"""The critical-difference diagram of Demšar (2006)."""

from matplotlib.figure import Figure

from paretoshop.study.ranking import Friedman


def critical_difference_figure(test: Friedman) -> Figure:
    """Set the selectors on an axis of mean ranks. A bar joins those that cannot be told apart."""
    count = len(test.ranks)
    cliques = [clique for clique in test.cliques() if len(clique) > 1]
    first_label, half = 1 + len(cliques) / 2, (count + 1) // 2
    side = 0.9 + 0.075 * max(map(len, test.ranks))
    width = 4.5 + 2 * side
    height = 1.1 + 0.24 * (first_label + half)
    figure = Figure(figsize=(width, height))
    figure.subplots_adjust(side / width, 0.1 / height, 1 - side / width, 1 - 0.8 / height)
    figure.suptitle(
        f"Mean rank over the shops. Friedman p = {test.p:.2g},"
        f" critical difference {test.critical_difference:.2f}",
        fontsize=9,
    )
    panel = figure.add_subplot(xlim=(1, count), ylim=(first_label + half, 0), yticks=[])
    panel.spines[:].set_visible(False)
    panel.spines["top"].set_visible(True)
    panel.xaxis.tick_top()
    panel.locator_params(axis="x", integer=True, nbins=12)
    for place, (name, rank) in enumerate(test.ranks.items()):
        is_left = place < half
        edge, row = (1, place) if is_left else (count, count - 1 - place)
        depth = first_label + row
        panel.plot([rank, rank, edge], [0, depth, depth], "0.4", linewidth=0.7, clip_on=False)
        label = f" {name} ({rank:.2f}) "
        panel.text(edge, depth, label, ha="right" if is_left else "left", va="center")
    overhang = (count - 1) / 100  # or the bar between equal ranks would have no length
    for row, clique in enumerate(cliques, start=1):
        ends = [test.ranks[clique[0]] - overhang, test.ranks[clique[-1]] + overhang]
        panel.plot(ends, [row / 2] * 2, "k", linewidth=3, clip_on=False)
    return figure
