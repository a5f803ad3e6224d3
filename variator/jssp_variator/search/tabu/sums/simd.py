"""Sixteen 32-bit floats at a time, as LLVM vectors, on any processor.

Rows of a few dozen columns are too short for the compiler's own vectoriser, whose set-up and
overlap checks cost more than the work. Loads and stores are not bounds-checked.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

LANES = 16

_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_INDICES = ir.VectorType(ir.IntType(32), LANES)


class Lanes(types.Type):  # type: ignore[misc]
    """numba's name for the vector."""

    def __init__(self) -> None:
        super().__init__(name="Lanes")


class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


register_model(Lanes)(_LanesModel)


def _instruction(returns: Any, emit: Callable[..., Any]) -> Callable[..., Any]:
    """Make `emit(builder, *arguments)` callable from kernels."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values = [
            context.make_array(kind)(context, builder, value).data
            if isinstance(kind, types.Array)
            else value
            for kind, value in zip(signature.args, arguments, strict=True)
        ]
        result = emit(builder, *values)
        return context.get_dummy_value() if returns is types.void else result

    typers = {
        2: lambda _, a: (returns(a), lower),
        3: lambda _, a, b: (returns(a, b), lower),
        4: lambda _, a, b, c: (returns(a, b, c), lower),
        5: lambda _, a, b, c, d: (returns(a, b, c, d), lower),
    }
    instruction: Callable[..., Any] = intrinsic(typers[emit.__code__.co_argcount])
    return instruction


def _address(builder: Any, row: Any, column: Any) -> Any:
    return builder.bitcast(builder.gep(row, [column]), _VECTOR.as_pointer())


def _select(builder: Any, left: Any, right: Any, if_less: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", left, right), if_less, otherwise)


def _maximum(builder: Any, left: Any, right: Any) -> Any:
    return _select(builder, left, right, right, left)


def _spread(builder: Any, number: Any) -> Any:
    first = builder.insert_element(_VECTOR(None), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, _INDICES(None))


def _fold(builder: Any, lanes: Any, combine: Callable[[Any, Any], Any]) -> Any:
    for half in (8, 4, 2, 1):
        swapped = _INDICES([lane ^ half for lane in range(LANES)])
        lanes = combine(lanes, builder.shuffle_vector(lanes, lanes, swapped))
    return builder.extract_element(lanes, ir.IntType(32)(0))


load = _instruction(Lanes(), lambda b, row, at: b.load(_address(b, row, at), align=4))
store = _instruction(types.void, lambda b, row, at, x: b.store(x, _address(b, row, at), align=4))
spread = _instruction(Lanes(), _spread)
add = _instruction(Lanes(), lambda b, x, y: b.fadd(x, y))
subtract = _instruction(Lanes(), lambda b, x, y: b.fsub(x, y))
multiply = _instruction(Lanes(), lambda b, x, y: b.fmul(x, y))
divide = _instruction(Lanes(), lambda b, x, y: b.fdiv(x, y))
maximum = _instruction(Lanes(), _maximum)
where_less = _instruction(Lanes(), _select)
total = _instruction(types.float32, lambda b, x: _fold(b, x, b.fadd))
largest = _instruction(types.float32, lambda b, x: _fold(b, x, lambda p, q: _maximum(b, p, q)))
