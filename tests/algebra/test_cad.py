import itertools
import math
import random
from fractions import Fraction

import pytest
import sympy
from flint import arb, arb_poly, ctx, fmpq, fmpz_mpoly_ctx, fmpz_poly

from pipeline.algebra.budget import Budget, OverBudget
from pipeline.algebra.cad.decomposition import decompose
from pipeline.algebra.cad.factors import over_rationals
from pipeline.algebra.cad.isolation import compare, integer_zeros, zeros_over
from pipeline.algebra.cad.numbers import Rational, simplest_between
from pipeline.algebra.logic import All, Atom, Some, atoms, is_true
from pipeline.algebra.qepcad import qepcad_input
from tests.algebra.cell_conditions import holds_at
from tests.algebra.qepcad_oracle import ask_qepcad

RELATIONS = ["=", "!=", "<", "<=", ">", ">="]
# Small rationals lie on many of the boundaries of polynomials with small coefficients.
GRID = [fmpq(n, 2) for n in range(-4, 5)] + [fmpq(1, 3), fmpq(-2, 3)]


def gens(count):
    return fmpz_mpoly_ctx.get(("v", count), "lex").gens()


def random_polynomial(rng, variables, degree):
    monomials = [math.prod(rng.choices(variables, k=rng.randint(1, degree))) for _ in range(rng.randint(2, 3))]
    return sum(rng.choice([-2, -1, 1, 1, 2]) * monomial for monomial in monomials) + rng.randint(-2, 2)


def random_formula(rng, variables, degree):
    a, b, c = (Atom(random_polynomial(rng, variables, degree), rng.choice(RELATIONS)) for _ in range(3))
    return rng.choice([All((a, b, c)), All((a, Some((b, c)))), Some((All((a, b)), c))])


def values_of(formula):
    return [atom.value for atom in atoms(formula)]


def sign_at(polynomial, point):
    value = over_rationals(polynomial)(*point)
    return (value > 0) - (value < 0)


def truths(decomposition, formula):
    return [not cell.outside and is_true(formula, cell.sign) for cell in decomposition.cells]


def describe(formula, names, **options):
    decomposition = decompose(values_of(formula), names, **options)
    return decomposition.condition(truths(decomposition, formula))


def generic_point(rng, count):
    return [fmpq(rng.randint(-30_000, 30_000), 10_007) for _ in range(count)]


def test_isolated_roots_are_flints():
    rng = random.Random(0)
    for _ in range(150):
        factors = [fmpz_poly([rng.randint(-(10**k), 10**k) for k in rng.choices([1, 6], k=n)] + [3]) for n in (1, 2, 5)]
        polynomial = math.prod(factor ** rng.randint(1, 2) for factor in factors)
        with ctx.workprec(200):
            expected = sorted(((z.real, m) for z, m in polynomial.complex_roots() if z.imag == 0), key=lambda r: r[0])
            for (root, changes), (ball, power) in zip(integer_zeros(polynomial, Budget()).roots, expected, strict=True):
                assert root.ball().overlaps(ball) and root.ball().rel_accuracy_bits() > 190
                assert changes == (power % 2 == 1)


def test_simplest_rational():
    for low, high in itertools.combinations(sorted({Fraction(p, q) for p in range(-9, 9) for q in (1, 5, 7)}), 2):
        inside = (
            Fraction(p, q)
            for q in range(1, 8)
            for p in sorted(range(-63, 63), key=abs)
            if low <= p / Fraction(q) <= high
        )
        assert str(simplest_between(fmpq(*low.as_integer_ratio()), fmpq(*high.as_integer_ratio()))) == str(next(inside))


def test_the_papers_first_example_reads_as_it_should():
    (u,) = gens(1)
    cubic = u**3 + 2 * u**2 + 11 * u - 16
    line = decompose([u * (u - 1), cubic, u**4 + 36 * u**2 - 90 * u + 54], ["u"], work=0)
    allowed = [cell.sign(u - 1) > 0 and cell.sign(cubic) <= 0 for cell in line.cells]
    condition = line.condition(allowed)
    assert line.coverage == "complete"
    assert condition.text() == "1 < u and u^3 + 2*u^2 + 11*u - 16 <= 0"
    assert condition.latex() == r"1 < u \land u^{3} + 2 u^{2} + 11 u - 16 \le 0"
    assert condition.sympy() == sympy.sympify("(u - 1 > 0) & (u**3 + 2*u**2 + 11*u - 16 <= 0)")
    merged = line.merged(allowed)
    assert [(cell.dimension, cell.value) for cell in merged] == [(1, 0), (0, 0), (1, 1), (0, 1), (1, 0)]
    assert [float(bound) for bound in merged[2].bounds["u"]] == pytest.approx([1, 1.10785], abs=1e-4)
    assert merged[3].sample["u"].minimal_polynomial() == fmpz_poly([-16, 11, 2, 1])
    assert line.cell_condition(merged[1]).text() == "u = 1"


def test_indexed_roots_appear_only_where_signs_fail():
    (u,) = gens(1)
    line = decompose([u**2 - 2], ["P.t"])
    assert line.condition([False, False, True, False, False]).text() == "P.t^2 - 2 < 0"
    right = line.condition([False, False, False, True, True])
    assert right.text() == "root(P.t^2 - 2, P.t, 2) <= P.t"
    assert right.sympy().subs(sympy.Symbol("P.t"), 2) == sympy.true
    assert holds_at(right, {"P.t": 1.5}) and not holds_at(right, {"P.t": Fraction(-3, 2)})
    assert [line.condition([truth] * 5).text() for truth in (True, False)] == ["true", "false"]


@pytest.mark.parametrize(("count", "expected"), [(1, 5), (2, 13), (3, 25), (4, 41)])
def test_spheres_have_the_known_numbers_of_cells(count, expected):
    assert len(decompose([sum(x * x for x in gens(count)) - 2], "wxyz"[:count]).cells) == expected


def test_no_variables_make_one_cell():
    space = decompose([], [])
    assert [(cell.dimension, cell.sample) for cell in space.merged([2])] == [(0, {})]
    assert space.condition([True]).text() == "true"


def test_a_single_irrational_point_is_found_exactly():
    x, y = gens(2)
    point = (x * x - 2) ** 2 + (y * y - x - 1) ** 2
    found = [cell for cell in decompose([point], "xy", order="xy").cells if cell.sign(point) == 0]
    assert [float(cell.sample["y"]) for cell in found] == pytest.approx([-(t := math.sqrt(1 + math.sqrt(2))), t])
    top = found[1]
    assert top.sample["y"].minimal_polynomial() == fmpz_poly([-1, 0, -2, 0, 1])
    assert top.sign(10**400 * (y * y - x - 1) - 1) == -1
    with ctx.workprec(2000):
        assert abs(top.sample["y"].ball() - (1 + arb(2).sqrt()).sqrt()) < arb(2) ** -1990
    with pytest.raises(OverBudget):
        top.sign(point, Budget(1))


@pytest.mark.parametrize("seed", range(6))
def test_samples_lie_within_their_bounds_and_on_their_minimal_polynomials(seed):
    formula = random_formula(random.Random(seed), gens(2), 3)
    plane = decompose(values_of(formula), "xy")
    assert {cell.dimension for cell in plane.cells} == {0, 1, 2}
    for cell in plane.cells + plane.merged(truths(plane, formula)):
        assert cell.dimension == sum(low is None or low is not high for low, high in cell.bounds.values())
        for name, (low, high) in cell.bounds.items():
            x = cell.sample[name]
            assert arb_poly(x.minimal_polynomial())(x.ball()).contains(0)
            if low is None or low is not high:
                assert x.rational is not None
                assert (low is None or float(low) < float(x)) and (high is None or float(x) < float(high))


@pytest.mark.parametrize(("count", "degree", "seed"), [(n, d, s) for n, d in [(2, 3), (3, 2)] for s in range(10)])
@pytest.mark.parametrize("pruned", [False, True])
def test_conditions_and_merged_cells_agree_with_the_formula(count, degree, seed, pruned):
    rng, names, variables = random.Random(seed), "xyz"[:count], gens(count)
    formula = random_formula(rng, variables, degree)
    bounds = (Atom(variables[0] + 1, rng.choice([">", ">="])), Atom(variables[1], rng.choice(RELATIONS[2:])))
    region = All(bounds if pruned else ())
    for aim in ("complete", "generic"):
        space = decompose(values_of(formula), names, region=region, aim=aim, work=1e8)
        assert space.coverage == aim
        marks = truths(space, formula)
        condition = space.condition(marks)
        merged = [(cell.value, space.cell_condition(cell)) for cell in space.merged(marks)]
        for index in range(60):
            point = rng.choices(GRID, k=count) if aim == "complete" else generic_point(rng, count)
            expected = is_true(All((formula, region)), lambda p, point=point: sign_at(p, point))
            named = dict(zip(names, point, strict=True))
            assert holds_at(condition, named) == expected
            if index < 5:
                assert [value for value, own in merged if holds_at(own, named)] == [expected]


def test_polynomials_that_vanish_on_whole_fibres():
    a, b, c, d = gens(4)
    formula = All((Atom(d * d - (a * c - b), "="), Atom(a * d + b * c, ">=")))
    condition = describe(formula, "abcd", order="abcd", work=1e8)
    for point in itertools.product(map(fmpq, (-1, 0, 1, 2)), repeat=4):
        expected = is_true(formula, lambda p, point=point: sign_at(p, point))
        assert holds_at(condition, dict(zip("abcd", point, strict=True))) == expected


def test_merging_undoes_cuts_that_make_no_difference():
    x, y = gens(2)
    disc = x * x + y * y - 4
    plane = decompose([disc, x - y, x * y - 1, x], "xy")
    assert len(plane.merged([cell.sign(disc) for cell in plane.cells])) == 13


def test_triangle_inequality():
    a, b = gens(2)
    formula = All((Atom(a + b - 1, ">"), Atom((a - b) ** 2 - 1, "<"), Atom(a, ">"), Atom(b, ">")))
    parts = describe(formula, "ab").text().split(" and ")
    assert sorted(parts) == ["a + b - 1 > 0", "a - b + 1 > 0", "a - b - 1 < 0"]


def test_factors_that_cannot_matter_cut_nothing():
    x, y = gens(2)
    assert len(decompose([(x - y) ** 2 + x * x + 1], "xy").cells) == 1
    (cell,) = decompose([x * x + y * y, (x - 1) ** 2 + y * y], "xy", aim="generic").cells
    assert cell.sign((x * x + y * y) * ((x - 1) ** 2 + y * y)) == 1
    quadrant = decompose([x**3 + x * y + y], "xy", region=All((Atom(x, ">"), Atom(y, ">"))))
    assert [cell.dimension for cell in quadrant.cells if not cell.outside] == [2]


def test_independent_variables_are_cut_once():
    x, y = gens(2)
    plane = decompose([x * x - 2, y**3 - 3 * y + 1], "xy")
    assert len(plane.cells) == 5 * 7
    assert len({id(cell.sample["y"]) for cell in plane.cells}) == 7


def test_coverage_falls_with_the_budget():
    x, y, z = gens(3)
    polynomials = [x * x + y * y + z * z - 4, x * y - z, x + y - 3 * z + 1]
    around = {"x": 0.5, "y": 0.25, "z": 0.125}
    reached = [decompose(polynomials, "xyz", work=3**k, around=around) for k in (5, 8, 9, 10, 11, 14)]
    coverages = [space and space.coverage for space in reached]
    assert list(dict.fromkeys(coverages)) == [None, "local", "generic", "complete"]
    assert decompose(polynomials, "xyz", most_cells=3) is None


def test_a_hopeless_resultant_is_never_started():
    variables = gens(4)
    rng = random.Random(0)
    dense = [(sum(rng.randint(1, 9) * x for x in variables) + 1) ** 12 + variables[k] for k in range(3)]
    assert decompose(dense, "abcd", around=dict.fromkeys("abcd", 1)) is None


@pytest.mark.parametrize("seed", range(30))
def test_signs_are_constant_on_the_local_cell(seed):
    rng = random.Random(seed)
    polynomials = values_of(random_formula(rng, gens(3), 3))
    centre = rng.choices(GRID, k=3) if seed % 2 else generic_point(rng, 3)
    space = decompose(polynomials, "xyz", aim="local", around=dict(zip("xyz", centre, strict=True)))
    condition = space.cell_condition(*space.merged([1]))
    assert holds_at(condition, dict(zip("xyz", centre, strict=True)))
    inside = 0
    for _ in range(100):
        point = [
            x + step * rng.choice([0, 1]) / rng.choice([1, 9])
            for x, step in zip(centre, generic_point(rng, 3), strict=True)
        ]
        if holds_at(condition, dict(zip("xyz", point, strict=True))):
            assert [sign_at(p, point) for p in polynomials] == [sign_at(p, centre) for p in polynomials]
            inside += point != centre
    assert inside or space.cells[0].dimension < 2


@pytest.mark.parametrize(("free", "seed"), [(free, seed) for free in (1, 2) for seed in range(2, 10)])
def test_eliminating_a_variable_agrees_with_qepcad(free, seed):
    rng, names = random.Random(100 + seed), ["C.x", "u"][:free]
    *_, last = variables = gens(free + 1)
    equation = Atom(last ** rng.randint(2, 3) + random_polynomial(rng, variables, 2), "=")
    formula = All(
        (equation, *(Atom(random_polynomial(rng, variables, 4 - free), rng.choice(RELATIONS[1:])) for _ in "ab"))
    )
    answer = ask_qepcad(qepcad_input(names, ["t"], formula))

    space = decompose(values_of(formula), [*names, "t"], order=[*names, "t"], work=1e8)
    bases = [tuple(cell.sample[name] for name in names) for cell in space.cells]
    solvable = {base for base, truth in zip(bases, truths(space, formula), strict=True) if truth}
    condition = space.condition([base in solvable for base in bases])

    samples = [[x.rational for x in base] for base in dict.fromkeys(bases)]
    samples = [point for point in samples if all(x is not None for x in point)]
    for point in rng.sample(samples, min(len(samples), 60)) + [rng.choices(GRID, k=free) for _ in range(20)]:
        assert holds_at(condition, dict(zip([*names, "t"], [*point, 0], strict=True))) == answer.holds(*point), point


def test_the_papers_first_example_agrees_with_qepcad():
    u, x = gens(2)
    cubic = 2 * (u - 1) * x**3 - u**2 * x**2 + 2 * u * x - u**2
    formula = All((Atom(cubic, "="), Atom(x - 1, ">"), Atom(u, ">"), Atom(x - u, ">")))
    plane = decompose(values_of(formula), "ux", order="ux", region=formula)
    solvable = {cell.sample["u"] for cell in plane.cells if not cell.outside}
    condition = plane.condition([cell.sample["u"] in solvable for cell in plane.cells])
    assert condition.text() == "1 < u and u^3 + 2*u^2 + 11*u - 16 <= 0"
    answer = ask_qepcad(qepcad_input(["u"], ["x"], formula))
    for value in [*GRID, *(fmpq(n, 10_000) for n in (10_001, 11_078, 11_079))]:
        assert holds_at(condition, {"u": value, "x": 0}) == answer.holds(value)


def within_sections(cell, point):
    """By the roots that a merged cell names as its bounds, and not by the cells that it was made from."""
    coordinates = [Rational(point[name]) for name in cell.ordering.order]
    for level, extent in enumerate(cell.extents):
        for section, side in ((extent.lower, 1), (extent.upper, -1)):
            for factor, index in section.roots if section else ():
                root, _ = zeros_over(factor.rational, coordinates[:level], Budget()).roots[index - 1]
                if compare(coordinates[level], root, Budget()) != (0 if extent.is_section else side):
                    return False
    return True


@pytest.mark.parametrize(("count", "degree", "seed"), [(n, d, s) for n, d in [(2, 4), (3, 2)] for s in range(8)])
@pytest.mark.parametrize("aim", ["complete", "generic"])
def test_the_sections_of_merged_cells_partition_the_space(count, degree, seed, aim):
    rng, names = random.Random(seed), "xyz"[:count]
    formula = random_formula(rng, gens(count), degree)
    space = decompose(values_of(formula), names, aim=aim, work=1e8)
    merged = space.merged(truths(space, formula))
    assert all(is_true(formula, cell.sign) == cell.value for cell in merged)
    for _ in range(15):
        point = rng.choices(GRID, k=count) if aim == "complete" else generic_point(rng, count)
        expected = is_true(formula, lambda p, point=point: sign_at(p, point))
        assert [cell.value for cell in merged if within_sections(cell, dict(zip(names, point, strict=True)))] == [
            expected
        ]
