import json
import shutil
from pathlib import Path

from paretoshop import load_study
from paretoshop.study.journal import open_journal
from paretoshop.study.resuming import RunKey

SAMPLES = Path(__file__).parents[2] / "data/format-1"


def test_a_study_of_format_1_still_opens():
    saved = json.loads((SAMPLES / "study.json").read_text())["instances"]["ft06"]

    shop = load_study(SAMPLES / "study.json").instances["ft06"]

    assert list(map(list, shop.y_bk)) == saved["y_bk"]
    assert shop.coverage("spea2") == saved["selectors"]["spea2"]["coverage"]


def test_a_journal_of_format_1_still_resumes_without_its_damaged_line(tmp_path):
    journal = Path(shutil.copy(SAMPLES / "runs.jsonl", tmp_path))
    header, _, *lines = journal.read_bytes().splitlines(keepends=True)
    journal.write_bytes(b"".join([header, b"\0\xff\n", *lines]))
    last = load_study(SAMPLES / "study.json").instances["ft06"].runs["spea2"][1]

    with open_journal(tmp_path, json.loads(header), resume=True, overwrite=False) as resumed:
        assert len(resumed.runs) == 3
        assert resumed.runs[RunKey("ft06", "spea2", 2)] == last
