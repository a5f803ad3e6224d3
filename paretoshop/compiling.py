"""Compiling every kernel ahead of time, so that no later run has to."""

import os
from functools import partial
from pathlib import Path

from jssp_variator.warm_up import breed_with_every_operator
from paretoshop.errors import ParetoshopError
from paretoshop.run.progress import compiling_bar
from pisa_protocol.kernels.cache import load, writable_folder
from pisa_protocol.kernels.dry_run import missing_kernels
from pisa_protocol.kernels.parallel import compile_into_cache, on_a_thread
from pisa_selectors.catalogue import SELECTORS
from pisa_selectors.selector import BuiltinSelector


def compile_every_kernel() -> int:
    """Compile the kernels that the cache lacks, with a progress bar, and count them.

    Raises
    ------
    ParetoshopError
        If they cannot be saved.
    """
    with compiling_bar() as pulse:
        missing = on_a_thread(partial(missing_kernels, call_every_kernel), pulse)
        if not all(writable_folder(each.kernel) for each in missing):
            raise ParetoshopError("no cache folder is writable; set NUMBA_CACHE_DIR to one")
        if missing:
            compile_into_cache(missing, pulse)
    if lost := [each.kernel for each in missing if not load(*each)]:
        raise ParetoshopError(
            f"{len(lost)} of {len(missing)} kernels did not reach {writable_folder(lost[0])}; "
            "the disk or the memory may be full"
        )
    return len(missing)


def call_every_kernel() -> None:
    """Call the kernels of every operator on every kind of shop, and those of every selector."""
    breed_with_every_operator()
    for name in SELECTORS:
        BuiltinSelector(name, Path(os.devnull)).warm_up()
