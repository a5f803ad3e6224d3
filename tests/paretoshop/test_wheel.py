"""The wheel holds all that the checkout's packages do, and declares what it needs and quotes."""

import ast
import subprocess
import sys
import zipfile
from email import message_from_bytes
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.processes import ROOT

PACKAGES = [
    "protocol/pisa_protocol",
    "selectors/pisa_selectors",
    "instances/jssp_instances",
    "variator/jssp_variator",
    "paretoshop",
]


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    tmp_path = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as built:
        yield built


@pytest.fixture(scope="module")
def metadata(wheel):
    [name] = [name for name in wheel.namelist() if name.endswith("/METADATA")]
    return message_from_bytes(wheel.read(name))


@pytest.fixture(scope="module")
def required(metadata):
    requirements = map(Requirement, metadata.get_all("Requires-Dist"))
    return {canonicalize_name(each.name): each for each in requirements}


def test_the_wheel_lacks_no_file(wheel):
    packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
    assert packed == {
        file.relative_to((ROOT / package).parent).as_posix()
        for package in PACKAGES
        for file in (ROOT / package).rglob("*")
        if file.is_file() and "__pycache__" not in file.parts
    }


def test_every_imported_library_is_declared(wheel, required):
    files = [name for name in wheel.namelist() if name.endswith(".py")]
    imported = set()
    for node in (node for name in files for node in ast.walk(ast.parse(wheel.read(name)))):
        if isinstance(node, ast.Import):
            imported.update(alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            imported.add(node.module.split(".")[0])
    foreign = imported - sys.stdlib_module_names - {name.split("/")[0] for name in files}
    providers = packages_distributions() | {"distributed": ["dask"]}  # as dask[distributed]
    assert {canonicalize_name(providers[name][0]) for name in foreign} - required.keys() == set()


def test_no_moocore_that_fails_on_one_objective_is_allowed(required):
    assert list(required["moocore"].specifier.filter(["0.2.0", "0.3.1", "0.3.2"])) == ["0.3.2"]


def test_the_licence_of_the_bounds_is_declared_and_shipped(wheel, metadata):
    assert metadata["License-Expression"] == "MIT AND CC-BY-SA-4.0"
    texts = [wheel.read(name) for name in wheel.namelist() if ".dist-info/licenses/" in name]
    assert any(b"creativecommons.org/licenses/by-sa/4.0" in text for text in texts)
