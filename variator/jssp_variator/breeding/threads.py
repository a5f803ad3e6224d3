"""Spreading offspring over threads, while the calling thread stays free to answer signals."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextvars import copy_context

import numpy as np

from jssp_variator.core.arrays import Longs

#: Work shorter than this, in seconds, is not worth handing to a thread.
CHUNK = 0.001
#: The longest that signals, progress and checkpoints wait for their turn.
PULSE = 0.05

Work = Callable[[Longs], None]


class ThreadTeam:
    """Rows are independent, so how they are divided changes no result."""

    def __init__(self, threads: int, pulse: Callable[[], None]) -> None:
        self.halt = np.zeros(1, np.bool_)
        self._threads = threads
        self._pulse = pulse
        self._executor = ThreadPoolExecutor(threads, thread_name_prefix="breeder")
        self._row_seconds: dict[str, float] = {}

    def run(self, stage: str, work: Work, rows: Longs) -> None:
        """Do `work` on all `rows`. If `pulse` raises, the kernels are halted first."""
        known = self._row_seconds.get(stage, math.inf)
        expected = known * max(len(rows), 1)
        began = time.perf_counter()
        if expected < (CHUNK if self._threads > 1 else PULSE / 2):
            work(rows)
        else:
            self._share(work, rows, int(min(expected / CHUNK + 1, max(len(rows), 1))))
        if len(rows):
            # One quick generation must not bring the next long one onto the calling thread.
            seconds = (time.perf_counter() - began) / len(rows)
            self._row_seconds[stage] = max(seconds, 0.7 * known if known < math.inf else 0)

    def close(self) -> None:
        """End the threads."""
        self._executor.shutdown(wait=False)

    def _share(self, work: Work, rows: Longs, count: int) -> None:
        chunks = [rows[index::count].copy() for index in range(count)]
        waiting = iter(chunks)  # shared: each thread takes the next chunk when it is free

        def drain() -> None:
            for chunk in waiting:
                work(chunk)

        # In the caller's context, which tells kernels whether this is a dry run.
        tasks = [
            self._executor.submit(copy_context().run, drain)
            for _ in range(min(self._threads, count))
        ]
        try:
            while wait(tasks, PULSE).not_done:
                self._pulse()
        except BaseException:
            self.halt[0] = True
            chunks.clear()
            wait(tasks, 1)
            raise
        for task in tasks:
            task.result()
