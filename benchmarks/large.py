"""Makespan on large shops that you name, beside CP-SAT, with the command's time and memory."""

from pathlib import Path

from benchmarks import cpsat
from benchmarks.common import THREADS, parser, print_table, run_command
from paretoshop import read


def main() -> None:
    flags = parser(__doc__, seconds=60)
    flags.add_argument("files", nargs="+", type=Path)
    chosen = flags.parse_args()
    run_command("solve", "ft06", "--objectives", "makespan", "--generations", 1)  # compiles
    rows = []
    for file in chosen.files:
        shop = read(file)
        search = ["--objectives", "makespan", "--time", chosen.time, "--threads", THREADS]
        for seed in range(1, chosen.seeds + 1):
            result, seconds, megabytes = run_command("solve", file, *search, "--seed", seed)
            ours = f"{result['front'][0]['values'][0]}{' (proven)' * result['optimal']}"
            rows.append(
                [file.stem, shop.num_operations, ours, f"{seconds:.1f}", f"{megabytes:.0f}"]
            )
        rows[-1].append(cpsat.shown_value(shop, "makespan", chosen.time))
    print_table(rows, ["shop", "operations", "paretoshop", "command (s)", "memory (MB)", "CP-SAT"])


if __name__ == "__main__":
    main()
