"""Whether bounds on linear forms can all be met, by the simplex method in exact rationals.

This is the form of Dutertre and de Moura: each linear form is a variable of the tableau, so that a condition is only a
bound, and is cheap to take back.
"""

from collections.abc import Hashable, Mapping

from msgspec import Struct

from pipeline.algebra.budget import Budget, OverBudget
from pipeline.linear.forms import LinearForm, Rational, quotient

# Values are counted in so many parts of 1, and a strict bound is moved in by the margin. That has many divisors, which
# keeps most values whole. Each conflict is checked without it, so too large a margin can only make the method give up.
_MARGIN = 720
_PARTS = _MARGIN * 2**40


class _Bound(Struct):
    limit: Rational
    exact: Rational
    reasons: int


class Simplex:
    """Bounds on linear forms, with a point that meets them once `check` finds no conflict.

    Each bound has its `reasons`, as a set of bits. A conflict is the union of those of bounds that cannot all hold.
    """

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._numbers: dict[Hashable, int] = {}
        self._values: list[Rational] = []
        # The variable that each form is a multiple of, but for its constant, and the factor.
        self._multiples: dict[LinearForm, tuple[int, Rational]] = {}
        # Each basic variable in terms of the others.
        self._rows: dict[int, dict[int, Rational]] = {}
        # By variable and side: 1 for a lower bound, -1 for an upper one.
        self._bounds: dict[tuple[int, int], _Bound] = {}
        self._trail: list[tuple[tuple[int, int], _Bound | None]] = []

    def value(self, form: LinearForm) -> Rational:
        """The form's value at the point."""
        return quotient(self._in_parts(form), _PARTS)

    def sign(self, form: LinearForm) -> int:
        """The form's sign at the point."""
        self.budget.spend(2 + len(form.coefficients))
        return sign_of(self._in_parts(form))

    def bound(self, form: LinearForm, side: int, is_strict: bool, reasons: int) -> int | None:
        """Require `side * form >= 0`, or `> 0`. Returns a conflict with the opposite bound, if it has one."""
        if form not in self._multiples:
            scale = next(iter(form.coefficients.values()))
            self._multiples[form] = self._variable({k: quotient(c, scale) for k, c in form.coefficients.items()}), scale
        variable, scale = self._multiples[form]
        side, limit = side if scale > 0 else -side, quotient(-form.constant * _PARTS, scale)
        new = _Bound(limit + side * _MARGIN if is_strict else limit, limit, reasons)
        old, opposite = self._bounds.get((variable, side)), self._bounds.get((variable, -side))
        if old and side * (new.limit - old.limit) <= 0:
            return None
        if opposite and side * (new.limit - opposite.limit) > 0:
            return _conflict([(side, new), (-side, opposite)])
        self._trail.append(((variable, side), old))
        self._bounds[variable, side] = new
        if variable not in self._rows and side * (new.limit - self._values[variable]) > 0:
            self._move(variable, new.limit - self._values[variable])
        return None

    def mark(self) -> int:
        """A state of the bounds, to which `undo` returns."""
        return len(self._trail)

    def undo(self, mark: int) -> None:
        while len(self._trail) > mark:
            place, old = self._trail.pop()
            if old:
                self._bounds[place] = old
            else:
                del self._bounds[place]

    def check(self) -> int | None:
        """A conflict; or None, with the point moved to meet all bounds. Bland's rule keeps it from cycling."""
        bounds, values = self._bounds, self._values
        while True:
            self.budget.spend(len(bounds))
            broken = [
                (v, side)
                for (v, side), b in bounds.items()
                if (values[v] < b.limit if side > 0 else values[v] > b.limit)
            ]
            if not broken:
                return None
            basic, side = min(broken)
            blocking: list[tuple[Rational, _Bound]] = [(side, bounds[basic, side])]
            for other, coefficient in sorted(self._rows[basic].items()):
                stop = bounds.get((other, -side if coefficient > 0 else side))
                if stop is None or stop.limit != values[other]:
                    self._move(other, quotient(bounds[basic, side].limit - values[basic], coefficient))
                    self._pivot(basic, other)
                    break
                blocking.append((-side * coefficient, stop))
            else:
                return _conflict(blocking)

    def _in_parts(self, form: LinearForm) -> Rational:
        found = form.constant * _PARTS
        for key, coefficient in form.coefficients.items():
            if (variable := self._numbers.get(key)) is not None:
                found += coefficient * self._values[variable]
        return found

    def _variable(self, form: Mapping[Hashable, Rational]) -> int:
        name = next(iter(form)) if len(form) == 1 else frozenset(form.items())
        if name not in self._numbers:
            row: dict[int, Rational] = {}
            for key, coefficient in form.items() if len(form) > 1 else ():
                own = self._variable({key: 1})
                _add(row, self._rows.get(own, {own: 1}), coefficient)
            self._numbers[name] = len(self._values)
            self._values.append(sum(c * self._values[v] for v, c in row.items()))
            if row:
                self._rows[self._numbers[name]] = row
        return self._numbers[name]

    def _move(self, variable: int, step: Rational) -> None:
        self._values[variable] += step
        for basic, row in self._rows.items():
            if variable in row:
                self._values[basic] += row[variable] * step

    def _pivot(self, basic: int, entering: int) -> None:
        old = self._rows.pop(basic)
        pivot = old.pop(entering)
        new = {basic: quotient(1, pivot)} | {other: quotient(-c, pivot) for other, c in old.items()}
        rows = [row for row in self._rows.values() if entering in row]
        self.budget.spend(len(rows) * len(new))
        for row in rows:
            _add(row, new, row.pop(entering))
        self._rows[entering] = new


def sign_of(number: Rational) -> int:
    return 1 if number > 0 else -1 if number else 0


def _add(row: dict[int, Rational], other: Mapping[int, Rational], factor: Rational) -> None:
    for variable, coefficient in other.items():
        if total := row.get(variable, 0) + coefficient * factor:
            row[variable] = total
        else:
            del row[variable]


def _conflict(weighted: list[tuple[Rational, _Bound]]) -> int:
    """The reasons of bounds whose weighted sum says that a positive number is at most zero."""
    # With no margin the sum may be zero, and then some bound of it is strict.
    if sum(weight * bound.exact for weight, bound in weighted) < 0:
        raise OverBudget
    reasons = 0
    for _, bound in weighted:
        reasons |= bound.reasons
    return reasons
