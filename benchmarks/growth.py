"""How reading, a fixed amount of search, and reporting grow with the shop."""

import tempfile
import time
from pathlib import Path

from benchmarks.common import parser, print_table, random_shop, search
from paretoshop import read

SIZES = [(100, 20), (1000, 20), (10_000, 20)]


def measure(jobs: int, machines: int, folder: Path) -> list[float]:
    """Time the three steps on a CSV file of a random shop."""
    shop, file = random_shop(jobs, machines, seed=1), folder / "shop.csv"
    lines = [f"{job.name},M{o.machine},{o.duration}" for job in shop.jobs for o in job.operations]
    file.write_text("\n".join(["job,machine,duration", *lines]))
    began = time.perf_counter()
    shop = read(file)
    reading = time.perf_counter() - began
    work = {"generations": 3, "population": 2, "settings": {"local-search-moves": 5000}}
    result, _ = search(shop, seed=1, **work)
    began = time.perf_counter()
    result.save(folder, overwrite=True)
    return [reading, result.seconds, time.perf_counter() - began]


def main() -> None:
    parser(__doc__, seconds=None).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        measure(5, 5, Path(folder))  # imports
        rows = [
            [f"{jobs * machines:,}", *(f"{s:.2f}" for s in measure(jobs, machines, Path(folder)))]
            for jobs, machines in SIZES
        ]
    print_table(rows, ["operations", "reading (s)", "searching (s)", "reporting (s)"])


if __name__ == "__main__":
    main()
