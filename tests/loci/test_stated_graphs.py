import math

import pytest

from tests.geometry import drawing

CUT = "A = (0, 0); B = (4, 0); C = (0, 3); t = triangle(A, B, C); r = t minus circle(A, 1)"


@pytest.mark.parametrize(("factor", "value"), [("sin(x)", math.sin(2)), ("x", 2)])
def test_the_size_of_a_combination_stands_in_an_equation_as_its_value(factor, value):
    equation = drawing(f"{CUT}; f(x) = area(r) * {factor}").curves["f"].equation
    on_graph = {"x": 2, "y": (6 - math.pi / 4) * value, "sin": math.sin}
    assert eval(equation.text, on_graph) == pytest.approx(0, abs=1e-9) and not equation.is_exact
    assert eval(equation.text, on_graph | {"y": 0}) != pytest.approx(0)
