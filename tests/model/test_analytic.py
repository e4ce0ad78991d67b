import pytest

from pipeline import SpecError
from tests.geometry import close, figure, side


def test_a_signed_area_is_positive_counterclockwise():
    f = figure("point A, B, C, D; s = signed_area(A, B, C); t = signed_area(polygon(D, C, B, A))")
    assert f.s == close(side(f.A, f.B, f.C) / 2)
    assert f.t == close(-(side(f.B, f.C, f.D) + side(f.B, f.D, f.A)) / 2)


@pytest.mark.parametrize("conic", ["ellipse", "hyperbola"])
def test_the_centre_of_a_conic_is_midway_between_its_foci(conic):
    f = figure(f"triangle F, G, P; near F (1, 2); M = center({conic}(F, G, P)); N = centre(circle(P, G))")
    assert (f.M, f.N) == close(((f.F + f.G) / 2, f.P))


def test_a_parabola_has_no_centre():
    with pytest.raises(SpecError, match="parabola has no centre"):
        figure("M = center(curve(y = x^2))")
