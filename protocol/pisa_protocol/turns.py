"""The loop of a stand-alone module: wait for one of its states, act, write the next state."""

import logging
import time
from collections.abc import Callable, Mapping
from pathlib import Path

from pisa_protocol.errors import NotReadyError, ParameterError, PisaError
from pisa_protocol.exchange import Exchange, PisaState
from pisa_protocol.waiting import Waiter

Actions = Mapping[PisaState, Callable[[], PisaState | None]]

_WARN_AFTER = 5.0


def open_exchange(base: str) -> Exchange:
    """Return the exchange at `base`, whose folder must exist."""
    folder = Path(base + "sta").parent
    if not folder.is_dir():
        raise ParameterError(f"{base}: there is no folder {folder}")
    return Exchange(base)


class Turns:
    """Takes a module's turns.

    Each action returns the state to write next. It returns None, or raises `NotReadyError`, if it
    cannot act yet. It is then tried again for as long as the state stands.
    """

    def __init__(self, exchange: Exchange, actions: Actions, stall_timeout: float | None) -> None:
        self._exchange = exchange
        self._actions = actions
        self._stall_timeout = stall_timeout
        self._warned = False
        self._blocked_since: float | None = None

    def take_until(self, last: PisaState, poll: float) -> None:
        """Take turns until one ends by writing the state `last`."""
        with Waiter(self._exchange.base + "sta", poll) as waiter:
            state = None
            while state != last:
                turn = waiter.until(self._own_state, self._check)
                state = self._act(turn)
                if state is None:
                    time.sleep(min(poll, 0.01))
                elif state == last:
                    self._exchange.set_state(state)
                else:
                    self._exchange.advance(turn, state)

    def _own_state(self) -> PisaState | None:
        state = self._exchange.state()
        return state if state in self._actions else None

    def _act(self, turn: PisaState) -> PisaState | None:
        try:
            state = self._actions[turn]()
        except NotReadyError as obstacle:
            self._blocked(obstacle)
            return None
        self._blocked_since, self._warned = None, False
        return state

    def _blocked(self, obstacle: NotReadyError) -> None:
        self._blocked_since = self._blocked_since or time.monotonic()
        waited = time.monotonic() - self._blocked_since
        if self._stall_timeout is not None and waited > self._stall_timeout:
            raise obstacle
        if waited > _WARN_AFTER and not self._warned:
            self._warned = True
            logging.getLogger("pisa_protocol").warning("Still waiting: %s", obstacle)

    def _check(self, waited: float) -> None:
        if self._stall_timeout is not None and waited > self._stall_timeout:
            raise PisaError(
                f"{self._exchange.base}sta: the partner did not answer"
                f" within {self._stall_timeout:g} s"
            )
