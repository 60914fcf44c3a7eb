"""Bit and vector operations that numba lacks. LLVM lowers each to what the processor has."""

from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

#: How many counters `count_at_most` and `add_row` work on at once.
COUNTERS = 16
#: How many words of each row a butterfly works on at once.
COLUMNS = 8

# Callers leave out the typing context, which no signature can express.
intrinsic: Any = extending.intrinsic

_WORD = ir.IntType(64)
_COUNTER = ir.IntType(32)


@intrinsic
def popcount(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.uint64), generate


@intrinsic
def lowest_bit(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.Constant(ir.IntType(1), 0))

    return types.int64(types.uint64), generate


@intrinsic
def high_product(typing_context: Any, bits: Any, limit: Any) -> Any:
    """The top word of a 128-bit product: random `bits` give a uniform integer below `limit`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        wide = ir.IntType(128)
        product = builder.mul(*(builder.zext(argument, wide) for argument in arguments))
        return builder.trunc(builder.lshr(product, wide(64)), _WORD)

    return types.int64(types.uint64, types.uint64), generate


@intrinsic
def choose(typing_context: Any, condition: Any, if_true: Any, if_false: Any) -> Any:
    """A conditional that stays a select, since a branch on a coin toss is mispredicted."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        selected = builder.select(*arguments)
        selected.set_metadata("unpredictable", builder.module.add_metadata([]))
        return selected

    return if_true(types.boolean, if_true, if_true), generate


def _data(context: Any, builder: Any, array_type: Any, array: Any) -> Any:
    return context.make_array(array_type)(context, builder, array).data


@intrinsic
def prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    """Start loading `array[index]` into the cache, without waiting for it."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        item = builder.gep(_data(context, builder, array, arguments[0]), [arguments[1]])
        address = builder.bitcast(item, ir.IntType(8).as_pointer())
        kind = ir.FunctionType(ir.VoidType(), [address.type, *[_COUNTER] * 3])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        read, keep_close, data = _COUNTER(0), _COUNTER(3), _COUNTER(1)
        builder.call(function, [address, read, keep_close, data])

    return types.void(array, types.int64), generate


def _vector_at(builder: Any, data: Any, offset: Any, element: Any, length: int) -> Any:
    return builder.bitcast(builder.gep(data, [offset]), ir.VectorType(element, length).as_pointer())


def _broadcast(builder: Any, value: Any) -> Any:
    zeros = ir.Constant(ir.VectorType(_COUNTER, COUNTERS), None)
    first = builder.insert_element(zeros, builder.trunc(value, _COUNTER), _COUNTER(0))
    return builder.shuffle_vector(first, zeros, zeros)


def _counters(context: Any, builder: Any, array_type: Any, array: Any, row: Any) -> Any:
    data = _data(context, builder, array_type, array)
    return _vector_at(builder, data, builder.mul(row, _WORD(COUNTERS)), _COUNTER, COUNTERS)


@intrinsic
def count_at_most(typing_context: Any, counters: Any, row: Any, limit: Any) -> Any:
    """How many of the int32 `counters[row]` are at most `limit`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values = builder.load(_counters(context, builder, counters, *arguments[:2]), align=4)
        below = builder.icmp_signed("<=", values, _broadcast(builder, arguments[2]))
        return builder.zext(builder.ctpop(builder.bitcast(below, ir.IntType(COUNTERS))), _WORD)

    return types.uint64(counters, types.uint64, types.int64), generate


@intrinsic
def add_row(typing_context: Any, counters: Any, row: Any, changes: Any, change: Any) -> Any:
    """`counters[row] += changes[change]`, for int32 arrays."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        target = _counters(context, builder, counters, *arguments[:2])
        added = builder.load(_counters(context, builder, changes, *arguments[2:]), align=4)
        builder.store(builder.add(builder.load(target, align=4), added), target, align=4)

    return types.void(counters, types.uint64, changes, types.uint64), generate


def _butterfly(unit: int) -> Any:
    """Half of a 64 × 64 bit transpose: exchange among 8 rows that lie `unit` apart."""

    def splat(value: int) -> Any:
        return ir.Constant(ir.VectorType(_WORD, COLUMNS), [value] * COLUMNS)

    @intrinsic
    def exchange(
        typing_context: Any,
        source: Any,
        source_rows: Any,
        target: Any,
        target_rows: Any,
        first_row: Any,
        column: Any,
    ) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            def pointers(position: int) -> list[Any]:
                words, starts = (
                    _data(context, builder, signature.args[at], arguments[at])
                    for at in (position, position + 1)
                )
                rows = (builder.add(arguments[4], _WORD(unit * row)) for row in range(8))
                offsets = (builder.load(builder.gep(starts, [row])) for row in rows)
                return [
                    _vector_at(builder, words, builder.add(offset, arguments[5]), _WORD, COLUMNS)
                    for offset in offsets
                ]

            rows = [builder.load(pointer, align=8) for pointer in pointers(0)]
            for distance in (4, 2, 1):
                shift = distance * unit
                mask = splat(sum(1 << bit for bit in range(64) if not bit & shift))
                for low in (row for row in range(8) if not row & distance):
                    high = low + distance
                    moved = builder.xor(builder.lshr(rows[low], splat(shift)), rows[high])
                    moved = builder.and_(moved, mask)
                    rows[high] = builder.xor(rows[high], moved)
                    rows[low] = builder.xor(rows[low], builder.shl(moved, splat(shift)))
            for row, pointer in zip(rows, pointers(2), strict=True):
                builder.store(row, pointer, align=8)

        arguments = (source, source_rows, target, target_rows, types.int64, types.int64)
        return types.void(*arguments), generate

    return exchange


exchange_bytes = _butterfly(8)
exchange_bits = _butterfly(1)
