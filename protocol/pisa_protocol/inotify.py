"""File events on Linux, read by the waiting thread itself.

watchdog hands each event on through threads of its own, which takes longer than a selection.
"""

import ctypes
import os
import select
from contextlib import suppress
from pathlib import Path

_CLOSE_WRITE, _MOVED_TO, _CREATE = 0x8, 0x80, 0x100

_libc = ctypes.CDLL(None, use_errno=True)


class InotifyWatcher:
    """Watches a file for writes, and its folder for a new file in its place."""

    def __init__(self, path: str) -> None:
        self._file = Path(path).absolute()
        self._events = _checked(_libc.inotify_init1(os.O_NONBLOCK | os.O_CLOEXEC))
        self._poller = select.poll()
        self._poller.register(self._events)
        try:
            self._watch(self._file.parent, _CREATE | _MOVED_TO)
        except OSError:
            self.close()
            raise
        self._watch_file()

    def sleep(self, seconds: float) -> bool:
        """Sleep for at most this long, and tell whether a write cut it short."""
        if not self._poller.poll(1000 * seconds):
            return False
        os.read(self._events, 1 << 12)
        self._watch_file()  # it may be a new one
        return True

    def close(self) -> None:
        """Give the watches back."""
        os.close(self._events)

    def _watch_file(self) -> None:
        with suppress(OSError):
            self._watch(self._file, _CLOSE_WRITE)

    def _watch(self, path: Path, mask: int) -> None:
        _checked(_libc.inotify_add_watch(self._events, os.fsencode(path), mask))


def _checked(result: int) -> int:
    if result < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return result
