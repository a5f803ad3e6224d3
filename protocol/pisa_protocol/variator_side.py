"""The variator's side of the protocol, and its checks of the selector's answers."""

from contextlib import suppress

import numpy as np

from pisa_protocol.errors import PisaError, ProtocolError, ProtocolRule
from pisa_protocol.exchange import DATA_FILES, Exchange, PisaState
from pisa_protocol.formats import format_individuals, most_repeated
from pisa_protocol.model import Ids, Individuals, Sizes, Variator
from pisa_protocol.parameters import read_sizes
from pisa_protocol.turns import Actions, Turns, open_exchange


def serve_variator(
    variator: Variator, base: str, poll: float, *, stall_timeout: float | None = None
) -> None:
    """Run a variator as a PISA module until it finishes or is told to stop.

    Parameters
    ----------
    variator
        Started afresh at every state 0.
    base
        The prefix of the six files' names.
    poll
        The longest sleep between two looks at sta, in seconds.
    stall_timeout
        The longest wait for the selector, in seconds. By default there is no limit.

    Raises
    ------
    PisaError
        If cfg is wrong, a file cannot be used, or the selector stalls or breaks a rule.
    """
    exchange = open_exchange(base)
    read_sizes(base + "cfg")  # with a wrong base, fail before any file is made
    exchange.clear(*DATA_FILES)
    exchange.set_state(PisaState.START)
    actions = _VariatorSide(variator, exchange).actions()
    Turns(exchange, actions, stall_timeout).take_until(PisaState.VARIATOR_STOPPED, poll)


class VariatorFiles:
    """A variator's data files from one state 0 on, which it writes on construction.

    The caller writes the states and does the waiting.
    """

    def __init__(self, variator: Variator, exchange: Exchange, sizes: Sizes) -> None:
        self._variator = variator
        self._exchange = exchange
        self._mu = sizes.mu
        self._living: set[int] = set()
        self._awaits_archive = False
        exchange.clear(*DATA_FILES)
        self._send("ini", variator.start(sizes))

    def receive(self) -> Ids:
        """Read the selector's answer, give the variator the archive, and return the parents."""
        archive, kept = self._read_archive()
        name = self._exchange.name("sel")
        parents = self._exchange.read_ids("sel")
        check_parent_count(parents, self._mu, name)
        check_parents_kept(parents, kept, name)
        self._exchange.require_cleared("var")
        self._keep(archive, kept)
        return np.fromiter(parents, np.int64, len(parents))

    def breed(self, parents: Ids) -> None:
        """Write the parents' offspring."""
        self._send("var", self._variator.vary(parents))
        self._exchange.clear("sel", "arc")

    def receive_last_archive(self) -> None:
        """Take in an archive that arrived just before a stop or a reset, if it is whole."""
        if self._awaits_archive:
            with suppress(ProtocolError):
                self._keep(*self._read_archive())

    def _read_archive(self) -> tuple[list[int], set[int]]:
        name = self._exchange.name("arc")
        archive = self._exchange.read_ids("arc")
        kept = set(archive)
        check_distinct(archive, kept, name)
        check_known(kept, self._living, name)
        return archive, kept

    def _keep(self, archive: list[int], kept: set[int]) -> None:
        self._living = kept
        self._awaits_archive = False
        self._variator.keep(np.fromiter(archive, np.int64, len(archive)))

    def _send(self, file: str, newcomers: Individuals) -> None:
        if not np.isfinite(newcomers.vectors).all():
            raise PisaError(f"{self._exchange.name(file)}: an objective value is not finite")
        self._exchange.write(file, format_individuals(newcomers))
        self._living.update(newcomers.ids.tolist())
        self._awaits_archive = True


class _VariatorSide:
    def __init__(self, variator: Variator, exchange: Exchange) -> None:
        self._variator = variator
        self._exchange = exchange
        self._run: VariatorFiles | None = None

    def actions(self) -> Actions:
        return {
            PisaState.START: self._start,
            PisaState.PARENTS_READY: self._vary,
            PisaState.STOP_VARIATOR: lambda: self._finish(PisaState.VARIATOR_STOPPED),
            PisaState.SELECTOR_STOPPED: lambda: PisaState.STOP_VARIATOR,
            PisaState.RESET_VARIATOR: lambda: self._finish(PisaState.VARIATOR_RESET),
            PisaState.SELECTOR_RESET: lambda: PisaState.START,
        }

    def _start(self) -> PisaState:
        sizes = read_sizes(self._exchange.base + "cfg")
        self._run = VariatorFiles(self._variator, self._exchange, sizes)
        return PisaState.INITIAL_READY

    def _vary(self) -> PisaState | None:
        if self._run is None:
            return None  # a late answer to the run before the reset
        parents = self._run.receive()
        if self._variator.finished():
            return PisaState.STOP_VARIATOR
        self._run.breed(parents)
        return PisaState.OFFSPRING_READY

    def _finish(self, following: PisaState) -> PisaState:
        if self._run is not None:
            self._run.receive_last_archive()
        self._run = None
        self._variator.finish()
        return following


def check_distinct(archive: list[int], kept: set[int], name: str) -> None:
    """Check that arc, whose ids are `kept`, lists at least one and none twice."""
    if not kept:
        raise ProtocolError(f"{name} lists no id", ProtocolRule.ARCHIVE)
    if len(kept) < len(archive):
        raise ProtocolError(f"{name} repeats the id {most_repeated(archive)}", ProtocolRule.ARCHIVE)


def check_known(kept: set[int], living: set[int], name: str) -> None:
    """Check that arc lists only living individuals."""
    if not kept <= living:
        raise ProtocolError(f"{name} holds the unknown id {min(kept - living)}", ProtocolRule.KNOWN)


def check_parent_count(parents: list[int], mu: int, name: str) -> None:
    """Check that sel lists mu ids."""
    if len(parents) != mu:
        raise ProtocolError(
            f"{name} holds {len(parents)} ids, but mu is {mu}", ProtocolRule.PARENTS
        )


def check_parents_kept(parents: list[int], kept: set[int], name: str) -> None:
    """Check that sel lists only members of the archive."""
    if not kept.issuperset(parents):
        raise ProtocolError(
            f"{name} holds the id {min(set(parents) - kept)}, which arc lacks",
            ProtocolRule.PARENTS_KEPT,
        )
