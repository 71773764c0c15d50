"""Eight floats as one value, which LLVM keeps in whatever vector registers the processor has.

Numba vectorises a plain loop by itself, but it keeps no block of sums in registers, and ends each
row with a scalar loop that costs more than the rest of a short row.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types

LANE = 8
_VECTOR = ir.VectorType(ir.DoubleType(), LANE)
_WORDS = ir.VectorType(ir.IntType(64), LANE)
_FLAGS = ("contract", "nsz")
_intrinsic: Callable[[Any], Any] = extending.intrinsic


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


@extending.register_model(_Lanes)
class _Model(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


_LANES = _Lanes()


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.bitcast(builder.gep(data, [arguments[1]]), _VECTOR.as_pointer())


def _shuffled(builder: Any, lanes: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(lanes, lanes, ir.VectorType(ir.IntType(32), LANE)(order))


@_intrinsic
def load(_: Any, array: Any, start: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=8)

    return _LANES(array, types.intp), emit


@_intrinsic
def store(_: Any, array: Any, start: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=8)

    return types.void(array, types.intp, _LANES), emit


@_intrinsic
def spread(_: Any, value: Any) -> Any:
    """The value in every lane."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = builder.insert_element(_VECTOR(None), arguments[0], ir.IntType(32)(0))
        return _shuffled(builder, first, [0] * LANE)

    return _LANES(types.float64), emit


@_intrinsic
def plus_product(_: Any, base: Any, left: Any, right: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        product = builder.fmul(arguments[1], arguments[2], flags=_FLAGS)
        return builder.fadd(arguments[0], product, flags=_FLAGS)

    return _LANES(_LANES, _LANES, _LANES), emit


@_intrinsic
def total(_: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        sums = arguments[0]
        for distance in (4, 2, 1):
            sums = builder.fadd(sums, _shuffled(builder, sums, [i ^ distance for i in range(LANE)]))
        return builder.extract_element(sums, ir.IntType(32)(0))

    return types.float64(_LANES), emit


@_intrinsic
def common_bits(_: Any, left: Any, right: Any) -> Any:
    """For lanes that were loaded from an array of 64-bit integers."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        words = [builder.bitcast(each, _WORDS) for each in arguments]
        return builder.bitcast(builder.and_(*words), _VECTOR)

    return _LANES(_LANES, _LANES), emit


@_intrinsic
def any_bit(_: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        used = builder.icmp_unsigned("!=", builder.bitcast(arguments[0], _WORDS), _WORDS(None))
        return builder.icmp_unsigned(
            "!=", builder.bitcast(used, ir.IntType(LANE)), ir.IntType(LANE)(0)
        )

    return types.boolean(_LANES), emit


@_intrinsic
def lowest_bit(_: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(0))

    return types.int64(types.int64), emit
