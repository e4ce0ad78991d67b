"""Whether a condition on cells holds at a rational point, decided exactly."""

from pipeline.algebra.budget import Budget
from pipeline.algebra.cad.conditions import IndexedRoot, exact
from pipeline.algebra.cad.factors import over_rationals
from pipeline.algebra.cad.isolation import compare, in_one_variable, integer_zeros
from pipeline.algebra.cad.numbers import Rational, sign_of
from pipeline.algebra.logic import is_true


def holds_at(condition, named):
    point = [exact(named[name]) for name in condition.variables]

    def sign(value):
        """None, which meets no relation, for a root that does not exist."""
        if not isinstance(value, IndexedRoot):
            return sign_of(over_rationals(value)(*point))
        special = over_rationals(value.polynomial).subs({i: x for i, x in enumerate(point) if i != value.variable})
        roots = integer_zeros(in_one_variable(special, value.variable), Budget()).roots[value.index - 1 :]
        return compare(Rational(point[value.variable]), roots[0][0], Budget()) if roots else None

    return is_true(condition.formula, sign)
