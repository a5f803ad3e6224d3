"""The main table of each paper that the methods come from. docs/bibliography.md cites them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from jssp_instances import library
from jssp_instances.building.builder import ShopBuilder
from jssp_instances.model.shop import Shop
from paretoshop.study.proven import is_benchmark

_BEST = "The published figure is the best makespan of"


@dataclass(frozen=True)
class Paper:
    """`figures` has a number for each of the `entrants` on each shop. `entrants` gives methods.

    The numbers are least makespans, unless the paper `counts_dominated` points.
    """

    source: str
    note: str
    entrants: Mapping[str, str]
    figures: Mapping[str, Sequence[int]]
    counts_dominated: bool = False

    def figures_for(
        self, shop: Shop, objectives: Sequence[str], settings: Mapping[str, Mapping[str, Any]]
    ) -> dict[str, int]:
        """Return what it reports of this very shop, for the entrants with its names and methods."""
        is_same = shop == five_by_three() if shop.name == FIVE_BY_THREE else is_benchmark(shop)
        if not is_same or shop.name not in self.figures or "makespan" not in objectives:
            return {}
        figures = {
            name: figure
            for (name, method), figure in zip(
                self.entrants.items(), self.figures[shop.name], strict=True
            )
            if settings.get(name, {}).get("method") == method
        }
        # Which points are dominated depends on every rival and every objective.
        is_whole = len(figures) == len(self.entrants) and tuple(objectives) == _FRUTOS_OBJECTIVES
        return figures if is_whole or not self.counts_dominated else {}


FIVE_BY_THREE = "5×3"
_FRUTOS_OBJECTIVES = ("makespan", "max-tardiness")
_LAWRENCE = [f"la{number:02}" for number in range(1, 21)]
_YAMADA = ("binary-ga", "gt-ga", "p-ga", "sb-ga", "sxx-ga", "gp-ga", "msxf")

PAPERS = {
    "frutos": Paper(
        "Frutos and Tohmé (2012), section 5",
        "How many points of a selector's pooled front the other three dominate. The paper gives its"
        " fronts only as plots. It pooled ten runs of 200 × 500.",
        dict.fromkeys(("nsga", "spea", "spea2", "nsga2"), "frutos"),
        dict.fromkeys(_LAWRENCE[:10], (0, 0, 0, 0))
        | {
            "la02": (2, 1, 0, 0),
            "la03": (1, 1, 0, 0),
            "la05": (0, 1, 1, 0),
            "la06": (1, 1, 1, 0),
            "la07": (1, 1, 0, 0),
        },
        counts_dominated=True,
    ),
    "yamada": Paper(
        "Yamada and Nakano (1997), table 7.2",
        f"{_BEST} each method's authors, mostly from many long runs.",
        {method: method for method in _YAMADA},
        {
            "ft10": (965, 930, 960, 938, 930, 936, 930),
            "ft20": (1215, 1184, 1249, 1178, 1178, 1181, 1165),
        },
    ),
    "ripon": Paper(
        "Ripon, tables 3 and 4",
        f"{_BEST} his runs of 100 × 150. His due dates are in another paper, so his tardiness is"
        " not compared.",
        dict.fromkeys(("hybrid", "fixed-rate", "nsga2"), "jgga"),
        {
            "ft06": (55, 55, 55),
            "ft10": (930, 930, 930),
            "ft20": (1180, 1180, 1184),
            "abz7": (665, 665, 667),
            "abz8": (685, 685, 686),
            "abz9": (694, 694, 690),
            "la21": (1046, 1046, 1046),
            "la24": (935, 935, 935),
            "la25": (977, 977, 977),
            "la27": (1235, 1235, 1235),
            "la29": (1156, 1156, 1160),
            "la38": (1197, 1199, 1196),
            "la40": (1225, 1225, 1228),
        },
    ),
    "jsfma": Paper(
        "Kalantari and SanieeAbadeh (2012), table 3",
        f"{_BEST} their runs of 204 × 150.",
        {"jsfma": "jsfma"},
        {name: (int(library.about(name).best_known or 0),) for name in _LAWRENCE}  # the optima
        | {"la16": (956,), "la19": (868,), "la20": (907,)},
    ),
    "luchoomun": Paper(
        "Luchoomun, Auckloo and Sonah, figure 9",
        "The published figure is the makespan after six generations, on the shop of their table 2.",
        {"basic-ga": "basic-ga", "enhanced-ga": "enhanced-ga"},
        {FIVE_BY_THREE: (17, 16)},
    ),
}


def five_by_three() -> Shop:
    """Return the shop of Luchoomun, Auckloo and Sonah's table 2."""
    routes = (
        (("M0", 3), ("M2", 3), ("M1", 2), ("M0", 2)),
        (("M1", 3), ("M0", 2), ("M2", 1)),
        (("M2", 4), ("M0", 2), ("M1", 3), ("M0", 1)),
        (("M2", 2), ("M1", 2), ("M0", 3), ("M1", 3)),
        (("M1", 2), ("M2", 2)),
    )
    builder = ShopBuilder(FIVE_BY_THREE)
    for job, route in enumerate(routes):
        builder.add_job(f"Job{job}", route)
    return builder.build()
