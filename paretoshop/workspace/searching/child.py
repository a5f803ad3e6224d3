"""The process that does the page's slow work: ``python -m paretoshop.workspace.searching.child``.

It reads one pickled request from its input, and writes pickled messages to its output. A further
byte of input stops a search with its best so far. The end of the input ends the process at once,
so it never outlives the server, however that dies.
"""

import logging
import os
import pickle
import signal
import sys
import threading
import time
from _thread import interrupt_main
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from jssp_instances.messages import Message
from paretoshop.errors import ImpossiblePinsError, Interrupted, MissedPinsError, ParetoshopError
from paretoshop.loading import load_result
from paretoshop.promising import find_offers
from paretoshop.report.writing import add_page_and_workbook
from paretoshop.result import Result
from paretoshop.solving import solve
from paretoshop.workspace.searching.messages import (
    SIZE_BYTES,
    Failed,
    Found,
    Progress,
    SearchRequest,
)
from pisa_protocol.launcher_exit import wait_for_input

_SECONDS_BETWEEN_FRONTS = 0.15
#: An interrupt may be lost in a finaliser, so it is repeated this often until the search ends.
_SECONDS_BETWEEN_INTERRUPTS = 2.0


def main() -> None:
    """Do what is requested: a search, or given a plan's folder the rest of its reports."""
    request = pickle.loads(_read(int.from_bytes(_read(SIZE_BYTES))))
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that nothing else gets among the messages

    def send(message: object) -> None:
        pickle.dump(message, output)
        output.flush()

    logging.disable()  # the page shows the shop's warnings
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_follow_server, daemon=True).start()
    with suppress(OSError, ParetoshopError):
        if isinstance(request, Path):
            add_page_and_workbook(load_result(request), request)
        else:
            send(_outcome(request, send))
    _end()


def _outcome(request: SearchRequest, send: Callable[[object], None]) -> Found | Failed:
    try:
        try:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            return Found(_search(request, send))
        finally:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
    except KeyboardInterrupt as stop:
        return Found(stop.result if isinstance(stop, Interrupted) else None)
    except ImpossiblePinsError as error:
        return Failed(Message(error).parts, "impossible")
    except MissedPinsError as error:
        return Failed(Message(error).parts, "missed")
    except (ParetoshopError, OSError) as error:
        return Failed(Message(error).parts)
    except MemoryError:
        return Failed(("the computer ran out of memory",))


def _search(request: SearchRequest, send: Callable[[object], None]) -> Result:
    shop, told = request.shop, 0.0

    def tell(generation: Any) -> None:
        nonlocal told
        if time.monotonic() - told >= _SECONDS_BETWEEN_FRONTS:
            told = time.monotonic()
            send(Progress(generation.values))

    if shop.replanning and (job := shop.replanning.promised):
        return find_offers(shop, job, time=request.seconds)
    options: dict[str, Any] = {"time": request.seconds, "initial": request.initial or None}
    return solve(shop, objectives=request.objectives, callback=tell, **options)


def _read(size: int) -> bytearray:
    """A buffer could swallow the byte that stops the search."""
    content = bytearray()
    while len(content) < size:
        if not (part := os.read(0, size - len(content))):
            _end()
        content += part
    return content


def _follow_server() -> None:
    wait_for_input()
    while os.read(0, 1):
        threading.Thread(target=_interrupt, daemon=True).start()
        wait_for_input()
    _end()


def _interrupt() -> None:
    while True:
        interrupt_main()
        time.sleep(_SECONDS_BETWEEN_INTERRUPTS)


def _end() -> None:
    """End with any processes that compile. The selector follows its launcher by itself."""
    if sys.platform != "win32" and os.getpgrp() == os.getpid():
        os.killpg(0, signal.SIGKILL)
    os._exit(0)


if __name__ == "__main__":
    main()
