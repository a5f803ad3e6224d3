"""Plot makespan quality against the time given, beside CP-SAT. Each point is a run of its own."""

from math import inf
from statistics import fmean

from matplotlib.figure import Figure

from benchmarks import cpsat
from benchmarks.common import parser, print_table, search
from jssp_instances.library import about
from paretoshop import read

SHOPS = ("ta13", "ta27", "ta43")


def mean_gaps(seconds: float) -> tuple[float, float]:
    """Return our mean gap to the best known and CP-SAT's, in percent."""
    ours, theirs = [], []
    for name in SHOPS:
        shop, best = read(name), about(name).best_known
        ours.append(
            search(shop, objectives="makespan", time=seconds, seed=1)[0].values[0][0] / best
        )
        theirs.append(cpsat.best_value(shop, "makespan", seconds) / best)
    return 100 * (fmean(ours) - 1), 100 * (fmean(theirs) - 1)


def main() -> None:
    flags = parser(__doc__, seconds=10)
    flags.add_argument("image", help="the file to draw to")
    chosen = flags.parse_args()
    budgets = [chosen.time * share for share in (0.01, 0.03, 0.1, 0.3, 1)]
    gaps = [mean_gaps(seconds) for seconds in budgets]
    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    axes.semilogx(budgets, gaps, marker="o", label=["paretoshop", "CP-SAT"])
    axes.set(xlabel="Time given (s), on two threads", ylabel="Mean gap to the best known (%)")
    axes.set_title(f"Makespan of {', '.join(SHOPS)}")
    axes.set_xticks(budgets, [f"{seconds:g}" for seconds in budgets])
    axes.set_ylim(bottom=0)
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(chosen.image, dpi=130)
    rows = [
        [f"{seconds:g}", *("no schedule" if gap == inf else f"{gap:.2f}" for gap in both)]
        for seconds, both in zip(budgets, gaps, strict=True)
    ]
    print_table(rows, ["time (s)", "paretoshop (%)", "CP-SAT (%)"])


if __name__ == "__main__":
    main()
