"""What compiled code can do with lanes, masks and rows: operators, selection and memory."""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types

from predprey.kernels.simd_types import (
    CONTRACT,
    LANES,
    Lanes,
    Mask,
    Row,
    RowType,
    call_llvm,
    define,
    primitive,
    vector_type,
)

__all__ = ["LANES", "Lanes", "Mask", "Row"]


def _instruction(name: str, *leading: Any, **options: Any) -> Callable[..., Any]:
    return lambda builder, *values: getattr(builder, name)(*leading, *values, **options)


def _second_if(comparison: str) -> Callable[..., Any]:
    return lambda b, x, y: b.select(b.fcmp_ordered(comparison, y, x), y, x)


def _select(b: Any, mask: Any, x: Any, y: Any) -> Any:
    """The fence keeps LLVM from making a masked store of it, which is very slow on AMD's CPUs."""
    return call_llvm(b, "arithmetic.fence", b.select(mask, x, y))


def _stack_row(element: Any) -> Callable[..., Any]:
    return lambda b, size: b.alloca(ir.VectorType(element, LANES), size)


def _call_address(b: Any, address: Any, *rows: Any) -> Any:
    kind = ir.FunctionType(ir.VoidType(), [row.type for row in rows])
    return b.call(b.inttoptr(address, kind.as_pointer()), rows)


for _name, _code in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    for _operator in getattr(operator, _name), getattr(operator, f"i{_name}"):
        define(_operator, "lanes lanes", "lanes", _instruction(_code, flags=CONTRACT))
for _name, _code in {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "=="}.items():
    define(getattr(operator, _name), "lanes lanes", "mask", _instruction("fcmp_ordered", _code))
for _name in "and_", "or_":
    define(getattr(operator, _name), "mask mask", "mask", _instruction(_name))
define(operator.invert, "mask", "mask", lambda b, x: b.xor(x, x.type([1] * LANES)))
define(operator.neg, "lanes", "lanes", _instruction("fneg"))
define(abs, "lanes", "lanes", lambda b, x: call_llvm(b, "fabs", x))
define(operator.getitem, "row index", "lanes", lambda b, row, i: b.load(b.gep(row, [i])))
define(operator.add, "row index", "row", lambda b, row, i: b.gep(row, [i]))
define(
    operator.setitem, "row index lanes", types.none, lambda b, r, i, x: b.store(x, b.gep(r, [i]))
)

spread = primitive("lanes", "lanes", lambda b, x: x)
where = primitive("mask lanes lanes", "lanes", _select)
# Both keep a NaN in their first argument, and ignore one in their second.
minimum = primitive("lanes lanes", "lanes", _second_if("<"))
maximum = primitive("lanes lanes", "lanes", _second_if(">"))
no_lanes = primitive("", "mask", lambda b: vector_type(1)(None))
any_lane = primitive(
    "mask",
    types.boolean,
    lambda b, x: b.icmp_unsigned("!=", b.bitcast(x, ir.IntType(LANES)), ir.IntType(LANES)(0)),
)

# Rows live on the stack until the function that made them returns, so make none in a loop.
new_row = primitive("index", "row", _stack_row(ir.DoubleType()))
new_single_row = primitive("index", RowType(32), _stack_row(ir.FloatType()))
new_row_like = primitive("row index", "row", lambda b, row, size: b.alloca(row.type.pointee, size))
# A double-precision row as plain floats: lane k of entry i is at `i * LANES + k`.
floats = primitive(
    "row",
    types.CPointer(types.float64),
    lambda b, row: b.bitcast(row, ir.DoubleType().as_pointer()),
)
# Calls a model's generated function by address, so that its callers compile once for all models.
call_rates = primitive("index row row row", types.none, _call_address)
