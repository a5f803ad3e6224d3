"""One frutos run and the whole default study, beside pymoo's NSGA-II with a numba decoder.

Run ``python -m benchmarks.study_speed FOLDER [--quick]``. The study is saved in FOLDER.
"""

import argparse
import json
import multiprocessing
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from statistics import fmean, median
from typing import Any

import numba
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.optimize import minimize
from tabulate import tabulate

from jssp_instances import read
from paretoshop.run.options import available_cores
from paretoshop.study.presets import DEFAULT_SELECTORS, DEFAULT_SHOPS

PARETOSHOP = Path(sys.executable).with_name("paretoshop")
POPULATION = 200


@numba.njit
def decode(sequences, first, machine, duration, due):
    """Return the makespan and maximum tardiness of each sequence of job numbers."""
    values = np.empty((len(sequences), 2))
    for row, sequence in enumerate(sequences):
        following = first[:-1].copy()
        job_free, machine_free = np.zeros(len(due)), np.zeros(machine.max() + 1)
        for job in sequence:
            operation = following[job]
            following[job] += 1
            end = max(job_free[job], machine_free[machine[operation]]) + duration[operation]
            job_free[job] = machine_free[machine[operation]] = end
        values[row, 0] = job_free.max()
        values[row, 1] = max(0, (job_free - due).max())
    return values


class RandomKeys(Problem):
    """A key for each operation. In their order, the keys' jobs each schedule their next one."""

    def __init__(self, name: str) -> None:
        self.ticks = read(name).ticks
        self.jobs = np.repeat(np.arange(len(self.ticks.due)), np.diff(self.ticks.first))
        super().__init__(n_var=len(self.jobs), n_obj=2, xl=0.0, xu=1.0)

    def _evaluate(self, keys: Any, out: Any, *_: Any, **__: Any) -> None:
        ticks, sequences = self.ticks, self.jobs[np.argsort(keys, axis=1)]
        out["F"] = decode(sequences, ticks.first, ticks.machine, ticks.duration, ticks.due)


def pymoo_seconds(generations: int, name: str, seed: int) -> float:
    """Time one run of pymoo, after loading and compiling."""
    problem, algorithm = RandomKeys(name), NSGA2(POPULATION, eliminate_duplicates=False)
    minimize(problem, algorithm, ("n_gen", 2), seed=seed)
    began = time.perf_counter()
    minimize(problem, algorithm, ("n_gen", generations), seed=seed)
    return time.perf_counter() - began


def paretoshop(*arguments: object) -> tuple[Any, float]:
    """Return a command's JSON and its wall-clock time."""
    began = time.perf_counter()
    done = subprocess.run([PARETOSHOP, *map(str, arguments), "--json"], stdout=subprocess.PIPE)
    if done.returncode:
        sys.exit(done.returncode)
    return json.loads(done.stdout), time.perf_counter() - began


def single_run(generations: int, repeats: int) -> list[tuple[str, float, float, str]]:
    """Time one run without local search on la02, turn by turn with pymoo's."""
    solve = partial(paretoshop, "solve", "la02", "--method", "frutos", "--local-search", "none")
    solve("--generations", 2)
    times = []
    for seed in range(1, repeats + 1):
        result, whole = solve("--generations", generations, "--threads", 1, "--seed", seed)
        times.append((result["seconds"], whole, pymoo_seconds(generations, "la02", seed)))
    search, whole, rival = map(median, zip(*times, strict=True))
    return [
        ("One run: search, PISA files included", search, rival, "5"),
        ("One run: our whole command against pymoo's search", whole, rival, ""),
    ]


def whole_study(folder: str, generations: int, runs: int) -> tuple[str, float, float, str]:
    """Time the default study, and scale a sample of pymoo's runs on all cores to its size."""
    paretoshop("compare", "la01", "--runs", 1, "--generations", 2)
    _, ours = paretoshop("compare", "--generations", generations, "--runs", runs, "--out", folder)
    cores = available_cores()
    sample = [(generations, name, seed) for seed in (1, 2)[:runs] for name in DEFAULT_SHOPS]
    with multiprocessing.Pool(cores) as pool:
        each = fmean(pool.starmap(pymoo_seconds, sample, chunksize=1))
    count = runs * len(DEFAULT_SHOPS) * len(DEFAULT_SELECTORS)
    label = f"Study of {count} runs on {cores} cores (pymoo scaled from {len(sample)})"
    return label, ours, each * count / cores, "3"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", help="a new folder for the study")
    parser.add_argument("--quick", action="store_true", help="a few short runs, as a smoke test")
    arguments = parser.parse_args()
    generations, repeats, runs = (10, 1, 1) if arguments.quick else (500, 5, 10)
    timings = [*single_run(generations, repeats), whole_study(arguments.folder, generations, runs)]
    rows = [(label, ours, rival, rival / ours, target) for label, ours, rival, target in timings]
    headers = ["", "paretoshop (s)", "pymoo (s)", "times faster", "target"]
    print(tabulate(rows, headers, "pipe", floatfmt=".2f"))


if __name__ == "__main__":
    main()
