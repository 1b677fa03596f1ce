"""A SIMD vector of four numbers, as a type for Numba's compiled loops.

The solver puts one load in each of the four lanes, so one pass over the matrix serves four loads at
about the cost of one. Numba does not vectorise these loops by itself. LLVM maps the type to the
vector instructions that the processor has.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model

LANES = 4
_INDEX = ir.IntType(32)


class Lanes(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(name=f"Lanes({dtype})")


def _vector(dtype: Any) -> Any:
    return ir.VectorType(ir.FloatType() if dtype == types.float32 else ir.DoubleType(), LANES)


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        super().__init__(manager, lanes, _vector(lanes.dtype))


def _address(context: Any, builder: Any, array: Any, arguments: Any) -> Any:
    """Return the pointer to one row of an array whose last axis is the lanes."""
    data = context.make_array(array)(context, builder, arguments[0]).data
    return builder.gep(builder.bitcast(data, _vector(array.dtype).as_pointer()), [arguments[1]])


def _converted(builder: Any, value: Any, source_type: Any, dtype: Any) -> Any:
    """Convert a vector to another precision, or broadcast a scalar to all lanes."""
    target = _vector(dtype)
    if not isinstance(source_type, Lanes):
        first = builder.insert_element(target(ir.Undefined), value, _INDEX(0))
        return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, LANES)(None))
    if source_type.dtype == dtype:
        return value
    return (builder.fpext if dtype == types.float64 else builder.fptrunc)(value, target)


def _loader(dtype: Any) -> Any:
    def load(_: Any, array: Any, row: Any) -> Any:
        def code(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
            value = builder.load(_address(context, builder, array, arguments), align=4)
            return _converted(builder, value, Lanes(array.dtype), dtype)

        return Lanes(dtype)(array, types.intp), code

    return intrinsic(load)


# `single(array, row)` and `double(array, row)` load one row of a contiguous array whose last axis
# is the lanes, and convert it to that precision.
single, double = _loader(types.float32), _loader(types.float64)


def _store(_: Any, array: Any, row: Any, lanes: Any) -> Any:
    def code(context: Any, builder: Any, _: Any, arguments: Any) -> None:
        value = _converted(builder, arguments[2], lanes, array.dtype)
        builder.store(value, _address(context, builder, array, arguments), align=4)

    return types.void(array, types.intp, lanes), code


store = intrinsic(_store)


def _overload_operator(symbol: Callable[[Any, Any], Any], instruction: str) -> None:
    """Overload an operator for vectors. Its left operand may be a scalar of the same precision."""

    def typed(_: Any, left: Any, right: Any) -> Any:
        def code(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
            operands = _converted(builder, arguments[0], left, right.dtype), arguments[1]
            return getattr(builder, instruction)(*operands, flags=["contract"])

        return right(left, right), code

    operation = intrinsic(typed)

    def resolve(left: Any, right: Any) -> Any:
        fits = isinstance(right, Lanes) and left in (right, right.dtype)
        return (lambda left, right: operation(left, right)) if fits else None

    overload(symbol, strict=False)(resolve)


_overload_operator(operator.add, "fadd")
_overload_operator(operator.sub, "fsub")
_overload_operator(operator.mul, "fmul")
