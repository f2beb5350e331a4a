"""Eight numbers as one value in compiled code, so that a block of eight vectors moves as one.

numba unrolls a loop this short and then leaves it scalar. LLVM's vector type maps onto whatever
registers the machine has.
"""

from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.extending import models, register_model

intrinsic: Any = extending.intrinsic  # its stubs mistake the first argument for the caller's

WIDTH = 8


class _Lanes(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        self.vector = ir.VectorType(
            ir.DoubleType() if dtype.bitwidth == 64 else ir.FloatType(), WIDTH
        )
        super().__init__(name=f"Lanes({dtype})")

    def __reduce__(self) -> Any:
        return _Lanes, (self.dtype,)


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, kind.vector)


def _row_pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    block = signature.args[0]
    data = context.make_array(block)(context, builder, arguments[0]).data
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    return builder.gep(builder.bitcast(data, _Lanes(block.dtype).vector.as_pointer()), [row])


def _is_block(array: Any) -> bool:
    return bool(array.dtype in (types.float64, types.float32) and array.layout == "C")


@intrinsic
def load(_: Any, block: Any, row: Any) -> Any:
    """The `row`-th run of eight values in a C-ordered array."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row_pointer(context, builder, signature, arguments), align=4)

    return (_Lanes(block.dtype)(block, row), emit) if _is_block(block) else None


@intrinsic
def store(_: Any, block: Any, row: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _row_pointer(context, builder, signature, arguments), align=4)
        return context.get_dummy_value()

    return (types.none(block, row, _Lanes(block.dtype)), emit) if _is_block(block) else None


def _zeros_of(dtype: Any, *arguments: Any) -> Any:
    lanes = _Lanes(dtype)
    return lanes(*arguments), lambda *_: ir.Constant(lanes.vector, [0.0] * WIDTH)


@intrinsic
def zeros(_: Any) -> Any:
    return _zeros_of(types.float64)


@intrinsic
def zeros_for(_: Any, block: Any) -> Any:
    """In the precision of this block."""
    return _zeros_of(block.dtype, block)


@intrinsic
def add_scaled(_: Any, total: Any, factor: Any, value: Any) -> Any:
    """total + factor·value, for a scalar factor."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        index, undefined = ir.IntType(32), ir.Constant(total.vector, ir.Undefined)
        scalar = context.cast(builder, arguments[1], factor, total.dtype)
        first = builder.insert_element(undefined, scalar, index(0))
        spread = builder.shuffle_vector(first, first, ir.VectorType(index, WIDTH)([0] * WIDTH))
        product = builder.fmul(spread, arguments[2], flags=("contract",))
        return builder.fadd(arguments[0], product, flags=("contract",))

    return total(total, factor, total), emit


@intrinsic
def item(_: Any, array: Any, index: Any) -> Any:
    """The `index`-th value of a C-ordered array, without numba's test for a negative index."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        offset = context.cast(builder, arguments[1], signature.args[1], types.intp)
        return builder.load(builder.gep(data, [offset]))

    return (array.dtype(array, index), emit) if array.layout == "C" else None


@intrinsic
def add_product(_: Any, total: Any, first: Any, second: Any) -> Any:
    """total + first·second, lane by lane."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        product = builder.fmul(arguments[1], arguments[2], flags=("contract",))
        return builder.fadd(arguments[0], product, flags=("contract",))

    return total(total, total, total), emit
