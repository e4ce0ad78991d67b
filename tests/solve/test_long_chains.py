"""A chain of solved points, whose balls widen at each step, is certified in a few passes."""

from math import dist

import pytest
from flint import ctx

from pipeline.model.build import build_system
from pipeline.realize.realize import realize
from pipeline.solve import certification
from pipeline.spec.parser import parse

POINTS = 560


def test_the_precision_is_foretold_from_the_widening(monkeypatch):
    steps = (f"P{i} = intersect(circle(P{i - 1}, 1), circle(P{i - 2}, 11/10))" for i in range(3, POINTS))
    text = "\n".join(["P0 = (0, 0)", "P1 = (1, 0)", "P2 = (1/2, 4/5)", *steps])
    tried, certified_balls = [], certification.certified_balls
    monkeypatch.setattr(certification, "certified_balls", lambda *a: tried.append(ctx.prec) or certified_balls(*a))
    points = list(realize(build_system(parse(text))).instance.configuration.as_json()["points"].values())
    assert 4096 < tried[-1] < 16384 and len(tried) <= 5
    sides = [(dist(a, c), dist(b, c)) for a, b, c in zip(points[1:], points[2:], points[3:], strict=False)]
    assert sides == [pytest.approx((1.1, 1))] * (POINTS - 3)
