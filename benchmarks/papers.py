"""The papers' tables, with our results beside theirs.

Run ``python -m benchmarks.papers [TABLE...] [--scale X] [--quick]``. Two runs go at a time, on one
thread each. It takes about twenty minutes, and exits with status 1 if a floor is missed.
"""

import argparse
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from multiprocessing import get_context
from multiprocessing.pool import Pool
from multiprocessing.util import Finalize
from statistics import fmean

import numpy as np

from benchmarks.common import print_table
from jssp_instances import Shop, library, read
from jssp_variator.core.units import Units
from paretoshop.launcher import Pair, SelectorSpec
from paretoshop.methods import METHODS
from paretoshop.run.options import Options
from paretoshop.run.spec import specify_run
from paretoshop.study.papers import FIVE_BY_THREE, PAPERS, five_by_three
from paretoshop.study.runs.runner import run_trial

WORKERS = 2
RIPON_VARIANTS = {
    "hybrid": {},
    "fixed rate": {"settings": {"jumping-rule": "fixed"}},
    "NSGA-II": {"selector": "nsga2", "settings": {"jumping-genes": "off"}},
}
#: Yamada and Nakano, table 7.3: MSXF-GA's best, mean and worst makespans in 30 runs.
TEN_TOUGH = {
    "abz7": (678, 692.5, 703),
    "abz8": (686, 703.1, 724),
    "abz9": (697, 719.6, 732),
    "la21": (1046, 1049.9, 1055),
    "la24": (935, 938.8, 941),
    "la25": (977, 979.6, 984),
    "la27": (1235, 1253.6, 1269),
    "la29": (1166, 1181.9, 1195),
    "la38": (1196, 1198.4, 1208),
    "la40": (1224, 1227.9, 1233),
}
_pairs: dict[SelectorSpec, Pair] = {}


def final_values(shop: Shop, options: Options) -> np.ndarray:
    """Make one run in a worker, which keeps each selector's process for its next run."""
    spec = specify_run(shop, options)
    if spec.selector not in _pairs:
        pair = _pairs[spec.selector] = Pair(spec.selector).__enter__()
        Finalize(None, pair.__exit__, (None, None, None), exitpriority=0)
    return Units(shop, spec.objectives).floats(run_trial(shop, spec, _pairs[spec.selector]).values)


@dataclass
class Lab:
    """Runs in the workers. `scale` multiplies a table's seconds, or its runs if it has none."""

    pool: Pool
    scale: float

    def runs(self, count: int) -> int:
        return max(1, round(count * self.scale))

    def archives(self, shop: Shop | str, runs: int, **options: object) -> list[np.ndarray]:
        shop = read(shop) if isinstance(shop, str) else shop
        tasks = [(shop, Options(seed=seed + 1, threads=1, **options)) for seed in range(runs)]
        return self.pool.starmap(final_values, tasks, chunksize=1)

    def makespans(self, shop: Shop | str, runs: int, **options: object) -> list[int]:
        archives = self.archives(shop, runs, objectives="makespan", **options)
        return [int(archive.min()) for archive in archives]


def show(title: str, rows: list, headers: Sequence[str]) -> None:
    print(f"**{title}**\n")
    print_table(rows, list(headers))


def floors(lab: Lab) -> bool:
    """Tell whether every run reaches its floor, or had too little time to be judged."""
    rows, runs = [], max(lab.runs(2), 2)
    share = 1 if lab.scale >= 0.1 else lab.scale  # the floors' times are part of the claim
    for method in (name for name in METHODS if name != "memetic"):
        floor = 1200 if method in ("binary-ga", "basic-ga", "enhanced-ga") else 1030
        ft10 = max(lab.makespans("ft10", runs, method=method, time=3 * share))
        ft06 = max(lab.makespans("ft06", runs, method=method, time=2 * share))
        rows.append(
            (method, ft10, floor, ft06, 58, "yes" if ft10 <= floor and ft06 <= 58 else "NO")
        )
    title = f"Floors: worst of {runs} runs, {3 * share:g} s on ft10, {2 * share:g} s on ft06"
    show(title, rows, ["method", "ft10", "floor", "ft06", "floor", "reached"])
    return share < 1 or all(row[-1] == "yes" for row in rows)


def yamada(lab: Lab) -> None:
    rows, seconds = [], 20 * lab.scale
    table = PAPERS["yamada"]
    for method, *papers in zip(table.entrants, *table.figures.values(), strict=True):
        rows.append([method])
        for shop, paper in zip(("ft10", "ft20"), papers, strict=True):
            ours = lab.makespans(shop, 5, method=method, time=seconds)
            rows[-1] += [paper, min(ours), f"{min(ours) / paper - 1:+.1%}", f"{fmean(ours):.1f}"]
    headers = ["method", "ft10: paper", "best", "gap", "mean", "ft20: paper", "best", "gap", "mean"]
    show(f"Yamada and Nakano, table 7.2: 5 runs of {seconds:g} s", rows, headers)


def repair(lab: Lab) -> None:
    """Tell binary-ga's repair from its bits, by giving one search each repair in turn."""
    rows, seconds = [], 5 * lab.scale
    for decoder in ("harmonization", "giffler-thompson"):
        options = {"method": "sxx-ga", "population": 600, "settings": {"decoder": decoder}}
        runs = [lab.makespans(shop, 4, time=seconds, **options) for shop in ("ft10", "ft20")]
        rows.append((decoder, *map(min, runs)))
    title = f"sxx-ga with each repair: best of 4 runs of {seconds:g} s, with 600 members"
    show(title, rows, ["decoder", "ft10", "ft20"])


def msxf(lab: Lab) -> None:
    rows, seconds = [], 7 * lab.scale
    for shop, papers in TEN_TOUGH.items():
        ours = lab.makespans(shop, 2, method="msxf", population=20, time=seconds)
        rows.append((shop, *papers, min(ours), f"{fmean(ours):.1f}", max(ours)))
    title = f"Yamada and Nakano, table 7.3: 2 runs of {seconds:g} s; theirs, 30 of up to 40 min"
    show(title, rows, ["shop", "paper: best", "mean", "worst", "ours: best", "mean", "worst"])


def ripon(lab: Lab) -> None:
    """Compare makespans only. His due dates are in an earlier paper, which we have not seen."""
    rows, runs, front_runs = [], lab.runs(30), lab.runs(6)
    for shop, papers in PAPERS["ripon"].figures.items():
        ours = lab.makespans(shop, runs, method="jgga")
        rows.append([shop, papers[0], min(ours), f"{fmean(ours):.1f}"])
        for options, paper in zip(RIPON_VARIANTS.values(), papers, strict=True):
            pooled = np.concatenate(lab.archives(shop, front_runs, method="jgga", **options))
            rows[-1].append(f"{pooled[:, 0].min():g} ({paper})")
    title = (
        f"Ripon, tables 1 to 4: {runs} runs of 100 × 150 alone, and {front_runs} of each variant"
    )
    show(title, rows, ["shop", "alone: paper", "best", "mean", *RIPON_VARIANTS])


def jsfma(lab: Lab) -> None:
    rows, runs = [], lab.runs(2)
    for shop, (paper,) in PAPERS["jsfma"].figures.items():
        optimum, ours = library.about(shop).best_known, lab.makespans(shop, runs, method="jsfma")
        rows.append((shop, optimum, paper, min(ours)))
    rows.append(("optimal", "", *(sum(row[i] == row[1] for row in rows) for i in (2, 3))))
    title = f"JSFMA, table 3: best of {runs} runs of 204 × 150"
    show(title, rows, ["shop", "optimum", "paper", "ours"])


def luchoomun(lab: Lab) -> None:
    shop, runs, table = five_by_three(), lab.runs(20), PAPERS["luchoomun"]
    papers = dict(zip(table.entrants, table.figures[FIVE_BY_THREE], strict=True))

    def means(population: int = 10, crossover: float = 0.6, mutation: float = 0.4) -> list[str]:
        settings = {"crossover-rate": crossover, "mutation-rate": mutation}
        options = {"generations": 6, "population": population, "settings": settings}
        return [f"{fmean(lab.makespans(shop, runs, method=m, **options)):.2f}" for m in papers]

    rows, rates = [], (0.1, 0.2, 0.4, 0.6, 0.8, 1.0)
    sweeps = {"population": (10, 20, 40, 70, 100, 160, 200), "crossover": rates, "mutation": rates}
    for swept, values in sweeps.items():
        rows += [(swept, value, *means(**{swept: value})) for value in values]
    title = f"Luchoomun et al., figures 6 to 8: mean makespan of {runs} runs of six generations"
    show(title, rows, ["swept", "value", *papers])
    rows = []
    for method, paper in papers.items():
        ours = lab.makespans(shop, runs, method=method, generations=6)
        rows.append((method, paper, min(ours), f"{fmean(ours):.2f}"))
    title = f"Luchoomun et al., figure 9: {runs} runs of six generations at their final settings"
    show(title, rows, ["method", "paper", "best", "mean"])


TABLES: dict[str, Callable[[Lab], bool | None]] = {
    table.__name__: table for table in (floors, yamada, repair, msxf, ripon, jsfma, luchoomun)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help=f"any of {', '.join(TABLES)}; by default all")
    parser.add_argument("--scale", type=float, default=1, help="multiply the budgets")
    parser.add_argument(
        "--quick", dest="scale", action="store_const", const=0.02, help="smoke test"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.tables) - set(TABLES):
        parser.error(f"unknown table {min(unknown)!r}")
    with get_context("spawn").Pool(WORKERS) as pool:
        lab = Lab(pool, arguments.scale)
        verdicts = [TABLES[name](lab) for name in arguments.tables or TABLES]
        pool.close()
        pool.join()
    sys.exit(False in verdicts)


if __name__ == "__main__":
    main()
