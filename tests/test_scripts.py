"""The JavaScript uses no name that it lacks. deno's linter cannot tell, as it knows no browser."""

import os
import re
import subprocess

from deno import find_deno_bin

from tests.support.processes import ROOT

#: TypeScript's codes for an unknown name, module or export. Its other findings need annotations.
UNKNOWN = re.compile(r"^TS(?:2304|2305|2307|2459|2552|2662|2663|2724|18004) \[ERROR\]: (.*)", re.M)


def unknown_names(*files):
    command = [find_deno_bin(), "check", "--config", ROOT / "deno.json", *files]
    quiet = os.environ | {"NO_COLOR": "1", "DENO_NO_UPDATE_CHECK": "1"}
    done = subprocess.run(command, capture_output=True, text=True, env=quiet, check=False)
    assert done.returncode == 0 or "Type checking failed" in done.stderr, done.stderr
    return UNKNOWN.findall(done.stderr)


def test_every_name_is_declared_or_imported():
    assert unknown_names(*(ROOT / "paretoshop").rglob("*.js")) == []


def test_planted_names_are_found(tmp_path):
    (tmp_path / "other.js").write_text("export const there = 1;\n")
    (tmp_path / "one.js").write_text('import { gone } from "./other.js";\nmisspelt(gone);\n')
    assert len(unknown_names(tmp_path / "one.js")) == 2
