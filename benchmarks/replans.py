"""Replanning.

events:    how many of ten seeds find the proven front of each of four small events in 3 s.
breakdown: plan SHOP for weighted tardiness, and replan at 400 with its busiest machine down until
           520: for the front with moved operations, and for weighted tardiness alone.
"""

import json
from pathlib import Path

from benchmarks.common import FRONTS, parser, print_table, search
from jssp_instances.replanning.deriving import replanned_shop
from jssp_instances.schedules.schedule import timeline_of
from paretoshop import load_result, read
from paretoshop.replanning import OBJECTIVES

EVENTS = FRONTS.parent / "replans"
AT, UNTIL = 400, 520


def events() -> None:
    rows = []
    for event in json.loads((EVENTS / "expected.json").read_text()):
        folder, front = EVENTS / event["folder"], list(map(tuple, event["front"]))
        shop = replanned_shop(
            load_result(folder).recommended, event["at"], read(folder / "shop.json")
        )

        def is_whole(result, front=front):
            return result.values == front

        runs = [
            search(shop, is_whole, objectives=OBJECTIVES, time=3, seed=s)[0] for s in range(1, 11)
        ]
        longest = max(run.seconds for run in runs)
        rows.append(
            [folder.name, len(front), f"{sum(map(is_whole, runs))} of 10", f"{longest:.2f}"]
        )
    print_table(rows, ["event", "points", "whole front", "slowest seed (s)"])


def breakdown(path: Path, seconds: float, seeds: range) -> None:
    rows, delay = [], OBJECTIVES[0]
    for seed in seeds:
        plan = search(read(path), objectives=delay, time=seconds, seed=seed)[0].recommended
        busiest = plan.shop.machines[timeline_of(plan).workloads.argmax()]
        shop = replanned_shop(plan, AT, down=[(busiest, AT, UNTIL)])
        front = search(shop, objectives=OBJECTIVES, time=seconds, seed=seed)[0].values
        alone = search(shop, objectives=delay, time=seconds, seed=seed)[0].recommended
        (least, moved), (unmoved, none) = front[0], front[-1]
        rows.append(
            [
                *(seed, plan.weighted_tardiness, len(front)),
                *(f"{unmoved} ({none})", f"{least} ({moved})"),
                f"{alone.weighted_tardiness} ({alone.moved_operations})",
                f"{100 * (least / alone.weighted_tardiness - 1):.2f}",
            ]
        )
    ends = ["fewest moves (moved)", "least delay (moved)", "delay alone (moved)"]
    print_table(rows, ["seed", "plan", "points", *ends, "gap (%)"])


def main() -> None:
    flags = parser(__doc__, seconds=10)
    flags.add_argument("table", choices=["events", "breakdown"])
    flags.add_argument("shop", type=Path, nargs="?", help="for breakdown")
    chosen = flags.parse_args()
    if chosen.table == "events":
        events()
    elif chosen.shop is None:
        flags.error("breakdown needs a shop")
    else:
        breakdown(chosen.shop, chosen.time, range(1, chosen.seeds + 1))


if __name__ == "__main__":
    main()
