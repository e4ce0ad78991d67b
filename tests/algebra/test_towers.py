from fractions import Fraction
from random import Random

import pytest
import sympy
from flint import fmpq

from pipeline.algebra.arithmetic import precision
from pipeline.algebra.budget import Budget, OverBudget
from pipeline.algebra.towers.constructible import Constructibles
from pipeline.algebra.towers.cosines import cosine, with_cosines
from pipeline.algebra.towers.extensions import (
    irreducible_factors,
    root_within,
    square_root,
    with_root,
)
from pipeline.algebra.towers.field import Tower, horner
from pipeline.algebra.towers.places import NotReal, Place


def test_a_root_extends_the_tower_only_when_it_must():
    numbers = Constructibles()
    root, const = numbers.sqrt, numbers.const
    assert not root(const(2)) + root(const(3)) - root(root(const(6)) * 2 + 5)
    assert len(numbers.tower.generators) == 2
    three = root(const(3))
    assert not root(three + 1) - root(three * 6 + 10) + root(three * 3 + 3)
    assert len(numbers.tower.generators) == 3


def test_the_series_stays_in_its_field():
    numbers = Constructibles()
    series, pairs = [numbers.const(1), numbers.const(2), numbers.sqrt(numbers.const(2))], [(1, 0), (2, 0), (0, 1)]
    while len(series) <= 18:
        series.append(series[-1] * series[-2] + series[-3])
        (a, b), (c, d), (e, f) = pairs[-1], pairs[-2], pairs[-3]
        pairs.append((a * c + 2 * b * d + e, a * d + b * c + f))
    assert pairs[7] == (3584, 2207)
    assert not series[18] - series[2] * pairs[18][1] - pairs[18][0]


def test_a_sign_is_exact_however_small_the_number():
    numbers = Constructibles()
    tiny, gap = numbers.const(1), numbers.sqrt(numbers.const(2)) - 1
    for _ in range(2001):
        tiny *= gap
    assert (numbers.sign(tiny), numbers.sign(-tiny), numbers.sign(tiny - tiny)) == (1, -1, 0)
    with pytest.raises(ValueError, match="negative"):
        numbers.sqrt(-tiny)


@pytest.mark.parametrize("seed", range(8))
def test_random_expressions_agree_with_sympy(seed):
    random, numbers = Random(seed), Constructibles()
    pool = [(numbers.const(n), sympy.Integer(n)) for n in (2, 3, 5)]
    for operation in "s+s*-/s+*/":
        (a, x), (b, y) = random.choice(pool[-3:]), random.choice(pool)
        if operation == "s":
            pool.append((numbers.sqrt(numbers.abs(a)), sympy.sqrt(abs(x))))
        elif operation != "/" or b:
            method = {"+": "__add__", "-": "__sub__", "*": "__mul__", "/": "__truediv__"}[operation]
            pool.append((getattr(a, method)(b), getattr(x, method)(y)))
    for ours, theirs in pool:
        with precision(300):
            assert float(Place(numbers.tower, {}, {}).ball(ours)) == pytest.approx(float(theirs.evalf(60)), abs=1e-30)
        size = len(numbers.tower.generators)
        assert not numbers.sqrt(ours * ours) - numbers.abs(ours)
        assert len(numbers.tower.generators) == size


def test_square_roots_of_rational_functions():
    tower = Tower.over(2, Budget())
    x, y = map(tower.symbol, tower.variable_slots)
    tower, length = square_root(tower, x * x + y * y, 1)
    square = (length * x + y) * (length * x + y) / (x * x)
    root = root_within(tower, square)
    assert not root * root - square
    assert root_within(tower, square * x) is None
    place = Place(tower, dict(zip(tower.variable_slots, (fmpq(3), fmpq(4)), strict=True)), {})
    assert (place.sign(length - 4), place.sign(length - 6), place.sign(length - 5)) == (1, -1, 0)


def test_cubics_split_over_their_fields():
    rationals = Tower.over(0, Budget())
    for coefficients, degrees in (((1, -3, 0, 1), [1, 1, 1]), ((-2, 0, 0, 1), [1, 2])):
        cubic = [rationals.number(c) for c in coefficients]
        tower, root = with_root(rationals, cubic)
        assert not horner(cubic, root)
        assert not (root * root + 7).inverse() * (root * root + 7) - 1
        assert sorted(len(factor) - 1 for factor in irreducible_factors(tower, cubic)) == degrees
    with pytest.raises(NotReal):
        Place(tower, {}, {tower.generators[0].slot: 1}).sign(root)


def test_cosines_are_algebraic():
    tower, least = with_cosines(Tower.over(0, Budget()), 36)
    a, b, c, thirty = (cosine(Fraction(degrees), 36, least) for degrees in (20, 40, 80, 30))
    assert not a * b * c * 8 - 1
    three = root_within(tower, tower.number(3))
    assert not (three - thirty * 2) * (three + thirty * 2)


def test_work_is_counted():
    tower = Tower.over(3, Budget(10_000))
    power = sum(map(tower.symbol, tower.variable_slots), tower.number(1))
    with pytest.raises(OverBudget):
        for _ in range(10):
            power *= power
