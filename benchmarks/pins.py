"""Pins and promise dates.

fronts:  how many of ten seeds find each small shop's exact front in 3 s, and what `prove` says.
fixed:   how often a search from nothing keeps a share of the starts of a plan of each of FILES.
promise: how soon the command has a first date for a copy of a job, and its front.
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.common import parser, print_table
from benchmarks.workers import fronts
from jssp_instances import Schedule, Shop, shop_from_dict
from paretoshop import RunError, load_result, solve

OPTIONS = {"objectives": "weighted-tardiness", "threads": 2}


def with_fixed_starts(plan: Schedule, share: float, seed: int) -> Shop:
    data = plan.shop.to_dict() | {"format": 3}
    steps = [
        (step, start)
        for job, starts in zip(data["jobs"], plan.starts, strict=True)
        for step, start in zip(job["operations"], starts, strict=True)
    ]
    for step, start in random.Random(seed).sample(steps, round(share * len(steps))):
        step["fixed_start"] = start
    return shop_from_dict(data)


def _kept(shop: Shop, seconds: float, seed: int) -> tuple[float, float] | None:
    """Return when a search first kept all pins, and its last value."""
    times = []

    def note(generation) -> None:
        times.extend([generation.seconds] if generation.values else [])

    try:
        result = solve(shop, time=seconds, seed=seed, callback=note, **OPTIONS)
    except RunError:
        return None
    return min(times, default=result.seconds), result.values[0][0]


def fixed(files: list[Path], share: float, seconds: float, seeds: range) -> None:
    rows = []
    for file in files:
        plan = solve(file, time=seconds, seed=0, **OPTIONS).recommended
        runs = [_kept(with_fixed_starts(plan, share, seed), seconds, seed) for seed in seeds]
        kept = list(filter(None, runs))
        times, values = zip(*kept, strict=True) if kept else ((), ())
        cells = (f"{max(times):.1f}", round(median(values))) if kept else ("", "")
        rows.append([file.stem, f"{len(kept)} of {len(runs)}", *cells, plan.weighted_tardiness])
    headers = "all kept", "known by, worst (s)", "weighted tardiness, median", "of the plan"
    print_table(rows, ["shop", *headers])


def _timed_promise(folder: Path, at: int, seed: int) -> tuple[float, float]:
    """Return the seconds from starting the command to its first date, and to its end."""
    flags = (
        f"--shop now.json --at {at} --job new --seed {seed} --threads 2 --out offers --overwrite"
    )
    words = [sys.executable, "-m", "paretoshop", "promise", "plan", *flags.split()]
    begin, first = time.perf_counter(), float("nan")
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(words, cwd=folder, **pipes) as run:
        for line in run.stderr:
            first = time.perf_counter() - begin if line.startswith("A first date") else first
    assert run.returncode == 0
    return first, time.perf_counter() - begin


def promises(files: list[Path], seconds: float, seeds: range) -> None:
    rows = []
    for file in files:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            plan = solve(file, time=seconds, seed=0, out=folder / "plan", **OPTIONS).recommended
            for seed in seeds:
                data = plan.shop.to_dict()
                simple = [j for j in data["jobs"] if not any("after" in o for o in j["operations"])]
                data["jobs"].append(random.Random(seed).choice(simple) | {"name": "new"})
                (folder / "now.json").write_text(json.dumps(data))
                times = _timed_promise(folder, int(plan.makespan // 10), seed)
                found = load_result(folder / "offers")
                soonest, safe = found.offers[0], found.safe and found.safe.date
                cells = len(found.offers), soonest.date, len(soonest.slips), safe
                rows.append([file.stem, seed, *(f"{each:.1f}" for each in times), *cells])
    headers = "first date (s)", "front, saved (s)", "offers", "soonest", "its slips", "safe"
    print_table(rows, ["shop", "seed", *headers])


def main() -> None:
    flags = parser(__doc__, seconds=10)
    flags.add_argument("table", choices=["fronts", "fixed", "promise"])
    flags.add_argument("files", nargs="*", type=Path)
    flags.add_argument("--share", type=float, default=0.1, help="of the starts, to be fixed")
    chosen = flags.parse_args()
    seeds = range(1, chosen.seeds + 1)
    if chosen.table == "fronts":
        fronts(pinned=True)
    elif chosen.table == "fixed":
        fixed(chosen.files, chosen.share, chosen.time, seeds)
    else:
        promises(chosen.files, chosen.time, seeds)


if __name__ == "__main__":
    main()
