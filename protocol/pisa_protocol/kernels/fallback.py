"""Plain `njit`, for a numba whose private names are not those that `compiler` builds on."""

import hashlib
import logging
import pkgutil
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import numba

from pisa_protocol.kernels.cache import writable_folder
from pisa_protocol.kernels.definition import Definition
from pisa_protocol.kernels.fingerprints import fingerprint

#: What `compiler` and `lowering` use or override beyond numba's documented interface.
PRIVATE_NAMES = {
    "numba.core.analysis": "compute_cfg_from_blocks compute_use_defs must_use_alloca",
    "numba.core.codegen:JITCodeLibrary": """enable_object_caching finalize get_defined_functions
        has_dynamic_globals _codegen _final_module _finalize_final_module _finalized
        _get_module_for_linking _linking_libraries _optimize_final_module _optimize_functions""",
    "numba.core.codegen:JITCPUCodegen": "_data_layout _function_pass_manager _tm",
    "numba.core.compiler:Compiler": "compile_extra define_pipelines state",
    "numba.core.compiler:CompileResult": """entry_point fndesc library type_annotation _rebuild
        _reduce""",
    "numba.core.compiler:Flags": "no_compile no_cpython_wrapper",
    "numba.core.compiler_lock": "global_compiler_lock",
    "numba.core.compiler_machinery": "register_pass",
    "numba.core.compiler_machinery:PassManager": "finalize passes",
    "numba.core.cpu:CPUContext": "codegen enable_nrt insert_user_function",
    "numba.core.cpu:CPUTargetOptions": "no_cfunc_wrapper _nrt",
    "numba.core.datamodel.models:TupleModel": "as_argument from_argument get_argument_type",
    "numba.core.ir": "Assign",
    "numba.core.lowering:Lower": "_find_singly_assigned_variable _singly_assigned_vars",
    "numba.core.registry:CPUDispatcher": "add_overload get_call_template overloads targetctx",
    "numba.core.runtime:rtsys": "initialize",
    "numba.core.typed_passes:NativeLowering": "lowering_class _name",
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
    """Tell whether a module or class has an attribute, or its methods use one of that name."""
    members = (each for base in getattr(owner, "__mro__", ()) for each in vars(base).values())
    methods = (each for each in members if isinstance(each, FunctionType))
    return hasattr(owner, name) or any(name in method.__code__.co_names for method in methods)
