"""The label of a graph that was given no text: its formula, as it was written."""

from collections.abc import Mapping

from pipeline.maths import tree as maths
from pipeline.maths.tree import Expr, Precedence
from pipeline.model.arithmetic_formulas import ArithmeticFormulas
from pipeline.model.naming import label_text, name_as_latex
from pipeline.spec import tree

_PLAIN = maths.Numeral | maths.Identifier | maths.Pi | maths.InDegrees


class _NoFormula(Exception):
    """The expression speaks of the figure."""


def formula_text(node: tree.Expression, definitions: Mapping[str, tree.Expression]) -> str | None:
    """The label for the graph or line that an expression stands for; None if that has no formula of its own."""
    name, defined = node.text if isinstance(node, tree.Name) else None, _definition(node, definitions)
    if isinstance(defined, tree.Call) and defined.function.text == "derivative" and defined.span.text.endswith("'"):
        return f"${name_as_latex(name or defined.span.text)}$"
    equation = equation_of(node, definitions)
    return label_text(equation) if equation else None


def equation_of(node: tree.Expression, definitions: Mapping[str, tree.Expression]) -> Expr | None:
    """The equation of the graph or line that an expression stands for; None if it has none of its own."""
    defined = _definition(node, definitions)
    if not isinstance(defined, tree.Call) or defined.function.text.lower() not in ("graph", "line_of"):
        return None
    equations = (part for part in tree.parts_of(defined.arguments[0]) if isinstance(part, tree.Comparison))
    equation = next(part for part in equations if "=" in part.relations)
    try:
        return _AsInABook(node.text if isinstance(node, tree.Name) else None).expr(equation)
    except _NoFormula:
        return None


def _definition(node: tree.Expression, definitions: Mapping[str, tree.Expression]) -> tree.Expression:
    while isinstance(node, tree.Name) and node.text in definitions:
        node = definitions[node.text]
    return node


class _AsInABook(ArithmeticFormulas):
    """Writes fractions stacked, but for those in an exponent, and products with no dots."""

    def __init__(self, name: str | None) -> None:
        self._name, self._in_exponent = name, False

    def expr(self, node: tree.Expression, least: int = Precedence.IMPLICATION) -> Expr:
        match node:
            case tree.Degrees(span, amount) if span.end == amount.span.end:
                # The sign was not written.
                return self.expr(amount, least)
            case tree.BinaryOperation(_, "*", left, right):
                first = self.expr(left, Precedence.NEGATIVE)
                return maths.bracketed(first * self.expr(right, Precedence.PRODUCT), least)
            case tree.BinaryOperation(_, "/", left, right) if not self._in_exponent:
                return maths.bracketed(self.expr(left) / self.expr(right), least)
            case tree.BinaryOperation(_, "^", left, right):
                return maths.bracketed(self._power(left, right), least)
        return super().expr(node, least)

    def _power(self, base: tree.Expression, exponent: tree.Expression) -> Expr:
        outer, self._in_exponent = self._in_exponent, True
        raised = self.expr(exponent)
        self._in_exponent = outer
        match base:
            case tree.Call(_, tree.Name(_, "sin" | "cos" | "tan" | "sec" | "csc" | "cot" as word), (argument,)):
                if isinstance(exponent, tree.Number):
                    return self._applied(maths.Power(maths.Symbols((word,)), raised), argument)
        return maths.Power(self.expr(base, Precedence.ATOM), raised)

    def other(self, node: tree.Expression) -> Expr:
        match node:
            case tree.Comparison(_, operands, relations):
                return maths.RelationChain(tuple(map(self.expr, operands)), relations)
            case tree.Name(span, "y") if span.text.endswith(")") and self._name:
                return self._called(self._name, maths.Identifier(span.text[:-1].rstrip()[-1]))
            case tree.Name(span, name):
                written = span.text.strip("( )") if name == "x" else name
                return maths.PI if name in ("pi", "π") else maths.Identifier(written if len(written) == 1 else name)
            case tree.Call(_, function, arguments):
                return self._call(function.text.lower(), arguments)
        raise _NoFormula

    def _call(self, word: str, arguments: tuple[tree.Expression, ...]) -> Expr:
        match word, arguments:
            case "sqrt", (radicand,):
                return maths.Radical(self.expr(radicand))
            case "abs", (argument,):
                return maths.Symbols(("|", self.expr(argument), "|"))
            case "value_at", (tree.Name(_, name), argument):
                return self._called(name, self.expr(argument))
            case "value_at", (tree.Call(span, tree.Name(_, "derivative")), argument) if span.text.endswith("'"):
                return self._called(span.text, self.expr(argument))
            case "log", (base, argument):
                return maths.FunctionCall("log", (self.expr(argument),), self.expr(base))
            case _, (argument,):
                spelt = f"arc{word[1:]}" if word in ("asin", "acos", "atan") else word
                return self._applied(maths.Symbols((spelt,)), argument)
        raise _NoFormula

    def _called(self, name: str, argument: Expr) -> Expr:
        return maths.Symbols((maths.Identifier(name), maths.Brackets((argument,))))

    def _applied(self, function: Expr, argument: tree.Expression) -> Expr:
        """As in sin 2x and sin(x + 1)."""
        inner = self.expr(argument)
        factors = inner.factors if isinstance(inner, maths.Product) else (inner,)
        is_plain = all(isinstance(each, _PLAIN) for each in factors)
        return maths.Symbols((function, " ", inner if is_plain else maths.Brackets((inner,))), Precedence.PREFIX.value)
