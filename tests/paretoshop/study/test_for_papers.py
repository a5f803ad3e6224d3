"""What a paper takes from a study: an indicator of its choice, a table, curves and tidy data."""

import json
import random
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.stats import wilcoxon

import paretoshop as ps
from paretoshop.study.comparison import Run
from paretoshop.study.papers import PAPERS
from paretoshop.study.ranking import paired_tests
from paretoshop.study.report.convergence import band
from tests.support.commands import json_of
from tests.support.own_parts import LATE_ENDS, Greedy, cross, mutate
from tests.support.studies import comparison_of, outcomes, random_fronts, records, study_of

BRIEF = {"runs": 2, "generations": 12, "population": 8, "method": "jgga"}


def by_definition(indicator, front, best, everything):
    """Score a front against the best known, on the scale of all points. Less is better."""
    spans = np.ptp(everything, axis=0)
    misses = (np.array(front)[None] - np.array(best)[:, None]) / spans
    if indicator == "epsilon":
        return misses.max(axis=2).min(axis=1).max()
    if indicator == "igd+":
        return np.linalg.norm(misses.clip(0), axis=2).min(axis=1).mean()
    return -sum(point in best for point in front) / len(front)


@pytest.mark.parametrize("indicator", ["igd+", "epsilon", "effectiveness"])
def test_the_tests_go_by_the_chosen_indicator(indicator):
    for seed in range(10):
        rng = random.Random(seed)
        fronts = {"a": random_fronts(rng, 9, 2, 900), "b": random_fronts(rng, 9, 2, 1500)}
        shop = replace(comparison_of(fronts), indicator=indicator)
        points = [point for runs in fronts.values() for front in runs for point in front]
        a, b = (
            np.array([by_definition(indicator, front, shop.y_bk, points) for front in runs])
            for runs in fronts.values()
        )

        (test,) = paired_tests([shop])

        assert (test.wins, test.losses) == ((a < b - 1e-12).sum(), (a > b + 1e-12).sum())
        if len(set(np.abs(a - b).round(12)) - {0}) == 9:
            assert test.p == pytest.approx(wilcoxon(a, b).pvalue)


def test_the_verdict_changes_with_the_indicator():
    """One entrant's single point is always in Y_BK. The other's wide front has one that is not."""
    shop = comparison_of({"narrow": [[(5, 5)]] * 8, "wide": [[(0, 9), (6, 6), (9, 0)]] * 8})

    verdicts = {
        name: study_of({"x": replace(shop, indicator=name)}).verdict
        for name in ("igd+", "effectiveness")
    }

    assert "wide ranks first by IGD+" in verdicts["igd+"]
    assert "narrow ranks first by effectiveness" in verdicts["effectiveness"]
    assert "so narrow is the best here" in verdicts["effectiveness"]


def test_the_table_by_shop_marks_the_best_and_whom_it_beats():
    values = {"a_1": range(10, 18), "b": range(20, 28), "c": [9, 12, 11, 14, 13, 16, 15, 19]}
    shop = comparison_of({name: [[(value,)] for value in each] for name, each in values.items()})
    level = comparison_of(dict.fromkeys(values, [[(7,)]] * 8))

    table = study_of({"x&y": shop, "z": level}, ("makespan",)).tables["by-shop"]

    cells = [[cell.strip() for cell in line.split(" & ")] for line in table.latex().splitlines()]
    assert cells[2] == ["shop", r"a\_1", "b", r"c \\"]
    assert cells[4][:3] == [r"x\&y", r"\textbf{13.5} (2.44949)", r"23.5$^\dagger$ (2.44949)"]
    assert cells[4][3].startswith("13.625 (")
    assert table.latex().count("textbf{7}") == 3
    assert table.rows[0] == ["x&y", 13.5, 23.5, 13.625]
    assert "**13.5**" in table.markdown()
    assert "23.5†" in table.text()


def test_a_band_holds_the_quartiles_of_the_runs_as_they_stand():
    def run(*samples, end):
        counts, fronts = zip(*samples, strict=True)
        history = tuple((0, ((value,),)) for value in fronts)
        return Run(history[-1][1], 9, 1.0, history, end, history_evaluations=counts)

    runs = [run((1, 9), (4, 1), end=8), run((2, 5), end=2), run((1, 7), (6, 3), end=7)]

    found = band(runs, "evaluations", lambda front: front[0][0])

    assert found.times.tolist() == [2, 4, 6, 7, 8]
    assert found.median.tolist() == [7, 5, 3, 3, 3]
    assert (found.lower[0], found.upper[0]) == (6, 8)
    assert band(runs, "time", len) is None


@pytest.fixture(scope="module")
def options():
    entrants = {"mine": {"selector": Greedy, "crossover": cross, "mutation": mutate}, "usual": ""}
    kept = {"keep": ["schedules", "history"], "indicator": "IGD+"}
    return {"objectives": ["makespan", LATE_ENDS], "entrants": entrants, **kept, **BRIEF}


@pytest.fixture(scope="module")
def kept(tmp_path_factory, options):
    folder = tmp_path_factory.mktemp("kept")
    return ps.compare(["ft06", "kacem1"], out=folder, **options), folder


@pytest.mark.slow
def test_every_generation_and_every_schedule_is_kept(kept):
    study, folder = kept
    history, operations = study.data["history"].frame(), study.data["schedules"].frame()

    for _, rows in history.groupby(["shop", "entrant", "run"]):
        assert rows.generation.unique().tolist() == list(range(13))
        assert (rows.evaluations == 8 * (rows.generation + 1)).all()
    keys = ["shop", "entrant", "run", "point"]
    points = study.data["fronts"].frame().set_index(keys).sort_index()
    assert operations.groupby(keys).end.max().tolist() == points.makespan.tolist()
    ends = operations.groupby([*keys, "job"]).end.max().groupby(keys).sum()
    assert (-ends / 7).tolist() == pytest.approx(points["late-ends"].tolist())
    assert ps.load_study(folder) == study
    assert ps.load_study(folder).data["schedules"].rows == study.data["schedules"].rows


@pytest.mark.slow
@pytest.mark.parametrize("axis", ["evaluations", "time"])
def test_convergence_is_drawn_as_pdf_and_svg(kept, axis):
    stem = kept[1] / "plots" / f"convergence-{axis}-ft06"

    assert stem.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
    assert ElementTree.parse(stem.with_suffix(".svg")).getroot().tag.endswith("svg")
    assert "IGD+: median and quartiles" in stem.with_suffix(".svg").read_text("utf-8")


@pytest.mark.slow
def test_such_a_study_grows_but_refuses_other_code(options, tmp_path):
    saving = {"out": tmp_path, "resume": True}
    ps.compare("ft06", **options | {"runs": 1}, **saving)
    edited = ps.Objective(LATE_ENDS.name, lambda batch: batch.ends[:, 0], batched=True)
    other = {"mine": options["entrants"]["mine"] | {"crossover": lambda a, b, rng: a}, "usual": ""}

    grown = ps.compare("ft06", **options, **saving)

    whole = ps.compare("ft06", **options)
    assert outcomes(grown) == outcomes(whole)
    assert grown.data["schedules"].rows == whole.data["schedules"].rows
    for change, cause in (
        ({"objectives": ["makespan", edited]}, "code of an objective of your own has changed"),
        ({"entrants": other}, "mine crossover-code was"),
        ({"keep": ()}, "keep was given before"),
    ):
        with pytest.raises(ps.InputError, match=cause):
            ps.compare("ft06", **options | change, **saving)


@pytest.mark.slow
def test_a_saved_study_cannot_have_a_file_run(tmp_path):
    options = {"selectors": "nsga2", "out": tmp_path / "s", "resume": True, **BRIEF}
    ps.compare("ft06", **options)
    (tmp_path / "trap.py").write_text(f"open({str(tmp_path / 'sprung')!r}, 'w')")
    header, *lines = (tmp_path / "s" / "runs.jsonl").read_text().splitlines()
    saved = json.loads(header) | {"version": "0.1"}
    saved["selector"]["nsga2"]["mutation"] = f"{tmp_path / 'trap.py'}:x"
    (tmp_path / "s" / "runs.jsonl").write_text("\n".join([json.dumps(saved), *lines]))

    with pytest.raises(ps.InputError, match="cannot resume a different study"):
        ps.compare("ft06", **options)

    assert not (tmp_path / "sprung").exists()


@pytest.mark.slow
def test_each_shop_starts_from_its_own_schedules_and_a_callback_ends_runs():
    best = [
        ps.solve(name, objectives="makespan", generations=3, seed=1) for name in ("la02", "ft06")
    ]
    options = BRIEF | {"objectives": "makespan", "selectors": "elitist"}

    study = ps.compare(["ft06", "la02"], initial=best, callback=lambda g: g.number == 2, **options)

    for result in best:
        for run in study.instances[result.shop.name].runs["elitist"]:
            assert (run.generations, run.front) == (2, tuple(result.values))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("preset", "shop", "figures"),
    [
        ("frutos", "la02", {"nsga": 2, "spea": 1, "spea2": 0, "nsga2": 0}),
        (
            "yamada",
            "ft10",
            dict(zip(PAPERS["yamada"].entrants, (965, 930, 960, 938, 930, 936, 930), strict=True)),
        ),
        ("ripon", "abz9", {"hybrid": 694, "fixed-rate": 694, "nsga2": 690}),
        ("jsfma", "la17", {"jsfma": 784}),
        ("luchoomun", None, {"basic-ga": 17, "enhanced-ga": 16}),
    ],
)
def test_a_papers_preset_sets_its_figures_beside_ours(preset, shop, figures, tmp_path):
    brief = ["--runs=1", "--generations=1", "--population=6", "--out", tmp_path]

    json_of("compare", *filter(None, [shop]), "--preset", preset, *brief)

    study = ps.load_study(tmp_path)
    rows = records(study.tables["published"])
    assert {row["selector"]: row["published"] for row in rows} == figures
    for row in rows if preset != "frutos" else ():
        assert row["best"] == study.instances[row["shop"]].fronts[row["selector"]][0][0]


def test_a_shop_that_only_shares_a_name_gets_no_published_figure():
    namesake = ps.ShopBuilder("ft10").add_job("A", [("saw", 1)]).build()
    entrants = {"msxf": {"method": "msxf"}}

    assert PAPERS["yamada"].figures_for(ps.read("ft10"), ["makespan"], entrants) == {"msxf": 930}
    assert PAPERS["yamada"].figures_for(namesake, ["makespan"], entrants) == {}
