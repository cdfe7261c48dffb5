"""SIMD types for numba, so that one line of arithmetic serves `LANES` candidates at once.

`Lanes` is a vector of floats, `Mask` a vector of truth values and `Row` a pointer to `Lanes`.
They map straight to LLVM's vector types, so nothing rests on its automatic vectoriser, and LLVM
splits them on a CPU with narrower registers. They exist in compiled code only.

Lanes and rows come in double and single precision. Arithmetic that touches a single-precision
value is done in single precision, and a row converts what is stored in it.
"""

import itertools
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, lower_cast, models, register_model, type_callable

LANES = 16
# Fused multiply-add only. Other fast-math flags would hide the NaN of a failed trajectory.
CONTRACT = ("contract",)

Lanes: TypeAlias = Any
Mask: TypeAlias = Any
Row: TypeAlias = Any


class SimdType(types.Type):
    role: str

    def __init__(self, bits: int) -> None:
        super().__init__(f"{self.role}{bits}")
        self.bits = bits


class LanesType(SimdType):
    role = "lanes"

    def unify(self, context: Any, other: Any) -> Any:
        return LanesType(32) if isinstance(other, LanesType) else None


class MaskType(SimdType):
    role = "mask"


class RowType(SimdType):
    role = "row"


_CLASSES = {"lanes": LanesType, "mask": MaskType, "row": RowType, "index": types.Integer}


def vector_type(bits: int) -> Any:
    return ir.VectorType({1: ir.IntType(1), 32: ir.FloatType(), 64: ir.DoubleType()}[bits], LANES)


@register_model(LanesType)
@register_model(MaskType)
@register_model(RowType)
class _SimdModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: SimdType) -> None:
        vector = vector_type(kind.bits)
        super().__init__(manager, kind, vector.as_pointer() if kind.role == "row" else vector)


def _role(kind: Any) -> str | None:
    return kind.role if isinstance(kind, SimdType) else None


def _fits(kind: Any, role: str) -> bool:
    if role == "index":
        return isinstance(kind, types.Integer)
    return _role(kind) == role or (
        role == "lanes" and isinstance(kind, types.Integer | types.Float)
    )


def _precision(kinds: Any) -> int:
    rows = [kind.bits for kind in kinds if _role(kind) == "row"]
    return min(rows or [kind.bits for kind in kinds if _role(kind) == "lanes"] or [64])


def _as_lanes(context: Any, builder: Any, value: Any, kind: Any, bits: int) -> Any:
    if isinstance(kind, SimdType):
        return (builder.fpext if bits > kind.bits else builder.fptrunc)(value, vector_type(bits))
    scalar = context.cast(builder, value, kind, types.float64 if bits == 64 else types.float32)
    first = builder.insert_element(vector_type(bits)(ir.Undefined), scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


@lower_cast(LanesType, LanesType)
def _convert(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    return _as_lanes(context, builder, value, source, target.bits)


def define(function: Any, arguments: str, result: Any, emit: Callable[..., Any]) -> None:
    """Compiles calls of `function` to `emit(builder, *values)`.

    `arguments` lists roles: lanes (a number will do), mask, row or index. `result` is a role or
    a numba type.
    """
    roles = arguments.split()
    is_operator = function.__module__ in ("_operator", "builtins")

    def result_type(*kinds: Any) -> Any:
        if not all(map(_fits, kinds, roles)) or (is_operator and not any(map(_role, kinds))):
            return None
        if isinstance(result, str):
            return _CLASSES[result](1 if result == "mask" else _precision(kinds))
        return result

    # numba reads the number of arguments from the typer's signature.
    typers = [
        lambda: result_type(),
        lambda a: result_type(a),
        lambda a, b: result_type(a, b),
        lambda a, b, c: result_type(a, b, c),
        lambda a, b, c, d: result_type(a, b, c, d),
    ]
    type_callable(function)(lambda context: typers[len(roles)])

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits, converted = _precision(signature.args), []
        for value, kind, role in zip(values, signature.args, roles, strict=True):
            if role == "lanes":
                value = _as_lanes(context, builder, value, kind, bits)
            elif role == "index":
                value = context.cast(builder, value, kind, types.intp)
            converted.append(value)
        value = emit(builder, *converted)
        return context.get_dummy_value() if result == types.none else value

    choices = [
        [_CLASSES[role], types.Number] if role == "lanes" else [_CLASSES[role]] for role in roles
    ]
    for form in itertools.product(*choices):
        if not is_operator or any(issubclass(kind, SimdType) for kind in form):
            lower_builtin(function, *form)(lower)


def primitive(arguments: str, result: Any, emit: Callable[..., Any]) -> Callable[..., Any]:
    """A new function for compiled code."""

    def function(*values: Any) -> Any:
        raise TypeError("SIMD functions can be called from compiled code only")

    define(function, arguments, result, emit)
    return function


def call_llvm(builder: Any, name: str, *values: Any) -> Any:
    vector = values[0].type
    full_name = f"llvm.{name}.v{LANES}{vector.element.intrinsic_name}"
    kind = ir.FunctionType(vector, [vector] * len(values))
    function = builder.module.globals.get(full_name) or ir.Function(builder.module, kind, full_name)
    return builder.call(function, values)
