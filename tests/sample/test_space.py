"""How solids stand where the spec has coordinates."""

import pytest

from tests.geometry import drawing


@pytest.mark.parametrize(
    "text",
    [
        "cube ABCDEFGH; AB = 3 cm; O = center(ABCD); P is 2 cm above O",
        "cube ABCDEFGH; P is 2 cm above E; draw PE",
        "regular pyramid SABCD; P is 2 cm above S",
        "cube ABCDEFGH; G = (1, 2, 3)",
    ],
)
def test_a_solid_that_is_free_to_turn_stands_upright_and_faces_the_reader(text):
    points = drawing(text).realization.instance.configuration.as_json()["points"]
    (x, y, z), (_, depth, rise) = ([q - p for p, q in zip(points["A"], points[end], strict=True)] for end in "BC")
    assert x > 0 and depth > 0
    assert [y / x, z / x, rise / x] == pytest.approx([0, 0, 0], abs=1e-3)
