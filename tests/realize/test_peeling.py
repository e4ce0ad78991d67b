"""The order in which an exercise is constructed, whatever order its points are declared in."""

from random import Random

import pytest

from pipeline.model.build import build_system
from pipeline.realize.construction_order import peeled
from pipeline.spec.parser import parse
from tests.geometry import drawing, figure

EXERCISES = [
    ("IBEAC", "between(B, E, A); CA = 10; CI = 15; angle(A, C, I) = 45°; parallelogram(I, B, A, C); BE ⊥ IE"),
    # D cannot come last: its two lines meet only at B.
    ("CABD", "between(A, B, D); angle(C, A, B) = 40°; angle(C, B, D) = 120°"),
    # That M is between B and C is no third equation for it.
    ("MABC", "between(B, M, C); M = midpoint(B, C); AB = 5; AC = 4; BC = 6"),
]


@pytest.mark.parametrize(("points", "conditions"), EXERCISES)
@pytest.mark.parametrize("seed", range(4))
def test_an_exercise_is_built_a_point_at_a_time(points, conditions, seed):
    declared = Random(seed).sample(points, len(points)) if seed else points
    steps = drawing(f"point {', '.join(declared)}; {conditions}").realization.solution.plan.steps
    assert steps
    assert all(len({unknown.symbol.owner for unknown in step.unknowns}) == 1 for step in steps)
    assert all(step.by_radicals for step in steps if step.equations)


def test_an_order_that_is_a_construction_stays():
    system = build_system(parse("triangle ABC\npoint D on BC\nAD ⊥ BC\nAB = AC"))
    assert peeled(system) is system


@pytest.mark.parametrize("more", ["param u = 1; draw circle(A, u)", "prove AB > 0"])
def test_a_spec_that_leans_on_its_free_objects_keeps_its_order(more):
    points, conditions = EXERCISES[1]
    text = f"point {', '.join(points)}; {conditions}"
    assert [each.name for each in drawing(text).system.unknowns] != list(points)
    assert [each.name for each in drawing(f"{text}; {more}").system.unknowns] == list(points)


def test_a_figure_stands_on_its_first_two_points_whatever_is_built_first():
    points = figure("point B, A, C; counterclockwise(B, A, C); BC = 16; angle(C, B, A) = 40°; BA ⊥ CA")
    assert points.A.imag == pytest.approx(points.B.imag, abs=1e-9)
