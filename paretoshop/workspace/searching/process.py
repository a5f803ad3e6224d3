"""Starts the child process, and listens to it."""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from paretoshop.launcher.process import OWN_GROUP
from paretoshop.workspace.searching.messages import SIZE_BYTES

_COMMAND = [sys.executable, "-P", "-m", "paretoshop.workspace.searching.child"]


class Child:
    """A process that works on a `request`. A thread gives each message to `hear`, and last None."""

    def __init__(self, request: object, hear: Callable[[Any], None]) -> None:
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(_COMMAND, stdin=pipe, stdout=pipe, **OWN_GROUP)
        self._is_told = threading.Event()
        self._thread = threading.Thread(target=self._talk, args=(request, hear), daemon=True)
        self._thread.start()

    def yield_to_others(self) -> None:
        """Give the process the least priority."""
        if sys.platform != "win32":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, self._process.pid, 19)

    def stop(self) -> None:
        """Ask for the best so far."""
        self._is_told.wait()
        self._write(b".")

    def end(self) -> None:
        """End the process, and wait until it is gone."""
        self._is_told.wait()
        self._close_input()
        self._thread.join()

    def _talk(self, request: object, hear: Callable[[Any], None]) -> None:
        assert self._process.stdout
        try:
            try:
                content = pickle.dumps(request)
                self._write(len(content).to_bytes(SIZE_BYTES) + content)
            finally:
                self._is_told.set()
            with self._process.stdout as output, suppress(EOFError, pickle.UnpicklingError):
                while True:
                    hear(pickle.load(output))
        finally:
            self._close_input()
            self._process.wait()
            hear(None)

    def _write(self, content: bytes) -> None:
        assert self._process.stdin
        with suppress(OSError, ValueError):  # it has ended
            self._process.stdin.write(content)
            self._process.stdin.flush()

    def _close_input(self) -> None:
        assert self._process.stdin
        with suppress(OSError):
            self._process.stdin.close()
