"""A worker process: reads packed tasks from the study that started it, and writes back messages.

The end of its input tells it to stop, whether the study ended, was interrupted or was killed.
"""

import logging
import os
import pickle
import threading
import time
from contextlib import closing, suppress
from queue import SimpleQueue

from paretoshop.errors import ParetoshopError
from paretoshop.own.packing import unpack
from paretoshop.study.runs.relay import portable
from paretoshop.study.runs.runner import Runner
from pisa_protocol.launcher_exit import wait_for_input

SEARCHING = "searching"
_GRACE_SECONDS = 1.0


class _Outbox(logging.Handler):
    """The way back to the study, on a copy of standard output that stray prints cannot reach."""

    def __init__(self) -> None:
        super().__init__()
        self._file = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)

    def emit(self, record: logging.LogRecord) -> None:
        self.send(portable(record))

    def send(self, message: object) -> None:
        with suppress(OSError):  # the study is gone, and `_listen` is about to end this process
            self._file.write(pickle.dumps(message))
            self._file.flush()


def serve() -> None:
    """Answer each task with log records, `SEARCHING`, and then its run or its error."""
    outbox, runner = _Outbox(), Runner()
    logging.basicConfig(level=logging.INFO, handlers=[outbox])
    tasks: SimpleQueue[bytes | None] = SimpleQueue()
    threading.Thread(target=_listen, args=(tasks, runner), daemon=True).start()
    with closing(runner):
        for task in iter(tasks.get, None):
            try:
                outbox.send(runner.perform(unpack(task), lambda: outbox.send(SEARCHING)))
            except ParetoshopError as error:
                outbox.send(error)
    os._exit(0)  # unloading numba takes longer than a short run


def _listen(tasks: SimpleQueue[bytes | None], runner: Runner) -> None:
    try:
        with open(0, "rb") as inbox, suppress(EOFError, pickle.UnpicklingError):
            while True:
                wait_for_input()  # tasks come one at a time, so none waits in the buffer
                tasks.put(pickle.load(inbox))
    finally:
        runner.stopping.set()
        tasks.put(None)
        # If the main thread is compiling or kept waiting, the selector will tidy up after us.
        time.sleep(_GRACE_SECONDS)
        os._exit(1)


if __name__ == "__main__":
    serve()
