"""What an author is told about a wrong spec."""

import pytest

import pipeline


def problems(text):
    with pytest.raises(pipeline.SpecError) as caught:
        pipeline.parse(text.replace(";", "\n"), "a.geom")
    return caught.value.problems


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("point A, B, C;colinear(A, B, C)", "2:1", "did you mean `collinear`?"),
        ("point Apex, B;M = midpoint(apex, B)", "2:14", "did you mean `Apex`?"),
        ("point A, B;l = AB", "2:5", "did you mean `dist(A, B)` or `segment(A, B)`?"),
        ("point A;AB > 1 and AB < 2", "2:1", "as in `point B`"),
        ("point A, B, AB, BC, C;area(ABC) = 1", "2:6", "`ABC` is not declared"),
        ("triangle ABC;area(ΔABC) = 2", "2:6", "write `triangle ABC`"),
        ("point A;label A abve", "2:9", "did you mean `above`?"),
        ("k = circle(A(1, 2), 1)", "1:12", "write `A = (1, 2)`"),
        ("point P;circle k;t = tangent(P, k)", "3:13", "write `tangent_line`"),
        ("square ABCD;point E inside square(ABCD)", "2:16", "write `polygon(A, B, C, D)`"),
        ("circle k, w;draw lens(k, w)", "2:6", "write `k and w`"),
        ("M = midpoint(A, (0, 0));point A", "1:14", "`A` is used before it is declared"),
        ("point A;circle A", "2:8", "`A` is declared twice"),
        ("f(x) = x^2;r = under(f, 0, 1);find area(r)", "3:11", "the area of a region such as `r` is not worked out"),
        ("point A, B;k = circle(A, B);parallel(k, line(A, B))", "3:10", "needs a line here, but `k` is a circle"),
        ("point A;k = circle(A)", "2:5", "write `circle(point, number)` or `circle(point, point)`"),
        ("triangle A, B, C;angle(A, B, C) = 60", "2:1", "as in `60deg`, `60°`"),
        ("f(x) = sin x from 0° to 360°;point P on f;P.x = 30°", "3:1", "write `30` for `30°`"),
        ("point A, B;segment(A, B)", "2:1", "a condition is needed here"),
        ("circle k;k.radis = 2", "2:3", "did you mean `radius`?"),
        ("point A, B;draw segment(A, B) dashd", "2:20", "did you mean `dashed`?"),
        ("point A, B;M, N = midpoint(A, B)", "2:8", "only one point"),
        ("param u = 5 in [0, 1]", "1:11", "outside its range"),
        ("point A;param u = A.x", "2:11", "a fixed number is needed"),
        ("number t;animate t from 0 to 1", "2:1", "declare `param t = …`"),
        ("A = (1, 0);animate A along circle((0, 0), 1)", "2:9", "cannot be moved"),
        ("c = curve(y = sqrt(x))", "1:5", "must be a polynomial"),
        ("A = (1/0, 0)", "1:6", "divides by zero"),
        ("A = (9^9^9, 0)", "1:6", "exponent is too large"),
        ("c = curve((x + y)^60 = 1)", "1:5", "degree in x and y"),
        ("triangle A, B, C;1000*angle(A, B, C) = angle(B, A, C)", "2:1", "more than 64"),
    ],
)
def test_an_error_has_its_place_and_a_way_out(text, place, words):
    (problem,) = problems(text)
    assert str(problem).startswith(f"a.geom:{place}: error: ")
    assert words in str(problem)


def test_all_errors_are_told_together_and_none_follows_from_another():
    found = problems("point A, B;M = midpoint(A, Z);k = circle(M, (;on(M, k);l = lin(A, B);collinear(X, Y, A)")
    assert [problem.span.line for problem in found] == [2, 3, 5, 6, 6]
