"""The tables of a study."""

from collections.abc import Mapping, Sequence
from statistics import fmean, stdev

from paretoshop.fronts import Point, num_dominated, share_within
from paretoshop.study.comparison import Comparison
from paretoshop.study.effort import mean_effort, mean_of_known
from paretoshop.study.ranking import mean_ranks, mean_scores
from paretoshop.study.report.paper_tables import by_shop_table, published_table
from paretoshop.study.report.rank_tables import indicator_title, rank_tables
from paretoshop.study.report.table import Table, TableValue

Instances = Mapping[str, Comparison]

_SHARES = dict.fromkeys(["effectiveness", "coverage", "proven found"], ".1%")
_INDICATORS = dict.fromkeys(["hypervolume", "deviation", "epsilon", "IGD+", "spacing"], ".4f")


def study_tables(
    instances: Instances, objectives: Sequence[str], seeds: Sequence[int]
) -> list[Table]:
    """Return the tables, from the most detailed to the summary."""
    tables = [
        _runs(instances, objectives, seeds),
        _fronts(instances, objectives),
        _y_bk(instances, objectives),
        _effectiveness(instances),
        _dominance(instances),
        _indicators(instances),
        _success(instances),
    ]
    if len(objectives) == 1:
        tables.append(_values(instances, objectives))
    tables += [_effort(instances), *rank_tables(instances), by_shop_table(instances, objectives)]
    tables += [published_table(instances, objectives), _summary(instances)]
    return [table for table in tables if table.rows]


def _summary(instances: Instances) -> Table:
    """Return each selector's means over the shops, the best rank first."""
    shops = list(instances.values())
    title, means = indicator_title(instances), mean_scores(shops)
    chosen = [title] if title in ("epsilon", "IGD+") else []  # the others have columns anyway
    rows: list[list[TableValue]] = [
        [
            name,
            rank,
            fmean(run.hypervolume for shop in shops for run in shop.scores[name]),
            mean_of_known(shop.effectiveness(name) for shop in shops),
            mean_of_known(shop.coverage(name) for shop in shops),
            mean_of_known(shop.proven_share(name) for shop in shops),
            mean_of_known(run.seconds for shop in shops for run in shop.runs[name]),
            *(means[name] for _ in chosen),
        ]
        for name, rank in sorted(mean_ranks(shops).items(), key=lambda entry: entry[1])
    ]
    return Table(
        "summary",
        "Summary",
        f"Means over the shops and runs. Rank is by {title}, on each shop and seed; 1 is best.",
        ["selector", "rank", "hypervolume", *_SHARES, "seconds", *chosen],
        rows,
        {"rank": ".2f", "seconds": ".2f", **_SHARES, **_INDICATORS},
    )


def _fronts(instances: Instances, objectives: Sequence[str]) -> Table:
    rows: list[list[TableValue]] = [
        [name, *point, _yes(point in shop.y_bk), *_times_found(shop, point)]
        for name, shop in instances.items()
        for point in sorted(set().union(*shop.fronts.values()))
    ]
    return Table(
        "fronts",
        "Pooled fronts",
        "A number puts the point on that selector's pooled front, and counts the runs that had it.",
        ["shop", *objectives, "in Y_BK", *_selectors(instances)],
        rows,
    )


def _times_found(shop: Comparison, point: Point) -> list[TableValue]:
    return [
        sum(point in run.front for run in runs) if point in shop.fronts[name] else None
        for name, runs in shop.runs.items()
    ]


def _y_bk(instances: Instances, objectives: Sequence[str]) -> Table:
    rows: list[list[TableValue]] = [
        [name, *point, _yes(point in shop.proven) if shop.proven else "unknown"]
        for name, shop in instances.items()
        for point in shop.y_bk
    ]
    note = "The points that nothing found in this study dominates."
    return Table("y-bk", "Y_BK", note, ["shop", *objectives, "Pareto optimal"], rows)


def _effectiveness(instances: Instances) -> Table:
    rows: list[list[TableValue]] = [
        [
            name,
            selector,
            len(front),
            len(set(front) & set(shop.y_bk)),
            shop.effectiveness(selector),
            shop.coverage(selector),
            shop.proven_share(selector),
        ]
        for name, shop in instances.items()
        for selector, front in shop.fronts.items()
    ]
    return Table(
        "effectiveness",
        "Effectiveness and coverage",
        "Effectiveness: the share of the pooled front in Y_BK. Coverage: the share of Y_BK found.",
        ["shop", "selector", "points", "in Y_BK", *_SHARES],
        rows,
        _SHARES,
    )


def _dominance(instances: Instances) -> Table:
    rows: list[list[TableValue]] = [
        [name, selector, *(num_dominated(other, by=front) for other in shop.fronts.values())]
        for name, shop in instances.items()
        for selector, front in shop.fronts.items()
        if len(shop.fronts) > 1
    ]
    note = "How many points of the column's pooled front the row's pooled front dominates."
    return Table("dominance", "Dominance", note, ["shop", "selector", *_selectors(instances)], rows)


def _indicators(instances: Instances) -> Table:
    rows: list[list[TableValue]] = []
    for name, shop in instances.items():
        for selector, scores in shop.scores.items():
            volumes, *others = zip(*scores, strict=True)
            deviation = stdev(volumes) if len(volumes) > 1 else None
            rows.append(
                [name, selector, mean_of_known(volumes), deviation, *map(mean_of_known, others)]
            )
    return Table(
        "indicators",
        "Indicators",
        "Means over the runs, against the reference front: yours, the proven one, or else Y_BK.",
        ["shop", "selector", *_INDICATORS],
        rows,
        _INDICATORS,
    )


def _runs(instances: Instances, objectives: Sequence[str], seeds: Sequence[int]) -> Table:
    rows: list[list[TableValue]] = [
        [
            *(name, selector, seed, run.generations, run.evaluations, run.seconds, len(run.front)),
            *(*scores, share_within(shop.proven, run.front) if shop.proven else None),
            *map(min, zip(*run.front, strict=True)),
            run.moves,
        ]
        for name, shop in instances.items()
        for selector, runs in shop.runs.items()
        for seed, run, scores in zip(seeds, runs, shop.scores[selector], strict=True)
    ]
    headers = ["shop", "selector", "seed", "generations", "evaluations", "seconds", "points"]
    headers += ["hypervolume", "epsilon", "IGD+", "spacing", "proven found"]
    headers += [*(f"best {name}" for name in objectives), "moves"]
    formats = {"seconds": ".2f", **_SHARES, **_INDICATORS}
    return Table("runs", "Runs", "A row for each run.", headers, rows, formats)


def _effort(instances: Instances) -> Table:
    counts = ["generations", "evaluations", "moves"]
    return Table(
        "effort",
        "Effort",
        "Means over the shops and runs. The moves of local search are not among the evaluations.",
        ["selector", *counts],
        [[name, *mean_effort(instances, name)] for name in _selectors(instances)],
        dict.fromkeys(counts, ",.0f"),
    )


def _success(instances: Instances) -> Table:
    rows: list[list[TableValue]] = []
    for name, shop in instances.items():
        if not shop.proven:
            continue
        for selector, runs in shop.runs.items():
            shares = [share_within(shop.proven, run.front) for run in runs]
            whole = shares.count(1)
            rows.append([name, selector, len(runs), whole, whole / len(runs), fmean(shares)])
    return Table(
        "success",
        "Success rate",
        "The runs that found the whole proven front, and the share of it that a run found.",
        ["shop", "selector", "runs", "successes", "success rate", "mean share"],
        rows,
        dict.fromkeys(["success rate", "mean share"], ".1%"),
    )


def _values(instances: Instances, objectives: Sequence[str]) -> Table:
    rows: list[list[TableValue]] = []
    for name, shop in instances.items():
        known = shop.reference[0][0]
        if shop.best_known and not shop.reference_front:
            known = shop.best_known
        for selector, runs in shop.runs.items():
            values = [run.front[0][0] for run in runs]
            best, mean = min(values), fmean(values)
            gaps = [(value - known) / abs(known) if known else None for value in (best, mean)]
            rows.append([name, selector, known, best, mean, max(values), *gaps])
    return Table(
        "values",
        f"Best and mean {objectives[0]}",
        "Gaps are to the best known: your reference, else a proven or published value, else the"
        " best in this study.",
        ["shop", "selector", "best known", "best", "mean", "worst", "best gap", "mean gap"],
        rows,
        {"mean": ".1f", "best gap": ".2%", "mean gap": ".2%"},
    )


def _selectors(instances: Instances) -> list[str]:
    return list(next(iter(instances.values())).runs)


def _yes(condition: bool) -> str:
    return "yes" if condition else "no"
