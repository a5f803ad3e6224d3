"""One paragraph on what a study shows, and on what it does not."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from math import comb
from statistics import fmean
from typing import Any, NamedTuple

from paretoshop.report.wording import counted, listed
from paretoshop.study.comparison import Comparison
from paretoshop.study.effort import unequal_moves
from paretoshop.study.measures import MEASURES
from paretoshop.study.ranking import (
    SIGNIFICANCE,
    PairedTest,
    friedman_test,
    mean_ranks,
    mean_scores,
    paired_tests,
)
from pisa_selectors.catalogue import CONTROLS


class _Leaders(NamedTuple):
    """The entrants that are best by some measure, and their figure."""

    names: list[str]
    figure: str

    def __str__(self) -> str:
        return f"{listed(self.names)} ({self.figure})"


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
        controls = [name for name, own in settings.items() if _is_control(own)]
        sentences = [
            _overall(shops, tests, extent),
            unequal_moves(instances, settings),
            *(_against_control(control, tests) for control in controls),
            "" if enough else "These are too few runs for any difference to be significant.",
            _shop_by_shop(instances, len(names), num_runs),
            f"Pooled over the runs, {_highest(shops, 'effectiveness', Comparison.effectiveness)},"
            f" and {_highest(shops, 'coverage', Comparison.coverage)}.",
        ]
    return " ".join(filter(None, [*sentences, _proven(shops), _unchecked(settings)]))


def _unchecked(settings: Mapping[str, Mapping[str, Any]]) -> str:
    if names := [name for name, own in settings.items() if own.get("checked") is False]:
        return f"The values of {listed(names)} came without schedules, and were taken on trust."
    return ""


def _is_control(settings: Mapping[str, Any]) -> bool:
    return settings.get("selector") in CONTROLS and "selector-program" not in settings


def _overall(shops: Sequence[Comparison], tests: Sequence[PairedTest], extent: str) -> str:
    """Say who is first by the indicator, and what the tests make of it."""
    names = list(shops[0].runs)
    by_run = _leaders(mean_ranks(shops), min, ".2f")
    title, sign = MEASURES[shops[0].indicator]
    measures = {f"the mean {title}": _leaders(mean_scores(shops), max if sign > 0 else min, ".4f")}
    if friedman := friedman_test(shops):
        measures["the mean rank over the shops"] = _leaders(friedman.ranks, min, ".2f")
    leaders = listed(by_run.names)
    rank = f"{by_run.figure} of {len(names)}"
    if any(set(other.names) != set(by_run.names) for other in measures.values()):
        clauses = [f"the mean rank over the runs is best for {leaders} ({rank})"]
        clauses += [f"{measure} for {other}" for measure, other in measures.items()]
        first_place = f"first place depends on the measure: {'; '.join(clauses)}"
    elif by_run.names == names and not any(test.wins or test.losses for test in tests):
        return (
            f"With {extent}, {leaders} tie on {title} in every run: no difference is significant."
        )
    else:
        lead = "ranks first" if len(by_run.names) == 1 else "share first place"
        first_place = f"{leaders} {lead} by {title} (mean rank {rank})"
    return (
        f"With {extent}, {first_place}. By paired signed-rank tests with Holm's correction, at the"
        f" {SIGNIFICANCE:.0%} level, {_findings(names, by_run.names, tests)}."
    )


def _findings(names: Sequence[str], leaders: Sequence[str], tests: Sequence[PairedTest]) -> str:
    """Name the entrant that beats all others, who need not rank first, or else the leaders."""
    for name in names:
        if sum(test.better == name for test in tests) == len(names) - 1:
            return f"{_test_results(name, tests)}, so {name} is the best here by these tests"
    if len(leaders) > 1 and not any(test.better for test in tests):
        return "no difference is significant, so the study shows no single best"
    results = ". Likewise, ".join(_test_results(leader, tests) for leader in leaders)
    return f"{results}, so the study shows no single best"


def _test_results(name: str, tests: Sequence[PairedTest]) -> str:
    """Say whom an entrant beats, loses to, and cannot be told from."""
    beaten, winners, level = list[str](), list[str](), list[str]()
    for rival, test in _tests_of(name, tests).items():
        p = "p < 0.001" if test.adjusted_p < 0.001 else f"p = {test.adjusted_p:.3f}"
        group = {None: level, name: beaten, rival: winners}[test.better]
        group.append(f"{rival} ({p})")
    clauses = []
    if beaten:
        clauses.append(f"{name} is significantly better than {listed(beaten)}")
    if winners:
        clauses.append(f"{name} is significantly worse than {listed(winners)}")
    if level:
        clauses.append(f"the difference of {name} from {listed(level)} is not significant")
    return "; ".join(clauses)


def _against_control(control: str, tests: Sequence[PairedTest]) -> str:
    """Name all who are not significantly better than a selector without skill, controls too."""
    rivals = _tests_of(control, tests)
    failing = [rival for rival, test in rivals.items() if test.better != rival]
    if not failing:
        return f"Every other entrant beats the control {control} significantly."
    if len(failing) == len(rivals):
        opening = "No entrant beats"
    else:
        opening = f"Here {listed(failing)} {'does' if len(failing) == 1 else 'do'} not beat"
    beaten = [rival for rival, test in rivals.items() if test.better == control]
    ending = f", and the control beats {listed(beaten)}" if beaten else ""
    return f"{opening} the control {control} significantly{ending}."


def _tests_of(name: str, tests: Sequence[PairedTest]) -> dict[str, PairedTest]:
    """Return an entrant's tests, by its rival."""
    return {
        test.second if test.first == name else test.first: test
        for test in tests
        if name in (test.first, test.second)
    }


def _leaders(
    values: Mapping[str, float], best: Callable[[Iterable[float]], float], number_format: str
) -> _Leaders:
    """Find the best by the figures that the tables show, so that what looks level is called so."""
    figure = format(best(values.values()), number_format)
    names = [name for name, value in values.items() if format(value, number_format) == figure]
    return _Leaders(names, figure)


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
    leaders = _leaders(means, max, ".1%")
    if len(leaders.names) == len(means):
        return f"all have a mean {label} of {leaders.figure}"
    return f"mean {label} is highest for {leaders}"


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
