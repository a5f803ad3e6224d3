"""Making a study's runs on a Dask cluster."""

import logging
import shlex
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from importlib import metadata
from queue import Empty, SimpleQueue
from typing import Any

from jssp_instances.messages import Message, Option
from paretoshop.errors import InputError, ParetoshopError, RunError, missing_extra
from paretoshop.study.comparison import Run
from paretoshop.study.record import VERSION
from paretoshop.study.resuming import RunKey
from paretoshop.study.runs.cluster_worker import check_version, dismiss, perform
from paretoshop.study.runs.relay import log_once
from paretoshop.study.runs.runner import RunTask

_CONNECT_SECONDS = 10
_LOOK_SECONDS = 1


@contextmanager
def connected(address: str) -> Iterator[Any]:
    """Yield a client of the scheduler at an address."""
    if not address.strip():
        raise InputError(Message(Option("cluster"), " needs the address of a Dask scheduler"))
    try:
        from distributed import Client
    except ImportError:
        need = Message(Option("cluster"), " needs Dask")
        raise missing_extra(need, "cluster", "dask[distributed]") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, TypeError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    try:
        yield client
    finally:
        _close(client)


def _close(client: Any) -> None:
    """Close a client. If the scheduler is gone it times out, and logs tracebacks meanwhile."""
    logger = logging.getLogger("distributed.client")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    with suppress(OSError):
        client.close(timeout=1)
    logger.setLevel(level)


def run_on_cluster(
    client: Any, tasks: Sequence[RunTask], done: Callable[[RunKey, Run], None]
) -> None:
    """Make runs, and report each as it ends. Dask makes a lost worker's runs again."""
    study, said = uuid.uuid4().hex, set[str]()
    futures, ended = {}, SimpleQueue[Any]()
    try:
        for address, version in client.run(metadata.version, "paretoshop").items():
            check_version(address, version, VERSION)
        for index, task in enumerate(tasks):
            job = partial(perform, study, VERSION, _portable(task).packed())
            future = client.submit(job, key=f"run-{study}-{index}", priority=-index)
            futures[future] = task.key
            future.add_done_callback(ended.put)
        while futures:
            future = _next_ended(client, ended)
            run, warnings = future.result()
            for warning in warnings:
                log_once(warning, said)
            done(futures.pop(future), run)
            future.release()  # or Dask would make the run again if its worker were lost
    except ParetoshopError:
        raise
    except Exception as error:  # from a lost scheduler to a worker without paretoshop
        cause = f"{type(error).__name__}: {error}".splitlines()[0]
        raise RunError(f"the cluster failed: {cause}") from error
    finally:
        with suppress(Exception):  # workers out of reach end their selectors once idle
            for future in futures:
                future.release()
        with suppress(Exception):
            client.run(dismiss, study, on_error="ignore", callback_timeout=1)


def _next_ended(client: Any, ended: SimpleQueue[Any]) -> Any:
    """Wait for a run to end, and say so whenever no worker is left to make one."""
    had_workers = True
    while True:
        with suppress(Empty):
            return ended.get(timeout=_LOOK_SECONDS)
        has_workers = bool(client.nthreads())
        if had_workers and not has_workers:
            logging.getLogger("paretoshop").warning("Warning: the cluster has no workers. Waiting.")
        had_workers = has_workers


def _portable(task: RunTask) -> RunTask:
    """Name an external program by its full path, since workers have their own folders."""
    selector = task.spec.selector
    if selector.command is not None:
        selector = replace(selector, command=shlex.join(selector.arguments()))
    return replace(task, spec=replace(task.spec, selector=selector))
