"""The numba decorators of both halves, which share no other package.

Kernels release the GIL and are cached on disk. All but `allocating_kernel` are compiled
without reference counting, which otherwise costs two atomic operations per array per call. Those
cannot make or return arrays, nor assign one slice to another.

numba optimises every function and makes machine code of it, and then does so again within each
caller. Here that is done only for the kernel that Python calls, which saves a quarter.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property
from typing import Any, SupportsInt, TypeVar, cast

import llvmlite.binding as llvm
import numba
import numpy as np
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.datamodel import default_manager, models
from numba.core.registry import CPUDispatcher

from pisa_protocol.kernels.cache import LazyCache

Function = TypeVar("Function", bound=Callable[..., object])

#: A kernel, and the types of its arguments.
Postponed = tuple[Any, tuple[Any, ...]]

_postponed: ContextVar[list[Postponed] | None] = ContextVar("postponed", default=None)
_OPTIONS = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


class _WholeTuple(models.TupleModel):  # type: ignore[misc]
    """numba takes a tuple apart for each call, which is slow to compile for a shop's arrays."""

    def get_argument_type(self) -> Any:
        return self.get_value_type()

    def as_argument(self, builder: Any, value: Any) -> Any:
        return value

    from_argument = as_argument


def _tuple_model(manager: Any, numba_type: Any) -> Any:
    # Other packages' tuples keep numba's way, which their cached code relies on.
    is_ours = numba_type.instance_class.__module__.startswith(("jssp_variator.", "pisa_selectors."))
    return (_WholeTuple if is_ours else models.TupleModel)(manager, numba_type)


default_manager.register(numba.types.NamedTuple, _tuple_model)


class _CalleeLibrary(JITCodeLibrary):  # type: ignore[misc]
    """Stays LLVM code, for callers to link in."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _EntryLibrary(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        super()._optimize_final_module()
        # One round over raw callees leaves the searches a tenth slower.
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)

    def _finalize_final_module(self) -> None:
        # For x86, LLVM turns some selects back into branches, which a search mispredicts.
        _convert_selects(False)
        super()._finalize_final_module()
        _convert_selects(True)


def _convert_selects(wanted: bool) -> None:
    if llvm.get_process_triple().startswith("x86_64"):
        llvm.set_option("", f"--x86-cmov-converter={wanted}")


class _EntryCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _EntryLibrary(self.state.targetctx.codegen(), function.__name__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class _CalleeCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        self.state.flags.no_compile = self.state.flags.no_cpython_wrapper = True
        self.state.library = _CalleeLibrary(self.state.targetctx.codegen(), function.__name__)
        return super().compile_extra(function)


class _Callee(CPUDispatcher):  # type: ignore[misc]
    """A kernel as other kernels call it. Called from Python, it runs as plain Python."""

    def __init__(self, function: Any, options: dict[str, object]) -> None:
        super().__init__(function, {}, options, _CalleeCompiler)

    def __call__(self, *arguments: object) -> object:
        with np.errstate(over="ignore"):
            return self.py_func(*arguments)

    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        # Or each literal argument would compile the callee anew.
        return super().get_call_template(tuple(map(numba.types.unliteral, arguments)), keywords)

    def add_overload(self, result: Any) -> None:
        key = result.fndesc  # numba would know it by its machine code
        self.targetctx.insert_user_function(key, result.fndesc, [result.library])
        self.overloads[tuple(result.signature.args)] = result._replace(entry_point=key)


class _Entry(CPUDispatcher):  # type: ignore[misc]
    """A kernel as Python calls it."""

    def __init__(self, function: Any, options: dict[str, object]) -> None:
        super().__init__(function, {}, options, _EntryCompiler)
        self._cache = LazyCache(function)

    @cached_property
    def _callee(self) -> _Callee:
        return _Callee(self.py_func, self.targetoptions)

    @property
    def _numba_type_(self) -> Any:
        return self._callee._type

    def _compile_for_args(self, *arguments: object) -> Any:
        postponed, signature = _postponed.get(), tuple(map(self.typeof_pyval, arguments))
        if postponed is not None and self._cache.lacks(signature, self.targetctx):
            postponed.append((self, signature))
            return lambda *_: None
        return self.compile(signature)


@contextmanager
def postponing(postponed: list[Postponed]) -> Iterator[None]:
    """Let the kernels that the cache lacks join a list, and do nothing, when they are called."""
    token = _postponed.set(postponed)
    try:
        yield
    finally:
        _postponed.reset(token)


def _compiled(kind: type, function: Function, **options: object) -> Function:
    if numba.config.DISABLE_JIT:
        return function
    return cast(Function, kind(function, _OPTIONS | options))


def allocating_kernel(function: Function) -> Function:
    """Compile a function that makes arrays, such as one that sets up scratch space."""
    return _compiled(_Entry, function, _nrt=True)


def kernel(function: Function) -> Function:
    """Compile a function that works in the arrays it is given."""
    return _compiled(_Entry, function, _nrt=False)


def inline_kernel(function: Function) -> Function:
    """Compile a small step of a hot loop into its callers, so that no arguments are copied."""
    return _compiled(_Callee, function, _nrt=False, forceinline=True)


@inline_kernel
def wide(number: SupportsInt) -> int:
    """Make any integer 64-bit and signed: numba compiles a callee anew for each type."""
    return int(np.int64(number))
