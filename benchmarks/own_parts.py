"""Objectives written in NumPy: against known optima, beside pymoo, and what others pay for them.

`optima` searches weighted tardiness. `fronts` sets hypervolumes beside pymoo's NSGA-II, which
evaluates by `Problem`. `overhead` times runs with no own part beside another checkout.
`many-jobs` shows how far such an objective falls behind a built-in one on a large shop.
"""

import os
from collections.abc import Callable
from pathlib import Path
from statistics import fmean, median

import moocore
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize
from pymoo.termination.max_time import TimeBasedTermination

from benchmarks.common import THREADS, parser, print_table, run_command, search
from benchmarks.tardiness import weighted
from jssp_variator.own.batch import BatchOfSchedules
from jssp_variator.own.objectives import own_values
from paretoshop import Objective, Problem, Shop, read

#: Bierwirth and Kuhpfahl (2017), table 8, as quoted by Marci172/schweminOPT-schedules.
OPTIMA = {"la16": 1169, "la17": 899, "la18": 929, "la19": 948, "la20": 805}
FRONT_SHOPS = ("la16", "ft20", "la27", "ta21", "mk06")
#: Counted runs, which do the same work in both checkouts.
COUNTED = (
    "la21 --generations 60",
    "ta21 --objectives weighted-tardiness --generations 15",
    "mk10 --objectives makespan,total-workload --generations 30",
    "examples/workshop.json --generations 60",
    "la02 --method frutos",
)
ROOTS = ("", "protocol", "selectors", "instances", "variator")


def weighted_tardiness(shop: Shop) -> Objective:
    """Write the built-in objective as a researcher would."""
    dues, weights = np.array([(job.due, job.weight) for job in shop.jobs], float).T
    return Objective(
        "weighted", lambda batch: np.maximum(batch.completions - dues, 0) @ weights, batched=True
    )


def earliness_and_tardiness(shop: Shop) -> Objective:
    """Let the jobs fall due evenly over the plan, so that some must wait and others hurry."""
    least = max(np.bincount(shop.ticks.machine, shop.ticks.duration)) * float(shop.ticks.tick)
    dues = np.linspace(0.7, 1.4, shop.num_jobs) * least
    return Objective("missed", lambda batch: np.abs(batch.completions - dues).sum(1), batched=True)


def optima(seconds: float, seeds: range) -> None:
    rows, gaps = [], []
    for name, optimum in OPTIMA.items():
        shop = weighted(name)
        runs = [
            search(shop, objectives=weighted_tardiness(shop), time=seconds, seed=s) for s in seeds
        ]
        values = [result.values[0][0] for result, _ in runs]
        assert values == [result.front[0].weighted_tardiness for result, _ in runs]
        gaps.append(100 * (fmean(values) / optimum - 1))
        rate = fmean(moves for _, moves in runs) / seconds
        rows.append([name, optimum, ", ".join(map(str, values)), f"{gaps[-1]:.2f}", f"{rate:,.0f}"])
    rows.append(["mean", "", "", f"{fmean(gaps):.2f}", ""])
    print_table(rows, ["shop", "optimum", "ours", "gap (%)", "schedules scored per second"])


def many_jobs(shop: Shop, seconds: float, seeds: range) -> None:
    """Set each search beside that for built-in weighted tardiness, judged by one function."""
    dues = np.array([float(job.due) for job in shop.jobs])
    squares = Objective(
        "squares", lambda batch: (np.maximum(batch.completions - dues, 0) ** 2).sum(1), batched=True
    )
    built_in = [
        search(shop, objectives="weighted-tardiness", time=seconds, seed=s)[0] for s in seeds
    ]
    rows = []
    for own in (weighted_tardiness(shop), squares):
        ours = fmean(
            search(shop, objectives=own, time=seconds, seed=s)[0].values[0][0] for s in seeds
        )
        theirs = own_values(own, BatchOfSchedules([result.front[0] for result in built_in])).mean()
        rows.append([own.name, f"{ours:,.0f}", f"{theirs:,.0f}"])
    print_table(rows, [shop.name, "searched for", "plans for built-in weighted tardiness"])


def pymoos_front(problem: Problem, seconds: float, seed: int) -> np.ndarray:
    """Return the best of all that NSGA-II evaluates, as ours is the best of all that we do."""
    problem.evaluate(np.zeros((1, problem.size)))  # loading the kernels is not search time
    seen = []
    minimize(
        problem.to_pymoo(),
        NSGA2(eliminate_duplicates=False),
        TimeBasedTermination(seconds),
        seed=seed,
        callback=lambda algorithm: seen.append(algorithm.opt.get("F")),
    )
    return moocore.filter_dominated(np.concatenate(seen))


def hypervolumes(fronts: list[np.ndarray]) -> list[float]:
    """Scale as a study does, and give each front's share of the volume of all together."""
    points = np.concatenate(fronts)
    best, span = points.min(axis=0), np.maximum(np.ptp(points, axis=0), 1e-9)
    volumes = [
        moocore.hypervolume((each - best) / span, ref=[1.1, 1.1]) for each in (points, *fronts)
    ]
    return [volume / volumes[0] for volume in volumes[1:]]


def fronts(seconds: float, seeds: range) -> None:
    makers: list[Callable[[Shop], Objective]] = [weighted_tardiness, earliness_and_tardiness]
    for make in makers:
        rows = []
        for name in FRONT_SHOPS:
            shop = weighted(name)
            objectives = ["makespan", make(shop)]
            ours = [
                np.array(search(shop, objectives=objectives, time=seconds, seed=s)[0].values)
                for s in seeds
            ]
            theirs = [pymoos_front(Problem(shop, objectives), seconds, seed) for seed in seeds]
            volumes = np.reshape(hypervolumes([*ours, *theirs]), (2, -1))
            cells = [", ".join(f"{volume:.3f}" for volume in side) for side in volumes]
            ends = [
                ", ".join(f"{v:.0f}" for v in np.concatenate(side).min(axis=0))
                for side in (ours, theirs)
            ]
            rows.append([name, f"{shop.num_jobs}×{shop.num_machines}", *cells, *ends])
        headers = [
            make.__name__.replace("_", " "),
            "size",
            "ours",
            "pymoo",
            "our least values",
            "pymoo's",
        ]
        print_table(rows, headers)


def overhead(beside: Path, repeats: int) -> None:
    checkouts = Path(__file__).parents[1], beside.absolute()
    paths = [os.pathsep.join(str(each / root) for root in ROOTS) for each in checkouts]
    environments = [os.environ | {"PYTHONPATH": path, "PYTHONSAFEPATH": "1"} for path in paths]
    rows = []
    for arguments in COUNTED:
        words = ["solve", *arguments.split(), "--seed=1", f"--threads={THREADS}"]
        # The first turn may compile, and is left out.
        turns = [
            [run_command(*words, environment=environment) for environment in environments]
            for _ in range(1 + repeats)
        ][1:]
        ours, theirs = zip(*turns, strict=True)
        times = [f"{median(run.result['seconds'] for run in side):.2f}" for side in (ours, theirs)]
        wholes = [f"{median(run.seconds for run in side):.2f}" for side in (ours, theirs)]
        is_same = ours[0].result["front"] == theirs[0].result["front"]
        rows.append([f"`{arguments}`", *times, *wholes, "yes" if is_same else "no"])
    headers = ["solve", "search (s)", "beside", "whole command (s)", "beside", "same schedules"]
    print_table(rows, headers)


def main() -> None:
    flags = parser(__doc__, seconds=10, seeds=3)
    flags.add_argument("table", choices=["optima", "fronts", "many-jobs", "overhead"])
    flags.add_argument("--beside", type=Path, help="another checkout, for overhead")
    flags.add_argument("--shop", type=Path, help="a file, for many-jobs")
    chosen = flags.parse_args()
    seeds = range(1, chosen.seeds + 1)
    if chosen.table == "overhead":
        overhead(chosen.beside or flags.error("overhead needs --beside"), chosen.seeds)
    elif chosen.table == "many-jobs":
        many_jobs(read(chosen.shop or flags.error("many-jobs needs --shop")), chosen.time, seeds)
    else:
        {"optima": optima, "fronts": fronts}[chosen.table](chosen.time, seeds)


if __name__ == "__main__":
    main()
