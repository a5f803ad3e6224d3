"""How soon SIGTERM ends a run on a large shop with a wide front, saving included."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.common import parser, print_table, random_shop
from paretoshop import load_result

JOBS, MACHINES = [50, 100, 500, 1000, 2500, 10_000], 20
OBJECTIVES = "makespan,max-tardiness,total-flow-time,tardy-jobs"


def measure(jobs: int, seconds: float, folder: Path) -> list:
    """Return the front's size, and the time from the signal to the command's end."""
    file, out = folder / "shop.json", folder / str(jobs)
    file.write_text(json.dumps(random_shop(jobs, MACHINES, seed=1).to_dict()))
    words = ["solve", file, "--objectives", OBJECTIVES, "--generations", "1000000", "--out", out]
    command = [sys.executable, "-m", "paretoshop", *words, "--seed", "1"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        while process.poll() is None and not (out / "checkpoint.npz").exists():
            time.sleep(0.1)
        time.sleep(seconds)
        began = time.perf_counter()
        process.terminate()
        _, messages = process.communicate()
        ending = time.perf_counter() - began
    if process.returncode != 143:
        sys.exit(messages.decode())
    return [len(load_result(out).front), f"{ending:.2f}"]


def main() -> None:
    seconds = parser(__doc__, seconds=40).parse_args().time
    with tempfile.TemporaryDirectory() as folder:
        rows = [[f"{jobs * MACHINES:,}", *measure(jobs, seconds, Path(folder))] for jobs in JOBS]
    print_table(rows, ["operations", "points", "ending (s)"])


if __name__ == "__main__":
    main()
