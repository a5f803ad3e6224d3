"""The wheel holds all that the checkout's packages do: shops, proven fronts and report assets."""

import subprocess
import sys
import zipfile

from tests.support.processes import ROOT

PACKAGES = [
    "protocol/pisa_protocol",
    "selectors/pisa_selectors",
    "instances/jssp_instances",
    "variator/jssp_variator",
    "paretoshop",
]


def test_the_wheel_lacks_no_file(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
    assert packed == {
        file.relative_to((ROOT / package).parent).as_posix()
        for package in PACKAGES
        for file in (ROOT / package).rglob("*")
        if file.is_file() and "__pycache__" not in file.parts
    }
