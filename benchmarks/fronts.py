"""Fronts beside CP-SAT.

proven: la16, la18 and la20 against their proven fronts (5 s).
small:  makespan against total tardiness on small shops, against `prove` (5 s).
large:  ta11, ta31 and ta41 against CP-SAT's epsilon-constraint method (20 s).
"""

from statistics import fmean, median

from benchmarks import cpsat
from benchmarks.common import THREADS, parser, print_table, proven_front, random_shop, search
from paretoshop import prove, read
from paretoshop.proof.boxes import covers
from paretoshop.proof.model import ShopModel


def proven(seconds: float | None, seeds: int | None) -> None:
    seconds, seeds, rows = seconds or 5, seeds or 10, []
    for name in ("la16", "la18", "la20"):
        shop, front = read(name), proven_front(name)
        results = [
            search(
                shop, lambda result, front=front: result.values == front, time=seconds, seed=seed
            )[0]
            for seed in range(1, seeds + 1)
        ]
        found = [len(set(result.values) & set(front)) for result in results]
        # On these shops, CP-SAT finds far more points with the strong propagation of `prove`.
        theirs = set(cpsat.epsilon_constraint(shop, seconds, ShopModel)[0]) & set(front)
        middle = f"{median(result.seconds for result in results):.2f}"
        rows.append([name, len(front), found.count(len(front)), min(found), middle, len(theirs)])
    ours = [f"seeds of {seeds} with all", "fewest found", "median time to all (s)"]
    print_table(rows, ["shop", "proven points", *ours, "CP-SAT's points"])


def small(seconds: float | None, seeds: int | None) -> None:
    sizes = [(5, 5), (6, 4), (6, 6), (7, 4), (7, 7), (8, 5)]
    rows = []
    for shop in [read("ft06"), *(random_shop(*size, seed) for seed, size in enumerate(sizes))]:
        objectives = "makespan,total-tardiness"
        results = [
            search(shop, objectives=objectives, time=seconds or 5, seed=seed)[0]
            for seed in range(1, (seeds or 1) + 1)
        ]
        front = prove(results[0], threads=THREADS).result.values
        rows.append([shop.name, len(front), min(len({*r.values} & {*front}) for r in results)])
    print_table(rows, ["shop", "proven points", "found"])


def large(seconds: float | None, seeds: int | None) -> None:
    seconds, rows = seconds or 20, []
    for name in ("ta11", "ta31", "ta41"):
        shop = read(name)
        fronts = [search(shop, time=seconds, seed=n + 1)[0].values for n in range(seeds or 1)]
        theirs = cpsat.epsilon_constraint(shop, seconds)[0]
        covered = min(sum(any(covers(p, q) for p in front) for q in theirs) for front in fronts)
        size = f"{fmean(map(len, fronts)):.0f}"
        rows.append([name, size, _ends(fronts[0]), len(theirs), _ends(theirs), covered])
    headers = ["shop", "our points", "our ends", "CP-SAT's points", "its ends", "of which we cover"]
    print_table(rows, headers)


def _ends(front: list[tuple]) -> str:
    return " to ".join(map(str, dict.fromkeys(front[:1] + front[-1:])))


def main() -> None:
    tables = {"proven": proven, "small": small, "large": large}
    flags = parser(__doc__, seconds=None, seeds=0)
    flags.add_argument("table", choices=tables)
    chosen = flags.parse_args()
    tables[chosen.table](chosen.time, chosen.seeds)


if __name__ == "__main__":
    main()
