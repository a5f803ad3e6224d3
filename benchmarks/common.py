"""What the search benchmarks share: their shops, their runs and their tables."""

import argparse
import json
import random
import subprocess
import sys
import time
from collections.abc import Callable
from math import inf, nan
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import psutil
from tabulate import tabulate

from jssp_instances import Shop, ShopBuilder
from jssp_variator.variator import ShopVariator
from jssp_variator.warm_up import warm_up
from paretoshop import Result
from paretoshop.launcher import Pair
from paretoshop.run.checked import checked_result
from paretoshop.run.options import Options
from paretoshop.run.spec import specify_run

THREADS = 2
FRONTS = Path(__file__).parents[1] / "tests" / "data" / "fronts"


def parser(about: str | None, seconds: float | None, seeds: int = 1) -> argparse.ArgumentParser:
    """Begin a benchmark's flags."""
    flags = argparse.ArgumentParser(description=about)
    flags.add_argument("--time", type=float, default=seconds, help="seconds for each run")
    flags.add_argument("--seeds", type=int, default=seeds, help="our runs on each shop")
    return flags


def peer_flag(flags: argparse.ArgumentParser) -> None:
    """Let a long table run CP-SAT on only some of its shops."""
    flags.add_argument("--peer-every", type=int, default=1, help="run CP-SAT on every N-th shop")


def gap_table(
    shops: list[tuple[str, float, list, float | None]], reference: str, peer_name: str = "CP-SAT"
) -> list[list]:
    """Lay out each shop's reference value, ours by seed and the peer's, with gaps in percent.

    The peer's mean is over the shops on which it ran and found a schedule.
    """
    rows, ours, theirs = [], [], []
    for name, value, own, peer in shops:
        ours.append(100 * (fmean(own) / value - 1))
        rows.append([name, value, ", ".join(map(str, own)), f"{ours[-1]:.2f}", "", ""])
        if peer == inf:
            rows[-1][-2] = "no schedule"
        elif peer is not None:
            theirs.append(100 * (peer / value - 1))
            rows[-1][-2:] = peer, f"{theirs[-1]:.2f}"
    matched = [f"{sum(gap <= 0 for gap in gaps)} of {len(gaps)}" for gaps in (ours, theirs)]
    return [
        ["shop", reference, "paretoshop", "gap (%)", peer_name, "gap (%)"],
        *rows,
        ["mean", "", "", f"{fmean(ours):.2f}", "", f"{fmean(theirs or [nan]):.2f}"],
        ["as good or better", "", matched[0], "", matched[1], ""],
    ]


def print_table(rows: list, headers: list[str]) -> None:
    """Print Markdown, with numbers as they were formatted."""
    print(tabulate(rows, headers, "github", disable_numparse=True), end="\n\n", flush=True)


def proven_front(name: str, against: str = "max-tardiness") -> list[tuple]:
    """Return a shop's complete front of makespan against something."""
    points = json.loads((FRONTS / f"{name}.{against}.json").read_text())["front"]
    return [tuple(point["values"]) for point in points]


def shuffled(shop: Shop, seed: int) -> Shop:
    """Return the same shop with its jobs shuffled and its machines renumbered."""
    chance, builder = random.Random(seed), ShopBuilder(shop.name)
    for machine in chance.sample(shop.machines, shop.num_machines):
        builder.add_machine(machine)
    for job in chance.sample(shop.jobs, shop.num_jobs):
        builder.add_job(job.name, [(shop.machines[o.machine], o.duration) for o in job.operations])
    return builder.build()


def random_shop(jobs: int, machines: int, seed: int) -> Shop:
    """Draw a shop as Taillard did: random routes, and durations from 1 to 99."""
    chance, builder = random.Random(seed), ShopBuilder(f"random {jobs}×{machines}")
    for job in range(jobs):
        route = chance.sample(range(machines), machines)
        builder.add_job(f"J{job}", [(f"M{machine}", chance.randint(1, 99)) for machine in route])
    return builder.build()


def search(
    shop: Shop, until: Callable[[Result], bool] | None = None, **options: object
) -> tuple[Result, int]:
    """Run as `solve` does, but stop once `until` holds. Return the result and the moves made."""
    spec = specify_run(shop, Options(**{"threads": THREADS} | options)).breaking_ties()

    class Watched(ShopVariator):
        judged = None

        def finished(self) -> bool:
            changed, self.judged = self.judged is not self.archive.values, self.archive.values
            return (
                bool(until and changed and until(checked_result(shop, spec, self)))
                or super().finished()
            )

    with Pair(spec.selector) as pair:
        warm_up(shop, spec.params)
        variator = Watched(shop, spec.params)
        pair.run(variator, spec.sizes, spec.params.seed)
    if not (until and until(checked_result(shop, spec, variator))):
        variator.break_ties()
    return checked_result(shop, spec, variator), variator.breeder.moves


class Command(NamedTuple):
    """A whole `paretoshop` command: its JSON, wall-clock time and processes' peak memory."""

    result: dict
    seconds: float
    megabytes: float


def run_command(*arguments: object, environment: dict | None = None) -> Command:
    """Run `paretoshop ... --json`, adding up its processes' resident memory as it goes."""
    words = [sys.executable, "-m", "paretoshop", *map(str, arguments), "--json"]
    began, peak = time.perf_counter(), 0
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with psutil.Popen(words, env=environment, **pipes) as process:
        while True:
            try:
                output, messages = process.communicate(timeout=0.1)
                break
            except subprocess.TimeoutExpired:
                peak = max(peak, _memory(process))
    if process.returncode:
        sys.exit(messages.decode())
    return Command(json.loads(output), time.perf_counter() - began, peak / 1e6)


def _memory(process: psutil.Process) -> int:
    try:
        return sum(
            member.memory_info().rss for member in (process, *process.children(recursive=True))
        )
    except psutil.NoSuchProcess:
        return 0
