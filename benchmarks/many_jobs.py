"""Weighted tardiness of shops with many jobs, against the time given, beside dispatching rules.

given:     the SHOPS, alone and as the least on the front with makespan.
generated: the same on shops with loose and tight due dates, and with assemblies.
"""

from pathlib import Path
from statistics import fmean

from benchmarks.common import parser, print_table, search
from benchmarks.dispatching_rules import RULES, dispatched
from jssp_instances import Shop, shop_from_dict
from paretoshop import read
from tests.support.order_books import order_book

OBJECTIVE = "weighted-tardiness"
#: The shares of `--time` after which the objective alone is measured, each in a run of its own.
SHARES = 0.1, 0.2, 1
REAL = "machines", "changeovers", "pauses"
#: Each shop's jobs, its rules, and how much of the plan's length a due date may have to spare.
GENERATED = {
    "tight": (300, REAL, 0.3),
    "loose": (300, REAL, 1.3),
    "assemblies": (400, (*REAL, "assemblies"), 0.9),
    "changeovers alone": (500, ("changeovers",), 0.9),
}


def least(shop: Shop, objectives: str, seconds: float, seeds: range) -> float:
    """Return the mean over the seeds of the least weighted tardiness on the front."""
    runs = (search(shop, objectives=objectives, time=seconds, seed=seed)[0] for seed in seeds)
    return fmean(min(point[-1] for point in run.values) for run in runs)


def row(name: str, shop: Shop, seconds: float, seeds: range) -> list:
    by_rules = min(dispatched(shop, rule).value(OBJECTIVE) for rule in RULES.values())
    alone = [least(shop, OBJECTIVE, share * seconds, seeds) for share in SHARES]
    front = [least(shop, f"makespan,{OBJECTIVE}", time, seeds) for time in (seconds / 10, seconds)]
    return [name, shop.num_jobs, *(f"{value:.0f}" for value in (by_rules, *alone, *front))]


def main() -> None:
    flags = parser(__doc__, seconds=10, seeds=3)
    flags.add_argument("table", choices=["given", "generated"])
    flags.add_argument("shops", nargs="*", type=Path, help="JSON files")
    chosen = flags.parse_args()
    shops = {file.stem: read(file) for file in chosen.shops}
    if chosen.table == "generated":
        for seed, (name, design) in enumerate(GENERATED.items(), 101):
            shops[name] = shop_from_dict(order_book(seed, *design))
    seeds = range(1, chosen.seeds + 1)
    rows = [row(name, shop, chosen.time, seeds) for name, shop in shops.items()]
    times = [f"{share * chosen.time:g} s" for share in SHARES]
    print_table(
        rows, ["shop", "jobs", "best rule", *times, f"front, {times[0]}", f"front, {times[-1]}"]
    )


if __name__ == "__main__":
    main()
