"""Equation text to sympy. The text is parsed by a small grammar and never evaluated."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NoReturn

import sympy

from predprey.models.model import LAG
from predprey.models.yaml_file import suggest

MAX_CHARACTERS = 2000
MAX_NESTING = 30
MAX_EXPONENT = 20
MAX_OPERATIONS = 600
MAX_NUMBER = 1e100

Function = tuple[Sequence[str], Callable[..., sympy.Expr]]  # its arguments' names, and itself


def _lag(formula: sympy.Expr, delay: sympy.Expr) -> sympy.Expr:
    if formula.has(LAG) or delay.has(LAG):
        raise ValueError(
            "nested: one lag is inside another. Write one lag, with their sum as delay."
        )
    return formula if delay == 0 or formula.is_number else LAG(formula, delay)


FUNCTIONS: dict[str, Function] = {
    "exp": ("x", sympy.exp),
    "log": ("x", sympy.log),
    "ln": ("x", sympy.log),
    "log10": ("x", lambda x: sympy.log(x) / sympy.log(10)),
    "sqrt": ("x", sympy.sqrt),
    "sin": ("x", sympy.sin),
    "cos": ("x", sympy.cos),
    "tan": ("x", sympy.tan),
    "tanh": ("x", sympy.tanh),
    "abs": ("x", lambda x: sympy.Max(x, -x)),  # Abs differentiates as a complex function
    "min": ("xy", sympy.Min),
    "max": ("xy", sympy.Max),
    "lag": (("formula", "delay"), _lag),
}
NAME = re.compile(r"[^\W\d]\w*")
_NUMBER = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|{NAME.pattern}|\*\*|\S")
# What word processors put in place of the plain signs.
_TYPESET_SIGNS = str.maketrans(
    {**dict(zip("−–×·⋅∗÷", "--****/", strict=True)), "²": "^2", "³": "^3"}
)


def _is_too_large(expression: sympy.Expr) -> bool:
    nodes = enumerate(sympy.preorder_traversal(expression))
    return any(count > MAX_OPERATIONS for count, _ in nodes)


def _as_product(word: str, names: Iterable[str]) -> list[str]:
    """The names that were run together in a word such as `aNP`, if there are such."""
    splits: dict[int, list[str]] = {0: []}
    for place in range(len(word)):
        for name in (x for x in names if place in splits and word.startswith(x, place)):
            splits.setdefault(place + len(name), [*splits[place], name])
    return splits.get(len(word), [])


class _Parser:
    def __init__(
        self, text: str, names: Mapping[str, sympy.Expr], functions: Mapping[str, Function]
    ) -> None:
        self.names, self.functions = names, functions
        self.tokens = [(match.group(), match.start()) for match in _TOKEN.finditer(text)]
        self.tokens.append(("", len(text)))
        self.position = 0
        self.depth = 0

    def peek(self) -> str:
        return self.tokens[self.position][0]

    def accept(self, *options: str) -> str:
        token = self.peek()
        if token not in options:
            return ""
        self.position += 1
        return token

    def refuse(self, problem: str) -> NoReturn:
        raise ValueError(f"at character {self.tokens[self.position][1] + 1}: {problem}")

    def unexpected(self, wanted: str) -> NoReturn:
        token = self.peek()
        found = repr(token) if token else "the end"
        is_operand = token == "(" or NAME.match(token) or _NUMBER.match(token)
        hint = " Write products with *." if is_operand else ""
        self.refuse(f"expected {wanted}, found {found}.{hint}")

    def checked(self, value: sympy.Expr) -> sympy.Expr:
        if _is_too_large(value):
            self.refuse(f"written out, this has over {MAX_OPERATIONS} terms. Simplify the model.")
        if value.has(sympy.zoo, sympy.nan, sympy.I) or (value.is_number and not value.is_real):
            self.refuse("this is not a real number. Look for a division by zero or a bad root.")
        if value.is_number and value != 0 and not 1 / MAX_NUMBER <= abs(value) <= MAX_NUMBER:
            self.refuse("this number is too large or too small. Choose other units.")
        return value

    def sum(self) -> sympy.Expr:
        value = self.product()
        while sign := self.accept("+", "-"):
            term = self.product()
            value = self.checked(value + term if sign == "+" else value - term)
        return value

    def product(self) -> sympy.Expr:
        value = self.power()
        while sign := self.accept("*", "/"):
            factor = self.power()
            value = self.checked(value * factor if sign == "*" else value / factor)
        return value

    def power(self) -> sympy.Expr:
        self.depth += 1
        if self.depth > MAX_NESTING:
            self.refuse(f"nested over {MAX_NESTING} deep. Name the inner parts under `define`.")
        if sign := self.accept("+", "-"):
            value = self.power() if sign == "+" else -self.power()
        else:
            value = self.operand()
            if self.accept("**", "^"):
                exponent = self.power()
                if not value.is_number or abs(exponent.as_coeff_Mul()[0]) > 100:
                    self.check_exponent(exponent)
                value = self.checked(value**exponent)
                for power in value.atoms(sympy.Pow):
                    self.check_exponent(power.exp)
        self.depth -= 1
        return value

    def check_exponent(self, exponent: sympy.Expr) -> None:
        if any(abs(number) > MAX_EXPONENT for number in exponent.atoms(sympy.Number)):
            self.refuse(f"an exponent beyond {MAX_EXPONENT} cannot be fitted. Use a smaller one.")

    def is_call(self) -> bool:
        return self.tokens[self.position + 1][0] == "("

    def refuse_unknown(self, token: str) -> NoReturn:
        kind, valid = ("function", self.functions) if self.is_call() else ("name", self.names)
        if factors := _as_product(token, self.names):
            product = f"If it is a product, write it with *: {' * '.join(factors)}."
            self.refuse(f"unknown {kind} {token!r}. {product} {suggest(token, valid)}")
        declare = " If it is new, list it under `parameters`, or under `inputs` if it is measured."
        self.refuse(
            f"unknown {kind} {token!r}. {suggest(token, valid)}{declare * (kind == 'name')}"
        )

    def operand(self) -> sympy.Expr:
        token = self.peek()
        if self.accept("("):
            value = self.sum()
            return value if self.accept(")") else self.unexpected("')'")
        if _NUMBER.fullmatch(token):
            number = float(token)
            is_whole = number < 1e9 and number.is_integer()
            value = self.checked(sympy.Integer(int(number)) if is_whole else sympy.Float(number))
        elif token in self.functions and (token not in self.names or self.is_call()):
            return self.call()
        elif token in self.names:
            if self.is_call() and self.tokens[self.position + 2][0] == "t":
                self.refuse(
                    f"write {token} for its present value, and lag({token}, tau) for "
                    f"{token}(t - tau). Steps such as {token}(t + 1) cannot be fitted."
                )
            value = self.names[token]
        elif NAME.fullmatch(token):
            self.refuse_unknown(token)
        else:
            self.unexpected("a name, a number or '('")
        self.position += 1
        return value

    def call(self) -> sympy.Expr:
        name = self.accept(*self.functions)
        wanted, function = self.functions[name]
        arguments = []
        for separator in "(" + "," * (len(wanted) - 1) + ")":
            if not self.accept(separator):
                self.refuse(f"write it as {name}({', '.join(wanted)}).")
            if separator != ")":
                arguments.append(self.sum())
        try:
            value = function(*arguments)
        except ValueError as error:
            self.refuse(f"{name} cannot take these arguments: {str(error).partition(': ')[2]}")
        return self.checked(value)


def parse_expression(
    text: str, names: Mapping[str, sympy.Expr], functions: Mapping[str, Function] = FUNCTIONS
) -> sympy.Expr:
    """The expression in `text`, which may use `names`, numbers and `functions` only."""
    if len(text) > MAX_CHARACTERS:
        raise ValueError(f"is over {MAX_CHARACTERS} characters long. Simplify the model.")
    parser = _Parser(text.translate(_TYPESET_SIGNS), names, functions)
    value = parser.sum()
    if parser.peek():
        parser.unexpected("one of + - * / ^")
    return value
