"""Finding out which kernels some work needs, without compiling any.

In a dry run, a kernel that the cache lacks is noted, and then runs as plain Python. That is some
hundred times slower, so the work should be a toy.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from pisa_protocol.kernels.definition import Signature


class Missing(NamedTuple):
    """A kernel that has yet to be compiled for a signature."""

    kernel: Any
    signature: Signature


class NotCompiledError(Exception):
    """Raised in place of compiling, during a dry run."""

    def __init__(self, signature: Signature) -> None:
        super().__init__()
        self.signature = signature


_missing: ContextVar[list[Missing] | None] = ContextVar("missing", default=None)
_is_interpreting = ContextVar("is_interpreting", default=False)


def missing_kernels(work: Callable[[], object]) -> list[Missing]:
    """Do `work` as a dry run. Load the kernels that the cache has, and list the others.

    A thread that takes part must run in a copy of its starter's `contextvars` context.
    """
    missing: list[Missing] = []
    token = _missing.set(missing)
    try:
        work()
    except Exception:
        # Plain Python is stricter with integers. What the list then lacks compiles when called.
        if not missing:
            raise
    finally:
        _missing.reset(token)
    return list(dict.fromkeys(missing))


def is_active() -> bool:
    """Tell whether a dry run is under way."""
    return _missing.get() is not None


def is_interpreting() -> bool:
    """Tell whether the caller is a missing kernel, whose callees need no code of their own."""
    return _is_interpreting.get()


@contextmanager
def interpreting(kernel: Any, signature: Signature) -> Iterator[None]:
    """Note a missing kernel, which runs as Python within the block."""
    missing = _missing.get()
    assert missing is not None
    missing.append(Missing(kernel, signature))
    token = _is_interpreting.set(True)
    try:
        yield
    finally:
        _is_interpreting.reset(token)
