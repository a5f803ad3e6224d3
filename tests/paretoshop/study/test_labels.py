"""A method that is compared alone is shown as that method, and stored under its selector."""

import csv
import json
import shutil
from dataclasses import replace

import pytest

from paretoshop import InputError, compare, load_study
from tests.support.commands import paretoshop
from tests.support.studies import comparison_of, study_of

pytestmark = pytest.mark.slow

SIZES = {"runs": 1, "generations": 1, "population": 12, "workers": 1}
FLAGS = [f"--{key}={value}" for key, value in SIZES.items()]


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    """The folder and standard output of a study of one method."""
    folder = tmp_path_factory.mktemp("alone")
    return folder, paretoshop("compare", "ft06", "--methods=jsfma", *FLAGS, "--out", folder).stdout


def test_people_read_the_methods_name(alone):
    folder, printed = alone
    files = [folder / "report.html", *folder.glob("tables/study-[fs]*.[mt]*")]
    texts = [printed, str(load_study(folder)), *(file.read_text("utf-8") for file in files)]

    for text in texts:
        setting = text.count("selector frog-leaping")  # in the report's list of settings
        assert text.count("jsfma/frog-leaping") == text.count("frog-leaping") - setting > 0


def test_programs_find_it_under_its_selector(alone):
    folder, _ = alone
    saved, study = json.loads((folder / "study.json").read_text()), load_study(folder)
    (summary,) = csv.DictReader((folder / "tables/study-summary.csv").read_text().splitlines())

    assert list(saved["settings"]) == list(saved["instances"]["ft06"]["selectors"])
    assert list(saved["settings"]) == list(study.instances["ft06"].runs) == ["frog-leaping"]
    assert summary["selector"] == study.tables["fronts"].headers[-1] == "frog-leaping"
    assert (folder / "pisa/runs-ft06.frog-leaping.txt").exists()


def test_it_resumes_and_keeps_its_label_beside_another_entrant(alone, tmp_path):
    shutil.copy(alone[0] / "runs.jsonl", tmp_path)
    more = {"entrants": {"mine": "method=jsfma selector=nsga2"}, "out": tmp_path, "resume": True}

    study = compare("ft06", methods="jsfma", **more, **SIZES)

    saved = load_study(alone[0]).instances["ft06"].runs["frog-leaping"]
    assert study.instances["ft06"].runs["frog-leaping"] == saved
    assert study.labels == {"frog-leaping": "jsfma/frog-leaping"}


def test_selectors_that_are_compared_under_a_method_keep_their_names():
    study = compare("ft06", methods="jsfma", selectors="frog-leaping", **SIZES)

    assert study.labels is None


def test_a_shop_with_the_selectors_name_keeps_it():
    study = study_of({"family": comparison_of({"family": [[(1, 1)]]})})

    table = replace(study, labels={"family": "gt-ga/family"}).tables["runs"]

    assert table.shown_rows[0][:2] == ["family", "gt-ga/family"]


def test_a_saved_label_that_would_hide_an_entrant_is_refused(tmp_path):
    study = study_of({"x": comparison_of({"a": [[(1, 1)]], "b": [[(2, 2)]]})})
    (tmp_path / "study.json").write_text(json.dumps(study.to_dict() | {"labels": {"a": "b"}}))

    with pytest.raises(InputError, match="two entrants have one label"):
        load_study(tmp_path)
