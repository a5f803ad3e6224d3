"""Tabu moves per second on one thread and two."""

from benchmarks.common import parser, print_table, search
from paretoshop import read

CASES = [
    ("la16", "makespan,max-tardiness"),
    ("ta01", "makespan,max-tardiness"),
    ("ta41", "makespan"),
    ("la27", "total-tardiness"),
]


def moves_per_second(name: str, objectives: str, threads: int, seconds: float) -> float:
    result, moves = search(read(name), objectives=objectives, time=seconds, threads=threads, seed=1)
    return moves / result.seconds


def main() -> None:
    seconds, rows = parser(__doc__, seconds=5).parse_args().time, []
    for name, objectives in CASES:
        one, two = (moves_per_second(name, objectives, threads, seconds) for threads in (1, 2))
        size = f"{read(name).num_jobs}×{read(name).num_machines}"
        rows.append([name, size, objectives, f"{one:,.0f}", f"{two:,.0f}", f"{two / one:.2f}"])
    print_table(rows, ["shop", "size", "objectives", "one thread", "two threads", "ratio"])


if __name__ == "__main__":
    main()
