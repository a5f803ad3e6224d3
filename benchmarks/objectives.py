"""The other objectives, each alone, beside CP-SAT. Jobs are due at twice their work."""

from benchmarks import cpsat
from benchmarks.common import parser, print_table, search
from paretoshop import read

SHOPS = ("la26", "ta33", "ta72")
OBJECTIVES = ("max-tardiness", "total-tardiness", "total-flow-time", "tardy-jobs")


def main() -> None:
    seconds, rows = parser(__doc__, seconds=4).parse_args().time, []
    for name in SHOPS:
        shop = read(name, due_factor=2)
        rows.append([name, f"{shop.num_jobs}×{shop.num_machines}"])
        for objective in OBJECTIVES:
            [(ours,)] = search(shop, objectives=objective, time=seconds, seed=1)[0].values
            rows[-1].append(f"{ours} / {cpsat.shown_value(shop, objective, seconds)}")
    print_table(rows, ["ours / CP-SAT's", "size", *OBJECTIVES])


if __name__ == "__main__":
    main()
