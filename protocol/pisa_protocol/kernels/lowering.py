"""numba's translation to LLVM code, changed to keep fewer variables on the stack.

numba gives a stack slot to each variable that two blocks use. LLVM then splits every copy to and
from it into single fields, and a shop's arrays have hundreds. That was most of LLVM's work.
"""

from collections import Counter
from typing import Any

from numba.core import ir
from numba.core.analysis import compute_cfg_from_blocks, compute_use_defs, must_use_alloca
from numba.core.compiler_machinery import register_pass
from numba.core.lowering import Lower
from numba.core.typed_passes import NativeLowering


class _Lower(Lower):  # type: ignore[misc]
    def _find_singly_assigned_variable(self) -> None:
        super()._find_singly_assigned_variable()
        # With reference counts, a slot tells what is yet to be freed.
        if not self.context.enable_nrt:
            self._singly_assigned_vars.update(_need_no_slot(self.blocks))


def _need_no_slot(blocks: dict[int, Any]) -> set[str]:
    """Find the variables with one assignment, which comes before every use on every path."""
    assignments = [
        (statement.target.name, label)
        for label, block in blocks.items()
        for statement in block.find_insts(ir.Assign)
    ]
    counts = Counter(name for name, _ in assignments)
    homes = {name: label for name, label in assignments if counts[name] == 1}
    dominators = compute_cfg_from_blocks(blocks).dominators()
    names: set[str] = homes.keys() - must_use_alloca(blocks)
    for label, used in compute_use_defs(blocks).usemap.items():
        # Blocks are translated in the order of their labels.
        before = {home for home in dominators.get(label, ()) if home < label}
        names -= {name for name in used if homes.get(name) not in before}
    return names


@register_pass(mutates_CFG=True, analysis_only=False)
class _LeanLowering(NativeLowering):  # type: ignore[misc]
    _name = "paretoshop_lowering"
    lowering_class = _Lower


def use_lean_lowering(pipeline: Any) -> None:
    """Put this translation in place of numba's, in one of its pass managers."""
    pipeline.passes = [
        (_LeanLowering if step is NativeLowering else step, about)
        for step, about in pipeline.passes
    ]
    pipeline.finalize()
