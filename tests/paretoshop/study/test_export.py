import csv
import json
import re
from dataclasses import replace
from itertools import product

import moocore
import pytest

from paretoshop.errors import InputError
from paretoshop.study.comparison import Comparison, Run
from paretoshop.study.export import export, exported_files
from paretoshop.study.record import load_study
from paretoshop.study.report.plots import (
    attainment_surface,
    fronts_figure,
    mean_hypervolume,
    shop_figures,
)
from paretoshop.study.report.table import Table
from tests.support.selection_oracles import covers
from tests.support.selection_oracles import fronts as pareto_fronts
from tests.support.studies import comparison_of, study_of

pytestmark = pytest.mark.slow

ODD_SHOP = r"=../<script>$\frac$ 工|"
FRONTS = {
    "_a/b": [[(1, 9.5), (4, 5)], [(1, 9.5)]],
    "_A-b": [[(2, 9.5), (7, 1)], [(4, 6)]],
}


@pytest.fixture(scope="module")
def study():
    return study_of({ODD_SHOP: comparison_of(FRONTS)})


@pytest.fixture(scope="module")
def folder(study, tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    export(study, folder)
    return folder


def test_a_saved_study_opens_as_it_was(study, folder):
    assert load_study(folder) == study


def test_every_file_is_known_for_overwriting(folder):
    assert set(exported_files(folder)) == {path for path in folder.rglob("*") if path.is_file()}


def test_plots_are_png_and_pdf(folder):
    heads = sorted(path.read_bytes()[:4] for path in (folder / "plots").iterdir())

    assert heads == [b"%PDF"] * 4 + [b"\x89PNG"] * 4


def test_pisa_files_hold_each_run_as_a_set(folder):
    sets = sorted(moocore.read_datasets(path).tolist() for path in folder.glob("pisa/runs-*"))

    assert sets == [[[1, 9.5, 1], [4, 5, 1], [1, 9.5, 2]], [[2, 9.5, 1], [7, 1, 1], [4, 6, 2]]]


def test_the_report_stands_alone_and_names_stay_text(folder):
    page = (folder / "report.html").read_text("utf-8")

    assert "&lt;script&gt;" in page
    assert "<script" not in page
    assert re.findall(r'(?:src|href)="(\w+)', page) == ["data"] * 4


def test_the_dominance_table_reads_row_over_column(folder):
    rows = list(csv.reader((folder / "tables/study-dominance.csv").read_text("utf-8").splitlines()))

    assert rows[1:] == [[f"'{ODD_SHOP}", "_a/b", "0", "2"], [f"'{ODD_SHOP}", "_A-b", "0", "0"]]


def test_the_fronts_table_counts_the_runs_that_had_each_point(study):
    assert [row[1:] for row in study.tables["fronts"].rows][:2] == [
        [1, 9.5, "yes", 2, None],
        [2, 9.5, "no", None, 1],
    ]


def test_names_stay_text_in_markdown_and_latex():
    table = Table("t", "T", "", ["a_b", "n"], [["[x]|*&", 0.5], ["007", None]], {"n": ".0%"})

    assert r"\[x\]\|\*\&" in table.markdown()
    assert r"{}[x]\textbar{}*\&" in table.latex()
    assert r"50\%" in table.latex()
    assert "007" in table.text()


@pytest.mark.parametrize(("dim", "panels"), [(1, 1), (2, 1), (3, 3)])
def test_one_run_of_one_selector_with_any_number_of_objectives(dim, panels):
    shop = comparison_of({"a": [[(5,) * dim]]}, proven=((5,) * dim,))
    study = study_of({"x": shop}, objectives=tuple("abc"[:dim]))

    assert study.tables["summary"].rows == [["a", 1, 1, 1, 1, 1, 0.5]]
    assert len(fronts_figure("x", shop, study.objectives).axes) == panels


def test_mean_hypervolume_holds_each_run_between_its_changes():
    best, worst = ((0,),), ((10,),)
    runs = (Run(best, 8, 1, ((0, worst), (4, best))), Run(worst, 2, 1, ((0, worst),)))

    generations, volumes = mean_hypervolume(Comparison({"a": runs}), runs)

    assert generations == [0, 2, 4, 8]
    assert volumes == pytest.approx([1 / 11, 1 / 11, 6 / 11, 6 / 11])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": 4}, "has format 4"),
        ({"seeds": [1]}, "runs are missing"),
        ({"objectives": ["makespan"]}, "does not fit"),
        ({"instances": {"x": {}}}, "'selectors' is missing"),
        ({"instances": 3}, "cannot be opened"),
    ],
)
def test_a_damaged_study_is_refused(study, tmp_path, change, cause):
    (tmp_path / "study.json").write_text(json.dumps(study.to_dict() | change))

    with pytest.raises(InputError, match=cause):
        load_study(tmp_path)


def test_attainment_surfaces_bound_what_so_many_runs_reach():
    fronts = [[(1, 9), (5, 5)], [(2, 7), (8, 2)], [(6, 6)]]
    runs = comparison_of({"a": fronts}).runs["a"]

    for percentile, least in [(0, 1), (50, 2), (100, 3)]:
        reached = [
            spot
            for spot in product(range(10), repeat=2)
            if sum(any(covers(point, spot) for point in front) for front in fronts) >= least
        ]
        corners = [list(reached[i]) for i in next(pareto_fronts(reached))]
        assert attainment_surface(runs, (0, 1), percentile).tolist() == corners


@pytest.mark.parametrize(("dim", "more"), [(1, []), (3, ["attainment", "fronts-3d"])])
def test_figures_suit_the_number_of_objectives(dim, more):
    figures = shop_figures("x", comparison_of({"a": [[(5,) * dim]]}), "abc"[:dim])

    assert list(figures) == ["fronts", "hypervolume", "boxes", *more]


def test_several_shops_get_a_friedman_test_and_its_diagram(tmp_path):
    shop = comparison_of({"a": [[(1,)]], "b": [[(2,)]]})

    export(study_of({"x": shop, "y": shop}, ("makespan",)), tmp_path)

    rows = list(csv.reader((tmp_path / "tables/study-friedman.csv").read_text().splitlines()))
    assert [row[:4] for row in rows[1:]] == [["a", "1.0", "no", "2.0"], ["b", "2.0", "no", "2.0"]]
    assert tmp_path / "plots/critical-difference.pdf" in exported_files(tmp_path)


def test_the_tables_of_runs_and_of_success():
    proven = ((1, 9.5), (4, 5))
    tables = study_of({"x": comparison_of(FRONTS, proven)}).tables
    second_run = dict(zip(tables["runs"].headers, tables["runs"].rows[1], strict=True))

    assert len(tables["runs"].rows) == 4
    assert [second_run[key] for key in ("seed", "proven found", "best makespan")] == [1, 0.5, 1]
    assert tables["success"].rows == [["x", "_a/b", 2, 1, 0.5, 0.75], ["x", "_A-b", 2, 0, 0, 0]]
    assert "values" not in tables


def test_one_objective_gets_best_mean_and_gap():
    shop = replace(comparison_of({"a": [[(110,)], [(130,)]]}), best_known=100)

    table = study_of({"x": shop}, ("makespan",)).tables["values"]

    assert table.rows == [["x", "a", 100, 110, 120, 130, 0.1, 0.2]]
