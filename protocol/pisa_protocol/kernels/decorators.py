"""The decorators that make a function a kernel.

Kernels release the GIL and are cached on disk. All but `allocating_kernel` are compiled without
reference counting, which otherwise costs two atomic operations per array per call. Those cannot
make or return arrays, nor assign one slice to another.
"""

from collections.abc import Callable
from functools import cached_property, update_wrapper
from typing import Any, SupportsInt, TypeVar, cast

import numba
import numpy as np
from numba.extending import typeof_impl

from pisa_protocol.kernels import dry_run, fallback
from pisa_protocol.kernels.definition import Definition, Signature

Function = TypeVar("Function", bound=Callable[..., object])


class Kernel(Definition):
    """A function that is compiled on first use, once for Python's calls and once for kernels'."""

    def __call__(self, *arguments: object, **keywords: object) -> object:
        if self.is_inline or dry_run.is_interpreting():
            return self._interpret(arguments, keywords)
        if not fallback.is_needed():
            try:
                return self._entry(*arguments, **keywords)
            except dry_run.NotCompiledError as missing:
                with dry_run.interpreting(self, missing.signature):
                    return self._interpret(arguments, keywords)
            except fallback.ChangedNumbaError as error:
                fallback.switch(str(error))
        return self._plain(*arguments, **keywords)

    def compile(self, signature: Signature) -> None:
        """Compile the kernel for some types of arguments, unless the cache has it."""
        self._entry.compile(signature)

    @property
    def as_callee(self) -> Any:
        """The numba dispatcher through which other kernels call this one."""
        return self._plain if fallback.is_needed() else self._callee

    def _interpret(self, arguments: tuple[object, ...], keywords: dict[str, object]) -> object:
        with np.errstate(over="ignore"):  # integers wrap around, as in machine code
            return self.function(*arguments, **keywords)

    @cached_property
    def _entry(self) -> Any:
        from pisa_protocol.kernels.compiler import EntryDispatcher

        return EntryDispatcher(self)

    @cached_property
    def _callee(self) -> Any:
        from pisa_protocol.kernels.compiler import CalleeDispatcher

        return CalleeDispatcher(self)

    @cached_property
    def _plain(self) -> Any:
        return fallback.plain_dispatcher(self)


typeof_impl.register(Kernel, lambda kernel, context: numba.typeof(kernel.as_callee))


def _decorated(function: Function, *, allocates: bool = False, is_inline: bool = False) -> Function:
    if numba.config.DISABLE_JIT:
        return function
    wrapper = Kernel(function, allocates=allocates, is_inline=is_inline)
    return cast(Function, update_wrapper(wrapper, function))


def allocating_kernel(function: Function) -> Function:
    """Compile a function that makes arrays, such as one that sets up scratch space."""
    return _decorated(function, allocates=True)


def kernel(function: Function) -> Function:
    """Compile a function that works in the arrays it is given."""
    return _decorated(function)


def inline_kernel(function: Function) -> Function:
    """Compile a small step of a hot loop into its callers. Called from Python, it stays Python."""
    return _decorated(function, is_inline=True)


@inline_kernel
def wide(number: SupportsInt) -> int:
    """Make any integer 64-bit and signed: numba compiles a callee anew for each type."""
    return int(np.int64(number))
