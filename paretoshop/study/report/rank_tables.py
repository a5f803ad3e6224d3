"""The tables of a study's rank tests."""

from collections.abc import Mapping

from paretoshop.study.comparison import Comparison
from paretoshop.study.measures import MEASURES
from paretoshop.study.ranking import PairedTest, friedman_test, paired_tests
from paretoshop.study.report.table import Table, TableValue

_HEADERS = ["first", "second", "wins", "ties", "losses", "p", "Holm p", "better", "A12"]
_FORMATS = {"p": ".3g", "Holm p": ".3g", "A12": ".2f"}
_OWN_SCALE = "Each two are measured on their own scale, so others change only Holm's correction."


def rank_tables(instances: Mapping[str, Comparison]) -> list[Table]:
    """Return the paired tests by shop and over all shops, and Friedman's."""
    return [_tests_by_shop(instances), _tests(instances), _friedman(instances)]


def indicator_title(instances: Mapping[str, Comparison]) -> str:
    """Name the indicator that the tests go by."""
    return MEASURES[next(iter(instances.values())).indicator].title


def _tests_by_shop(instances: Mapping[str, Comparison]) -> Table:
    rows: list[list[TableValue]] = [
        [name, *_test_row(test)]
        for name, shop in instances.items()
        for test in paired_tests([shop])
        if len(instances) > 1
    ]
    note = (
        f"Signed-rank tests of {indicator_title(instances)}, paired by seed, and corrected within"
        f" each shop. {_OWN_SCALE}"
    )
    headers = ["shop", *_HEADERS]
    return Table("tests-by-shop", "Rank tests by shop", note, headers, rows, _FORMATS)


def _tests(instances: Mapping[str, Comparison]) -> Table:
    rows = [_test_row(test) for test in paired_tests(list(instances.values()))]
    note = (
        f"Signed-rank tests of {indicator_title(instances)} over all shops. Wins and losses are the"
        " first's runs. A12 is the chance that a run of the first beats one of the second on the"
        f" same shop. {_OWN_SCALE}"
    )
    return Table("tests", "Rank tests", note, _HEADERS, rows, _FORMATS)


def _test_row(test: PairedTest) -> list[TableValue]:
    return [*test[:-2], test.better or "not significant", test.a12]


def _friedman(instances: Mapping[str, Comparison]) -> Table:
    rows: list[list[TableValue]] = []
    if test := friedman_test(list(instances.values())):
        leaders = test.cliques()[0]
        rows = [
            [name, rank, "no" if name in leaders else "yes", *test[1:]]
            for name, rank in test.ranks.items()
        ]
    return Table(
        "friedman",
        "Friedman test over the shops",
        f"Ranks by each shop's mean {indicator_title(instances)}. If p is below 0.05, ranks further"
        " apart than the critical difference CD differ by Nemenyi's test. All of this depends on"
        " who took part.",
        ["selector", "mean rank", "behind the first", "chi-square", "p", "CD"],
        rows,
        {"mean rank": ".2f", "chi-square": ".1f", "p": ".3g", "CD": ".2f"},
    )
