"""Terms written out as polynomials, with a short name for each root, quotient and long coefficient in them."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from pipeline.algebra.logic import All, Atom, Formula
from pipeline.algebra.printing import polynomial_text
from pipeline.algebra.ring import Budget, OverBudget, Polynomial, Ring, symbols_of
from pipeline.algebra.terms import Term
from pipeline.solve.steps import Row

_WORK = 300_000
_MOST_TERMS = 40
_STEMS = {"sqrt": "r", "abs": "m", "div": "q", "named": "c"}


class Notation:
    def __init__(self, taken: set[str]) -> None:
        """Made-up names avoid those that are `taken`."""
        self._taken = taken
        self._names: dict[Term, str] = {}
        self._counts: Counter[str] = Counter()
        self._undefined: list[Term] = []

    def name(self, symbol: Term) -> str:
        if symbol not in self._names:
            self._names[symbol] = self._new_name(symbol)
        return self._names[symbol]

    def _new_name(self, symbol: Term) -> str:
        first = symbol.args[0] if symbol.args else symbol
        if symbol.op == "var":
            return symbol.label
        if symbol.op == "pi":
            return "pi"
        if symbol.op == "cos":
            return f"cos({self.text(first)} deg)"
        if symbol.op == "sqrt" and first.op == "const":
            return f"sqrt({first.value})"
        if symbol.op == "atan2":
            return f"angle({self.text(symbol.args[1])}, {self.text(first)})"
        if symbol.op == "sign_of":
            return f"[{self.text(first)}]"
        self._undefined.append(symbol)
        return symbol.label or self._numbered(_STEMS[symbol.op])

    def _numbered(self, stem: str) -> str:
        while True:
            self._counts[stem] += 1
            if (name := f"{stem}{self._counts[stem]}") not in self._taken:
                return name

    def definitions(self) -> Iterator[str]:
        """What the names made up since the last call stand for."""
        while self._undefined:
            symbol = self._undefined.pop(0)
            parts = [self.text(arg) for arg in symbol.args]
            if symbol.op == "div":
                meaning = " / ".join(part if part.replace(".", "").isalnum() else f"({part})" for part in parts)
            else:
                meaning = parts[0] if symbol.op == "named" else f"{symbol.op}({parts[0]})"
            yield f"{self._names[symbol]} = {meaning}"

    def text(self, term: Term) -> str:
        """Factored, where that is shorter."""
        ring = Ring(symbols_of([term]), budget=Budget(_WORK))
        try:
            above, below = ring.quotient(term)
        except OverBudget:
            return "<a long polynomial>"
        whole = self._expanded(above, ring)
        if below.is_one() and len(above) < 3:
            return whole
        content, factors = above.factor()
        parts = [_raised(self._expanded(factor, ring), len(factor) > 1, int(power)) for factor, power in factors]
        factor = Fraction(int(content), int(below.leading_coefficient()))
        if not parts or (below.is_one() and len(factors) == 1 and factors[0][1] == 1):
            return whole if parts else str(factor)
        return _times(str(factor), "*".join(parts))

    def _expanded(self, polynomial: Polynomial, ring: Ring) -> str:
        if len(polynomial) > _MOST_TERMS:
            return f"<{len(polynomial)} terms of degree {polynomial.total_degree()}>"
        used = ring.used(polynomial)
        return polynomial_text(polynomial, [self.name(s) if s in used else "" for s in ring.symbols] or [""])

    def row(self, row: Row) -> str:
        """The row's polynomial, highest power first."""
        monomials = []
        for power, coefficient in reversed(list(enumerate(row.coefficients))):
            text, unknown = self.text(coefficient), _raised(self.name(row.unknown), False, power)
            if text != "0" and power:
                text = _times(text, unknown)
            monomials += [text] if text != "0" else []
        return " + ".join(monomials).replace("+ -", "- ")

    def formula(self, formula: Formula[Term]) -> str:
        if isinstance(formula, Atom):
            return f"{self.text(formula.value)} {formula.relation} 0"
        parts = [self.formula(part) if isinstance(part, Atom) else f"({self.formula(part)})" for part in formula.parts]
        if isinstance(formula, All):
            return " and ".join(parts) or "true"
        return " or ".join(parts) or "false"


def _times(factor: str, text: str) -> str:
    return {"1": "", "-1": "-"}.get(factor, f"({factor})*" if _is_sum(factor) else f"{factor}*") + text


def _raised(text: str, bracket: bool, power: int) -> str:
    return (f"({text})" if bracket else text) + (f"^{power}" if power > 1 else "")


def _is_sum(text: str) -> bool:
    depth = 0
    for character in text:
        depth += (character in "([<") - (character in ")]>")
        if character == " " and depth == 0:
            return True
    return False
