"""The fills of a scene. GeoGebra cannot combine shapes, so a combination is shaded as a system of inequalities."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from pipeline.algebra.calculus import NotPolynomial, derivative
from pipeline.algebra.logic import All, Atom, Formula, all_of, atoms, negation, some_of
from pipeline.algebra.terms import Term
from pipeline.export.geogebra.intersections import zero_curve
from pipeline.export.geogebra.items import Measure, Unwritable, are_in_line, kind_of
from pipeline.export.geogebra.picture import FILLS, SceneTerms, geometry_of, points_of, show
from pipeline.model.objects import (
    ANYWHERE,
    Arc,
    Circle,
    Geometry,
    Graph,
    Point,
    Polygon,
    Region,
    Segment,
    segment_between,
    turn,
)
from pipeline.model.outlines import cut_off_by, ends_of, sector_of
from pipeline.model.overlay import POINTS_PER_EDGE
from pipeline.model.relations import Claim, always_zero, odd_number_of, positive
from pipeline.model.sketch import Shape
from pipeline.scene.scene import Drawable, Pen

Ring = Sequence[Segment | Circle]

# GeoGebra's `fillType`, and the slope of its lines in degrees.
_HATCHED, _HATCH_ANGLE = "1", "45"


def add_fill(picture: SceneTerms, drawable: Drawable) -> None:
    """Shade the inside of a shape, if the scene does."""
    shape, construction, pen = picture.shape(drawable.origin.number), picture.construction, drawable.pen
    if shape.hidden or not (pen.fill or drawable.plan.hatch) or shape.kind in ("segment", "ray", "line"):
        return
    figure = _inside(shape, construction.measure)
    if isinstance(figure, Region) and not all(_can_shade(atom.value) for atom in atoms(figure.formula)):
        raise Unwritable
    item = construction.item_of(shape.name)
    if item is None or "show" in item.details:
        item = picture.add(kind_of(figure), construction.formulas.definition(figure), pen, FILLS)
    show(item, pen if pen.fill else Pen(pen.paint, pen.width, fill=pen.paint, fill_opacity=0), FILLS)
    if drawable.plan.hatch:
        spacing = str(round(drawable.plan.hatch * picture.zoom(drawable.origin)))
        item.details["objColor"] |= {"fillType": _HATCHED, "hatchAngle": _HATCH_ANGLE, "hatchDistance": spacing}
        item.details["lineStyle"]["thickness"] = "2"


def composite_edges(composite: Shape[Term]) -> Iterator[Ring]:
    """The edges of each simple part."""
    points = points_of(composite)
    for low, high in pairwise(accumulate(composite.rings, initial=0)):
        ring: list[Segment | Circle] = []
        for number, following in pairwise([*range(low, high), low]):
            start, through, centre = points[POINTS_PER_EDGE * number : POINTS_PER_EDGE * (number + 1)]
            stop, radius = points[POINTS_PER_EDGE * following], (start - centre).length
            if number == following:
                ring.append(Circle(centre, radius))
            else:
                ring.append(
                    segment_between(start, stop) if through == centre else Arc(centre, radius, start, through, stop)
                )
        yield ring


def _inside(shape: Shape[Term], measure: Measure) -> Geometry:
    if shape.locus or isinstance(shape.plot, Graph):
        raise Unwritable
    return _composite(list(composite_edges(shape)), shape, measure) if shape.kind == "composite" else geometry_of(shape)


def _composite(rings: Sequence[Ring], shape: Shape[Term], measure: Measure) -> Geometry:
    match rings:
        case [[Arc() as arc, Segment()]]:
            return cut_off_by(arc)
        case [[Arc() as arc, Segment(end=apex), Segment()]] if all(map(always_zero, (apex - arc.center).coordinates)):
            return sector_of(arc)
    assert shape.formula is not None
    return Region(_combined(shape.formula, [_within(ring, measure) for ring in rings]))


def _combined(formula: Formula[int], parts: Sequence[Claim]) -> Claim:
    if isinstance(formula, Atom):
        return parts[formula.value] if formula.relation == ">" else negation(parts[formula.value])
    return (all_of if isinstance(formula, All) else some_of)(*(_combined(each, parts) for each in formula.parts))


def _within(ring: Ring, measure: Measure) -> Claim:
    """That a point is in an odd number of these: the polygon of the corners, and what each arc adds or takes away."""
    if type(ring[0]) is Circle:
        return positive(-ring[0].power(ANYWHERE))
    corners = [ends_of(edge)[0] for edge in ring if isinstance(edge, Segment | Arc)]
    turns = [measure(turn(corners[k - 2], corners[k - 1], corners[k])) for k in range(len(corners))]
    is_convex = min(turns) > 0 or max(turns) < 0
    fan = [corners] if is_convex else [[corners[0], *pair] for pair in pairwise(corners[1:])]
    parts = [_within_convex(each) for each in fan if len(each) > 2 and not are_in_line(each, measure)]
    for arc in (edge for edge in ring if isinstance(edge, Arc)):
        chord = segment_between(arc.start, arc.stop)
        parts.append(positive(-arc.power(ANYWHERE), chord.side(ANYWHERE) * chord.side(arc.through)))
    if not parts:
        raise Unwritable
    return odd_number_of(parts)


def _within_convex(corners: Sequence[Point]) -> Claim:
    return positive(*(side.side(ANYWHERE) * turn(*corners[:3]) for side in Polygon(tuple(corners)).sides))


def _can_shade(term: Term) -> bool:
    """Whether GeoGebra draws where the term is positive: inside a conic, or on one side of a function of x or y."""
    if (curve := zero_curve(term, ANYWHERE)) and (curve.degree <= 2 or len(term.variables & ANYWHERE.variables) == 1):
        return True
    try:
        slopes = [derivative(term, variable) for variable in ANYWHERE.coordinates if variable in term.variables]
    except NotPolynomial:
        return False
    return any(slope.variables.isdisjoint(ANYWHERE.variables) for slope in slopes)
