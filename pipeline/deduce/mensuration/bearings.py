"""The angles between lines whose bearings are given."""

from contextlib import suppress

from pipeline.deduce.diagram import is_close
from pipeline.deduce.mensuration.formulas import Reason, ShapeFact, evaluated, in_degrees, sizes_in
from pipeline.deduce.mensuration.polygons import Polygons
from pipeline.deduce.objects import NotDeducible
from pipeline.deduce.statements import Points
from pipeline.maths.tree import Expr

_BEARINGS = Reason("from the bearings", "由方位角")
_HALF_TURN, _FULL_TURN = in_degrees(180), in_degrees(360)


class Bearings:
    """The bearing of each point from another, as a formula. The way back differs by 180°."""

    def __init__(self, polygons: Polygons) -> None:
        self.polygons, self._known = polygons, dict[Points, Expr]()

    def enter(self, ends: Points, bearing: Expr) -> None:
        if sizes_in(bearing) or len(ends) != 2:
            raise NotDeducible
        back = bearing + _HALF_TURN if _degrees(bearing) < 180 else bearing - _HALF_TURN
        new: dict[Points, Expr] = {ends: bearing, ends[::-1]: back}
        for (vertex, a), ours in new.items():
            for (start, c), theirs in self._known.items():
                with suppress(NotDeducible):
                    if start == vertex:
                        self._angle((a, vertex, c), *sorted((ours, theirs), key=_degrees))
        self._known |= new

    def _angle(self, corner: Points, low: Expr, high: Expr) -> None:
        figure, reason = self.polygons.figure, self.polygons.because(_BEARINGS)
        gap = high - low if _degrees(high - low) < 180 else _FULL_TURN - (high - low)
        if is_close(_degrees(gap), 90):
            figure.state(ShapeFact("right", corner, reason))
        figure.add(figure.angle(*corner), gap, reason, 0.5)


def _degrees(bearing: Expr) -> float:
    return evaluated(bearing, {}).real
