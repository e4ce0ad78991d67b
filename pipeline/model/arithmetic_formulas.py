"""A spec's arithmetic as it was written, in the notation of a textbook: (3x − 62)°, 2√3 cm."""

import re

from pipeline.maths import tree as maths
from pipeline.maths.tree import Expr, Precedence
from pipeline.spec import tree
from pipeline.spec.limits import MAX_DIGITS

_DECIMAL = re.compile(r"[0-9]+\.[0-9]+")
_SEXAGESIMAL = re.compile(r"([0-9]+)[^0-9.]+([0-9]+)[^0-9.]+(?:([0-9.]+)[^0-9.]+)?")


class ArithmeticFormulas:
    """Makes formulas of numbers, names and arithmetic. A subclass says how all else is written, in `other`."""

    def expr(self, node: tree.Expression, least: int = Precedence.IMPLICATION) -> Expr:
        """The node's formula, in brackets if its precedence is below `least`."""
        expr = self.other(node) if isinstance(node, (tree.Name, tree.Call)) else self._unbracketed(node)
        # A root has no bar in a line of text.
        precedence = Precedence.PREFIX if isinstance(expr, maths.Radical) else expr.precedence
        return expr if precedence >= least else maths.Brackets((expr,))

    def other(self, node: tree.Expression) -> Expr:
        """The formula of a name, a call, a point or a condition."""
        raise NotImplementedError

    def _unbracketed(self, node: tree.Expression) -> Expr:
        match node:
            case tree.Number():
                return _numeral(node)
            case tree.BinaryOperation():
                return self._arithmetic(node)
            case tree.Degrees(span, tree.Number()) if parts := _SEXAGESIMAL.fullmatch(span.text):
                degrees, minutes, seconds = parts.groups()
                rest = (maths.Numeral(seconds), "″") if seconds else ()
                return maths.Symbols((maths.InDegrees(maths.Numeral(degrees)), maths.Numeral(minutes), "′", *rest))
            case tree.Degrees(_, amount):
                return maths.InDegrees(self.expr(amount, Precedence.ATOM))
            case tree.Quantity(_, amount, unit, power):
                return with_unit(self.expr(amount), unit, power)
            case tree.Negate(_, operand):
                return maths.Negative(self.expr(operand, Precedence.PREFIX))
            case tree.Ratio(_, terms):
                first, *others = (self.expr(term, Precedence.NEGATIVE) for term in terms)
                return maths.Symbols(
                    (first, *(part for term in others for part in (" : ", term))), Precedence.SUM.value
                )
        return self.other(node)

    def _arithmetic(self, node: tree.BinaryOperation) -> Expr:
        if node.operator == "^":
            return maths.Power(self.expr(node.left, Precedence.ATOM), self.expr(node.right, Precedence.ATOM))
        if node.operator in "+-":
            left, right = self.expr(node.left, Precedence.SUM), self.expr(node.right, Precedence.PRODUCT)
            return left + right if node.operator == "+" else left - right
        right = self.expr(node.right, Precedence.PREFIX)
        if isinstance(node.left, tree.Negate):
            return -_combined(self.expr(node.left.operand, Precedence.PREFIX), node.operator, right)
        return _combined(self.expr(node.left, Precedence.PRODUCT), node.operator, right)


def with_unit(amount: Expr, unit: str, power: int = 1) -> Expr:
    """The amount followed by the unit's symbol, upright."""
    symbol = maths.Words(f" {unit}") ** power
    return maths.Symbols((maths.bracketed(amount, Precedence.NEGATIVE), symbol), Precedence.PRODUCT.value)


def _numeral(node: tree.Number) -> Expr:
    from pipeline.spec.printing import expression_text

    if node.value.denominator > 1 and re.fullmatch(r"\d*\s*[¼-¾⅐-⅞]|\d+\s+\d+/\d+", node.span.text):
        whole, part = divmod(node.value, 1)
        return maths.Symbols((maths.rational(whole), " ", maths.rational(part))) if whole else maths.rational(part)
    if pow(10, MAX_DIGITS, node.value.denominator):
        return maths.rational(node.value, has_slash=True)
    digits, written = expression_text(node), node.span.text
    # The zeros of 2.50 say how well it was measured.
    has_zeros = _DECIMAL.fullmatch(written) and written.rstrip("0").rstrip(".") == digits
    return maths.Numeral(written if has_zeros else digits)


def _combined(left: Expr, operator: str, right: Expr) -> Expr:
    """A quotient or a product. Only a number stands beside what it multiplies, and not beside a number or a word."""
    if operator == "/":
        return maths.Quotient(left, right, has_slash=True)
    is_multiple = isinstance(left, maths.Numeral) and not _opens_with_number_or_word(right)
    # As in x√3 and 2(x + 1).
    is_beside = isinstance(right, maths.Radical | maths.Pi) and left.precedence >= Precedence.PRODUCT
    return maths.Product((left, right), has_dots=not (is_multiple or is_beside))


def _opens_with_number_or_word(expr: Expr) -> bool:
    match maths.leftmost(expr):
        case str(text) | maths.Identifier(text) | maths.FunctionCall(text) | maths.Joined((text, *_)):
            return bool(re.match(r"\d|[a-z]{2}", text))
        case first:
            return isinstance(first, maths.Numeral)
