"""A process that compiles the kernels pickled on its standard input, and ends when that closes.

Every such process gets the whole list, and claims a kernel by a lock beside its file. So they share
the work without a word, also with the processes of other runs that start at the same time.
"""

import gc
import os
import pickle
import sys
from contextlib import suppress
from threading import Thread

from filelock import FileLock, Timeout

from pisa_protocol.kernels import cache
from pisa_protocol.kernels.dry_run import Missing
from pisa_protocol.kernels.fingerprints import code_size

#: How long to wait for a kernel that another process has claimed, in seconds. It may be suspended.
PATIENCE = 120


def compile_all(waiting: list[Missing]) -> None:
    """Compile the kernels that nobody has claimed, and then wait for the others."""
    claimed_by_others = []
    last = None
    while waiting:
        last = _next_after(last, waiting)
        waiting.remove(last)
        try:
            _compile(last, patience=0)
        except Timeout:
            claimed_by_others.append(last)
    for missing in claimed_by_others:
        with suppress(Timeout):
            _compile(missing, PATIENCE)


def _next_after(last: Missing | None, waiting: list[Missing]) -> Missing:
    """Take the largest kernel, but rather one for the same kind of shop: those share callees."""

    def priority(each: Missing) -> tuple[bool, int]:
        is_alike = last is not None and each.signature[:1] == last.signature[:1]
        return is_alike, code_size(each.kernel)

    return max(waiting, key=priority)


def _compile(missing: Missing, patience: float) -> None:
    with FileLock(f"{cache.file_of(*missing)}.lock", timeout=patience):
        if not cache.load(*missing):
            missing.kernel.compile(missing.signature)
            gc.collect()
            gc.freeze()


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    gc.disable()  # collecting as it goes would take a tenth of the time
    kernels = pickle.load(sys.stdin.buffer)
    Thread(target=_end_with_parent, daemon=True).start()
    # CPython maps and unmaps a small block of its stack whenever calls cross that block's edge, and
    # numba's do so 100,000 times. One huge frame gets a block that has room for all the others.
    compile_all.__code__ = compile_all.__code__.replace(co_stacksize=2**17)
    compile_all(kernels)
    os._exit(0)
