"""Shops with workers and tools.

fronts:    how many of ten seeds find each small shop's exact front in 3 s, and what `prove` says.
fjssp-w:   makespan of the shops in FOLDER, against the `best_known` of each `instance` in TABLE.
peer:      the same for every third of them, beside PyJobShop.
operators: makespan of every 29th row of TABLE: a classic `instance` with identical `operators`.
tardiness: weighted tardiness of the given FILES.
"""

import csv
import json
from pathlib import Path

from benchmarks.common import FRONTS, gap_table, parser, print_table, search
from jssp_instances import Shop, ShopBuilder
from paretoshop import Result, prove, read

SMALL = FRONTS.with_name("workers")
PINNED = "earliest", "fixed-start", "finish-by", "everything"


def fronts(*, pinned: bool = False) -> None:
    rows = []
    for case in json.loads((SMALL / "expected.json").read_text()):
        if ((shop := read(SMALL / case["file"])).name in PINNED) == pinned:
            front = [tuple(point["values"]) for point in case["front"]]
            options = {"objectives": case["objectives"], "time": 3}
            runs = [search(shop, seed=seed, **options)[0] for seed in range(1, 11)]
            proven, exact = prove(runs[0]), sum(run.values == front for run in runs)
            agrees = proven.complete and proven.result.values == front
            rows.append([shop.name, len(front), f"{exact} of 10", "yes" if agrees else "no"])
    print_table(rows, ["shop", "points", "exact front", "prove agrees"])


def with_operators(name: str, count: int) -> Shop:
    """Return a classic shop in which each operation needs any one of some operators throughout."""
    classic, builder = read(name), ShopBuilder(f"{name} with {count}")
    operators = [f"W{number}" for number in range(1, count + 1)]
    for operator in operators:
        builder.add_worker(operator)
    for machine in classic.machines:
        builder.add_machine(machine, workers=operators)
    for job in classic.jobs:
        builder.add_job(
            job.name, [(classic.machines[o.machine], o.duration) for o in job.operations]
        )
    return builder.build()


def makespans(cases, seconds: float, seeds: range, with_peer: bool, out: Path | None) -> None:
    shops = []
    for shop, best_known in cases:
        runs = [search(shop, objectives="makespan", time=seconds, seed=s)[0] for s in seeds]
        best = min(runs, key=lambda run: run.values)
        if out and best.values[0][0] < best_known:
            _write_schedule(best, out / f"{shop.name}.json")
        peer = _peer(shop, seconds) if with_peer else None
        shops.append((shop.name, best_known, [run.values[0][0] for run in runs], peer))
    headers, *rows = (
        row[: 6 if with_peer else 4] for row in gap_table(shops, "best known", "PyJobShop")
    )
    print_table(rows, headers)


def _peer(shop: Shop, seconds: float) -> float:
    from benchmarks import pyjobshop_peer

    return pyjobshop_peer.best_value(shop, "makespan", seconds)


def _write_schedule(result: Result, file: Path) -> None:
    """Write a result, which has passed the checker, as `paretoshop check` reads it."""
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(json.dumps(result.to_dict()))


def tardiness(files: list[Path], seconds: float, seeds: range) -> None:
    rows = []
    for shop in map(read, files):
        runs = [
            search(shop, objectives="weighted-tardiness", time=seconds, seed=s)[0] for s in seeds
        ]
        values = ", ".join(str(run.values[0][0]) for run in runs)
        rows.append([shop.name, shop.num_operations, len(shop.workers), values])
    print_table(rows, ["shop", "operations", "workers", "weighted tardiness"])


def _cases(table: str, paths: list[Path]):
    with paths[-1].open(newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows[:: {"fjssp-w": 1, "peer": 3, "operators": 29}[table]]:
        if table == "operators":
            yield with_operators(row["instance"], int(row["operators"])), int(row["best_known"])
        else:
            yield read(paths[0] / f"{row['instance']}.fjs"), int(row["best_known"])


def main() -> None:
    flags = parser(__doc__, seconds=10)
    flags.add_argument("table", choices=["fronts", "fjssp-w", "peer", "operators", "tardiness"])
    flags.add_argument("paths", nargs="*", type=Path, help="FOLDER and TABLE, TABLE, or FILES")
    flags.add_argument("--out", type=Path, help="a folder for schedules that pass the best known")
    chosen = flags.parse_args()
    seeds = range(1, chosen.seeds + 1)
    if chosen.table == "fronts":
        fronts()
    elif chosen.table == "tardiness":
        tardiness(chosen.paths, chosen.time, seeds)
    else:
        cases = _cases(chosen.table, chosen.paths)
        makespans(cases, chosen.time, seeds, chosen.table == "peer", chosen.out)


if __name__ == "__main__":
    main()
