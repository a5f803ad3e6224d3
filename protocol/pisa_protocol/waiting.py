"""Waiting for the partner: brief polling, then file events, then the poll interval."""

import os
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from functools import cached_property
from typing import Protocol, Self, TypeVar

Found = TypeVar("Found")

_BRIEF = 0.001  # seconds of polling; a wait that takes longer is slow
_LONGEST_SLEEP = 60.0
_yield_core = getattr(os, "sched_yield", lambda: time.sleep(0))


class FileWatcher(Protocol):
    """Lets a thread sleep until a file is written. Making one raises `OSError` if it cannot."""

    def sleep(self, seconds: float) -> bool:
        """Sleep for at most this long, and tell whether a write cut it short."""

    def close(self) -> None:
        """Give the watch back."""


def watch(path: str) -> FileWatcher:
    """Return this system's quickest watcher of a file, which need not exist yet."""
    if sys.platform == "linux":
        from pisa_protocol.inotify import InotifyWatcher

        return InotifyWatcher(path)
    from pisa_protocol.watching import PortableWatcher

    return PortableWatcher(path)


class Waiter:
    """Waits in the way that suits the partner's recent pace.

    A quick partner is polled, and each look yields the core to whoever else wants it. A slow one
    may need the cores itself, so we sleep until sta is written.
    """

    def __init__(self, sta: str, poll: float) -> None:
        self._sta = sta
        self._poll = min(poll, _LONGEST_SLEEP)
        self._resources = ExitStack()
        self._partner_is_quick = False
        self._hears_events = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._resources.close()

    def until(
        self, look: Callable[[], Found | None], check: Callable[[float], None] | None = None
    ) -> Found:
        """Return the first result of `look` that is not None.

        `check` is given the seconds waited before each sleep, and ends the wait by raising.
        """
        began, woken = time.monotonic(), self._hears_events
        while (found := look()) is None:
            waited = time.monotonic() - began
            if self._partner_is_quick and waited < _BRIEF:
                _yield_core()
                continue
            if check is not None:
                check(waited)
            woken = self._sleep(waited)
        self._hears_events = woken
        self._partner_is_quick = time.monotonic() - began < _BRIEF
        return found

    def _sleep(self, waited: float) -> bool:
        """Sleep once, and tell whether an event ended the sleep."""
        # Where no events come, growing naps keep the delay to a fraction of the wait.
        seconds = self._poll if self._hears_events else min(self._poll, max(waited / 8, 1e-4))
        if self._watcher:
            return self._watcher.sleep(seconds)
        time.sleep(seconds)
        return False

    @cached_property
    def _watcher(self) -> FileWatcher | None:
        with suppress(OSError, RuntimeError):  # out of watches, inotify instances or threads
            return self._resources.enter_context(closing(watch(self._sta)))
        return None
