"""Plain `njit`, for a numba whose private names are not those that `compiler` builds on."""

import hashlib
import logging
import pkgutil
from functools import cache
from pathlib import Path
from typing import Any

import numba

from pisa_protocol.kernels.cache import writable_folder
from pisa_protocol.kernels.definition import Definition
from pisa_protocol.kernels.fingerprints import fingerprint

#: What `compiler` uses or overrides beyond numba's documented interface, by where it is.
PRIVATE_NAMES = {
    "numba.core.codegen:JITCodeLibrary": """finalize enable_object_caching _finalized _final_module
        _linking_libraries _codegen _get_module_for_linking _optimize_functions
        _optimize_final_module _finalize_final_module has_dynamic_globals""",
    "numba.core.codegen:JITCPUCodegen": "_data_layout _function_pass_manager _module_pass_manager",
    "numba.core.compiler:Compiler": "compile_extra state",
    "numba.core.compiler:CompileResult": "_reduce _rebuild entry_point fndesc library type_annotation",
    "numba.core.compiler:Flags": "no_compile no_cpython_wrapper",
    "numba.core.compiler_lock": "global_compiler_lock",
    "numba.core.cpu:CPUContext": "codegen insert_user_function",
    "numba.core.cpu:CPUTargetOptions": "_nrt no_cfunc_wrapper",
    "numba.core.datamodel.models:TupleModel": "get_argument_type as_argument from_argument",
    "numba.core.registry:CPUDispatcher": "add_overload get_call_template overloads targetctx",
    "numba.core.runtime:rtsys": "initialize",
}

_reasons: list[str] = []


class ChangedNumbaError(Exception):
    """numba's internals did not work as `compiler` expects."""


def is_needed() -> bool:
    """Tell whether kernels must be compiled by plain `njit`."""
    _check_private_names()
    return bool(_reasons)


def switch(reason: str) -> None:
    """Compile by plain `njit` from now on, and say why."""
    _reasons.append(reason)
    logging.getLogger("pisa_protocol").warning(
        "numba %s is not built as paretoshop expects: %s. Compiling takes some minutes, once for "
        "each method, and the search is slower.",
        numba.__version__,
        reason,
    )


def plain_dispatcher(kernel: Definition) -> Any:
    """Hand a kernel to `njit`, with a cache in a folder that changes when any callee does."""
    options = {"nogil": True, "error_model": "numpy", "forceinline": kernel.is_inline}
    if kernel.is_inline or not (folder := writable_folder(kernel)):
        return numba.njit(**options)(kernel.function)
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(_plain_folder(kernel, folder))
    try:
        return numba.njit(cache=True, **options)(kernel.function)
    finally:
        numba.config.CACHE_DIR = usual


def _plain_folder(kernel: Definition, folder: Path) -> Path:
    checked = bytes([bool(numba.config.BOUNDSCHECK)])  # numba's own key leaves this out
    return folder / f"plain-{hashlib.sha256(fingerprint(kernel) + checked).hexdigest()[:20]}"


@cache
def _check_private_names() -> None:
    for place, names in PRIVATE_NAMES.items():
        try:
            owner = pkgutil.resolve_name(place)
        except (ImportError, AttributeError):
            return switch(f"it has no {place}")
        for name in names.split():
            if not _has(owner, name):
                return switch(f"it has no {place}.{name}")
    return None


def _has(owner: object, name: str) -> bool:
    """Tell whether a module or class has an attribute, or a constructor gives it to instances."""
    constructors = (vars(base).get("__init__") for base in getattr(owner, "__mro__", ()))
    codes = (each.__code__ for each in constructors if hasattr(each, "__code__"))
    return hasattr(owner, name) or any(name in code.co_names for code in codes)
