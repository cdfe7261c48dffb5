"""A stream of random numbers in each lane: Blackman and Vigna's xoroshiro128+."""

from typing import Any

import numpy as np
from llvmlite import ir

from predprey.kernels.simd_types import LANES, primitive

_WORDS = ir.VectorType(ir.IntType(64), LANES)
_BITS_OF_ONE = 0x3FF << 52


def _all(value: int) -> Any:
    return _WORDS([value] * LANES)


def _uniform(b: Any, row: Any) -> Any:
    def rotate(x: Any, bits: int) -> Any:
        return b.or_(b.shl(x, _all(bits)), b.lshr(x, _all(64 - bits)))

    places = [b.bitcast(b.gep(row, [ir.IntType(64)(i)]), _WORDS.as_pointer()) for i in range(2)]
    first, second = (b.load(place) for place in places)
    mixed = b.xor(first, second)
    b.store(b.xor(b.xor(rotate(first, 24), mixed), b.shl(mixed, _all(16))), places[0])
    b.store(rotate(mixed, 37), places[1])
    fraction = b.or_(b.lshr(b.add(first, second), _all(12)), _all(_BITS_OF_ONE))
    kind = row.type.pointee
    return b.fsub(b.bitcast(fraction, kind), kind([1.0] * LANES))


# From 0 up to, but not including, 1. The row's two entries hold the state's bits.
uniform = primitive("row", "lanes", _uniform)


def new_streams(rng: np.random.Generator, count: int) -> np.ndarray:
    """Rows of two floats whose bits start a stream."""
    return rng.integers(1, 2**64, (count, 2), dtype=np.uint64).view(np.float64)
