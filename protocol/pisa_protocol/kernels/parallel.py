"""Compiling kernels side by side. numba compiles on one thread, so each core gets a process."""

import math
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

import numba

from pisa_protocol.kernels import cache
from pisa_protocol.kernels.dry_run import Missing, missing_kernels
from pisa_protocol.kernels.fingerprints import code_size
from pisa_protocol.kernels.notices import announce_compiling

Value = TypeVar("Value")
#: Called several times a second with the share that is compiled, or None if that is unknown.
#: Whatever it raises ends the compiling.
Pulse = Callable[[float | None], None]

#: What one compiling process may need, in bytes.
PROCESS_MEMORY = 600 * 2**20
_POLL = 0.05


def prepare_kernels(work: Callable[[], object], pulse: Pulse) -> None:
    """Load the kernels that a toy `work` calls, after compiling those that the cache lacks."""
    missing = on_a_thread(partial(missing_kernels, work), pulse)
    if missing:
        compile_into_cache(missing, pulse)
        on_a_thread(work, pulse)  # which compiles in this process whatever is still missing


def on_a_thread(work: Callable[[], Value], pulse: Pulse) -> Value:
    """Keep `work` away from signals, since the compiler swallows some exceptions raised in it."""
    executor = ThreadPoolExecutor(1, thread_name_prefix="compiler")
    future = executor.submit(work)
    executor.shutdown(wait=False)
    while wait([future], _POLL).not_done:
        pulse(None)
    return future.result()


def compile_into_cache(missing: Sequence[Missing], pulse: Pulse) -> None:
    """Have other processes compile kernels. If one fails, its kernels simply stay missing."""
    files = {each: file for each in missing if (file := cache.file_of(*each))}
    sizes = [code_size(each.kernel) for each in missing]
    count = _num_processes(sizes) if files else 1
    announce_compiling(sum(sizes) / count, is_kept=len(files) == len(missing))
    if not files:
        return
    before = {each: _modified(file) for each, file in files.items()}
    with ExitStack() as resources:
        processes: list[subprocess.Popen[bytes]] = []
        with suppress(OSError):
            processes += (_start(resources) for _ in range(count))
            for process in processes:
                assert process.stdin
                process.stdin.write(pickle.dumps(list(files)))
        while any(process.poll() is None for process in processes):
            saved = (each for each, file in files.items() if _modified(file) != before[each])
            pulse(sum(code_size(each.kernel) for each in saved) / sum(sizes))
            time.sleep(_POLL)


def _num_processes(sizes: Sequence[int]) -> int:
    """Take every core, unless memory is short or the largest kernel would keep the rest waiting."""
    import psutil

    by_memory = psutil.virtual_memory().available // PROCESS_MEMORY
    by_work = math.ceil(sum(sizes) / max(sizes))
    return int(max(1, min(numba.config.NUMBA_DEFAULT_NUM_THREADS, by_memory, by_work)))


def _start(resources: ExitStack) -> subprocess.Popen[bytes]:
    command = [sys.executable, "-P", "-m", f"{__package__}.compiling_process"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(
        command, bufsize=0, env=environment, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet
    )
    resources.enter_context(process)
    resources.callback(process.kill)
    return process


def _modified(file: Path) -> int | None:
    try:
        return file.stat().st_mtime_ns
    except OSError:
        return None
