"""The sizes of solids, and the formulas among them. Only a spatial spec imports this."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import chain, combinations

import numpy as np

from pipeline.algebra.terms import Term, sqrt
from pipeline.deduce.diagram import TOLERANCE, is_close
from pipeline.deduce.mensuration.formulas import GIVEN, Measure, Reason, ShapeFact, Size, times
from pipeline.deduce.mensuration.plane_formulas import HALF
from pipeline.deduce.mensuration.round_shapes import THIRD, RoundShapes
from pipeline.deduce.objects import NotDeducible
from pipeline.deduce.statements import Points, Relation, sides_of
from pipeline.maths import tree
from pipeline.maths.tree import PI, Expr
from pipeline.model.objects import Value, unnamed
from pipeline.model.space.objects import (
    Cone,
    Cylinder,
    Hemisphere,
    Polyhedron,
    Revolved,
    SpaceCircle,
    Sphere,
    plane_through,
)
from pipeline.model.space.polyhedra import convex_hull
from pipeline.model.space.sizes import surface_of, volume_of
from pipeline.model.space.vocabulary import measures
from pipeline.model.space.vocabulary.polyhedra import one_based, two_based

_NOUNS = {
    "cube": "正方体", "cuboid": "长方体", "prism": "棱柱", "pyramid": "棱锥", "frustum": "棱台", "sphere": "球",
    "hemisphere": "半球", "cylinder": "圆柱", "cone": "圆锥", "regular pyramid": "正棱锥", "regular frustum": "正棱台",
    "right prism": "直棱柱", "frustum of a cone": "圆台", "regular octahedron": "正八面体",
}  # fmt: skip
_SIZES = {"volume": "体积", "surface area": "表面积", "lateral area": "侧面积", "curved surface area": "侧面积"}
_EDGES = Reason("edges of {}", "{}的棱")
_MATCHING = Reason("matching parts of opposite faces", "相对两面的对应线段")
_HEIGHT = Reason("the height is measured along a perpendicular", "高即垂线段的长")
_SLANT = Reason("the slant height is the height of a side face", "斜高是侧面的高")
_FACES = Reason("the sum of the areas of the faces", "各面的面积之和")
_WITH_BASES = Reason("the lateral area and the bases", "侧面积加底面积")
_AXIAL = Reason(
    "Pythagoras' theorem in the right triangle of radius, height and slant height", "半径、高与母线构成直角三角形"
)
_AXIAL_TRAPEZIUM = Reason("Pythagoras' theorem in a section through the axis", "在轴截面中用勾股定理")
_CIRCUMSCRIBED = Reason(
    "Pythagoras' theorem in the right triangle from the sphere's centre to the base",
    "球心、底面中心与底面上一点构成直角三角形",
)
_SECTION = Reason(
    "Pythagoras' theorem with the two radii and the distance between the centres",
    "球半径、截面半径与球心距构成直角三角形",
)
_INSCRIBED = Reason("the solid is made of pyramids with their apex at the centre", "以球心为顶点把几何体分成棱锥")


def _formula(size: str, noun: str) -> Reason:
    return Reason(f"{size} of a {noun}", f"{_NOUNS[noun]}的{_SIZES[size]}公式")


def _term(word: Callable[..., Term], solid: Value) -> Term:
    """The size as the algebra has it. These words make no use of a context."""
    return word(None, solid)


class Solids:
    """Enters solids in a figure. What needs all its points and right angles waits for `finish`."""

    def __init__(self, shapes: RoundShapes) -> None:
        self.shapes, self.polygons, self.figure = shapes, shapes.polygons, shapes.figure
        self.length, self.add = self.figure.length, self.figure.add
        self._words: dict[frozenset[Value], str] = {}
        self._declared: dict[frozenset[Value], Polyhedron] = {}
        self._edges: dict[Value, Sequence[Size]] = {}
        self._entered: set[Value] = set()
        self._tops: dict[Points, int] = {}
        self._distances: dict[tuple[int, frozenset[int]], tuple[Size, Points]] = {}
        self._pyramids: list[tuple[Size, int, Points]] = []

    def declare(self, word: str, points: Points) -> None:
        """Enter the edges and right angles of a polyhedron that a word states."""
        figure, polygons, half = self.figure, self.polygons, len(points) // 2
        terms = tuple(figure.terms[point] for point in points)
        self._words[frozenset(terms)] = word
        if "pyramid" in word or "tetrahedron" in word:
            self._declared[frozenset(terms)] = one_based(terms[0], terms[1:])
            return self._pyramid(word, points[0], points[1:])
        if "hedron" in word:
            size = min(figure.values[self.length(points[0], other)] for other in points[1:])
            shortest = [ends for ends in combinations(points, 2) if is_close(figure.values[self.length(*ends)], size)]
            return figure.equate_segments(shortest, polygons.because(_EDGES, points))
        base, top = points[:half], points[half:]
        polygons.faces += [base, top]
        self._declared[frozenset(terms)] = two_based(terms[:half], terms[half:])
        if "frustum" in word:
            return self._frustum(base, top) if word == "regular_frustum" else None
        if word == "regular_prism":
            polygons.shape("regular", base)
        if word not in ("cube", "cuboid", "parallelepiped"):
            return self._prism(base, top, word != "oblique_prism", "right prism")
        (a, b, c, d), (e, f, g, h) = base, top
        pairs = [(base, top), ((a, b, f, e), (d, c, g, h)), ((a, d, h, e), (b, c, g, f))]
        if word == "cube":
            edges: list[Points] = [*sides_of(base), *sides_of(top), *zip(base, top, strict=True)]
            figure.equate_segments(edges, polygons.because(Reason("edges of a cube", "正方体的棱相等")))
        for ring in (ring for pair in pairs for ring in pair):
            polygons.shape({"cube": "square", "cuboid": "rectangle"}.get(word, "parallelogram"), ring)
        for pair in pairs:
            self._prism(*pair, word != "parallelepiped", word)
        return None

    def _prism(self, base: Points, top: Points, is_right: bool, noun: str) -> None:
        figure, polygons = self.figure, self.polygons
        edges = list(zip(base, top, strict=True))
        figure.equate_segments(edges, polygons.because(Reason("parallel edges", "平行的棱相等")))
        for (a, e), (b, f) in combinations(edges, 2):
            polygons.parallelogram((a, b, f, e), polygons.because(_MATCHING))
            figure.state(
                ShapeFact("parallel", (a, e, b, f), polygons.because(Reason("edges of a prism", "棱柱的侧棱")))
            )
            if is_right:
                polygons.rectangles.add(frozenset((a, b, f, e)))
        for ends in edges if is_right else ():
            for ring in (base, top):
                upright = polygons.because(Reason(f"edge of a {noun}", f"{_NOUNS[noun]}的棱"))
                figure.state(ShapeFact("normal", ends + ring, upright))

    def _pyramid(self, word: str, apex: int, base: Points) -> None:
        figure, polygons = self.figure, self.polygons
        edges = [(apex, point) for point in base]
        polygons.faces += [base, *((apex, *ends) for ends in sides_of(base))]
        if word == "regular_tetrahedron":
            figure.equate_segments([*sides_of(base), *edges], polygons.because(_EDGES, (apex, *base)))
        if word.startswith("regular"):
            polygons.shape("regular", base)
        is_cyclic = frozenset(base) in polygons.regular | polygons.rectangles
        if word.startswith(("regular", "right")):
            reason = Reason("the apex is straight above the centre of the base", "顶点在底面的射影是底面的中心")
        elif is_cyclic and figure.are_equal(*edges):
            reason = Reason("the edges from the apex are equal", "侧棱相等")
        else:
            return
        if is_cyclic:
            figure.equate_segments(edges, polygons.because(Reason("edges from the apex", "侧棱相等")))
            figure.state(ShapeFact("normal", (apex, polygons.centre(base), *base), polygons.because(reason)))

    def _frustum(self, base: Points, top: Points) -> None:
        figure, polygons = self.figure, self.polygons
        figure.equate_segments(zip(base, top, strict=True), polygons.because(_EDGES, base + top))
        for ring in (base, top):
            polygons.shape("regular", ring)
        axis = polygons.centre(top), polygons.centre(base)
        self._tops[base] = axis[0]
        for ring in (base, top):
            figure.state(
                ShapeFact("normal", axis + ring, polygons.because(Reason("axis of a regular frustum", "正棱台的轴")))
            )
        for ends in (*zip(base, top, strict=True), (figure.midpoint(*base[1:3]), figure.midpoint(*top[1:3]))):
            figure.order(Relation("convex", axis + ends))

    def made(self, word: str, solid: Value, arguments: Sequence[Value], numbers: Sequence[tuple[Expr, str]]) -> None:
        """Enter the `numbers`, each with its source, that a word makes a solid or a circle with."""
        if isinstance(solid, Polyhedron):
            subject, kinds = self.shapes.names(solid)[0], ["edge"] if word == "cube" else ["length", "width", "height"]
            letters = {"edge": "a", "length": "la", "width": "wb", "height": "hc"}
            self._edges[solid] = sizes = [
                self.figure.size(kind, subject, Measure(term, f"({source})", 1, subject, letters[kind]))
                for kind, term, (_, source) in zip(kinds, arguments, numbers, strict=True)
                if isinstance(term, Term)
            ]
        else:
            sizes = [self.shapes.radius(solid)]
            if isinstance(solid, Revolved) and not isinstance(solid, Hemisphere):
                sizes += [self._top_radius(solid), self.height(solid)] if word == "frustum" else [self.height(solid)]
                sizes = sizes[not isinstance(arguments[0], Term) and len(arguments) == 2 :]
        for size, (number, _) in zip(sizes, numbers, strict=False):
            if isinstance(number, Size):
                self.figure.equate(size, number, self.polygons.because(GIVEN), cost=0.05)
            self.add(size, number, self.polygons.because(GIVEN), 0.05)

    def _top_radius(self, solid: Revolved) -> Size:
        if (key := (unnamed(solid.tip), solid.top_radius)) not in self.shapes.radii:
            subject, owner = self.shapes.names(solid)
            measure = Measure(solid.top_radius, f"radius({owner}.top)", 1, subject, "r", noun="top radius")
            self.shapes.radii[key] = self.figure.size("radius", f"{owner}.top", measure)
        return self.shapes.radii[key]

    def height(self, solid: Value) -> Size:
        if isinstance(solid, Revolved):
            with suppress(NotDeducible):
                return self.length(*self.figure.points((solid.center, solid.tip)))
            return self.shapes.size("height", solid, solid.axis.length)
        if solid in self._edges:
            return self._edges[solid][-1]
        assert isinstance(solid, Polyhedron)
        base, names = self.figure.points(solid.ring(solid.level)), self._letters(solid)
        top = self._tops.get(base) or self.figure.point(solid.vertices[solid.peak])
        if (key := (top, self.figure.plane(base))) not in self._distances:
            plane = plane_through(*solid.ring(solid.level))
            term = abs(plane.side(solid.vertices[solid.peak])) / sqrt(plane.norm2)
            self._distances[key] = self.shapes.size("height", solid, term, *names), base
        return self._distances[key][0]

    def distance(self, top: int, ring: Points) -> Size:
        """That from a point to the plane of some others."""
        figure = self.figure
        if (key := (top, figure.plane(ring))) not in self._distances:
            names = [figure.sites[point].name for point in (top, *ring)]
            if not all(names) or not key[1] or top in key[1]:
                raise NotDeducible
            plane = plane_through(*(figure.terms[point] for point in ring))
            source = f"dist({names[0]}, plane({', '.join(names[1:4])}))"
            measure = Measure(
                abs(plane.side(figure.terms[top])) / sqrt(plane.norm2),
                source,
                1,
                f"dist({names[0]}, {''.join(names[1:])})",
            )
            self._distances[key] = figure.size("expression", source, measure), ring
        return self._distances[key][0]

    def size(self, kind: str, solid: Value, term: Term) -> Size:
        """The `volume`, `surface_area`, `lateral_area` or `slant_height`, with the solid's formulas entered."""
        self.enter(solid)
        return self._size(kind, solid, term)

    def _size(self, kind: str, solid: Value, term: Term) -> Size:
        if isinstance(solid, Polyhedron):
            return self.shapes.size(
                kind, solid, term, *self._letters(solid), noun="face height" * (kind[:5] == "slant")
            )
        return self.shapes.size(kind, solid, term, noun="curved surface area" * (kind == "lateral_area"))

    def _letters(self, solid: Polyhedron) -> tuple[str, str]:
        """What a reader and the language call a polyhedron that has no name but its vertices'."""
        problem = self.figure.problem
        names = [problem.name_of(each) or "" for each in solid.vertices]
        if not all(names) or problem.name_of(solid):
            return "", ""
        names = names[-1:] + names[:-1] if solid.bases == 1 else names
        half = len(names) // 2 if solid.bases == 2 and len("".join(names)) > len(names) else 0
        return "-".join(filter(None, map("".join, (names[:half], names[half:])))), f"solid({', '.join(names)})"

    def enter(self, solid: Value) -> None:
        if solid in self._entered:
            return
        self._entered.add(solid)
        if isinstance(solid, Sphere | Revolved):
            self._round(solid)
        elif solid in self._edges:
            self._box(solid, self._edges[solid])
        elif isinstance(solid, Polyhedron):
            self._polyhedron(solid)

    def _round(self, solid: Sphere | Revolved) -> None:
        r = self.shapes.radius(solid)
        volume = self._size("volume", solid, _term(measures.volume, solid))
        surface = self._size("surface_area", solid, _term(measures.surface_area, solid))
        if isinstance(solid, Sphere):
            self.add(volume, times(tree.rational(Fraction(4, 3)), PI, r**3), _formula("volume", "sphere"))
            return self.add(surface, times(4, PI, r**2), _formula("surface area", "sphere"))
        curved = self._size("lateral_area", solid, _term(measures.lateral_area, solid))
        discs = times(PI, r**2)
        if isinstance(solid, Hemisphere):
            noun, content, side = "hemisphere", times(tree.rational(Fraction(2, 3)), PI, r**3), times(2, PI, r**2)
        else:
            h, slant = self.height(solid), self._size("slant_height", solid, solid.slant)
            if isinstance(solid, Cylinder):
                # A solid on its top may have been entered first.
                top = self.shapes.radii.setdefault((unnamed(solid.tip), solid.radius), r)
                self.figure.equate(top, r, Reason("the ends of a cylinder are equal", "圆柱的两底面相等"))
                self.figure.equate(slant, h, Reason("the side of a cylinder is upright", "圆柱的母线等于高"))
                noun, content, side, discs = "cylinder", times(discs, h), times(2, PI, r, h), times(2, discs)
            elif isinstance(solid, Cone):
                self.add(slant**2, r**2 + h**2, _AXIAL)
                noun, content, side = "cone", times(THIRD, discs, h), times(PI, r, slant)
            else:
                top = self._top_radius(solid)
                wide, narrow = sorted((r, top), key=lambda each: -self.figure.values[each])
                self.add(slant**2, h**2 + (wide - narrow) ** 2, _AXIAL_TRAPEZIUM)
                noun, content = "frustum of a cone", times(THIRD, PI, h, r**2 + times(r, top) + top**2)
                side, discs = times(PI, r + top, slant), discs + times(PI, top**2)
        self.add(volume, content, _formula("volume", noun))
        self.add(curved, side, _formula("curved surface area", noun))
        return self.add(surface, side + discs, _formula("surface area", noun))

    def on(self, shape: Value, point: int, objects: Iterable[Value]) -> None:
        """Enter that a point is on a sphere or a circle, which may be the base of one of the objects."""
        for solid in objects:
            if isinstance(solid, Revolved) and solid.base == shape:
                self.on_rim(solid, point)
        if not isinstance(shape, Revolved):
            self.shapes.through(shape, point)

    def on_rim(self, solid: Value, point: int) -> None:
        """Enter that a point is on the rim of the base."""
        assert isinstance(solid, Revolved)
        figure = self.figure
        self.enter(solid)
        with suppress(NotDeducible):
            if isinstance(solid, Cone):
                side = Reason(
                    "{} runs from the apex to the rim", "{}是母线", (ends := (figure.point(solid.tip), point),)
                )
                figure.equate(self.length(*ends), self._size("slant_height", solid, solid.slant), side, cost=0.3)
        self.shapes.through(solid, point)
        upright = self.polygons.because(Reason("the axis is perpendicular to the base", "轴垂直于底面"))
        figure.state(ShapeFact("right", (*figure.points((solid.tip, solid.center)), point), upright))

    def _box(self, solid: Value, edges: Sequence[Size]) -> None:
        assert isinstance(solid, Polyhedron)
        volume = self._size("volume", solid, volume_of(solid))
        surface = self._size("surface_area", solid, surface_of(solid))
        lateral = self._size("lateral_area", solid, surface_of(solid, 2))
        if len(edges) == 1:
            self.add(volume, edges[0] ** 3, _formula("volume", "cube"), 0.9)
            self.add(surface, times(6, edges[0] ** 2), _formula("surface area", "cube"), 0.9)
            return self.add(lateral, times(4, edges[0] ** 2), _formula("lateral area", "cube"), 0.9)
        a, b, c = edges
        self.add(volume, times(a, b, c), _formula("volume", "cuboid"))
        self.add(surface, times(2, times(a, b) + times(b, c) + times(a, c)), _formula("surface area", "cuboid"))
        return self.add(lateral, times(2, a + b, c), _formula("lateral area", "cuboid"))

    def _polyhedron(self, solid: Polyhedron) -> None:
        figure, word = self.figure, self._words.get(frozenset(solid.vertices), "")
        points = figure.points(solid.vertices)
        if word in ("cube", "cuboid"):
            rings = sides_of(points[:4]) + sides_of(points[4:])
            parallel: list[list[Points]] = [rings[::2], rings[1::2], list(zip(points[:4], points[4:], strict=True))]
            edges = [figure.first_named(each) for each in ([[*chain(*parallel)]] if word == "cube" else parallel)]
            return self._box(solid, edges)
        volume = self._size("volume", solid, volume_of(solid))
        faces = [
            tuple(points[n] for n in face) for face in solid.faces or convex_hull(np.array(figure.places)[[*points]])
        ]
        if solid.bases:
            faces[0] = tuple(points[n] for n in solid.level)
        for face in faces if solid.is_convex else ():
            figure.order(Relation("convex", face))
        for face in faces:
            if len(rest := set(points) - set(face)) == 1:
                self._pyramids.append((volume, rest.pop(), face))
        surface = self._size("surface_area", solid, surface_of(solid))
        self.add(surface, self._areas(faces), _FACES, 1.5)
        if word == "regular_octahedron":
            content = times(tree.Radical(tree.rational(2)) / 3, self.length(*points[:2]) ** 3)
            self.add(volume, content, _formula("volume", "regular octahedron"))
        if solid.bases:
            self._with_base(solid, word, faces, volume, surface)
        return None

    def _with_base(self, solid: Polyhedron, word: str, faces: list[Points], volume: Size, surface: Size) -> None:
        figure, base, points = self.figure, faces[0], self.figure.points(solid.vertices)
        lateral = self._size("lateral_area", solid, surface_of(solid, solid.bases))
        floor, around, top = figure.area(base), figure.perimeter(base), points[len(base) :]
        self.add(lateral, self._areas(faces[solid.bases :]), _FACES, 1.5)
        if "frustum" in word:
            lid = figure.area(top)
            mean = floor + tree.Radical(times(floor, lid)) + lid
            height, foot = self.height(solid), base in self._tops and self.polygons.known.foot(self._tops[base], base)
            height = self.length(self._tops[base], foot[0]) if foot else height
            self.add(volume, times(THIRD, height, mean), _formula("volume", "frustum"), 1, foot[1:] if foot else ())
            self.add(surface, lateral + floor + lid, _WITH_BASES)
        else:
            self.add(surface, lateral + times(solid.bases, floor), _WITH_BASES)
        if word in ("prism", "regular_prism"):
            edge = figure.first_named(zip(base, top, strict=True))
            self.add(volume, times(floor, edge), _formula("volume", "prism"))
            self.add(lateral, times(around, edge), _formula("lateral area", "right prism"))
        elif word in ("oblique_prism", "parallelepiped"):
            self.add(volume, times(floor, self.height(solid)), _formula("volume", "prism"))
        elif frozenset(base) in self.polygons.regular and figure.are_equal(*zip(base, top * len(base), strict=False)):
            upper = figure.midpoint(*top[1:3]) if top[1:] else top[0]
            slant = self.length(upper, figure.midpoint(*base[1:3]))
            rim = around + figure.perimeter(top) if top[1:] else around
            self.add(
                lateral,
                times(HALF, rim, slant),
                _formula("lateral area", "regular " + ("frustum" if top[1:] else "pyramid")),
            )
            a, b, c = (figure.terms[point] for point in (*base[1:3], upper))
            term = sqrt((b - a).independence(c - a) / (b - a).norm2)
            figure.equate(self._size("slant_height", solid, term), slant, _SLANT)

    def _areas(self, faces: Sequence[Points]) -> Expr:
        """Their sum, with congruent triangles counted together."""
        groups: dict[object, list[Points]] = {}
        for face in faces:
            key = sorted(map(self.figure.length_class, sides_of(face))) if len(face) == 3 else [*face, -1]
            groups.setdefault(tuple(key), []).append(face)
        return tree.sum_of(times(len(group), self.figure.area(group[0])) for group in groups.values())

    def with_vertices(self, points: Points) -> Value:
        """The declared prism or pyramid."""
        terms = tuple(self.figure.terms[point] for point in points)
        if frozenset(terms) not in self._declared:
            raise NotDeducible
        return self._declared[frozenset(terms)]

    def circumscribe(self, sphere: Value, solid: Value) -> None:
        """Enter the radius of the sphere round a box, a regular pyramid, a cone or a cylinder."""
        figure, big = self.figure, self.shapes.radius(sphere)
        diagonal = Reason("a diagonal of the solid is a diameter of the sphere", "体对角线是外接球的直径")
        if isinstance(solid, Cylinder):
            return self.add(big**2, self.shapes.radius(solid) ** 2 + (self.height(solid) / 2) ** 2, _CIRCUMSCRIBED)
        if isinstance(solid, Cone):
            return self.add(big**2, self.shapes.radius(solid) ** 2 + (self.height(solid) - big) ** 2, _CIRCUMSCRIBED)
        if edges := self._edges.get(solid):
            squares = tree.sum_of(each**2 for each in edges) if edges[1:] else times(3, edges[0] ** 2)
            return self.add(times(2, big) ** 2, squares, diagonal)
        if not isinstance(solid, Polyhedron):
            return None
        points, word = figure.points(solid.vertices), self._words.get(frozenset(solid.vertices), "")
        if word in ("cube", "cuboid"):
            self.shapes.around(sphere, (points[0], points[6]), diagonal)
        elif word in ("regular_pyramid", "regular_tetrahedron", "regular_prism"):
            centre = self.polygons.centre(tuple(points[n] for n in solid.level))
            h = self.length(points[solid.peak], centre if solid.bases == 1 else points[0])
            drop = h - big if solid.bases == 1 else h / 2
            self.add(big**2, self.length(centre, points[0]) ** 2 + drop**2, _CIRCUMSCRIBED)
        return None

    def cut(self, circle: Value, surfaces: Sequence[Value]) -> None:
        """Enter the radius of the circle in which a plane cuts a sphere."""
        figure, spheres = self.figure, [each for each in surfaces if isinstance(each, Sphere)]
        if isinstance(circle, SpaceCircle) and len(spheres) == 1:
            centre, below = figure.point(spheres[0].center), figure.at(figure.place(circle.center))
            if below is None and not circle.plane.points:
                raise NotDeducible
            drop = (
                self.reach(centre, figure.points(circle.plane.points)) if below is None else self.length(centre, below)
            )
            self.add(self.shapes.radius(spheres[0]) ** 2, self.shapes.radius(circle) ** 2 + drop**2, _SECTION)

    def inscribe(self, sphere: Value, solid: Value) -> None:
        """Enter the radius of the sphere that touches all the faces."""
        small, touching = self.shapes.radius(sphere), Reason("the sphere touches all sides", "球与各面相切")
        is_cube = isinstance(solid, Polyhedron) and self._words.get(frozenset(solid.vertices)) == "cube"
        if isinstance(solid, Cylinder):
            self.figure.equate(small, self.shapes.radius(solid), touching)
        if isinstance(solid, Cylinder) or solid in self._edges:
            self.figure.scale(self.height(solid), 2, small, touching)
        elif is_cube and isinstance(solid, Polyhedron):
            self.shapes.around(sphere, self.figure.points(solid.vertices[:2]), touching)
        elif isinstance(solid, Cone):
            r, slant = self.shapes.radius(solid), self.size("slant_height", solid, solid.slant)
            section = Reason("the area of a section through the axis, in two ways", "用两种方法计算轴截面的面积")
            self.add(times(small, r + slant), times(r, self.height(solid)), section)
        elif isinstance(solid, Polyhedron):
            volume = self.size("volume", solid, volume_of(solid))
            self.add(volume, times(THIRD, self.size("surface_area", solid, surface_of(solid)), small), _INSCRIBED)

    def reach(self, top: int, ring: Points) -> Size:
        """The distance to a plane, with the means to find it: a foot between two points, or a pyramid's volume."""
        figure, distance = self.figure, self.distance(top, ring)
        if self.polygons.known.foot(top, ring):
            return distance
        normal = figure.normal(ring)
        assert normal is not None
        below = figure.places[top] - normal * ((figure.places[top] - figure.places[ring[0]]) @ normal)
        for a, b in combinations(sorted(figure.plane(ring)), 2) if figure.at(below) is None else ():
            if np.allclose(figure.places[a] + figure.places[b], 2 * below, atol=TOLERANCE * figure.values[distance]):
                figure.midpoint(a, b)
        with suppress(NotDeducible):
            self.enter(one_based(figure.terms[top], tuple(figure.terms[point] for point in ring[:3])))
        return distance

    def finish(self) -> None:
        """Enter the volumes of pyramids, and which distances from planes are lengths of the figure."""
        figure, known = self.figure, self.polygons.known
        for volume, apex, base in self._pyramids:
            reason = _formula("volume", "pyramid")
            if foot := known.foot(apex, base):
                self.add(volume, times(THIRD, figure.area(base), self.length(apex, foot[0])), reason, 1, foot[1:])
            elif (apex, figure.plane(base)) in self._distances:
                self.add(volume, times(THIRD, figure.area(base), self.distance(apex, base)), reason)
        for (top, _), (distance, ring) in self._distances.items():
            if foot := known.foot(top, ring):
                figure.equate(distance, self.length(top, foot[0]), _HEIGHT, foot[1:])
