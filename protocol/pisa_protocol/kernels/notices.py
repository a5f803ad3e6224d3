"""Telling the user that kernels are being compiled, and for about how long."""

import logging
from threading import Event

#: How many bytes of bytecode one core compiles in a second, roughly.
BYTES_PER_SECOND = 4000

_has_announced = Event()


def announce_compiling(size: float, *, is_kept: bool) -> None:
    """Say that compiling begins, given the `code_size` that falls to each core."""
    _has_announced.set()
    seconds = 5 * round(size / BYTES_PER_SECOND / 5)
    time = f"about {seconds} s" if seconds else "a few seconds"
    if is_kept:
        later = "This happens once, and is not search time."
    else:
        later = "Every run will, as no cache folder is writable. Set NUMBA_CACHE_DIR to one."
    logging.getLogger("pisa_protocol").info(
        "Compiling for this machine, which takes %s. %s", time, later
    )


def announce_unless_known(size: float, *, is_kept: bool) -> None:
    """Announce a kernel that is compiled as it is called, unless the user has been told before."""
    if not _has_announced.is_set():
        announce_compiling(size, is_kept=is_kept)
