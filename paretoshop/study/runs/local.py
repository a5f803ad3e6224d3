"""Making a study's runs in worker processes on this machine.

The workers are plain subprocesses. multiprocessing's would run the user's script again, and loky
kills a worker's selector outright, which leaves its exchange folder behind.
"""

import logging
import os
import pickle
import shutil
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, cast

import psutil

from paretoshop.errors import RunError
from paretoshop.study.comparison import Run
from paretoshop.study.resuming import RunKey
from paretoshop.study.runs.local_worker import SEARCHING
from paretoshop.study.runs.relay import log_once
from paretoshop.study.runs.runner import RunTask
from pisa_protocol.launcher_exit import FOLDER_VARIABLE

_ENDING_SECONDS = 0.6
_LOOK_SECONDS = 0.2


class _Worker:
    """A worker process, whose messages arrive in `inbox`, and then None when it has ended."""

    def __init__(self, inbox: SimpleQueue[tuple["_Worker", object]]) -> None:
        self.task: RunTask | None = None
        try:
            self.process = psutil.Popen(
                [sys.executable, "-P", "-m", "paretoshop.study.runs.local_worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                start_new_session=True,  # Ctrl-C reaches only the study, which ends its workers
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            raise RunError(f"a worker cannot be started: {error.strerror}") from error
        self.input = cast(IO[bytes], self.process.stdin)
        threading.Thread(target=self._relay, args=(inbox,), daemon=True).start()

    def assign(self, task: RunTask) -> None:
        self.task, packed = task, task.packed()
        with suppress(OSError):  # a dead worker is reported through the inbox
            self.input.write(pickle.dumps(packed))
            self.input.flush()

    def _relay(self, inbox: SimpleQueue[tuple["_Worker", object]]) -> None:
        output = cast(IO[bytes], self.process.stdout)
        with output, suppress(EOFError, pickle.UnpicklingError):
            while True:
                inbox.put((self, pickle.load(output)))
        inbox.put((self, None))


def run_locally(
    num_workers: int, tasks: Sequence[RunTask], done: Callable[[RunKey, Run], None]
) -> None:
    """Make runs, and report each as it ends. No process outlives the call."""
    inbox: SimpleQueue[tuple[_Worker, object]] = SimpleQueue()
    workers: list[_Worker] = []
    waiting, compiled = deque(tasks), set[object]()
    said: set[str] = set()
    try:
        workers.extend(_Worker(inbox) for _ in range(min(num_workers, len(tasks))))
        while waiting or any(worker.task for worker in workers):
            _hand_out(waiting, workers, compiled)
            worker, message = _next_message(inbox)
            if isinstance(message, logging.LogRecord):
                log_once(message, said)
            elif isinstance(message, Exception):
                raise message
            elif message is None or worker.task is None:
                during = f" during {worker.task.key}" if worker.task else ""
                raise RunError(f"a worker ended with status {worker.process.wait()}{during}")
            elif isinstance(message, Run):
                done(worker.task.key, message)
                worker.task = None
            elif message == SEARCHING:
                compiled.add(worker.task.kernels)
    finally:
        _end(workers)


def _next_message(inbox: SimpleQueue[tuple[_Worker, object]]) -> tuple[_Worker, object]:
    """Wait in short spells, since on Windows Ctrl-C does not end a wait on a queue."""
    while True:
        with suppress(Empty):
            return inbox.get(timeout=_LOOK_SECONDS)


def _hand_out(waiting: deque[RunTask], workers: Sequence[_Worker], compiled: set[object]) -> None:
    """Give idle workers tasks. A method's first run compiles its kernels while the others wait."""
    for worker in workers:
        compiling = {each.task.kernels for each in workers if each.task} - compiled
        if waiting and worker.task is None and waiting[0].kernels not in compiling:
            worker.assign(waiting.popleft())


def _end(workers: Sequence[_Worker]) -> None:
    """Ask the workers to stop. Kill any that linger, and do their tidying."""
    processes: list[psutil.Process] = [worker.process for worker in workers]
    for worker in workers:
        with suppress(psutil.Error):
            processes += worker.process.children(recursive=True)
    folders = {process: folder for process in processes if (folder := _exchange_folder(process))}
    for worker in workers:
        with suppress(OSError):
            worker.input.close()
    _wait_for(processes)
    # An external selector is left to its guard, which acts when the worker dies.
    for process in [*(worker.process for worker in workers), *folders]:
        with suppress(psutil.Error):
            process.kill()
    _wait_for(processes)
    for worker in workers:
        worker.process.wait()
    for folder in folders.values():
        shutil.rmtree(folder, ignore_errors=True)


def _exchange_folder(process: psutil.Process) -> str | None:
    """Return the folder that was made for a process, if it is a built-in selector."""
    with suppress(psutil.Error):
        folder = process.environ().get(FOLDER_VARIABLE)
        return None if folder == os.environ.get(FOLDER_VARIABLE) else folder
    return None


def _wait_for(processes: Sequence[psutil.Process]) -> None:
    # psutil.wait_procs would also wait for orphans that nobody reaps.
    deadline = time.monotonic() + _ENDING_SECONDS
    while any(map(_is_alive, processes)) and time.monotonic() < deadline:
        time.sleep(0.005)


def _is_alive(process: psutil.Process) -> bool:
    with suppress(psutil.Error):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False
