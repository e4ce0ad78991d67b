"""Words for polyhedra. Each condition that is imposed also declares its solid, for which its vertices then stand."""

from collections.abc import Sequence
from functools import cache
from itertools import product

import numpy as np
from flint import arb

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.logic import all_of, some_of
from pipeline.algebra.terms import ONE, ZERO, Term, as_term, sqrt
from pipeline.model.context import Refused
from pipeline.model.figure_keys import figure_key
from pipeline.model.objects import Point, Polygon
from pipeline.model.relations import TRUE, Claim, coincide, nonzero, positive, zero
from pipeline.model.space.conditions import is_flat_ring, is_similar_to, multiple, note_flat, turns_one_way
from pipeline.model.space.context import SpatialContext
from pipeline.model.space.objects import X_AXIS, Y_AXIS, Z_AXIS, Polyhedron, SpacePoint, mean, plane_through
from pipeline.model.space.polyhedra import convex_hull
from pipeline.model.space.vocabulary.polygons import is_concave, is_parallelogram, is_regular, note_convex
from pipeline.model.space.vocabulary.round import next_place
from pipeline.model.space.vocabulary.table import solid_word, spatial
from pipeline.model.vocabulary.shapes import first_corner
from pipeline.model.vocabulary.table import SolidName, means
from pipeline.plain import SuchThat, Truth, equal, every, some
from pipeline.plain import space as plain

Ring = tuple[Point, ...]
# In radians. Rounding must not put the vertex that starts a layer a whole turn later.
_SAME_TURN = 1e-6


def two_based(base: Ring, top: Ring, is_convex: bool = True) -> Polyhedron:
    """A prism or a frustum."""
    count = len(base)
    level, sides = tuple(range(count)), ((i, (i + 1) % count) for i in range(count))
    faces = (level[::-1], tuple(range(count, 2 * count)), *((i, j, j + count, i + count) for i, j in sides))
    return Polyhedron((*base, *top), faces, level, count, 2, is_convex)


def one_based(apex: Point, base: Ring, is_convex: bool = True) -> Polyhedron:
    """A pyramid."""
    count = len(base)
    level = tuple(range(count))
    faces = (level[::-1], *((i, (i + 1) % count, count) for i in level))
    return Polyhedron((*base, apex), faces, level, count, 1, is_convex)


def _declared(context: SpatialContext, solid: Polyhedron, *claims: Claim) -> Claim:
    if context.use in ("imposed", "claimed"):
        context.show(solid)
    if context.use == "imposed":
        context.solids[frozenset(solid.vertices)] = solid
        for ring in map(solid.ring, solid.faces):
            (note_convex if solid.is_convex or len(ring) < 4 else note_flat)(context, *ring)
    return all_of(*claims)


def _is_base(context: SpatialContext, ring: Ring) -> tuple[Claim, bool]:
    """The condition that the points go round a flat polygon whose sides do not cross, and whether it is convex."""
    if figure_key(Polygon(ring)) in context.convex:
        return TRUE, True
    level, one_way = is_flat_ring(context, ring), turns_one_way(ring)
    if one_way == TRUE:
        return level, True
    return all_of(level, some_of(one_way, is_concave(context, ring))), False


def _halves(points: Ring, noun: str, count: int | None = None) -> tuple[Ring, Ring]:
    if len(points) != (count or len(points)) or len(points) % 2 or len(points) < 6:
        raise Refused(f"a {noun} needs {count or 'an even number of'} vertices{'' if count else ', and at least 6'}")
    return points[: len(points) // 2], points[len(points) // 2 :]


def _prism(
    context: SpatialContext, base: Ring, top: Ring, shape: Claim, is_right: bool, is_convex: bool = True
) -> Claim:
    floor = plane_through(*base)
    rise = context.earliest_first(b - a for a, b in zip(base, top, strict=True))[0]
    upright = all_of(zero(*map(rise.dot, floor.spans)), positive(rise.norm2))
    edges = (coincide(b - a, rise) for a, b in zip(base, top, strict=True))
    lifted = upright if is_right else nonzero(floor.normal.dot(rise))
    return _declared(context, two_based(base, top, is_convex), shape, lifted, *edges)


@solid_word("prism", "a right prism", "right prisms", "直棱柱", solid=SolidName("直{}棱柱"))
@means(lambda *points: plain.is_prism(points, True))
def prism(context: SpatialContext, a: Point, *more: Point) -> Claim:
    """Two bases in matching order, joined by edges that are perpendicular to them."""
    base, top = _halves((a, *more), "prism")
    shape, is_convex = _is_base(context, base)
    return _prism(context, base, top, shape, True, is_convex)


@solid_word("oblique_prism", "a prism", "prisms", "棱柱", solid=SolidName("{}棱柱"))
@means(lambda *points: plain.is_prism(points, False))
def oblique_prism(context: SpatialContext, a: Point, *more: Point) -> Claim:
    """Its edges may lean."""
    base, top = _halves((a, *more), "prism")
    shape, is_convex = _is_base(context, base)
    return _prism(context, base, top, shape, False, is_convex)


@solid_word("regular_prism", "a regular prism", "regular prisms", "正棱柱", solid=SolidName("正{}棱柱"))
@means(lambda *points: plain.is_prism(points, True) & plain.regular(*points[: len(points) // 2]))
def regular_prism(context: SpatialContext, a: Point, *more: Point) -> Claim:
    """A right prism on a regular polygon."""
    base, top = _halves((a, *more), "prism")
    return _prism(context, base, top, is_regular(context, base), True)


@solid_word("parallelepiped", "a parallelepiped", "parallelepipeds", "平行六面体")
@means(lambda *points: plain.is_prism(points, False) & plain.parallelogram(*points[:4]))
def parallelepiped(context: SpatialContext, a: Point, *more: Point) -> Claim:
    base, top = _halves((a, *more), "parallelepiped", 8)
    return _prism(context, base, top, is_parallelogram(context, *base), False)


@solid_word("cuboid", "a cuboid", "cuboids", "长方体", solid=SolidName("长方体"))
@means(lambda *points: plain.is_prism(points, True) & plain.rectangle(*points[:4]))
def cuboid(context: SpatialContext, a: Point, *more: Point) -> Claim:
    """The base, and then the vertex above each of its vertices."""
    base, top = _halves((a, *more), "cuboid", 8)
    u, v = first_corner(context, *base)
    return _prism(context, base, top, all_of(zero(u.dot(v)), is_parallelogram(context, *base)), True)


def _box(corner: Point, length: Term, depth: Term, height: Term) -> Polyhedron:
    base = tuple(corner + X_AXIS * (length * x) + Y_AXIS * (depth * y) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1)))
    return two_based(base, tuple(point + Z_AXIS * height for point in base))


@solid_word("cube", "a cube", "cubes", "正方体", solid=SolidName("正方体"))
@means(lambda *points: plain.is_prism(points, True) & plain.regular(*points[:4]) & plain.is_platonic(points, 3))
def cube(context: SpatialContext, a: Point, *more: Point) -> Claim:
    base, top = _halves((a, *more), "cube", 8)
    model = _box(Z_AXIS * 0, ONE, ONE, ONE).vertices
    return _declared(context, two_based(base, top), is_similar_to(context, (*base, *top), model))


def _has_edges(solid: plain.Polyhedron3, *sizes: arb) -> Truth:
    a, b, _, d, e, *_ = solid.vertices
    edges = every(equal(abs(end - a), size) for end, size in zip((b, d, e), sizes, strict=True))
    return edges & plain.is_prism(solid.vertices, True) & plain.rectangle(*solid.vertices[:4])


@spatial(
    "cuboid", "a cuboid of length {0}, width {1} and height {2}", "长{0}、宽{1}、高{2}的长方体", chinese_name="长方体"
)
@means(lambda *sizes: SuchThat(lambda solid: _has_edges(solid, *sizes)))
def cuboid_of_sizes(context: SpatialContext, length: Term, width: Term, height: Term) -> Polyhedron:
    """One with no letters. Such solids stand in a row."""
    context.need(positive(length, width, height), "an edge must have a positive length")
    return _box(next_place(context, length, ZERO), length, width, height)


@spatial("cube", "a cube of edge {0}", "棱长为{0}的正方体", chinese_name="正方体")
@means(lambda edge: SuchThat(lambda solid: _has_edges(solid, edge, edge, edge)))
def cube_of_edge(context: SpatialContext, edge: Term) -> Polyhedron:
    return cuboid_of_sizes(context, edge, edge, edge)


def _pyramid(
    context: SpatialContext, apex: Point, base: Ring, shape: Claim, is_right: bool, is_convex: bool = True
) -> Claim:
    floor, height = plane_through(*base), apex - mean(base)
    upright = all_of(zero(*map(height.dot, floor.spans)), positive(height.norm2))
    return _declared(
        context, one_based(apex, base, is_convex), shape, upright if is_right else nonzero(floor.side(apex))
    )


def _is_right_pyramid(apex: plain.Vector3, *base: plain.Vector3) -> Truth:
    return plain.is_pyramid(apex, *base) & plain.foot(apex, plain.Polygon3(base)).is_same(plain.mean(*base))


@solid_word("pyramid", "a pyramid", "pyramids", "棱锥", solid=SolidName("{}棱锥", has_apex=True))
@means(plain.is_pyramid)
def pyramid(context: SpatialContext, apex: Point, a: Point, b: Point, c: Point, *more: Point) -> Claim:
    """The apex first."""
    shape, is_convex = _is_base(context, (a, b, c, *more))
    return _pyramid(context, apex, (a, b, c, *more), shape, False, is_convex)


@solid_word("right_pyramid", "a right pyramid", "right pyramids", "直棱锥", solid=SolidName("直{}棱锥", has_apex=True))
@means(_is_right_pyramid)
def right_pyramid(context: SpatialContext, apex: Point, a: Point, b: Point, c: Point, *more: Point) -> Claim:
    """Its apex is straight above the mean of the base's vertices."""
    shape, is_convex = _is_base(context, (a, b, c, *more))
    return _pyramid(context, apex, (a, b, c, *more), shape, True, is_convex)


@solid_word(
    "regular_pyramid", "a regular pyramid", "regular pyramids", "正棱锥", solid=SolidName("正{}棱锥", has_apex=True)
)
@means(lambda apex, *base: plain.is_pyramid(apex, *base) & plain.regular(*base) & plain.is_equidistant(apex, base))
def regular_pyramid(context: SpatialContext, apex: Point, a: Point, b: Point, c: Point, *more: Point) -> Claim:
    """A right pyramid on a regular polygon."""
    return _pyramid(context, apex, (a, b, c, *more), is_regular(context, (a, b, c, *more)), True)


@solid_word("tetrahedron", "a tetrahedron", "tetrahedra", "四面体")
@means(lambda *points: ~plain.coplanar(*points))
def tetrahedron(context: SpatialContext, apex: Point, a: Point, b: Point, c: Point) -> Claim:
    """The apex first."""
    return _pyramid(context, apex, (a, b, c), TRUE, False)


def _frustum(
    context: SpatialContext, base: Ring, top: Ring, shape: Claim, is_right: bool, is_convex: bool = True
) -> Claim:
    floor, height = plane_through(*base), mean(top) - mean(base)
    level, ratio = multiple(context, top[1] - top[0], base[1] - base[0])
    alike = (coincide(b - top[0], (a - base[0]) * ratio) for a, b in zip(base[2:], top[2:], strict=True))
    upright = zero(*map(height.dot, floor.spans)) if is_right else TRUE
    proper = all_of(positive(ratio), nonzero(ratio - 1), nonzero(floor.side(top[0])))
    return _declared(context, two_based(base, top, is_convex), shape, level, *alike, upright, proper)


@solid_word("frustum", "a frustum", "frusta", "棱台", solid=SolidName("{}棱台"))
@means(plain.is_frustum)
def frustum(context: SpatialContext, a: Point, b: Point, c: Point, d: Point, e: Point, f: Point, *more: Point) -> Claim:
    """That of a pyramid: two bases in matching order."""
    base, top = _halves((a, b, c, d, e, f, *more), "frustum")
    shape, is_convex = _is_base(context, base)
    return _frustum(context, base, top, shape, False, is_convex)


def _is_regular_frustum(*points: plain.Vector3) -> Truth:
    base, top = points[: len(points) // 2], points[len(points) // 2 :]
    return plain.is_frustum(*points) & plain.regular(*base) & plain.is_equidistant(plain.mean(*top), base)


@solid_word("regular_frustum", "a regular frustum", "regular frusta", "正棱台", solid=SolidName("正{}棱台"))
@means(_is_regular_frustum)
def regular_frustum(context: SpatialContext, a: Point, *more: Point) -> Claim:
    base, top = _halves((a, *more), "frustum")
    return _frustum(context, base, top, is_regular(context, base), True)


@cache
def _platonic(count: int) -> Polyhedron:
    """The model of the regular solid with so many vertices: from the top down, and counterclockwise in each layer."""
    golden, signs = (1 + sqrt(as_term(5))) / 2, list(product((1, -1), repeat=3))
    seeds = {6: [(ZERO, ZERO, ONE)], 12: [(ZERO, ONE, golden)], 20: [(ONE, ONE, ONE), (ZERO, golden, golden - 1)]}
    turned = (seed[i:] + seed[:i] for seed in seeds[count] for i in range(3))
    points = list(dict.fromkeys(SpacePoint(x * p, y * q, z * r) for x, y, z in turned for p, q, r in signs))
    places = np.array([[evaluate(term, {}, FLOATS) for term in point.coordinates] for point in points])
    # A dodecahedron stands on a face, and is lettered from there upwards.
    down = places[list(convex_hull(places)[0])].mean(axis=0) if count == 20 else places[0]
    across = np.cross(down, (0.3, 0.5, 0.7))
    turns = np.arctan2(places @ np.cross(down, across) / np.linalg.norm(down), places @ across)
    start = turns[np.argsort(-(places @ down).round(6), kind="stable")[int(count != 20)]]
    turns = ((turns - start) * (-1 if count == 20 else 1) + _SAME_TURN) % (2 * np.pi)
    order = np.lexsort((turns, -(places @ down).round(6)))
    level, peak = (tuple(range(5)), 19) if count == 20 else (tuple(range(1, 5 if count == 6 else 6)), 0)
    return Polyhedron(tuple(points[number] for number in order), convex_hull(places[order]), level, peak)


def _regular_solid(context: SpatialContext, points: Ring, noun: str, count: int) -> Claim:
    if len(points) != count:
        raise Refused(f"a regular {noun} needs {count} vertices")
    model = _platonic(count)
    solid = Polyhedron(points, model.faces, model.level, model.peak)
    return _declared(context, solid, is_similar_to(context, points, model.vertices))


@solid_word("regular_tetrahedron", "a regular tetrahedron", "regular tetrahedra", "正四面体")
@means(lambda *points: plain.is_platonic(points, 3))
def regular_tetrahedron(context: SpatialContext, apex: Point, a: Point, b: Point, c: Point) -> Claim:
    model = (X_AXIS + Y_AXIS + Z_AXIS, X_AXIS, Y_AXIS, Z_AXIS)
    return _declared(context, one_based(apex, (a, b, c)), is_similar_to(context, (apex, a, b, c), model))


@solid_word("regular_octahedron", "a regular octahedron", "", "正八面体")
@means(lambda *points: plain.is_platonic(points, 4))
def regular_octahedron(context: SpatialContext, a: Point, *more: Point) -> Claim:
    """The top vertex, the square, and the bottom vertex."""
    return _regular_solid(context, (a, *more), "octahedron", 6)


@solid_word("regular_icosahedron", "a regular icosahedron", "", "正二十面体")
@means(lambda *points: plain.is_platonic(points, 5))
def regular_icosahedron(context: SpatialContext, a: Point, *more: Point) -> Claim:
    """The top vertex, two rings of five, and the bottom vertex. Each ring starts just after the one before it."""
    return _regular_solid(context, (a, *more), "icosahedron", 12)


@solid_word("regular_dodecahedron", "a regular dodecahedron", "", "正十二面体")
@means(lambda *points: plain.is_platonic(points, 3))
def regular_dodecahedron(context: SpatialContext, a: Point, *more: Point) -> Claim:
    """Four rings of five, from the base upwards."""
    return _regular_solid(context, (a, *more), "dodecahedron", 20)


def _has_vertices(points: Sequence[plain.Vector3]) -> SuchThat:
    def test(solid: plain.Polyhedron3) -> Truth:
        if not solid.faces:
            return every(ours.is_same(theirs) for ours, theirs in zip(points, solid.vertices, strict=True))
        return every(some(map(point.is_same, solid.vertices)) for point in points)

    return SuchThat(test)


@spatial("polyhedron hull", "the convex hull of {all}", "{all}的凸包", chinese_name="凸包")
@means(lambda *points: _has_vertices(points))
def polyhedron(_: SpatialContext, a: Point, b: Point, c: Point, d: Point, *more: Point) -> Polyhedron:
    """The convex hull. With more than four points, its volume and area can be asked for but not stated."""
    return Polyhedron((a, b, c, d, *more)) if more else one_based(a, (b, c, d))


@spatial(
    "solid",
    "the solid {joined} // the solid with the vertices {all}",
    "几何体{joined} // 以{all}为顶点的几何体",
    "{joined}",
    chinese_name="几何体",
)
@means(lambda *points: _has_vertices(points))
def solid(context: SpatialContext, a: Point, b: Point, c: Point, d: Point, *more: Point) -> Polyhedron:
    """What names that are run together stand for: the declared solid with these vertices, or else their hull."""
    return context.solids.get(frozenset((a, b, c, d, *more))) or polyhedron(context, a, b, c, d, *more)
