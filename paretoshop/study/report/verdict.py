"""One paragraph on what a study shows, and on what it does not."""

from collections.abc import Callable, Mapping, Sequence
from math import comb, isclose
from statistics import fmean
from typing import Any

from paretoshop.report.wording import counted, listed
from paretoshop.study.comparison import Comparison
from paretoshop.study.effort import unequal_moves
from paretoshop.study.ranking import SIGNIFICANCE, PairedTest, mean_ranks, paired_tests
from pisa_selectors.catalogue import CONTROLS


def write_verdict(
    instances: Mapping[str, Comparison], settings: Mapping[str, Mapping[str, Any]]
) -> str:
    """Say which selector is best on these shops, and how sure that is."""
    shops = list(instances.values())
    names = list(shops[0].runs)
    num_runs = len(shops[0].runs[names[0]])
    where = f"each of {len(shops)} shops" if len(shops) > 1 else next(iter(instances))
    extent = f"{counted(num_runs, 'runs')} on {where}"
    if len(names) == 1:
        sentences = [f"Only {names[0]} was run ({extent}), so there is nothing to compare it with."]
    else:
        enough = _can_be_significant(len(names), num_runs * len(shops))
        tests = paired_tests(shops)
        controls = [name for name, own in settings.items() if own.get("selector") in CONTROLS]
        sentences = [
            _overall(shops, tests, extent),
            unequal_moves(instances, settings),
            *(_against_control(control, names, controls, tests) for control in controls),
            "" if enough else "These are too few runs for any difference to be significant.",
            _shop_by_shop(instances, len(names), num_runs),
            f"Pooled over the runs, {_highest(shops, 'effectiveness', Comparison.effectiveness)},"
            f" and {_highest(shops, 'coverage', Comparison.coverage)}.",
        ]
    return " ".join(filter(None, [*sentences, _proven(shops)]))


def _overall(shops: Sequence[Comparison], tests: Sequence[PairedTest], extent: str) -> str:
    ranks = mean_ranks(shops)
    if not any(test.wins or test.losses for test in tests):
        return (
            f"With {extent}, {listed(list(ranks))} tie on hypervolume in every run:"
            " no difference is significant."
        )
    best = min(ranks.values())
    leaders = [name for name, rank in ranks.items() if isclose(rank, best)]
    lead = "ranks first" if len(leaders) == 1 else "share first place"
    standings = ". Likewise, ".join(_standing(leader, tests) for leader in leaders)
    return (
        f"With {extent}, {listed(leaders)} {lead} by hypervolume (mean rank {best:.2f} of"
        f" {len(ranks)}). By paired signed-rank tests with Holm's correction, at the"
        f" {SIGNIFICANCE:.0%} level, {standings}."
    )


def _standing(leader: str, tests: Sequence[PairedTest]) -> str:
    """Say whom the leader beats, loses to, and cannot be told from."""
    beaten, winners, level = list[str](), list[str](), list[str]()
    for test in tests:
        if leader in (test.first, test.second):
            rival = test.second if test.first == leader else test.first
            p = "p < 0.001" if test.adjusted_p < 0.001 else f"p = {test.adjusted_p:.3f}"
            group = {None: level, leader: beaten, rival: winners}[test.better]
            group.append(f"{rival} ({p})")
    clauses = [
        beaten and f"{leader} is significantly better than {listed(beaten)}",
        winners and f"{leader} is significantly worse than {listed(winners)}",
        level and f"the difference of {leader} from {listed(level)} is not significant",
    ]
    ending = "the study shows no single best" if winners or level else "it is the best here"
    return f"{'; '.join(clause for clause in clauses if clause)}, so {ending}"


def _against_control(
    control: str, names: Sequence[str], controls: Sequence[str], tests: Sequence[PairedTest]
) -> str:
    """Name the entrants that are not significantly better than a selector without skill."""
    winners = {test.better for test in tests if control in (test.first, test.second)}
    rivals = [name for name in names if name not in controls]
    if failing := [name for name in rivals if name not in winners]:
        verb = "does" if len(failing) == 1 else "do"
        return f"Here {listed(failing)} {verb} not beat the control {control} significantly."
    return f"All but the controls beat the control {control} significantly." if rivals else ""


def _can_be_significant(num_selectors: int, num_pairs: int) -> bool:
    """Tell whether winning every pair of runs would survive the correction."""
    return 2 * 0.5**num_pairs * comb(num_selectors, 2) < SIGNIFICANCE


def _shop_by_shop(instances: Mapping[str, Comparison], num_selectors: int, num_runs: int) -> str:
    if len(instances) == 1 or not _can_be_significant(num_selectors, num_runs):
        return ""
    differing = [
        name
        for name, shop in instances.items()
        if any(test.better for test in paired_tests([shop]))
    ]
    if not differing:
        return "On no shop taken alone is any difference significant."
    return f"Taking each shop alone, some difference is significant on {listed(differing)}."


def _highest(
    shops: Sequence[Comparison], label: str, measure: Callable[[Comparison, str], float]
) -> str:
    means = {name: fmean(measure(shop, name) for shop in shops) for name in shops[0].runs}
    top = max(means.values())
    leaders = [name for name, mean in means.items() if isclose(mean, top)]
    if len(leaders) == len(means):
        return f"all have a mean {label} of {top:.1%}"
    return f"mean {label} is highest for {listed(leaders)} ({top:.1%})"


def _proven(shops: Sequence[Comparison]) -> str:
    known = [(set(shop.proven), set(shop.y_bk)) for shop in shops if shop.proven]
    if not known:
        return ""
    found = sum(len(proven & y_bk) for proven, y_bk in known)
    total = sum(len(proven) for proven, _ in known)
    return (
        f"All runs together found {found} of {counted(total, 'proven Pareto points')}"
        f" on {counted(len(known), 'shops')}."
    )
