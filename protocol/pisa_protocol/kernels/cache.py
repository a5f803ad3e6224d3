"""Compiled kernels on disk, in a cache that is never stale and never fatal.

Each signature of a kernel has a file. Its name digests all that the code must fit: the argument
types, Python, numba, numba's settings and the processor. So code that does not fit is never even
opened. The file holds the kernel's fingerprint, a checksum and the code.
"""

import hashlib
import os
import sys
import tempfile
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm
import numba
from platformdirs import user_cache_path

from pisa_protocol.kernels.definition import Definition, Signature
from pisa_protocol.kernels.fingerprints import fingerprint
from pisa_protocol.kernels.processors import (
    Processor,
    own_processor,
    portable_processor,
    runs_portable_kernels,
)

SUFFIX = ".kernel"
#: Where a wheel keeps its kernels. A checkout has no such folder.
BUNDLED = Path(__file__).with_name("bundled")


def load(kernel: Definition, signature: Signature) -> bytes | None:
    """Return a kernel's code from this machine's cache, or else from the wheel, or None."""
    name = _file_name(kernel, signature, own_processor())
    files = [folder / name for folder in _folders(_source_file(kernel))]
    if BUNDLED.is_dir() and runs_portable_kernels():
        files.append(BUNDLED / _file_name(kernel, signature, portable_processor()))
    for file in files:
        with suppress(OSError):
            saved = file.read_bytes()
            header_size = len(_header(kernel, b""))
            header, code = saved[:header_size], saved[header_size:]
            if header == _header(kernel, code):  # damaged code would crash the process
                return code
    return None


def save(kernel: Definition, signature: Signature, code: bytes) -> None:
    """Keep a kernel's code if there is room. If not, the next process compiles again."""
    if file := file_of(kernel, signature):
        partial = file.with_suffix(f".{os.getpid()}.partial")
        with suppress(OSError):
            try:
                partial.write_bytes(_header(kernel, code) + code)
                partial.replace(file)
            finally:
                partial.unlink(missing_ok=True)


def file_of(kernel: Definition, signature: Signature) -> Path | None:
    """Return the file in which a kernel is saved, or None if there is no place for it."""
    folder = writable_folder(kernel)
    return folder / _file_name(kernel, signature, own_processor()) if folder else None


def writable_folder(kernel: Definition) -> Path | None:
    """Return the folder in which a kernel is saved, or None if there is no place for it."""
    return next(filter(_is_writable, _folders(_source_file(kernel))), None)


def is_cacheable(kernel: Definition) -> bool:
    """Tell whether a kernel is at the top of a file, so that a later process knows it by name."""
    return _source_file(kernel) is not None


def _source_file(kernel: Definition) -> Path | None:
    file = Path(kernel.function.__code__.co_filename)
    return file if "<locals>" not in kernel.function.__qualname__ and file.is_file() else None


def _folders(source: Path | None) -> list[Path]:
    """List where the kernels of a source file may be, the preferred place first."""
    if source is None:
        return []
    home = source.absolute().parent
    apart = f"{home.name}-{_digest(str(home))}"  # so that two installs can share a cache
    if numba.config.CACHE_DIR:
        return [Path(numba.config.CACHE_DIR, apart)]
    return [home / "__pycache__", user_cache_path("paretoshop", appauthor=False) / apart]


@cache
def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def _header(kernel: Definition, code: bytes) -> bytes:
    return fingerprint(kernel) + zlib.crc32(code).to_bytes(4)


def _file_name(kernel: Definition, signature: Signature, processor: Processor) -> str:
    function, config = kernel.function, numba.config
    python = sys.implementation.cache_tag, getattr(sys, "abiflags", ""), llvm.get_process_triple()
    compiler = numba.__version__, llvm.llvm_version_info
    settings = bool(config.BOUNDSCHECK), int(config.OPT), config.ENABLE_AVX
    types = [_describe_type(each) for each in signature]
    digest = _digest(repr((function.__module__, types, python, compiler, settings, processor)))
    return f"{Path(function.__code__.co_filename).stem}.{function.__name__}.{digest}{SUFFIX}"


@cache
def _describe_type(numba_type: Any) -> object:
    """Describe a type. numba's name for a named tuple leaves its fields' names out."""
    if isinstance(numba_type, numba.types.BaseNamedTuple):
        named = numba_type.instance_class
        members = [_describe_type(each) for each in numba_type]
        return named.__module__, named.__qualname__, named._fields, members
    return str(numba_type)


def _digest(text: str) -> str:
    return hashlib.sha256(os.fsencode(text)).hexdigest()[:20]
