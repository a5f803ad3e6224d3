"""The manual's examples run, its links lead somewhere, and its API reference matches the code."""

import ast
import inspect
import re
import shlex
import shutil
import subprocess
import sys
from importlib import import_module

import pytest

from tests.support.commands import paretoshop
from tests.support.processes import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("benchmarks/**/*.md")])
# The other pages show fragments of source, or start modules that tests of their own cover.
RUNNABLE = [
    "../README",
    "quick-start",
    "solving",
    "planning",
    "python",
    "studies",
    "own-parts",
    "methods",
    "real-shops",
    "workers",
    "replanning",
    "pins",
    "promises",
    "readings",
]
# A later flag overrules an earlier one, so these shorten a command and leave the rest as shown.
BRIEF = {
    "solve": ["--generations", "1"],
    "replan": ["--generations", "1"],
    "promise": ["--generations", "1"],
    "compare": ["ft06", "--generations", "1", "--runs", "1", "--population", "6"],
}
PUBLIC_MODULES = [
    "paretoshop",
    "jssp_instances",
    "pisa_protocol",
    "jssp_variator.encodings.numbering",
]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def commands(page):
    for line in "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines():
        program, *arguments = shlex.split(line, comments=True) or [""]
        needs_more = {"--cluster", "--external", "serve"} & {*arguments}
        if program in ("paretoshop", "scripts/run") and not needs_more:
            yield arguments + ([] if "--accept" in arguments else BRIEF.get(arguments[0], []))


@pytest.mark.slow
@pytest.mark.parametrize("name", RUNNABLE)
def test_the_examples_run(name, tmp_path):
    page = ROOT / "docs" / f"{name}.md"
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    lines, script = list(commands(page)), "".join(blocks(page, "python"))
    assert lines or script
    for arguments in lines:
        done = paretoshop(*arguments, cwd=tmp_path)
        assert done.returncode == 0, (arguments, done.stderr)
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_has_its_target(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), (path, anchor)


@pytest.mark.parametrize("name", ["docs/architecture.md", "CONTRIBUTING.md"])
def test_the_code_that_a_page_names_is_there(name):
    folders = "instances", "variator", "protocol", "selectors", "paretoshop", "tests"
    paths = [path.as_posix() for folder in folders for path in (ROOT / folder).rglob("*")]
    named = set(re.findall(r"`([\w/]+(?:\.py|/))`", (ROOT / name).read_text("utf-8")))
    assert named
    for each in named - {"dist/", "selectors/pisa_selectors/rules/greedy.py"}:  # yet to be made
        assert any(path.endswith(f"/{each.rstrip('/')}") for path in paths), each


def sections(text, marks):
    """Map each heading with these marks to the text under it."""
    _, *parts = re.split(rf"^{marks} (.*)\n", text, flags=re.M)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def reference_of(module):
    return sections((ROOT / "docs" / "api.md").read_text("utf-8"), "##")[module.__name__]


def public_names(module):
    own = inspect.getmembers(module, lambda value: inspect.getmodule(value) is module)
    return getattr(module, "__all__", [name for name, _ in own if not name.startswith("_")])


def real_signature(name, function):
    """Write a signature as the reference does: without types or `self`."""
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return f"{name}{inspect.Signature(bare)}"


def normalised(signature):
    return ast.unparse(ast.parse(f"def {signature.strip()}: ..."))


def test_the_reference_is_what_the_docstrings_say():
    subprocess.run([sys.executable, ROOT / "scripts" / "api-reference", "--check"], check=True)


@pytest.mark.parametrize("name", PUBLIC_MODULES)
def test_the_reference_has_every_public_name(name):
    module = import_module(name)
    text = reference_of(module)
    named = {*sections(text, "###"), *re.findall(r"`(\w+)`", text)}
    assert public_names(module)
    assert {*public_names(module)} <= named


@pytest.mark.parametrize("name", PUBLIC_MODULES)
def test_the_reference_prints_the_real_signatures(name):
    module = import_module(name)
    for heading, text in sections(reference_of(module), "###").items():
        printed = re.search(r"^```text\n(.*?)^```", text, re.M | re.S)
        if printed or inspect.isfunction(getattr(module, heading, None)):
            assert printed, heading
            real = real_signature(heading, getattr(module, heading))
            assert normalised(printed[1]) == normalised(real)


@pytest.mark.parametrize("name", PUBLIC_MODULES)
def test_the_members_in_the_reference_are_real(name):
    module = import_module(name)
    for heading, text in sections(reference_of(module), "###").items():
        first_cells = re.findall(r"^\|(.*?)\|", text.partition("| Member |")[2], re.M)
        for printed in re.findall(r"`(.*?)`", "".join(first_cells)):
            owner, (member, is_method, _) = getattr(module, heading), printed.partition("(")
            if is_method:
                real = real_signature(member, getattr(owner, member))
                assert normalised(printed) == normalised(real)
            else:
                assert member in (*dir(owner), *inspect.signature(owner).parameters), heading


def test_the_gaps_to_ripons_makespans_are_those_of_the_full_table():
    text = (ROOT / "benchmarks/results/papers.md").read_text("utf-8")
    table = text.partition("## Ripon")[2].partition("\n## ")[0]
    gaps = []
    for row in re.findall(r"^\| (?:abz|la)\d+(.*)", table, re.M):
        paper, best, _mean, *variants = map(float, re.findall(r"[\d.]+", row))
        pairs = [(best, paper), *zip(variants[::2], variants[1::2], strict=True)]
        gaps += [100 * (ours / his - 1) for ours, his in pairs]
    manual = (ROOT / "docs/methods.md").read_text("utf-8")
    assert f"{min(gaps):.0f} to {max(gaps):.0f}% above" in manual


def test_every_benchmark_has_its_results_in_the_index():
    folder = ROOT / "benchmarks"
    index = (folder / "README.md").read_text("utf-8")
    for script in folder.glob("*.py"):
        if "__main__" in script.read_text("utf-8"):
            assert f"(results/{script.stem}.md)" in index
