"""The word before an area is in the figure's language."""

import pytest

from pipeline.drawing import Drawing
from pipeline.options import Options
from pipeline.scene.compose import redraw
from pipeline.spec.parser import parse
from tests.export.geogebra_files import root_of

SQUARE = "square ABCD of side 2\n"


def in_chinese(text):
    return Drawing.of(parse(SQUARE + text), Options(lang="zh"))


def texts(scene):
    return [label.text for label in scene.labels if label.name not in "ABCD" and label.text != "$2$"]


def test_a_live_area_is_headed_in_chinese_and_stays_so():
    drawing = in_chinese("measure area(ABCD)")
    assert texts(drawing.scene) == texts(redraw(drawing.scene, drawing.frames[0].sketch)) == ["面积 = $4.00$"]
    assert any(each.get("exp").startswith('"面积 = " + ') for each in root_of(drawing).iter("expression"))


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("label perimeter(ABCD)", "周长 = "),
        ("label perimeter(circumcircle(A, B, C)) to 1 dp", r"周长 $\approx"),
        ('label area(ABCD) "Area = 4"', "Area = 4"),
    ],
)
def test_our_heading_is_translated_and_the_authors_is_not(line, start):
    (text,) = texts(in_chinese(line).scene)
    assert text.startswith(start)
