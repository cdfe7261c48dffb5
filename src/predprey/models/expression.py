"""Equation text to sympy. The text is parsed by a small grammar and never evaluated."""

import re
from collections.abc import Callable, Mapping
from typing import NoReturn

import sympy

from predprey.models.yaml_file import suggest

MAX_CHARACTERS = 2000
MAX_NESTING = 30
MAX_EXPONENT = 20
MAX_OPERATIONS = 600
MAX_NUMBER = 1e100

# name: (number of arguments, constructor)
FUNCTIONS: dict[str, tuple[int, Callable[..., sympy.Expr]]] = {
    "exp": (1, sympy.exp),
    "log": (1, sympy.log),
    "ln": (1, sympy.log),
    "log10": (1, lambda x: sympy.log(x) / sympy.log(10)),
    "sqrt": (1, sympy.sqrt),
    "sin": (1, sympy.sin),
    "cos": (1, sympy.cos),
    "tan": (1, sympy.tan),
    "tanh": (1, sympy.tanh),
    "abs": (1, sympy.Abs),
    "min": (2, sympy.Min),
    "max": (2, sympy.Max),
}
NAME = re.compile(r"[^\W\d]\w*")
_NUMBER = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|{NAME.pattern}|\*\*|\S")
# What word processors put in place of the plain signs.
_TYPESET_SIGNS = str.maketrans("−–×·⋅", "--***")


def _is_too_large(expression: sympy.Expr) -> bool:
    nodes = enumerate(sympy.preorder_traversal(expression))
    return any(count > MAX_OPERATIONS for count, _ in nodes)


class _Parser:
    def __init__(self, text: str, names: Mapping[str, sympy.Expr]) -> None:
        self.names = names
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

    def operand(self) -> sympy.Expr:
        token = self.peek()
        if self.accept("("):
            value = self.sum()
            return value if self.accept(")") else self.unexpected("')'")
        if _NUMBER.fullmatch(token):
            number = float(token)
            is_whole = number < 1e9 and number.is_integer()
            value = self.checked(sympy.Integer(int(number)) if is_whole else sympy.Float(number))
        elif token in self.names:
            value = self.names[token]
        elif token in FUNCTIONS:
            return self.call()
        elif NAME.fullmatch(token):
            is_call = self.tokens[self.position + 1][0] == "("
            kind, valid = ("function", FUNCTIONS) if is_call else ("name", self.names)
            self.refuse(f"unknown {kind} {token!r}. {suggest(token, valid)}")
        else:
            self.unexpected("a name, a number or '('")
        self.position += 1
        return value

    def call(self) -> sympy.Expr:
        name = self.accept(*FUNCTIONS)
        count, function = FUNCTIONS[name]
        arguments = []
        for separator in "(" + "," * (count - 1):
            if not self.accept(separator):
                self.refuse(f"write it as {name}({', '.join('xy'[:count])}).")
            arguments.append(self.sum())
        if not self.accept(")"):
            self.unexpected("')'")
        return self.checked(function(*arguments))


def parse_expression(text: str, names: Mapping[str, sympy.Expr]) -> sympy.Expr:
    """The expression in `text`, which may use `names`, numbers and `FUNCTIONS` only."""
    if len(text) > MAX_CHARACTERS:
        raise ValueError(f"is over {MAX_CHARACTERS} characters long. Simplify the model.")
    parser = _Parser(text.translate(_TYPESET_SIGNS), names)
    value = parser.sum()
    if parser.peek():
        parser.unexpected("one of + - * / ^")
    return value
