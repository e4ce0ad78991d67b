"""Words that make circles, spheres and the round solids."""

from fractions import Fraction

from flint import arb

from pipeline.algebra.logic import all_of
from pipeline.algebra.terms import ZERO, Term, sqrt, total
from pipeline.model.context import Refused
from pipeline.model.objects import Line, Point
from pipeline.model.relations import compare, greater, nonzero, positive, zero
from pipeline.model.space.conditions import Flat, is_known_in, plane_of
from pipeline.model.space.context import SpatialContext
from pipeline.model.space.objects import (
    X_AXIS,
    Z_AXIS,
    Cone,
    Cylinder,
    Frustum,
    Hemisphere,
    Plane,
    Polyhedron,
    SpaceCircle,
    Sphere,
    mean,
    normal_of,
    plane_through,
    twice_area,
    wedge,
)
from pipeline.model.space.sizes import area_of, perimeter_of, signed_volume, surface_of, volume_of
from pipeline.model.space.vocabulary.points import equidistant_point, incenter
from pipeline.model.space.vocabulary.relations import convex_faces
from pipeline.model.space.vocabulary.table import like, spatial
from pipeline.model.vocabulary import circles
from pipeline.model.vocabulary.table import means
from pipeline.plain import SuchThat, Truth, equal, every
from pipeline.plain import positive as is_positive
from pipeline.plain import space as plain

Ruled = Cylinder | Cone | Frustum
# Between solids that stand in a row, as a share of the width of each.
_GAP = Fraction(2, 5)


def next_place(context: SpatialContext, width: Term, reach: Term) -> Point:
    """Where a solid with no place of its own stands: after those before it. It extends by `reach` to the left."""
    context.uses_coordinates = True
    start = ZERO if context.row_end is None else context.row_end + width * _GAP + reach
    context.row_end = start - reach + width * (1 + _GAP)
    return X_AXIS * start


def _need_radii(context: SpatialContext, *radii: Term) -> None:
    context.need(all_of(*(compare(radius, ">", ZERO) for radius in radii)), "a radius must be positive")


def _need_axis(context: SpatialContext, center: Point, tip: Point, *radii: Term) -> None:
    context.need_apart(center, tip, "the solid must have a height")
    _need_radii(context, *radii)


def _has_size(*arguments: plain.Vector3 | arb) -> Truth:
    points = [each for each in arguments if isinstance(each, plain.Vector3)]
    sizes = every(is_positive(each) for each in arguments if isinstance(each, arb))
    return sizes & plain.distinct(*points) if len(points) == 2 else sizes


@like(circles.circumcircle)
@means(lambda *ring: SuchThat(lambda k: every(map(k.holds, ring))), exists=plain.is_triangle)
def circumcircle(context: SpatialContext, a: Point, b: Point, c: Point) -> SpaceCircle:
    context.need_triangle(a, b, c)
    center = equidistant_point(a, b, c)
    return SpaceCircle(center, (a - center).length, plane_through(a, b, c))


@like(circles.incircle)
@means(
    lambda *ring: SuchThat(lambda k: every(plain.touches(k, side) for side in plain.Polygon3(ring).sides)),
    exists=plain.is_triangle,
)
def incircle(context: SpatialContext, a: Point, b: Point, c: Point) -> SpaceCircle:
    radius = 2 * area_of((a, b, c)) / perimeter_of((a, b, c))
    return SpaceCircle(incenter(context, a, b, c), radius, plane_through(a, b, c))


@spatial(
    "circle",
    "the circle with centre {0} and radius {1} in {2:full}",
    "{2:full}内以{0}为圆心、{1}为半径的圆",
    chinese_name="圆",
)
@means(
    lambda center, radius, shape: plain.Circle3(center, radius, plain.way(shape)),
    exists=lambda center, radius, shape: is_positive(radius) & plain.holds_all([shape], center),
)
def circle_in_plane(context: SpatialContext, center: Point, radius: Term, shape: Flat) -> SpaceCircle:
    """The centre must be in the plane."""
    plane = plane_of(context, shape)
    _need_radii(context, radius)
    if not is_known_in(context, center, plane):
        context.need(zero(plane.side(center)), "the centre must be in the plane")
    return SpaceCircle(center, radius, plane)


@spatial("circle", "a circle with centre {0} in {1:full}", "{1:full}内以{0}为圆心的圆", chinese_name="圆")
@means(
    lambda center, plane: SuchThat(lambda k: plain.Circle3(center, k.radius, plain.way(plane)).is_same(k)),
    exists=lambda center, plane: plain.holds_all([plane], center),
)
def some_circle_in_plane(context: SpatialContext, center: Point, plane: Plane) -> SpaceCircle:
    """Its radius is unknown."""
    (radius,) = context.auxiliary("r", "number", [""], (*center.coordinates, *plane.terms))
    return circle_in_plane(context, center, radius, plane)


@spatial(
    "circle",
    "the circle with centre {0} and radius {1} perpendicular to {2}",
    "以{0}为圆心、{1}为半径且垂直于{2}的圆",
    chinese_name="圆",
)
@means(lambda center, radius, line: plain.Circle3(center, radius, line.direction), exists=_has_size)
def circle_across_line(context: SpatialContext, center: Point, radius: Term, line: Line) -> SpaceCircle:
    _need_radii(context, radius)
    return SpaceCircle(center, radius, Plane(center, line.direction))


def _is_cut(k: plain.Circle3, *surfaces: plain.Sphere3 | plain.Plane3 | plain.Polygon3) -> Truth:
    def holds(surface: plain.Sphere3 | plain.Plane3 | plain.Polygon3) -> Truth:
        if not isinstance(surface, plain.Sphere3):
            return plain.plane_of(surface).is_same(plain.plane_of(k))
        axis = surface.center - k.center
        return plain.parallel(axis, k.normal) & equal(axis @ axis + k.radius * k.radius, surface.radius**2)

    return every(map(holds, surfaces))


@spatial(
    "intersect intersection section",
    "the circle[|s] in which {1:full} [cuts|cut] {0:full}",
    "{1:full}截{0:full}所得的圆",
    chinese_name="圆",
)
@means(lambda *surfaces: SuchThat(lambda k: _is_cut(k, *surfaces)), exists=plain.are_flat)
def circle_on_sphere(context: SpatialContext, sphere: Sphere, other: Flat | Sphere) -> SpaceCircle:
    if isinstance(other, Sphere):
        context.need_apart(sphere.center, other.center, "concentric spheres do not meet in a circle")
        axis = other.center - sphere.center
        plane = Plane(sphere.center + axis * ((other.power(sphere.center) + sphere.radius**2) / (2 * axis.norm2)), axis)
    else:
        plane = plane_of(context, other)
    square = sphere.radius**2 - plane.side(sphere.center) ** 2 / plane.norm2
    context.need(positive(square), "they must cut each other")
    return SpaceCircle(plane.foot(sphere.center), sqrt(square), plane)


@spatial(
    "intersect intersection",
    "the circle[|s] in which {0:full} [cuts|cut] {1:full}",
    "{0:full}截{1:full}所得的圆",
    chinese_name="圆",
)
@means(lambda *surfaces: SuchThat(lambda k: _is_cut(k, *surfaces)), exists=plain.are_flat)
def circle_of_plane(context: SpatialContext, shape: Flat, sphere: Sphere) -> SpaceCircle:
    return circle_on_sphere(context, sphere, shape)


@spatial("sphere", "the sphere with centre {0} and radius {1}", "以{0}为球心、{1}为半径的球", chinese_name="球")
@means(plain.Sphere3, exists=_has_size)
def sphere(context: SpatialContext, center: Point, radius: Term) -> Sphere:
    _need_radii(context, radius)
    return Sphere(center, radius)


@spatial("sphere", "the sphere with centre {0} through {1}", "以{0}为球心且过{1}的球", chinese_name="球")
@means(lambda center, point: plain.Sphere3(center, abs(point - center)), exists=plain.distinct)
def sphere_through(context: SpatialContext, center: Point, point: Point) -> Sphere:
    context.need_apart(center, point, "a radius must be positive")
    return Sphere(center, (point - center).length)


@spatial("sphere", "a sphere of radius {0}", "半径为{0}的球", chinese_name="球")
@means(lambda radius: SuchThat(lambda ball: equal(ball.radius, radius)), exists=_has_size)
def sphere_of_radius(context: SpatialContext, radius: Term) -> Sphere:
    """One with no letters. Such solids stand in a row."""
    return sphere(context, next_place(context, 2 * radius, radius) + Z_AXIS * radius, radius)


def _through(*points: plain.Vector3) -> SuchThat:
    return SuchThat(lambda ball: every(map(ball.holds, points)))


@spatial(
    "sphere circumsphere",
    "the circumscribed sphere[|s] of {joined} // the sphere through {all}",
    "{joined}的外接球 // 过{all}的球",
    chinese_name="外接球",
)
@means(_through, exists=lambda *points: ~plain.coplanar(*points))
def circumsphere(context: SpatialContext, a: Point, b: Point, c: Point, d: Point, *more: Point) -> Sphere:
    """Unless they are those of a declared solid, the first four points must not be coplanar. All must be on it."""
    points = (a, b, c, d, *more)
    if solid := context.solids.get(frozenset(points)):
        a, b, c, d = solid.ring((*solid.level[:3], solid.peak))
    else:
        context.need(nonzero(normal_of(a, b, c).dot(d - a)), "the four points must not be coplanar")
    u, v, w = b - a, c - a, d - a
    radius = (wedge(v, w) * u.norm2 + wedge(w, u) * v.norm2 + wedge(u, v) * w.norm2) / (2 * wedge(u, v).dot(w))
    found = Sphere(a + radius, radius.length)
    others = (found.power(point) for point in points if point not in (a, b, c, d))
    context.need(zero(*others), "all the vertices must be on one sphere")
    return found


@spatial("sphere circumsphere", "the circumscribed sphere[|s] of {0}", "{0}的外接球", chinese_name="外接球")
@means(lambda solid: _through(*solid.vertices))
def circumsphere_of_solid(context: SpatialContext, solid: Polyhedron) -> Sphere:
    corners = solid.ring((*solid.level[:3], solid.peak)) if solid.level else ()
    return circumsphere(context, *dict.fromkeys((*corners, *solid.vertices)))


@spatial("sphere circumsphere", "the circumscribed sphere[|s] of {0}", "{0}的外接球", chinese_name="外接球")
@means(lambda solid: SuchThat(lambda ball: _is_cut(solid.base, ball) & _is_cut(solid.top, ball)))
def circumsphere_of_round(_: SpatialContext, solid: Ruled) -> Sphere:
    square = solid.axis.norm2
    share = (square + solid.top_radius**2 - solid.radius**2) / (2 * square)
    return Sphere(solid.center + solid.axis * share, sqrt(share * share * square + solid.radius**2))


def _is_inscribed(ball: plain.Sphere3, solid: plain.Polyhedron3) -> Truth:
    inner = every(map(is_positive, plain.depths(ball.center, solid)))
    return inner & every(plain.touches(ball, face) for face in solid.faces)


@spatial("insphere", "the inscribed sphere[|s] of {0}", "{0}的内切球", chinese_name="内切球")
@means(lambda solid: SuchThat(lambda ball: _is_inscribed(ball, solid)))
def insphere(context: SpatialContext, solid: Polyhedron) -> Sphere:
    """The solid must be convex, with a sphere that touches every face."""
    rings, radius = convex_faces(solid), 3 * volume_of(solid) / surface_of(solid)
    context.need(nonzero(signed_volume(solid)), "the solid must not be flat")
    if len(rings) == 4:
        weights = [(area_of(ring), next(p for p in solid.vertices if p not in ring)) for ring in rings]
        center = sum((point * area for area, point in weights), X_AXIS * 0) / total(area for area, _ in weights)
        return Sphere(center, radius)
    # The centre is as far as the radius from three faces at one vertex, and is required to be so from the rest.
    corner = solid.vertices[solid.level[0]]
    depth = 3 * signed_volume(solid) / surface_of(solid)
    u, v, w = [twice_area(ring) for ring in rings if corner in ring][:3]
    inwards = (wedge(v, w) * u.length + wedge(w, u) * v.length + wedge(u, v) * w.length) / wedge(u, v).dot(w)
    center = corner - inwards * depth
    gaps = (
        normal.dot(ring[0] - center) - normal.length * depth
        for ring in rings
        if (normal := twice_area(ring)) not in (u, v, w)
    )
    context.need(zero(*gaps), "some sphere must touch every face")
    return Sphere(center, radius)


def _fits_round(ball: plain.Sphere3, solid: plain.Revolved3) -> Truth:
    share, gap = solid.axis.share(ball.center), solid.radius - solid.top_radius
    to_side = solid.width(share) * solid.height / (solid.height**2 + gap * gap).sqrt()
    return solid.axis.holds(ball.center) & equal(ball.radius, share * solid.height, to_side)


@spatial("insphere", "the inscribed sphere[|s] of {0}", "{0}的内切球", chinese_name="内切球")
@means(lambda solid: SuchThat(lambda ball: _fits_round(ball, solid)))
def insphere_of_round(context: SpatialContext, solid: Ruled) -> Sphere:
    """It must touch the top too, if there is one."""
    if isinstance(solid, Cone):
        share = solid.radius / (solid.radius + solid.slant)
        return Sphere(solid.center + solid.axis * share, solid.axis.length * share)
    context.need(
        zero(solid.axis.norm2 - 4 * solid.radius * solid.top_radius), "some sphere must touch the side and both ends"
    )
    return Sphere(solid.center + solid.axis / 2, solid.axis.length / 2)


@spatial(
    "cylinder",
    "the cylinder of radius {2} whose axis runs from {0} to {1}",
    "以{0}、{1}为两底面圆心、{2}为半径的圆柱",
    chinese_name="圆柱",
)
@means(lambda center, tip, radius: plain.Revolved3(center, tip, radius, radius), exists=_has_size)
def cylinder(context: SpatialContext, center: Point, tip: Point, radius: Term) -> Cylinder:
    """The centres of the base and of the top, and the radius."""
    _need_axis(context, center, tip, radius)
    return Cylinder(center, tip, radius, radius)


@spatial(
    "cone",
    "the cone with apex {1} whose base has centre {0} and radius {2}",
    "以{1}为顶点、{0}为底面圆心、{2}为底面半径的圆锥",
    chinese_name="圆锥",
)
@means(lambda center, tip, radius: plain.Revolved3(center, tip, radius, arb(0)), exists=_has_size)
def cone(context: SpatialContext, center: Point, apex: Point, radius: Term) -> Cone:
    """The centre of the base, the apex, and the radius."""
    _need_axis(context, center, apex, radius)
    return Cone(center, apex, radius, ZERO)


def _rim_radius(context: SpatialContext, center: Point, tip: Point, point: Point) -> Term:
    context.need(zero((point - center).dot(tip - center)), "the point must be in the plane of the base")
    return (point - center).length


def _is_in_base(center: plain.Vector3, tip: plain.Vector3, point: plain.Vector3) -> Truth:
    return plain.is_triangle(center, tip, point) & plain.Plane3(center, tip - center).holds(point)


@spatial(
    "cylinder",
    "the cylinder whose axis runs from {0} to {1}, with {2} on its rim",
    "以{0}、{1}为两底面圆心且底面圆过{2}的圆柱",
    chinese_name="圆柱",
)
@means(
    lambda center, tip, point: plain.Revolved3(center, tip, abs(point - center), abs(point - center)),
    exists=_is_in_base,
)
def cylinder_through(context: SpatialContext, center: Point, tip: Point, point: Point) -> Cylinder:
    """The last point is on the rim of the base."""
    return cylinder(context, center, tip, _rim_radius(context, center, tip, point))


@spatial(
    "cone",
    "the cone with apex {1} whose base has centre {0} and passes through {2}",
    "以{1}为顶点、{0}为底面圆心且底面圆过{2}的圆锥",
    chinese_name="圆锥",
)
@means(lambda center, tip, point: plain.Revolved3(center, tip, abs(point - center), arb(0)), exists=_is_in_base)
def cone_through(context: SpatialContext, center: Point, apex: Point, point: Point) -> Cone:
    """The last point is on the rim."""
    return cone(context, center, apex, _rim_radius(context, center, apex, point))


@spatial(
    "frustum",
    "the frustum whose ends have centres {0} and {1} and radii {2} and {3}",
    "以{0}、{1}为两底面圆心、{2}、{3}为两底面半径的圆台",
    chinese_name="圆台",
)
@means(plain.Revolved3, exists=_has_size)
def frustum(context: SpatialContext, center: Point, tip: Point, radius: Term, top_radius: Term) -> Frustum:
    """That of a cone: the centres of the base and of the top, and their radii."""
    _need_axis(context, center, tip, radius, top_radius)
    return Frustum(center, tip, radius, top_radius)


@spatial(
    "hemisphere", "the hemisphere with centre {0} and pole {1}", "以{0}为球心、{1}为顶点的半球", chinese_name="半球"
)
@means(lambda center, pole: plain.Revolved3(center, pole, abs(pole - center), arb(0), True), exists=plain.distinct)
def hemisphere(context: SpatialContext, center: Point, pole: Point) -> Hemisphere:
    _need_axis(context, center, pole)
    return Hemisphere(center, pole, (pole - center).length, ZERO)


def _standing(context: SpatialContext, radius: Term, height: Term, top_radius: Term = ZERO) -> tuple[Point, Point]:
    """The ends of the axis of a round solid that has no place of its own."""
    context.need(compare(height, ">", ZERO), "a height must be positive")
    reach = greater(radius, top_radius) if top_radius is not ZERO else radius
    center = next_place(context, 2 * reach, reach)
    return center, center + Z_AXIS * height


def _has_sizes(radius: arb, top_radius: arb | int, height: arb) -> SuchThat:
    return SuchThat(lambda s: equal(s.radius, radius) & equal(s.top_radius, arb(top_radius)) & equal(s.height, height))


@spatial("cylinder", "a cylinder of radius {0} and height {1}", "底面半径为{0}、高为{1}的圆柱", chinese_name="圆柱")
@means(lambda radius, height: _has_sizes(radius, radius, height), exists=_has_size)
def cylinder_of_sizes(context: SpatialContext, radius: Term, height: Term) -> Cylinder:
    """Radius and height."""
    return cylinder(context, *_standing(context, radius, height), radius)


@spatial("cone", "a cone of radius {0} and height {1}", "底面半径为{0}、高为{1}的圆锥", chinese_name="圆锥")
@means(lambda radius, height: _has_sizes(radius, 0, height), exists=_has_size)
def cone_of_sizes(context: SpatialContext, radius: Term, height: Term) -> Cone:
    """Radius and height."""
    return cone(context, *_standing(context, radius, height), radius)


@spatial(
    "frustum",
    "a frustum of radii {0} and {1} and height {2}",
    "两底面半径为{0}、{1}，高为{2}的圆台",
    chinese_name="圆台",
)
@means(_has_sizes, exists=_has_size)
def frustum_of_sizes(context: SpatialContext, radius: Term, top_radius: Term, height: Term) -> Frustum:
    """The radii of the base and of the top, and the height."""
    return frustum(context, *_standing(context, radius, height, top_radius), radius, top_radius)


@spatial("hemisphere", "a hemisphere of radius {0}", "半径为{0}的半球", chinese_name="半球")
@means(lambda radius: _has_sizes(radius, 0, radius), exists=_has_size)
def hemisphere_of_radius(context: SpatialContext, radius: Term) -> Hemisphere:
    return Hemisphere(*_standing(context, radius, radius), radius, ZERO)


def _outwards(context: SpatialContext, circle: SpaceCircle) -> Point:
    """The unit vector that leaves the solid on whose end or face the circle is."""
    spanning = set(circle.plane.points)
    for solid in context.solids.values() if spanning else ():
        if solid.is_convex and any(spanning <= set(solid.ring(face)) for face in solid.faces):
            away = circle.plane.foot(middle := mean(solid.vertices)) - middle
            return away / away.length
    if spanning or circle.plane.offset is not None:
        hint = "give the `.base` or `.top` of a round solid, or a circle in a face of a convex one"
        raise Refused("this circle has no outer side", hint)
    return circle.plane.normal / circle.plane.normal.length


def _stands_on(solid: plain.Revolved3, k: plain.Circle3, height: arb) -> Truth:
    return solid.base.is_same(k) & equal(solid.height, height)


@spatial("cylinder", "the cylinder of height {1} on {0}", "以{0}为底面、高为{1}的圆柱", chinese_name="圆柱")
@means(lambda k, height: SuchThat(lambda solid: _stands_on(solid, k, height)))
def cylinder_on(context: SpatialContext, circle: SpaceCircle, height: Term) -> Cylinder:
    """It stands on the `.top` of another solid, or hangs from its `.base`."""
    context.need(compare(height, ">", ZERO), "a height must be positive")
    return Cylinder(circle.center, circle.center + _outwards(context, circle) * height, circle.radius, circle.radius)


@spatial("cone", "the cone of height {1} on {0}", "以{0}为底面、高为{1}的圆锥", chinese_name="圆锥")
@means(lambda k, height: SuchThat(lambda solid: _stands_on(solid, k, height)))
def cone_on(context: SpatialContext, circle: SpaceCircle, height: Term) -> Cone:
    return Cone(circle.center, cylinder_on(context, circle, height).tip, circle.radius, ZERO)


@spatial("hemisphere", "the hemisphere on {0}", "以{0}为底面的半球", chinese_name="半球")
@means(lambda k: SuchThat(lambda solid: _stands_on(solid, k, k.radius)))
def hemisphere_on(context: SpatialContext, circle: SpaceCircle) -> Hemisphere:
    return Hemisphere(circle.center, circle.center + _outwards(context, circle) * circle.radius, circle.radius, ZERO)


@spatial("cylinder", "a cylinder on {0}", "以{0}为底面的圆柱", chinese_name="圆柱")
@means(lambda k: SuchThat(lambda solid: solid.base.is_same(k)))
def some_cylinder_on(context: SpatialContext, circle: SpaceCircle) -> Cylinder:
    """Its height is unknown."""
    return cylinder_on(context, circle, *context.auxiliary("h", "number", [""], circle.terms))


@spatial("cone", "a cone on {0}", "以{0}为底面的圆锥", chinese_name="圆锥")
@means(lambda k: SuchThat(lambda solid: solid.base.is_same(k)))
def some_cone_on(context: SpatialContext, circle: SpaceCircle) -> Cone:
    return cone_on(context, circle, *context.auxiliary("h", "number", [""], circle.terms))
