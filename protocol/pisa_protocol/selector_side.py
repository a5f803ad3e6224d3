"""The selector's side of the protocol."""

from pisa_protocol.exchange import Exchange, PisaState
from pisa_protocol.formats import format_ids, parse_individuals
from pisa_protocol.launcher_exit import follow_launcher
from pisa_protocol.model import Individuals, Selector, Sizes
from pisa_protocol.parameters import read_sizes
from pisa_protocol.turns import Actions, Turns, open_exchange


def serve_selector(selector: Selector, base: str, poll: float) -> None:
    """Run a selector as a PISA module until it is told to stop.

    Parameters
    ----------
    selector
        Started afresh at every state 1.
    base
        The prefix of the six files' names.
    poll
        The longest sleep between two looks at sta, in seconds.

    Raises
    ------
    PisaError
        If cfg is wrong, a file cannot be used, or the variator breaks a rule.
    """
    follow_launcher()
    exchange = open_exchange(base)
    actions = _SelectorSide(selector, exchange).actions()
    Turns(exchange, actions, stall_timeout=None).take_until(PisaState.SELECTOR_STOPPED, poll)


class _SelectorSide:
    def __init__(self, selector: Selector, exchange: Exchange) -> None:
        self._selector = selector
        self._exchange = exchange
        self._sizes: Sizes | None = None

    def actions(self) -> Actions:
        return {
            PisaState.INITIAL_READY: self._select_initial,
            PisaState.OFFSPRING_READY: self._select_offspring,
            PisaState.VARIATOR_STOPPED: lambda: PisaState.STOP_SELECTOR,
            PisaState.STOP_SELECTOR: lambda: PisaState.SELECTOR_STOPPED,
            PisaState.VARIATOR_RESET: lambda: PisaState.RESET_SELECTOR,
            PisaState.RESET_SELECTOR: self._reset,
        }

    def _select_initial(self) -> PisaState:
        sizes = read_sizes(self._exchange.base + "cfg")
        population = self._read("ini", sizes.alpha, sizes.dim)
        self._selector.start(sizes)
        self._sizes = sizes
        return self._answer("ini", population)

    def _select_offspring(self) -> PisaState | None:
        if self._sizes is None:
            return None  # this 3 is left from another run; the next variator will overwrite it
        self._exchange.require_cleared("sel", "arc")
        return self._answer("var", self._read("var", self._sizes.lambda_, self._sizes.dim))

    def _reset(self) -> PisaState:
        self._sizes = None
        return PisaState.SELECTOR_RESET

    def _read(self, file: str, size: int, dim: int) -> Individuals:
        return parse_individuals(self._exchange.read(file), self._exchange.name(file), size, dim)

    def _answer(self, file: str, newcomers: Individuals) -> PisaState:
        self._exchange.clear(file)
        archive, parents = self._selector.select(newcomers)
        self._exchange.write("arc", format_ids(archive))
        self._exchange.write("sel", format_ids(parents))
        return PisaState.PARENTS_READY
