"""Digests of exactly the code and constants that go into a kernel.

numba's own cache watches only a kernel's file, so a caller would keep a callee's old code. Here
an edit recompiles the kernels that reach the edited function or constant, and no others.
"""

import hashlib
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

import numpy as np

from pisa_protocol.kernels.definition import Definition

#: Their functions are compiled by numba's own rules, so their names say all.
_KNOWN_TO_NUMBA = {"numba", "numpy", *sys.stdlib_module_names}
#: The files that decide what code is made of a kernel.
_COMPILER = [
    Path(__file__).with_name(f"{name}.py") for name in ("compiler", "lowering", "optimising")
]


class _Code(NamedTuple):
    """One function, without those that it calls."""

    digest: bytes
    size: int
    callees: list[Definition | FunctionType]


@cache
def fingerprint(kernel: Definition) -> bytes:
    """Digest a kernel, all that it calls, and the way in which kernels are compiled."""
    digests = (code.digest for code in _reachable(kernel))
    return hashlib.sha256(b"".join([*map(_file_digest, _COMPILER), *digests])).digest()


@cache
def code_size(kernel: Definition) -> int:
    """Count the bytecode of a kernel and all that it calls. Compiling takes about as much."""
    return sum(code.size for code in _reachable(kernel))


def _reachable(kernel: Definition) -> Iterator[_Code]:
    found: list[Definition | FunctionType] = [kernel]
    seen = set(found)
    for each in found:
        yield (code := _own_code(each))
        for callee in code.callees:
            if callee not in seen:
                seen.add(callee)
                found.append(callee)


@cache
def _own_code(source: Definition | FunctionType) -> _Code:
    function: Any = source.function if isinstance(source, Definition) else source
    blocks = list(_blocks(function.__code__))
    names = list(dict.fromkeys(name for block in blocks for name in block.co_names))
    describer = _Describer(names)
    parts: list[object] = [function.__module__, function.__qualname__]
    if isinstance(source, Definition):
        parts += source.allocates, source.is_inline
    for block in blocks:
        constants = [each for each in block.co_consts if not isinstance(each, CodeType)]
        if function.__doc__ and block is function.__code__:
            constants[0] = None  # as in a function without a docstring
        parts += block.co_code, block.co_names, block.co_varnames, describer.describe(constants)
    closure = [cell.cell_contents for cell in function.__closure__ or ()]
    parts += (
        describer.describe([function.__defaults__, closure]),
        describer.used(function.__globals__),
    )
    size = sum(len(block.co_code) for block in blocks)
    return _Code(hashlib.sha256(repr(parts).encode()).digest(), size, describer.callees)


def _blocks(code: CodeType) -> Iterator[CodeType]:
    """Yield a function's code, and that of its comprehensions and inner functions."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _blocks(constant)


class _Describer:
    """Describes the values that one function uses, alike in every process."""

    def __init__(self, names: list[str]) -> None:
        self._names = names  # of globals and attributes
        self._modules: set[ModuleType] = set()
        self.callees: list[Definition | FunctionType] = []

    def used(self, namespace: dict[str, Any]) -> object:
        return [(name, self.describe(namespace[name])) for name in self._names if name in namespace]

    def describe(self, value: Any) -> object:
        if value is None or isinstance(value, int | float | complex | str | bytes):
            return repr(value)
        if isinstance(value, np.ndarray | np.generic):
            return self.describe(value.dtype), value.shape, value.tobytes()
        if isinstance(value, np.dtype):
            return value.descr
        if isinstance(value, tuple | list):
            return getattr(value, "_fields", None), [self.describe(each) for each in value]
        if isinstance(value, frozenset):
            return sorted(map(repr, value))
        if isinstance(value, ModuleType):
            return self._describe_module(value)
        return self._describe_callable(value)

    def _describe_module(self, module: ModuleType) -> object:
        if _is_known_to_numba(module.__name__) or module in self._modules:
            return module.__name__
        self._modules.add(module)
        return self.used(vars(module))

    def _describe_callable(self, value: Any) -> object:
        module = getattr(value, "__module__", None) or type(value).__module__
        name = module, getattr(value, "__name__", type(value).__name__)
        if isinstance(value, Definition):
            self.callees.append(value)
        elif hasattr(value, "py_func"):  # a function under numba's own `njit`
            self.callees.append(value.py_func)
        elif hasattr(value, "_fields"):
            return name, value._fields, self.describe(list(value._field_defaults.items()))
        elif not _is_known_to_numba(module):  # an intrinsic, say, which any code may generate
            file = getattr(sys.modules.get(module), "__file__", None)
            return name, file and _file_digest(Path(file))
        return name


def _is_known_to_numba(module: str) -> bool:
    return module.partition(".")[0] in _KNOWN_TO_NUMBA


@cache
def _file_digest(file: Path) -> bytes:
    return hashlib.sha256(file.read_bytes() if file.is_file() else b"").digest()
