"""A disk cache for kernels that is never stale and never fatal.

numba's own watches only a kernel's file, so a caller keeps running a callee's old code. It also
raises when its files are damaged or cannot be written.
"""

import ast
import hashlib
import logging
import pickle
import re
import zlib
from contextlib import suppress
from functools import cache, cached_property
from importlib.util import find_spec, resolve_name
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile, NullCache
from numba.core.runtime import rtsys

#: The kernels that this process has begun to compile.
MISSES: list[str] = []
_IMPORT = re.compile(
    rb"(?m)^[ \t]*((?:from|import) (?:[^(#\n]*\((?:#.*|[^)])*\)|(?:.*\\\r?\n)*.*))"
)


class LazyCache(NullCache):  # type: ignore[misc]
    """Finds a kernel's folder on first use, since a run uses few of the kernels that it imports."""

    def __init__(self, function: Any) -> None:
        self._function = function

    @cached_property
    def _cache(self) -> Any:
        try:
            return _KernelCache(self._function)
        except (RuntimeError, OSError):
            _announce("Compiling on every run: no cache folder is writable. Set NUMBA_CACHE_DIR.")
            return NullCache()

    def lacks(self, signature: Any, context: Any) -> bool:
        """Tell whether the cache could hold a kernel for these types, but does not."""
        with suppress(Exception):  # there is no cache, or it is damaged
            key = self._cache._index_key(signature, context.codegen())
            return key not in self._cache._cache_file._load_index()
        return False

    def load_overload(self, signature: Any, context: Any) -> Any:
        return self._cache.load_overload(signature, context)

    def save_overload(self, signature: Any, data: Any) -> None:
        self._cache.save_overload(signature, data)


@cache
def _fingerprint(module: str) -> str:
    """Digest a module's source and that of all it imports from this project, in whatever form."""
    sources: dict[str, bytes] = {}
    waiting = [module]
    while waiting:
        if (name := waiting.pop()) not in sources:
            sources[name], imported = _scan(name)
            waiting += (each for each in imported if each.startswith(("pisa_", "jssp_")))
    return hashlib.sha256(b"".join(sources[name] for name in sorted(sources))).hexdigest()


@cache
def _scan(name: str) -> tuple[bytes, list[str]]:
    """Return a module's source and what it imports. A name that is no module's has neither."""
    top, *inner = name.split(".")
    spec = find_spec(top)
    path = Path(*((spec and spec.submodule_search_locations) or [top]), *inner)
    package = name if path.is_dir() else name.rpartition(".")[0]
    file = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
    source = file.read_bytes() if file.is_file() else b""
    imported: list[str] = []
    for statement in _IMPORT.findall(source):  # parsing whole files would slow every start
        with suppress(SyntaxError):  # a docstring's line may begin like an import
            match ast.parse(statement).body[0]:
                case ast.Import(names):
                    imported += (alias.name for alias in names)
                case ast.ImportFrom(origin, names, level):
                    origin = resolve_name("." * level + (origin or ""), package)
                    imported += (origin, *(f"{origin}.{alias.name}" for alias in names))
    return source, imported


@cache
def _announce(message: str) -> None:
    """Say something, once in a process."""
    logging.getLogger("pisa_protocol").info(message)


class _CheckedFile(IndexDataCacheFile):  # type: ignore[misc]
    """Stores machine code with a checksum, since loading damaged code crashes the process."""

    def save(self, key: Any, data: Any) -> None:
        payload = self._dump((key, data))
        super().save(key, (zlib.crc32(payload), self._source_stamp, payload))

    def load(self, key: Any) -> Any:
        entry = super().load(key)
        if entry is None:
            return None
        checksum, stamp, payload = entry
        if checksum != zlib.crc32(payload) or stamp != self._source_stamp:
            return None
        # Two processes that save at once can give two signatures the same file.
        saved_key, data = pickle.loads(payload)
        return data if saved_key == key else None


class _KernelCache(FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Any) -> None:
        super().__init__(function)
        checked = bool(numba.config.BOUNDSCHECK)
        name = self._impl.filename_base + ("-checked" if checked else "")
        self._cache_file = _CheckedFile(self.cache_path, name, _fingerprint(function.__module__))

    def load_overload(self, signature: Any, context: Any) -> Any:
        overload = None
        try:
            # numba would first load its whole compiler, which takes half a second.
            rtsys.initialize(context)
            overload = self._load_overload(signature, context)
        except Exception:  # a damaged index fails to unpickle in any number of ways
            with suppress(OSError):
                self.flush()
        if overload is None:
            MISSES.append(self._py_func.__name__)
            _announce("Compiling for this machine, once for each method. This is not search time.")
        return overload

    def save_overload(self, signature: Any, data: Any) -> None:
        with suppress(Exception):  # on a full disk, the next process compiles again
            super().save_overload(signature, data)
