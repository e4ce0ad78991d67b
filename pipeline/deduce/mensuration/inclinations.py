"""Angles in space as angles of the figure: between two lines, a line and a plane, or two planes."""

from collections.abc import Sequence
from itertools import permutations, product

from pipeline.deduce.mensuration.formulas import Reason, ShapeFact, Size, in_degrees
from pipeline.deduce.mensuration.solids import Solids
from pipeline.deduce.statements import Points
from pipeline.maths import tree

_OF_LINES = Reason("a line keeps its angles when it is moved parallel to itself", "平移后所成的角不变")
_PROJECTION = Reason("the angle between the line and its projection on the plane", "斜线与它在平面上的射影所成的角")
_RISE = Reason(
    "sine in the right triangle that the line makes with its projection", "斜线与其射影构成的直角三角形中的正弦"
)
_PLANE_ANGLE = Reason("both arms are perpendicular to the common edge", "二面角的平面角")


def _identify(solids: Solids, size: Size, corner: Points, reason: Reason, facts: Sequence[ShapeFact | None]) -> None:
    """Enter that the size is an angle of the figure, or is its supplement."""
    figure, known = solids.figure, tuple(filter(None, facts))
    if figure.normal(corner) is not None:
        figure.equate(size, angle := figure.angle(*corner), reason, known, 0.1 + 0.05 * len(known))
        figure.add(size, in_degrees(180) - angle, reason, 1, known)


def between_lines(solids: Solids, size: Size, first: Points, second: Points) -> None:
    known = solids.polygons.known
    if right := known.perpendicular(first, second):
        solids.add(size, in_degrees(90), Reason("they are perpendicular", "两直线垂直"), 1, [right])
    for (ours, moved), (theirs, other) in product(known.parallels(first), known.parallels(second)):
        for vertex in ours & theirs if not (moved and other) else ():
            for a, c in product(sorted(ours - {vertex}), sorted(theirs - {vertex})):
                _identify(solids, size, (a, vertex, c), _OF_LINES, (moved, other))


def between_line_and_plane(solids: Solids, size: Size, ends: Points, ring: Points) -> None:
    figure = solids.figure
    line, plane = figure.line(ends), figure.plane(ring)
    for vertex, top in product(line & plane, sorted(line - plane)):
        distance = solids.reach(top, ring)
        if foot := solids.polygons.known.foot(top, ring):
            _identify(solids, size, (top, vertex, foot[0]), _PROJECTION, foot[1:])
        else:
            figure.add(tree.applied("sin", size), distance / figure.length(top, vertex), _RISE)


def between_planes(solids: Solids, size: Size, edge: Points, first: Points, second: Points) -> None:
    """The angle at an edge between the planes through it and the other points."""
    figure, polygons = solids.figure, solids.polygons
    line = figure.line(edge)
    tops = [next(point for point in each if point not in line) for each in (first, second)]
    sides = [sorted(figure.plane((*edge, top)) - line) for top in tops]
    for ours, theirs in permutations(sides):
        # The foot is worth adding only for a point that stands straight above one of the other plane.
        for top in ours:
            if top in tops or polygons.known.foot(top, (*edge, theirs[0])):
                polygons.foot(top, edge)
    known = polygons.known
    for vertex, a, c in product(sorted(figure.line(edge)), *sides):
        arms = [known.perpendicular((end, vertex), edge) for end in (a, c)]
        if all(arms):
            _identify(solids, size, (a, vertex, c), _PLANE_ANGLE, arms)
