"""LLVM's passes over a kernel that has all its callees linked in.

numba's own choice suits long numeric loops. A search has short loops and branches that nobody can
predict, so several of its steps cost time in compiling and gain none in running.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import llvmlite.binding as llvm
import numba


def optimise(module: Any, target_machine: Any) -> None:
    """Optimise a module once, at numba's level."""
    # Unrolling stays on to peel a node's first arc from its loop, but makes no other copies.
    llvm.set_option("", "--unroll-runtime=false")
    llvm.set_option("", "--unroll-allow-partial=false")
    tuning = llvm.create_pipeline_tuning_options(speed_level=int(numba.config.OPT))
    tuning.loop_unrolling = tuning.loop_vectorization = True
    tuning.loop_interleaving = tuning.slp_vectorization = False
    _inlining_passes().run(module, llvm.create_pass_builder(target_machine, tuning))
    builder = llvm.create_pass_builder(target_machine, tuning)
    builder.getModulePassManager().run(module, builder)


def _inlining_passes() -> Any:
    """Put inline kernels in place first. Else one round of the full passes leaves loops slower."""
    passes = llvm.create_new_module_pass_manager()
    passes.add_always_inliner_pass()
    passes.add_global_dead_code_eliminate_pass()
    passes.add_sroa_pass()
    passes.add_instruction_combine_pass()
    passes.add_simplify_cfg_pass()
    return passes


@contextmanager
def keeping_selects() -> Iterator[None]:
    """Stop LLVM for x86 from turning selects back into branches, which a search mispredicts."""
    _convert_selects(wanted=False)
    try:
        yield
    finally:
        _convert_selects(wanted=True)


def _convert_selects(*, wanted: bool) -> None:
    if llvm.get_process_triple().startswith("x86_64"):
        llvm.set_option("", f"--x86-cmov-converter={wanted}")
