"""A disk cache for kernels that is never stale and never fatal.

numba's own watches only a kernel's file, so a caller keeps running a callee's old code. It also
raises when its files are damaged or cannot be written.
"""

import hashlib
import logging
import pickle
import re
import sys
import zlib
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile, NullCache
from numba.core.runtime import rtsys

_IMPORT = re.compile(rb"^from ((?:pisa|jssp)_[\w.]+) import", re.MULTILINE)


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

    def load_overload(self, signature: Any, context: Any) -> Any:
        return self._cache.load_overload(signature, context)

    def save_overload(self, signature: Any, data: Any) -> None:
        self._cache.save_overload(signature, data)


@cache
def _fingerprint(module: str) -> str:
    """Digest a module's source and that of all it imports from this project."""
    source = Path(sys.modules[module].__file__ or "").read_bytes()
    imported = [_fingerprint(name.decode()) for name in _IMPORT.findall(source)]
    return hashlib.sha256(source + "".join(imported).encode()).hexdigest()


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
            _announce("Compiling for this machine, once for each method. This is not search time.")
        return overload

    def save_overload(self, signature: Any, data: Any) -> None:
        with suppress(Exception):  # on a full disk, the next process compiles again
            super().save_overload(signature, data)
