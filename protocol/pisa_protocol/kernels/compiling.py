"""Compiling on several cores. Other processes leave their kernels in the cache for this one."""

import os
import pickle
import pkgutil
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress

import numba

from pisa_protocol.kernels.decorators import Postponed, postponing

#: Each takes some 300 MB, and a run has few kernels that are worth a process.
MOST_PROCESSES = 2
_POLL = 0.05


def compile_kernels(
    largest: Callable[[], None], others: Callable[[], None], pulse: Callable[[], None]
) -> None:
    """Load or compile the kernels of two calls, and return at once if `pulse` or a signal raises.

    `largest` calls the slowest to compile first, and must not need them to do anything.
    """
    waiting: list[Postponed] = []
    processes: list[subprocess.Popen[bytes]] = []
    room = min(numba.config.NUMBA_DEFAULT_NUM_THREADS - 1, MOST_PROCESSES)

    def compile_here() -> None:
        with postponing(waiting):
            largest()
        others()
        with suppress(IndexError):
            while True:
                kernel, signature = waiting.pop()
                kernel.compile(signature)

    # On a thread, since the compiler swallows some exceptions that are raised inside it.
    compiler = ThreadPoolExecutor(1, thread_name_prefix="compiler")
    compiled = compiler.submit(compile_here)
    compiler.shutdown(wait=False)
    try:
        while wait([compiled], _POLL).not_done:
            if sum(process.poll() is None for process in processes) < room:
                with suppress(IndexError, OSError):
                    processes.append(_start(waiting.pop(0)))
            pulse()
        compiled.result()
        for process in processes:
            while process.poll() is None:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_POLL)
                pulse()
    finally:
        for process in processes:
            process.kill()
            process.wait()


def _start(postponed: Postponed) -> subprocess.Popen[bytes]:
    """Start a process that compiles one kernel. If it fails, the kernel's first call compiles."""
    kernel, signature = postponed
    words = f"{kernel.__module__}:{kernel.__name__}", pickle.dumps(signature).hex(), os.getpid()
    quiet, environment = subprocess.DEVNULL, os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-P", "-m", __name__, *map(str, words)]
    return subprocess.Popen(command, env=environment, stdin=quiet, stdout=quiet, stderr=quiet)


if __name__ == "__main__":
    import gc

    import psutil

    gc.disable()  # which takes a tenth of the time
    parent = psutil.Process(int(sys.argv[3]))
    threading.Thread(target=lambda: (parent.wait(), os._exit(1)), daemon=True).start()
    pkgutil.resolve_name(sys.argv[1]).compile(pickle.loads(bytes.fromhex(sys.argv[2])))
    os._exit(0)
