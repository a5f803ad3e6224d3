"""How long a first run waits: from a clone, which compiles, and from the wheel, which does not."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.common import print_table, run_command

ROOT = Path(__file__).parents[1]


def cases(real_shop: Path) -> dict[str, list]:
    """Name a run for each set of kernels that most users need."""
    return {
        "la02": ["la02"],
        "mk01": ["mk01"],
        "la02 by `frutos`": ["la02", "--method", "frutos"],
        f"{real_shop.stem}, weighted tardiness": [real_shop, "--objectives", "weighted-tardiness"],
    }


def seconds_of(*command: object, **variables: str) -> float:
    began, environment = time.perf_counter(), os.environ | variables
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    subprocess.run(list(map(str, command)), env=environment, check=True, capture_output=True)
    return time.perf_counter() - began


def first_and_second(*command: object) -> tuple[float, float]:
    """Time a command twice, beginning with an empty home folder and an empty cache."""
    with tempfile.TemporaryDirectory() as home:
        first, second = (seconds_of(*command, HOME=home, NUMBA_CACHE_DIR=home) for _ in range(2))
    return first, second


def installed_clone(commit: str, folder: Path) -> Path:
    """Clone a commit and let it install itself. Return its `scripts/run`."""
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, folder], check=True)
    subprocess.run(["git", "-C", folder, "checkout", "--quiet", commit], check=True)
    seconds_of(folder / "scripts" / "run", "--version")
    return folder / "scripts" / "run"


def from_clones(commits: list[str], rounds: int) -> None:
    """Let the commits take turns, since the machine's speed drifts."""
    with tempfile.TemporaryDirectory() as folder:
        runs = [installed_clone(commit, Path(folder, str(k))) for k, commit in enumerate(commits)]
        turns = [[first_and_second(run, "solve", "la02") for run in runs] for _ in range(rounds)]
    rows = []
    for commit, times in zip(commits, zip(*turns, strict=True), strict=True):
        waits = [first - second for first, second in times]
        figures = *map(median, zip(*times, strict=True)), median(waits), min(waits), max(waits)
        rows.append([commit, *(f"{figure:.1f}" for figure in figures)])
    print_table(rows, ["commit", "first (s)", "second (s)", "compiling (s)", "least", "most"])


def from_wheel(wheel: Path, real_shop: Path) -> None:
    rows = []
    for name, arguments in cases(real_shop).items():
        with tempfile.TemporaryDirectory() as folder:
            programs = Path(folder, "bin")
            seconds_of(sys.executable, "-m", "venv", folder)
            seconds_of(programs / "pip", "install", wheel)
            command = programs / "paretoshop", "solve", *arguments, "--time", 3, "--seed", 1
            first, second = first_and_second(*command)
        rows.append([name, f"{first:.1f}", f"{second:.1f}", f"{first / second:.2f}"])
    print_table(rows, ["`solve --time 3`", "first (s)", "second (s)", "ratio"])


def by_kind_of_run(real_shop: Path) -> None:
    rows = []
    for name, arguments in cases(real_shop).items():
        with tempfile.TemporaryDirectory() as cache:
            environment = os.environ | {"NUMBA_CACHE_DIR": cache}
            command = "solve", *arguments, "--time", 3
            runs = [run_command(*command, environment=environment) for _ in range(2)]
        outside = [f"{run.seconds - run.result['seconds']:.1f}" for run in runs]
        rows.append([name, *outside, *(f"{run.megabytes:.0f}" for run in runs)])
    print_table(rows, ["`solve --time 3`", "first (s)", "second (s)", "first (MB)", "second (MB)"])


def main() -> None:
    flags = argparse.ArgumentParser(description=__doc__)
    flags.add_argument("part", choices=["kinds", "clone", "wheel"])
    flags.add_argument("--beside", nargs="*", default=[], help="commits to clone besides HEAD")
    flags.add_argument("--rounds", type=int, default=5, help="first runs in each clone")
    flags.add_argument("--real-shop", type=Path, default=ROOT / "examples" / "machine-shop.xlsx")
    arguments = flags.parse_args()
    if arguments.part == "kinds":
        by_kind_of_run(arguments.real_shop)
    elif arguments.part == "clone":
        from_clones([*arguments.beside, "HEAD"], arguments.rounds)
    else:
        print(f"scripts/build took {seconds_of(ROOT / 'scripts' / 'build'):.0f} s.\n")
        from_wheel(max((ROOT / "dist").glob("*.whl"), key=os.path.getmtime), arguments.real_shop)


if __name__ == "__main__":
    main()
