"""From a model's arithmetic to machine code, through LLVM.

The code has no branch and only one type, so it needs none of numba's analysis, which would take
ten times as long as all that is done here.
"""

import functools
from collections.abc import Callable
from typing import Any

import sympy
from llvmlite import binding, ir

from predprey.kernels.cache import host_cpu
from predprey.kernels.lane_math import emit_exp, emit_log
from predprey.kernels.simd_types import CONTRACT, LANES, call_llvm, vector_type
from predprey.kernels.source import Program

PRECISIONS = (64, 32)
Value = Any  # an LLVM vector


class _Function:
    """Writes a program as `void rates(state, parameters, out)`, on lanes of one precision."""

    def __init__(self, module: ir.Module, program: Program, bits: int) -> None:
        self.vector = vector_type(bits)
        kind = ir.FunctionType(ir.VoidType(), [self.vector.as_pointer()] * 3)
        function = ir.Function(module, kind, f"rates{bits}")
        self.builder = ir.IRBuilder(function.append_basic_block())
        state, parameters, out = function.args
        out.add_attribute("noalias")
        self.inputs = {symbol: (state, i) for i, symbol in enumerate(program.state)}
        self.inputs |= {symbol: (parameters, i) for i, symbol in enumerate(program.parameters)}
        self.known: dict[sympy.Expr, Value] = {}
        for symbol, expression in program.steps:
            self.known[symbol] = self.value(expression)
        for i, expression in enumerate(program.outputs):
            self.builder.store(self.value(expression), self.entry(out, i))
        self.builder.ret_void()

    def entry(self, row: Value, index: int) -> Value:
        return self.builder.gep(row, [ir.IntType(64)(index)])

    def number(self, value: float) -> Value:
        return self.vector([self.vector.element(float(value))] * LANES)

    def add(self, x: Value, y: Value) -> Value:
        return self.builder.fadd(x, y, flags=CONTRACT)

    def multiply(self, x: Value, y: Value) -> Value:
        return self.builder.fmul(x, y, flags=CONTRACT)

    def call(self, name: str, x: Value) -> Value:
        return call_llvm(self.builder, name, x)

    def second_if(self, comparison: str, x: Value, y: Value) -> Value:
        return self.builder.select(self.builder.fcmp_ordered(comparison, y, x), y, x)

    def by_sign(self, x: Value, if_negative: float) -> Value:
        is_negative = self.builder.fcmp_ordered("<", x, self.number(0))
        return self.builder.select(is_negative, self.number(if_negative), self.number(1))

    def tanh(self, x: Value) -> Value:
        divisor = self.add(emit_exp(self.builder, self.add(x, x)), self.number(1))
        return self.add(self.number(1), self.builder.fdiv(self.number(-2), divisor))

    def power(self, node: sympy.Pow) -> Value:
        base = self.value(node.base)
        if not (node.exp.is_number and (2 * float(node.exp)).is_integer()):
            exponent = self.multiply(self.value(node.exp), emit_log(self.builder, base))
            return emit_exp(self.builder, exponent)
        # LLVM merges the repeated reciprocals, so each denominator costs one division.
        factor = base if node.exp > 0 else self.builder.fdiv(self.number(1), base)
        whole, half = divmod(abs(round(2 * float(node.exp))), 2)
        factors = [factor] * whole + ([self.call("sqrt", factor)] if half else [])
        return functools.reduce(self.multiply, factors, self.number(1))

    def operation(self, node: sympy.Expr) -> Value:
        if node.is_number:
            return self.number(node)
        if node.is_Symbol:
            return self.builder.load(self.entry(*self.inputs[node]))
        if node.is_Pow:
            return self.power(node)
        if node.func in _PAIRWISE:
            combine = functools.partial(_PAIRWISE[node.func], self)
            return functools.reduce(combine, map(self.value, node.args))
        if node.func in _FUNCTIONS:
            return _FUNCTIONS[node.func](self, self.value(node.args[0]))
        raise ValueError(
            "The equations cannot be differentiated. Rewrite any root of a square as abs()."
        )

    def value(self, node: sympy.Expr) -> Value:
        if node not in self.known:
            self.known[node] = self.operation(node)
        return self.known[node]


_PAIRWISE: dict[Any, Callable[[_Function, Value, Value], Value]] = {
    sympy.Add: _Function.add,
    sympy.Mul: _Function.multiply,
    sympy.Min: lambda f, x, y: f.second_if("<", x, y),
    sympy.Max: lambda f, x, y: f.second_if(">", x, y),
}
_FUNCTIONS: dict[Any, Callable[[_Function, Value], Value]] = {
    sympy.exp: lambda f, x: emit_exp(f.builder, x),
    sympy.log: lambda f, x: emit_log(f.builder, x),
    sympy.sin: lambda f, x: f.call("sin", x),
    sympy.cos: lambda f, x: f.call("cos", x),
    sympy.tan: lambda f, x: f.builder.fdiv(f.call("sin", x), f.call("cos", x)),
    sympy.tanh: _Function.tanh,
    sympy.Abs: lambda f, x: f.call("fabs", x),
    sympy.sign: lambda f, x: f.by_sign(x, -1),
    sympy.Heaviside: lambda f, x: f.by_sign(x, 0),
    sympy.DiracDelta: lambda f, x: f.number(0),
}


def _target_machine() -> Any:
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    target = binding.Target.from_triple(binding.get_process_triple())
    return target.create_target_machine(*host_cpu(), opt=2, codemodel="jitdefault", jit=True)


def object_code(program: Program) -> bytes:
    """The program's function in each precision."""
    module = ir.Module()
    module.triple = binding.get_process_triple()
    for bits in PRECISIONS:
        _Function(module, program, bits)
    machine, parsed = _target_machine(), binding.parse_assembly(str(module))
    parsed.data_layout = str(machine.target_data)
    passes = binding.create_pass_builder(machine, binding.create_pipeline_tuning_options(1))
    passes.getModulePassManager().run(parsed, passes)
    return bytes(machine.emit_object(parsed))


class LoadedCode:
    """The functions stay at their addresses for as long as this object lives."""

    def __init__(self, code: bytes) -> None:
        self._engine = binding.create_mcjit_compiler(binding.parse_assembly(""), _target_machine())
        self._engine.add_object_file(binding.ObjectFileRef.from_data(code))
        self._engine.finalize_object()
        self.addresses = {x: self._engine.get_function_address(f"rates{x}") for x in PRECISIONS}
