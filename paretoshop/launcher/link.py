"""The launcher's line to one selector: hand it the turn, and never wait for it in vain."""

import logging
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import TypeVar

from paretoshop.launcher.folder import SelectorInputs, exchange_folder
from paretoshop.launcher.process import BASE, POLL, SelectorProcess
from paretoshop.launcher.spec import SelectorSpec
from pisa_protocol import Sizes
from pisa_protocol.errors import NotReadyError, ProtocolError, ProtocolRule
from pisa_protocol.exchange import DATA_FILES, PisaState
from pisa_protocol.waiting import Waiter

Data = TypeVar("Data")

_LATE_FILE_SECONDS = 3.0
_NOTICE_SECONDS = 3.0

# For each request: the rule at stake, the states that may pass meanwhile, and the answer.
_SELECTION = (ProtocolRule.ANSWERS, (), PisaState.PARENTS_READY)
_STOP = (ProtocolRule.STOPS, (PisaState.STOP_SELECTOR,), PisaState.SELECTOR_STOPPED)
_RESET = (ProtocolRule.RESETS, (PisaState.RESET_SELECTOR,), PisaState.SELECTOR_RESET)
_REQUESTS: dict[PisaState, tuple[ProtocolRule, Collection[PisaState], PisaState]] = {
    PisaState.INITIAL_READY: _SELECTION,
    PisaState.OFFSPRING_READY: _SELECTION,
    PisaState.VARIATOR_STOPPED: _STOP,
    PisaState.STOP_SELECTOR: _STOP,
    PisaState.VARIATOR_RESET: _RESET,
    PisaState.RESET_SELECTOR: _RESET,
}


@contextmanager
def open_link(spec: SelectorSpec, sizes: Sizes | None = None, seed: int = 0) -> Iterator["Link"]:
    """Start a selector in a new folder, and leave neither behind."""
    parameter_file = spec.parameter_file()
    with (
        exchange_folder() as folder,
        Waiter(str(folder / f"{BASE}sta"), POLL) as waiter,
    ):
        inputs = SelectorInputs(folder, parameter_file)
        inputs.write(sizes, seed)
        if spec.rule:
            inputs.write_rule(spec.rule)
        inputs.exchange.clear(*DATA_FILES)
        inputs.exchange.set_state(PisaState.START)
        process = SelectorProcess(spec, folder)
        try:
            yield Link(inputs, process, waiter)
        finally:
            process.end()


class Link:
    """A running selector and its files. Every method raises `ProtocolError` if it fails us."""

    def __init__(self, inputs: SelectorInputs, process: SelectorProcess, waiter: Waiter) -> None:
        self.inputs = inputs
        self.exchange = inputs.exchange
        self.process = process
        self._waiter = waiter

    def request(self, state: PisaState, timeout: float) -> None:
        """Write a state and wait for the selector's answer to it."""
        self._request(state, lambda waited: waited > timeout, timeout)

    def reset(self, timeout: float) -> None:
        """Reset a built-in selector. It answers only once it is loaded, which may mean compiling.

        Compiling takes as long as it takes, so only time without any computing counts as a stall.
        """
        busy_at, cpu_seconds = _NOTICE_SECONDS, None

        def stalled(waited: float) -> bool:
            nonlocal busy_at, cpu_seconds
            if waited < _NOTICE_SECONDS:
                return False
            if cpu_seconds is None:
                logging.getLogger("paretoshop").info(
                    "Waiting for the selector, which compiles for a few seconds on its first use."
                )
            if cpu_seconds != (used := self.process.cpu_seconds()):
                busy_at, cpu_seconds = waited, used
            return waited - busy_at > max(timeout, _NOTICE_SECONDS)

        self._request(PisaState.RESET_SELECTOR, stalled, timeout)

    def _request(self, state: PisaState, stalled: Callable[[float], bool], timeout: float) -> None:
        rule, passing, answer = _REQUESTS[state]
        sta = self.exchange.name("sta")

        def look() -> bool | None:
            found = self.exchange.state()
            if found is None or found == state or found in passing:
                return None
            if found != answer:
                raise ProtocolError(f"it answered state {state} with {found} in {sta}", rule)
            return True

        def check(waited: float) -> None:
            if self.process.status() is not None and not look():
                raise ProtocolError(
                    f"it {self.process.exit_description()} while {sta} held {state}", rule
                )
            if stalled(waited) and not look():
                raise ProtocolError(
                    f"it stalled, with no answer to state {state} in {sta} for {timeout:g} s", rule
                )

        self.exchange.set_state(state)
        self._waiter.until(look, check)

    def read_with_retries(self, read: Callable[[], Data], timeout: float) -> Data:
        """Read the selector's files, allowing a moment for one that trails the state."""
        deadline = time.monotonic() + min(timeout, _LATE_FILE_SECONDS)
        while True:
            try:
                return read()
            except NotReadyError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(POLL / 4)
