"""A launched pair: this process as the variator, and a selector in another."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Self

from paretoshop.errors import RunError, SelectorError
from paretoshop.launcher.link import Link, open_link
from paretoshop.launcher.spec import SelectorSpec
from pisa_protocol import PisaError, Sizes, Variator
from pisa_protocol.errors import ProtocolError
from pisa_protocol.exchange import PisaState
from pisa_protocol.variator_side import VariatorFiles

_STOPPING_SECONDS = 0.5


class Pair:
    """Runs variators against a selector, inside a `with` block that leaves nothing behind.

    A built-in selector or a user's rule starts on entry, so that it loads while the caller does,
    and serves run after run through the reset states. An external one starts anew for each run.
    `stall_timeout` is the longest that one selection may take, in seconds.
    """

    def __init__(self, spec: SelectorSpec, stall_timeout: float = 300) -> None:
        self._spec = spec
        self._stall_timeout = stall_timeout
        self._resources = ExitStack()
        self._link: Link | None = None

    def __enter__(self) -> Self:
        if self._spec.command is None:
            with self._explained():
                self._link = self._resources.enter_context(open_link(self._spec))
        return self

    def __exit__(self, *_: object) -> None:
        self._close()

    def run(self, variator: Variator, sizes: Sizes, seed: int) -> None:
        """Run a variator from its initial population until it is finished.

        A failing selector raises `SelectorError`, and an unusable exchange folder `RunError`.
        """
        with self._explained():
            link = self._prepare(sizes, seed)
            run = VariatorFiles(variator, link.exchange, sizes)
            link.inputs.warn_of_low_bound(sizes)
            link.request(PisaState.INITIAL_READY, self._stall_timeout)
            parents = link.read_with_retries(run.receive, self._stall_timeout)
            while not variator.finished():
                run.breed(parents)
                link.request(PisaState.OFFSPRING_READY, self._stall_timeout)
                parents = link.read_with_retries(run.receive, self._stall_timeout)
            variator.finish()
            if self._spec.command is not None:
                self._dismiss(link)

    def check(self) -> None:
        """Raise `SelectorError` if the selector has died. Cheap enough to call at any time."""
        if self._link is not None and self._link.process.status() is not None:
            raise self._failure(f"it {self._link.process.exit_description()}")

    def _prepare(self, sizes: Sizes, seed: int) -> Link:
        if self._link is None:
            self._link = self._resources.enter_context(open_link(self._spec, sizes, seed))
        if self._spec.command is None:
            self._link.reset(self._stall_timeout)
            self._link.inputs.write(sizes, seed)
        return self._link

    def _dismiss(self, link: Link) -> None:
        """Let a selector write its own results and exit. The run stands even if it does not."""
        link.process.note_descendants()
        with suppress(ProtocolError):
            link.request(PisaState.VARIATOR_STOPPED, _STOPPING_SECONDS)
            link.process.status(patience=_STOPPING_SECONDS)
        self._close()

    def _close(self) -> None:
        self._link = None
        self._resources.close()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        """Explain a failure, and end the selector, whose state is unknown after one."""
        try:
            try:
                yield
            except ProtocolError as error:
                raise self._failure(str(error)) from error
            except PisaError as error:
                raise RunError(str(error)) from error
        except BaseException:
            self._close()
            raise

    def _failure(self, cause: str) -> SelectorError:
        output_tail = "" if self._link is None else self._link.process.output_tail()
        return SelectorError(f"the selector {self._spec.name} failed: {cause}{output_tail}")
