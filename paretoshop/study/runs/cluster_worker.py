"""A study's runs inside a Dask worker, which keeps their selectors from one run to the next."""

import logging
import platform
import threading

from paretoshop.errors import RunError
from paretoshop.own.packing import unpack
from paretoshop.study.comparison import Run
from paretoshop.study.record import VERSION
from paretoshop.study.runs.relay import collected_warnings
from paretoshop.study.runs.runner import Runner

_IDLE_SECONDS = 30

# A runner waits here between runs, with the timer that will end it.
_idle: dict[Runner, tuple[str, threading.Timer]] = {}
_busy: dict[Runner, str] = {}
_lock = threading.Lock()


def check_version(worker: str, version: str, wanted: str) -> None:
    """Refuse a worker with another release, whose runs might differ."""
    if version != wanted:
        raise RunError(
            f"the worker {worker} has paretoshop version {version}, and this machine has {wanted};"
            " install the same on all"
        )


def perform(study: str, version: str, task: bytes) -> tuple[Run, list[logging.LogRecord]]:
    """Make a packed run, with an idle runner of the study's if any. Return its warnings too."""
    check_version(f"on {platform.node()}", VERSION, version)  # it may have joined late
    runner = _take(study)
    try:
        with collected_warnings() as warnings:
            return runner.perform(unpack(task)), warnings
    finally:
        _put_back(study, runner)


def _take(study: str) -> Runner:
    with _lock:
        runner = next((each for each in _idle if _idle[each][0] == study), None) or Runner()
        if runner in _idle:
            _idle.pop(runner)[1].cancel()
        _busy[runner] = study
    return runner


def _put_back(study: str, runner: Runner) -> None:
    with _lock:
        del _busy[runner]
        timer = threading.Timer(0 if runner.stopping.is_set() else _IDLE_SECONDS, _retire, [runner])
        timer.daemon = True
        _idle[runner] = study, timer
        timer.start()


def _retire(runner: Runner) -> None:
    with _lock:
        if runner in _idle:
            _idle.pop(runner)[1].cancel()
            runner.close()


def dismiss(study: str) -> None:
    """Stop a study's runs in this worker, and end its selectors."""
    with _lock:
        for runner, owner in _busy.items():
            if owner == study:
                runner.stopping.set()
        idle = [runner for runner, (owner, _) in _idle.items() if owner == study]
    for runner in idle:
        _retire(runner)
