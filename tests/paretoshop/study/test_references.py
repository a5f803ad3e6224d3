from dataclasses import replace

import pytest

from paretoshop import InputError, compare, load_result, load_study
from paretoshop.study.references import fix_references
from tests.support.commands import DATA, json_of
from tests.support.studies import comparison_of, study_of

OBJECTIVES = ("makespan", "max-tardiness")
ALONE = {"a": [[(2, 6), (6, 2)]]}
AMONG_OTHERS = ALONE | {"b": [[(1, 1)]], "c": [[(50, 70)]]}


def scores_of_a(fronts, point=None, front=None):
    reference = fix_references({"x": None}, OBJECTIVES, point, front)["x"]
    shop = comparison_of(fronts)
    return replace(shop, reference_point=reference.point, reference_front=reference.front).scores[
        "a"
    ][0]


@pytest.mark.parametrize(
    ("point", "front", "volume"),
    [("10,10", None, 48 / 100), ((10, 10), [(2, 2)], 48 / 64), (None, [(1, 5), (5, 1)], 33 / 48)],
)
def test_a_fixed_reference_makes_hypervolume_independent_of_who_took_part(point, front, volume):
    for fronts in (ALONE, AMONG_OTHERS):
        assert scores_of_a(fronts, point, front).hypervolume == pytest.approx(volume)


def test_another_study_lends_its_whole_scale():
    other = study_of({"x": comparison_of(AMONG_OTHERS)})

    assert scores_of_a(ALONE, front=other) == pytest.approx(other.instances["x"].scores["a"][0])


def test_a_front_comes_from_a_text_file_or_a_result(tmp_path):
    (tmp_path / "front.txt").write_bytes(b"\xef\xbb\xbf# mine\r\n1 5.5\r\n\r\n5,1\r\n6\t6\r\n")
    given = {"x": tmp_path / "front.txt", "y": DATA / "format-1/plain"}

    references = fix_references(dict.fromkeys("xyz"), OBJECTIVES, None, given)

    assert references["x"].front == ((1, 5.5), (5, 1))
    assert list(references["y"].front) == load_result(given["y"]).values
    assert references["z"] == (None, None)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"reference_point": "70"}, "`reference_point`: '70' is not one number for each"),
        ({"reference_point": "70,nan"}, "not one number for each"),
        ({"reference_point": "50,50"}, "must exceed some point of ft06's reference front"),
        ({"reference_point": {"la09": "1,1"}}, "no shop 'la09'"),
        ({"reference_front": [(1, 1)]}, "a front belongs to one shop"),
        ({"reference_front": {"la02": __file__}}, "test_references.py: line 1"),
        ({"reference_front": {"la02": "missing.txt"}}, "missing.txt"),
        ({"reference_front": {"la02": DATA / "format-1/dated"}}, "its objectives are"),
        ({"reference_front": DATA / "format-1/study"}, "that study has no shop 'la02'"),
    ],
)
def test_a_bad_reference_is_refused_before_any_run(given, cause):
    with pytest.raises(InputError, match=cause):
        compare(["ft06", "la02"], **given)


@pytest.mark.slow
def test_the_command_saves_its_reference(tmp_path):
    flags = ["--selectors=nsga2", "--runs=1", "--generations=1", "--local-search=none"]
    references = ["--reference-point=ft06=90,80", "--reference-front", DATA / "format-1/study"]

    printed = json_of("compare", "ft06", *flags, *references, "--out", tmp_path)

    assert printed["instances"]["ft06"]["reference_point"] == [90, 80]
    assert printed["instances"]["ft06"]["reference_front"][0] == [55, 23]
    assert load_study(tmp_path).to_dict() == printed
