"""Keeping Ctrl-C from cutting short the saving of what a run has found."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

SIGNALS = (signal.SIGINT, signal.SIGTERM)


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Let Ctrl-C and SIGTERM wait until the block is over."""
    is_main = threading.current_thread() is threading.main_thread()  # no other gets signals
    handlers = {n: old for n in SIGNALS if is_main and (old := signal.getsignal(n)) is not None}
    held: list[int] = []
    for number in handlers:
        signal.signal(number, lambda arrived, _: held.append(arrived))
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if held:
            signal.raise_signal(held[0])
