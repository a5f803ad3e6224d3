"""What a paper prints: each entrant's mean on each shop, and our figures beside published ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean, stdev
from typing import NamedTuple

from paretoshop.fronts import num_dominated, pooled
from paretoshop.study.comparison import Comparison
from paretoshop.study.measures import MEASURES
from paretoshop.study.papers import PAPERS
from paretoshop.study.ranking import SIGNIFICANCE, paired_tests
from paretoshop.study.report.rank_tables import indicator_title
from paretoshop.study.report.table import Table, TableValue

# These stand in for markup until the names have been escaped. No name holds such a character.
_BOLD, _END, _DAGGER = "\ue000", "\ue001", "\ue002"
_PLAIN = str.maketrans({_BOLD: "", _END: "*", _DAGGER: "†"})
_MARKDOWN = str.maketrans({_BOLD: "**", _END: "**", _DAGGER: "†"})
_LATEX = str.maketrans({_BOLD: r"\textbf{", _END: "}", _DAGGER: r"$^\dagger$"})


class Marks(NamedTuple):
    """What goes with a mean: its standard deviation, and how it stands to the best."""

    deviation: float | None
    is_best: bool
    is_worse: bool


@dataclass(frozen=True)
class MarkedTable(Table):
    """A table of means after a column of names. `rows` and CSV hold the plain numbers."""

    marks: Sequence[Sequence[Marks]] = field(default_factory=list)

    @property
    def shown_rows(self) -> list[list[str]]:
        return [[cell.translate(_PLAIN) for cell in row] for row in self._cells()]

    def markdown(self) -> str:
        return super().markdown().translate(_MARKDOWN)

    def latex(self) -> str:
        return super().latex().translate(_LATEX)

    def _cells(self) -> list[list[str]]:
        return [
            [str(name), *map(self._marked, means, marks, self.headers[1:])]
            for (name, *means), marks in zip(self.rows, self.marks, strict=True)
        ]

    def _marked(self, mean: TableValue, marks: Marks, header: str) -> str:
        text = self._shown(mean, header)
        if marks.is_best:
            text = f"{_BOLD}{text}{_END}"
        if marks.is_worse:
            text += _DAGGER
        if marks.deviation is not None:
            text += f" ({self._shown(marks.deviation, header)})"
        return text


def by_shop_table(instances: Mapping[str, Comparison], objectives: Sequence[str]) -> Table:
    """Return a row for each shop and a column for each entrant.

    The cells are means of the indicator or, with one objective, of its values.
    """
    is_single = len(objectives) == 1
    title, number_format = (
        (objectives[0], ".6g") if is_single else (indicator_title(instances), ".4f")
    )
    rows: list[list[TableValue]] = []
    marks = []
    for name, shop in instances.items():
        sign = -1 if is_single else MEASURES[shop.indicator].sign
        samples = {
            entrant: [run.front[0][0] if is_single else shop.score(run.front) for run in runs]
            for entrant, runs in shop.runs.items()
        }
        rows.append([name, *map(fmean, samples.values())])
        marks.append(_marks(shop, samples, sign, number_format))
    entrants = list(next(iter(instances.values())).runs)
    note = (
        "Means over the runs, with standard deviations. The best is in bold, or has a star. A"
        f" dagger marks those that it beats at the {SIGNIFICANCE:.0%} level, by the shop's tests."
    )
    formats = dict.fromkeys(entrants, number_format)
    headers = ["shop", *entrants]
    return MarkedTable(
        "by-shop", f"Mean {title} by shop", note, headers, rows, formats, marks=marks
    )


def _marks(
    shop: Comparison, samples: Mapping[str, Sequence[float]], sign: int, number_format: str
) -> list[Marks]:
    # By the figures that are shown, so that what looks level is marked so.
    shown = {
        name: sign * float(format(fmean(each), number_format)) for name, each in samples.items()
    }
    best = {name for name, merit in shown.items() if merit == max(shown.values())}
    beaten = {
        test.second if test.better == test.first else test.first
        for test in paired_tests([shop])
        if test.better in best
    }
    return [
        Marks(stdev(each) if len(each) > 1 else None, name in best, name in beaten)
        for name, each in samples.items()
    ]


def published_table(instances: Mapping[str, Comparison], objectives: Sequence[str]) -> Table:
    """Return a paper's figures with ours beside them. It has no rows unless there is a paper."""
    repeated = {name: shop.published for name, shop in instances.items() if shop.published}
    paper = next((PAPERS.get(published.paper) for published in repeated.values()), None)
    if paper is None:
        return Table("published", "", "", [], [])
    rows: list[list[TableValue]] = []
    for name, published in repeated.items():
        shop = instances[name]
        for entrant, figure in published.figures.items():
            if paper.counts_dominated:
                rivals = pooled(shop.fronts[rival] for rival in published.figures)
                rows.append([name, entrant, figure, num_dominated(shop.fronts[entrant], rivals)])
            else:
                axis = objectives.index("makespan")
                least = [min(point[axis] for point in run.front) for run in shop.runs[entrant]]
                rows.append(
                    [name, entrant, figure, min(least), fmean(least), min(least) / figure - 1]
                )
    ours = ["here"] if paper.counts_dominated else ["best", "mean", "best gap"]
    formats = {"mean": ".1f", "best gap": "+.1%"}
    headers = ["shop", "selector", "published", *ours]
    return Table("published", f"Beside {paper.source}", paper.note, headers, rows, formats)
