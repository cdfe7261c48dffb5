"""Elementary functions on lanes. The C library's exp and log take one number at a time."""

import math
from typing import Any, NamedTuple

from llvmlite import ir

from predprey.kernels.simd_types import LANES, call_llvm, primitive


class _Format(NamedTuple):
    bits: int
    mantissa_bits: int
    exponent_bias: int
    exp_limit: float
    exp_terms: int
    log_terms: int


_FORMATS = {"f64": _Format(64, 52, 1023, 700.0, 12, 10), "f32": _Format(32, 23, 127, 85.0, 6, 4)}
_LN2_HIGH = 0.693359375  # few bits, so that its multiples are exact
_LN2_LOW = -2.1219444005469057e-4


def _like(x: Any, value: float) -> Any:
    return x.type([x.type.element(value)] * LANES)


def _multiply_add(b: Any, x: Any, factor: float, z: Any) -> Any:
    return call_llvm(b, "fmuladd", x, _like(x, factor), z)


def _polynomial(b: Any, x: Any, coefficients: list[float]) -> Any:
    """Estrin's scheme: its chain of dependent operations is shorter than Horner's."""
    terms = [_like(x, coefficient) for coefficient in coefficients]
    while len(terms) > 1:
        pairs = zip(terms[::2], terms[1::2], strict=False)
        unpaired = terms[-1:] if len(terms) % 2 else []
        terms = [call_llvm(b, "fmuladd", high, x, low) for low, high in pairs] + unpaired
        x = b.fmul(x, x)
    return terms[0]


def _as_integers(b: Any, x: Any, form: _Format) -> Any:
    return b.bitcast(x, ir.VectorType(ir.IntType(form.bits), LANES))


def emit_exp(b: Any, x: Any) -> Any:
    """exp(x) = 2**k exp(r) with |r| <= log(2) / 2. It levels off just short of overflow."""
    form = _FORMATS[x.type.element.intrinsic_name]
    for comparison, limit in ("<", _like(x, -form.exp_limit)), (">", _like(x, form.exp_limit)):
        x = b.select(b.fcmp_ordered(comparison, x, limit), limit, x)
    # Adding this leaves k, rounded and biased, in the float's low bits.
    rounder = _like(x, 1.5 * 2**form.mantissa_bits + form.exponent_bias)
    shifted = _multiply_add(b, x, 1 / math.log(2), rounder)
    k = b.fsub(shifted, rounder)
    r = _multiply_add(b, k, -_LN2_LOW, _multiply_add(b, k, -_LN2_HIGH, x))
    bits = _as_integers(b, shifted, form)
    power_of_two = b.bitcast(b.shl(bits, _like(bits, form.mantissa_bits)), x.type)
    series = _polynomial(b, r, [1 / math.factorial(n) for n in range(form.exp_terms)])
    return b.fmul(series, power_of_two)


def emit_log(b: Any, x: Any) -> Any:
    """log(x) = k log(2) + 2 artanh((m - 1) / (m + 1)), with x = 2**k m and m near 1.
    log(0) is finite, so that 0**m comes out as nearly 0."""
    form = _FORMATS[x.type.element.intrinsic_name]
    bits, root_half = (_as_integers(b, value, form) for value in (x, _like(x, math.sqrt(0.5))))
    shift, one = _like(bits, form.mantissa_bits), _like(x, 1.0)
    k = b.ashr(b.sub(bits, root_half), shift)
    m = b.bitcast(b.sub(bits, b.shl(k, shift)), x.type)
    s = b.fdiv(b.fsub(m, one), b.fadd(m, one))
    series = _polynomial(b, b.fmul(s, s), [2 / (2 * n + 1) for n in range(form.log_terms)])
    value = _multiply_add(b, b.sitofp(k, x.type), math.log(2), b.fmul(s, series))
    value = b.select(b.fcmp_ordered("<", x, _like(x, math.inf)), value, x)
    return b.select(b.fcmp_ordered(">=", x, _like(x, 0.0)), value, _like(x, math.nan))


exp = primitive("lanes", "lanes", emit_exp)
log = primitive("lanes", "lanes", emit_log)
sqrt = primitive("lanes", "lanes", lambda b, x: call_llvm(b, "sqrt", x))
ceil = primitive("lanes", "lanes", lambda b, x: call_llvm(b, "ceil", x))
