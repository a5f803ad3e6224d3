"""The private folder in which a pair exchanges its files, and what the launcher puts there."""

import logging
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import astuple
from pathlib import Path

from paretoshop.errors import RunError
from paretoshop.launcher.process import BASE, PARAMETER_FILE
from paretoshop.own.rules import RULE_FILE, PackedRule
from pisa_protocol import Sizes
from pisa_protocol.exchange import Exchange
from pisa_protocol.formats import parse_individuals

MEMORY_FOLDER = "/dev/shm"
_ROOM = 16 << 20  # bytes that must be free there: enough for 100,000 individuals
_SEED = re.compile(rb"(?<!\S)(seed[ \t]+)[-+]?\d+(?!\S)")
_BOUND = re.compile(rb"(?m)^bound[ \t]+(\d+\.?\d*)\s*$")
_C_INT_RANGE = 2**31


@contextmanager
def exchange_folder() -> Iterator[Path]:
    """Make a folder that only this user can enter, in memory where possible, and remove it."""
    folder = Path(_make_folder()).absolute()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _make_folder() -> str:
    with suppress(OSError):
        if shutil.disk_usage(MEMORY_FOLDER).free >= _ROOM:
            return tempfile.mkdtemp(prefix="paretoshop-", dir=MEMORY_FOLDER)
    try:
        return tempfile.mkdtemp(prefix="paretoshop-")
    except OSError as error:
        raise RunError(
            f"no folder for the PISA files can be made: {error.strerror}; set TMPDIR to one"
        ) from error


class SelectorInputs:
    """The files that a selector reads but never writes: cfg, and a copy of its parameters."""

    def __init__(self, folder: Path, parameter_file: bytes) -> None:
        self.exchange = Exchange(str(folder / BASE))
        self._folder = Exchange(f"{folder}{os.sep}")
        self._parameter_file = parameter_file

    def write(self, sizes: Sizes | None, seed: int) -> None:
        """Set up the next run. The seed stays in its place, since C modules insist on key order."""
        seeded = _SEED.sub(rb"\g<1>%d" % (seed % _C_INT_RANGE), self._parameter_file)
        self._folder.write(PARAMETER_FILE, seeded)
        if sizes is not None:
            self.exchange.write("cfg", b"alpha %d\nmu %d\nlambda %d\ndim %d\n" % astuple(sizes))

    def write_rule(self, rule: PackedRule) -> None:
        """Hand a user's rule to its process."""
        self._folder.write(RULE_FILE, rule.packed)

    def warn_of_low_bound(self, sizes: Sizes) -> None:
        """Warn if ini passes `bound`, the reference point with which HypE silently goes wrong."""
        if found := _BOUND.search(self._parameter_file):
            initial = parse_individuals(self.exchange.read("ini"), "ini", sizes.alpha, sizes.dim)
            if initial.vectors.max() > float(found[1]):
                logging.getLogger("paretoshop").warning(
                    "The selector's parameter 'bound' is %s, but objective values exceed it."
                    " If it is a reference point, as in HypE, raise it above them all.",
                    found[1].decode(),
                )
