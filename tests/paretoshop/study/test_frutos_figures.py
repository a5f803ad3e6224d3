"""The manual's figures of the Frutos and Tohmé study are those of the commands above them."""

import re

import pytest

from benchmarks.frutos_study import among, summary
from paretoshop import compare
from tests.support.processes import ROOT

SELECTORS = ("nsga2", "spea2", "spea", "nsga")


@pytest.mark.slow
def test_the_benchmark_scores_some_entrants_as_their_own_command_does():
    sizes = {"runs": 3, "generations": 3, "population": 10, "workers": 1, "progress": False}
    larger = compare("la02", selectors="nsga2,random,spea", **sizes)

    alone = compare("la02", selectors="nsga2,spea", **sizes)

    assert summary(among(larger, ["nsga2", "spea"])) == summary(alone)


@pytest.mark.parametrize(
    ("row", "heading", "column"),
    [
        ("Mean rank by hypervolume", "The paper's four selectors alone", 0),
        ("Mean hypervolume", "Their convergence", 1),
        ("The same by generation 200", "Their convergence", 0),
    ],
)
def test_the_manual_quotes_the_tables_of_the_four_selectors_alone(row, heading, column):
    results = (ROOT / "benchmarks/results/frutos_study.md").read_text("utf-8")
    cells = []
    for table in re.findall(rf"### {heading}\n(.*?)###", results, re.S):
        rows = [re.search(rf"^\| {name} +\|(.*)", table, re.M)[1] for name in SELECTORS]
        cells.append(", ".join(figures.split("|")[column].strip() for figures in rows))

    assert len(cells) == 3
    assert f"| {row} | {' | '.join(cells)} |" in (ROOT / "docs/frutos-study.md").read_text("utf-8")
