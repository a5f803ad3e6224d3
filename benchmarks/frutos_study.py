"""Make Frutos and Tohmé's study with a strong and a weak annealer, and print its tables.

The 2,100 runs are saved in FOLDER, so the script carries on after a stop.
"""

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations
from pathlib import Path
from statistics import fmean

import click
from tabulate import tabulate

from paretoshop import ParetoshopError, Study, compare
from paretoshop.fronts import num_dominated
from paretoshop.study.comparison import Comparison

IN_PAPER = ("nsga", "spea", "spea2", "nsga2")
#: The moves of an annealing, and the first seed. The last repeats the second with other seeds.
DESIGNS = ((400, 1), (20, 1), (20, 11))
_OLDER_LOSE_ONE = {(new, old): 1 for new in ("spea2", "nsga2") for old in ("nsga", "spea")}

# Section 5 of the paper: how many points of the second selector the first dominates.
CLAIMS: dict[str, dict[tuple[str, str], int]] = {
    "la01": {},
    "la02": _OLDER_LOSE_ONE | {("spea", "nsga"): 1, ("spea2", "nsga"): 2, ("nsga2", "nsga"): 2},
    "la03": _OLDER_LOSE_ONE,
    "la04": {},
    "la05": {("nsga2", "spea"): 1, ("nsga2", "spea2"): 1},
    "la06": {("nsga2", "nsga"): 1, ("nsga2", "spea"): 1, ("nsga2", "spea2"): 1},
    "la07": _OLDER_LOSE_ONE,
    "la08": {},
    "la09": {},
    "la10": {},
}


def dominance(shop: Comparison) -> dict[tuple[str, str], int]:
    """Count the dominated points among the paper's selectors."""
    pairs = permutations(IN_PAPER, 2)
    counts = {(a, b): num_dominated(shop.fronts[b], by=shop.fronts[a]) for a, b in pairs}
    return {pair: count for pair, count in counts.items() if count}


def effective(counts: dict[tuple[str, str], int]) -> str:
    """Name the selectors that have no dominated point."""
    names = [name for name in IN_PAPER if all(loser != name for _, loser in counts)]
    return "all four" if len(names) == len(IN_PAPER) else ", ".join(names) or "none"


def described(counts: dict[tuple[str, str], int]) -> str:
    """Put dominance counts in words, by the selector that loses."""
    losses = {
        loser: [f"{counts[by, loser]} by {by}" for by in IN_PAPER if (by, loser) in counts]
        for loser in IN_PAPER
    }
    return "; ".join(f"{loser}: {', '.join(by)}" for loser, by in losses.items() if by) or "none"


def beside_the_paper(study: Study) -> str:
    """Set each shop's claim beside its measurement."""
    rows = []
    for name, claimed in CLAIMS.items():
        found = dominance(study.instances[name])
        theirs, ours = effective(claimed), effective(found)
        same = "yes" if theirs == ours else "no"
        rows.append([name, theirs, ours, same, described(claimed), described(found)])
    headers = ["shop", "100% effective: paper", "here", "same", "dominated points: paper", "here"]
    return tabulate(rows, headers, "pipe")


def points_found(study: Study) -> str:
    """Count each pooled front's points, and those of them in Y_BK and on the proven front."""
    groups = {name: [name] for name in study.instances} | {"all": list(study.instances)}
    rows = []
    for title, names in groups.items():
        shops = [(name, study.instances[name]) for name in names]
        y_bk = {(name, point) for name, shop in shops for point in shop.y_bk}
        proven = {(name, point) for name, shop in shops for point in shop.proven or ()}
        cells = []
        for selector in study.settings:
            found = {(name, point) for name, shop in shops for point in shop.fronts[selector]}
            cells.append(f"{len(found)} / {len(found & y_bk)} / {len(found & proven)}")
        rows.append([title, len(proven), len(y_bk), *cells])
    return tabulate(rows, ["shop", "proven", "Y_BK", *study.settings], "pipe")


def settling(study: Study, generation: int = 200) -> str:
    """Set the mean hypervolume where the paper saw the search settle beside the final one."""
    rows = []
    for selector in study.settings:
        runs = [(shop, run) for shop in study.instances.values() for run in shop.runs[selector]]
        then = fmean(
            shop.indicators.hypervolume(
                [front for at, front in run.history if at <= generation][-1]
            )
            for shop, run in runs
        )
        at_end = fmean(shop.indicators.hypervolume(run.front) for shop, run in runs)
        rows.append([selector, then, at_end])
    headers = [
        "selector",
        f"hypervolume at the last sample up to generation {generation}",
        "at the end",
    ]
    return tabulate(rows, headers, "pipe", floatfmt=".3f")


def among(study: Study, names: Sequence[str]) -> Study:
    """Return the study that these entrants would have made alone."""
    instances = {
        name: replace(shop, runs={each: shop.runs[each] for each in names})
        for name, shop in study.instances.items()
    }
    settings = {name: study.settings[name] for name in names}
    return replace(study, instances=instances, settings=settings)


def summary(study: Study) -> str:
    """Give the verdict, and the summary without its timings."""
    table = study.tables["summary"]
    assert table.headers[-1] == "seconds"
    untimed = replace(table, headers=table.headers[:-1], rows=[row[:-1] for row in table.rows])
    return f"{textwrap.fill(study.verdict, 100, break_on_hyphens=False)}\n\n{untimed.markdown()}"


def sections(study: Study) -> dict[str, str]:
    """Return one study's tables by title."""
    four = among(study, IN_PAPER)
    return {
        "The paper's four selectors alone": summary(four),
        "Their rank tests": four.tables["tests"].markdown(),
        "Shop by shop, beside the paper": beside_the_paper(four),
        "Their convergence": settling(four),
        "All seven entrants": summary(study),
        "Points on each pooled front / in Y_BK / on the proven front": points_found(study),
        "Rank tests of all seven": study.tables["tests"].markdown(),
        "Effort": study.tables["effort"].markdown(),
    }


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(path_type=Path))
def main(folder: Path) -> None:
    for moves, seed in DESIGNS:
        try:
            study = compare(
                selectors=[*IN_PAPER, "jgga", "random-elitist", "random"],
                settings={"local-search-moves": moves},
                seed=seed,
                out=folder / f"moves-{moves}-seed-{seed}",
                resume=True,
            )
        except ParetoshopError as error:
            raise click.ClickException(str(error)) from error
        print(f"## Annealings of {moves} moves, seeds {seed} to {study.seeds[-1]}\n")
        for title, text in sections(study).items():
            print(f"### {title}\n\n{text.strip()}\n", flush=True)


if __name__ == "__main__":
    main()
