"""Pyramids, prisms and the regular solids, with their vertices, faces and edges; and their sections by planes."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from msgspec.structs import replace

from pipeline.importers.draft import without_braces
from pipeline.importers.dynamic.builder import DraftBuilder, Objects, Procedures, Targets
from pipeline.importers.dynamic.commands import expression, fit
from pipeline.importers.dynamic.polygons import polygon_of, with_sides
from pipeline.importers.dynamic.space import cross
from pipeline.importers.dynamic.stored import AGREEMENT, UNKNOWN
from pipeline.importers.dynamic.values import (
    NOTHING,
    ImportedObject,
    Undefined,
    Untranslatable,
    derived,
    formatted,
    vector,
)

TABLE = Procedures()

_MOST_FACES = 20

Ring = Sequence[int]


class _Regular(NamedTuple):
    """A regular solid. `rise` is its inradius over the sine of a face's angle, for an edge of 1.

    `faces` and `edges` are in the order of GeoGebra's outputs, by the numbers of its vertices, where that is known.
    """

    sides: int
    rise: str
    faces: str = ""
    edges: str = ""


_REGULAR = {
    "Tetrahedron": _Regular(3, "sqrt(2)/6", "012 023 013 123", "02 01 12 03 23 13"),
    "Cube": _Regular(4, "1/2", "0123 0374 0154 1265 2376 4567", "03 01 12 23 04 37 47 45 15 56 26 67"),
    "Octahedron": _Regular(3, "sqrt(2)/3"),
    "Dodecahedron": _Regular(5, "(5 + 3*sqrt(5))/10"),
    "Icosahedron": _Regular(3, "(3 + sqrt(5))/6"),
}
# By the number of its sides, the ratio of a regular polygon's shortest diagonal that skips two vertices to its side.
_DIAGONALS = {4: "1", 5: "(1 + sqrt(5))/2"}


def _edges_of(rings: Iterable[Ring]) -> list[Ring]:
    """Each edge once, as the rings meet them."""
    return list({frozenset(ends): ends for ring in rings for ends in pairwise([*ring, ring[0]])}.values())


def _outputs(
    builder: DraftBuilder,
    targets: Targets,
    vertices: Objects,
    new: Objects,
    faces: Sequence[Ring],
    listed: tuple[Sequence[Ring], Sequence[Ring]],
) -> Objects:
    """The solid, and then for each target its vertex, face or edge. `listed` are the faces and edges that are outputs.

    The file stores nothing of a face or an edge, so its label tells which it is, as in `edgeAB`, or else its order.
    """
    edges = _edges_of(faces)
    body = derived(
        "polyhedron", f"polyhedron({', '.join(each.text for each in vertices)})", *vertices, parts=tuple(vertices)
    )
    body = replace(body, arguments=tuple(polygon_of([vertices[i] for i in ring]) for ring in faces))
    if not builder.is_true(formatted("condition", "convex({})", body.arguments[0])):
        body = replace(body, kind="list", parts=body.arguments)
    points, in_order = iter(new), {"polygon": iter(listed[0]), "segment": iter(listed[1])}
    found = [body]
    for target in targets[1:]:
        if target.kind not in in_order:
            found.append(next(points, NOTHING))
            continue
        letters = without_braces(target.label)
        lettered = (
            ring
            for ring in (faces if target.kind == "polygon" else edges)
            if _spells(letters, [vertices[i].text for i in ring])
        )
        guess = next(in_order[target.kind], None)
        corners = [vertices[i] for i in next(lettered, guess) or ()]
        found.append(
            NOTHING if not corners else polygon_of(corners) if len(corners) > 2 else expression("Segment", corners)
        )
    return found


def _spells(label: str, names: Sequence[str]) -> bool:
    """Whether the label ends in all the names, in any order."""
    return not names or any(
        label.endswith(name) and _spells(label.removesuffix(name), [each for each in names if each != name])
        for name in names
    )


def _named(builder: DraftBuilder, targets: Targets, points: Objects) -> Objects:
    """The new vertices, under the names of the outputs that are points."""
    named = iter(each for each in targets if each.kind == "point" and each.name)
    return [builder.bind(next(named, None) or builder.helper("P"), point) for point in points]


def _base_and_top(builder: DraftBuilder, arguments: Objects, is_pyramid: bool) -> tuple[Objects, ImportedObject] | None:
    """The vertices of the base, and the apex or the vertex above the first."""
    if fitted := fit(arguments, "polygon point"):
        return fitted[0].parts, fitted[1]
    if fitted := fit(arguments, "polygon number"):
        base, height = fitted[0].parts, fitted[1]
        fan = [cross(vector(base[0], a), vector(base[0], b)) for a, b in pairwise(base[1:])]
        normal = builder.with_name("N", derived("point", f"({' + '.join(each.text for each in fan)})", *fan))
        # A polygon of the ground goes upwards, whichever way round it is.
        is_level = all(builder.known(each).stored.place is not None for each in base)
        sign = "-" if (is_level and builder.position(normal)[2] < 0) != builder.choices.pick(2) else "+"
        areas = [formatted("number", "({0}.x*{1}.x + {0}.y*{1}.y + {0}.z*{1}.z)", each, normal) for each in fan]
        centres = [formatted("point", "centroid({}, {}, {})", base[0], *side) for side in pairwise(base[1:])]
        lists = (ImportedObject("list", "", tuple(each)) for each in (centres, areas))
        start = base[0] if not is_pyramid else centres[0] if len(base) == 3 else expression("Barycenter", list(lists))
        return base, formatted("point", f"({{0}} {sign} {{1}}*({{2}}/dist((0, 0, 0), {{1}})))", start, normal, height)
    return (arguments[:-1], arguments[-1]) if len(arguments) > 3 and fit(arguments, "point " * len(arguments)) else None


@TABLE.of("Pyramid", "...")
def _pyramid(builder: DraftBuilder, targets: Targets, *arguments: ImportedObject) -> Objects | None:
    if not (found := _base_and_top(builder, arguments, True)):
        return None
    base, apex = found
    new = [] if arguments[-1] is apex else _named(builder, targets, [apex])
    count, has_base = len(base), arguments[0].kind == "point"
    ring = range(count)
    walls = [(i, (i + 1) % count, count) for i in ring]
    listed = [ring] * has_base + walls, _edges_of([ring] * has_base) + [(i, count) for i in ring]
    return _outputs(builder, targets, [*base, *(new or [apex])], new, [ring, *walls], listed)


@TABLE.of("Prism", "...")
def _prism(builder: DraftBuilder, targets: Targets, *arguments: ImportedObject) -> Objects | None:
    if not (found := _base_and_top(builder, arguments, False)):
        return None
    base, first = found
    new = [] if arguments[-1] is first else list(_named(builder, targets, [first]))
    first = new[0] if new else first
    rest = [each for each in targets if each.kind == "point"][len(new) :]
    new += _named(builder, rest, [expression("Translate", [each, vector(base[0], first)]) for each in base[1:]])
    count, has_base = len(base), arguments[0].kind == "point"
    ring, top = range(count), range(count, 2 * count)
    walls = [(i, (i + 1) % count, (i + 1) % count + count, i + count) for i in ring]
    edges = _edges_of([ring] * has_base) + [(i, i + count) for i in ring] + _edges_of([top])
    vertices = [*base, first, *new[1 - count :]]
    return _outputs(builder, targets, vertices, new, [ring, *walls, top], ([ring] * has_base + [*walls, top], edges))


def _enter_regular(command: str, solid: _Regular) -> None:
    TABLE.of(command, "polygon")(lambda builder, targets, face: regular(builder, targets, *face.parts[: solid.sides]))

    @TABLE.of(command, "point point point", "point point", "point point any")
    def regular(builder: DraftBuilder, targets: Targets, *given: ImportedObject) -> Objects:
        open_targets = [each for each in targets if each.kind == "point" and each.name]
        vertices: list[ImportedObject] = []

        def number_of(point: ImportedObject, is_given: bool = False) -> int:
            point = builder.known(point)
            for number, vertex in enumerate(vertices):
                if vertex.stored.gap(point.stored) < AGREEMENT:
                    return number
            if not is_given:
                target = min(open_targets, key=lambda each: each.stored.gap(point.stored), default=None)
                point = builder.bind(
                    open_targets.pop(open_targets.index(target)) if target else builder.helper("P"), point
                )
            vertices.append(point)
            return len(vertices) - 1

        a, b, *rest = given
        base = [number_of(each, True) for each in given if each.kind == "point"]
        if len(base) == 2:
            turn = ImportedObject("angle", f"({360 // solid.sides - 180})°")
            base.append(number_of(builder.value("Rotate", a, turn, b, *rest)))
        if len(set(base)) < 3:
            raise Undefined("its vertices coincide")
        while len(base) < solid.sides:
            corners = (vertices[i] for i in base[-3:])
            base.append(
                number_of(formatted("point", f"({{0}} + ({{2}} - {{1}})*({_DIAGONALS[solid.sides]}))", *corners))
            )
        face = [vertices[i] for i in base]
        middle = derived("point", f"centroid({', '.join(each.text for each in face)})", *face)
        normal = cross(vector(a, b), vector(a, face[2]))
        centre = builder.with_name(
            "O", formatted("point", f"({{}} + {{}}*({solid.rise}/dist({{}}, {{}})))", middle, normal, a, b)
        )
        # The plane through an edge and the centre mirrors one face of that edge in the other.
        faces, done = [base], set[frozenset[int]]()
        for ring in faces:
            if len(faces) > _MOST_FACES:
                raise Undefined("its first vertices are not those of a regular solid")
            for ends in (each for each in pairwise([*ring, ring[0]]) if frozenset(each) not in done):
                done.add(frozenset(ends))
                if sum(set(ends) <= set(each) for each in faces) < 2:
                    mirror = formatted("plane", "plane({}, {}, {})", centre, *(vertices[i] for i in ends))
                    faces.append(
                        [
                            i if i in ends else number_of(formatted("point", "reflect({}, {})", vertices[i], mirror))
                            for i in ring
                        ]
                    )
        by_name = {each.text: i for i, each in enumerate(vertices)}
        outputs = [by_name[each.name] for each in targets if each.kind == "point" and each.name in by_name]
        order = [*(i for i in base[:3] if i not in outputs), *outputs]
        listed = [
            [[order[int(i)] for i in ring] for ring in table.split()] if len(order) == len(vertices) else []
            for table in (solid.faces, solid.edges)
        ]
        return _outputs(builder, targets, vertices, [vertices[i] for i in outputs], faces, (listed[0], listed[1]))


for _command, _solid in _REGULAR.items():
    _enter_regular(_command, _solid)


def _has_faces(body: ImportedObject) -> bool:
    """Whether the solid's `arguments` are its faces, as they are unless it is the image of another."""
    return bool(body.arguments) and not body.command


@TABLE.of("Height", "polyhedron")
def _height(builder: DraftBuilder, targets: Targets, body: ImportedObject) -> ImportedObject | None:
    """It is negative for a solid that hangs below its base."""
    if not _has_faces(body):
        return None
    height = formatted("number", "dist({}, plane({}))", body.parts[-1], body.arguments[0])
    return builder.matched(targets, [height, formatted("number", "(-{})", height)])[0]


def _cuts(builder: DraftBuilder, plane: ImportedObject, body: ImportedObject) -> Iterator[ImportedObject]:
    edges = {
        frozenset((a.text, b.text)): (a, b) for face in body.arguments for a, b in pairwise([*face.parts, face.start])
    }
    for ends in edges.values():
        with suppress(Untranslatable):
            yield builder.known(formatted("point", "intersect(segment({}, {}), {})", *ends, plane))


@TABLE.of("Intersect IntersectPath", "plane polyhedron", "polyhedron plane")
def _section(builder: DraftBuilder, targets: Targets, *given: ImportedObject) -> Objects:
    """A polygon on the vertices that the file stored, each on its edge; without those, the language's own section."""
    plane, body = sorted(given, key=lambda each: each.kind != "plane")
    corners = [each for each in targets if each.kind == "point" and each.stored.exists and each.stored != UNKNOWN]
    if len(corners) < 3 or not _has_faces(body):
        return [formatted("section", "section({}, {})", body, plane)]
    vertices = list(map(builder.bind, corners, builder.matched(corners, list(_cuts(builder, plane, body)))))
    if any(each is NOTHING for each in vertices):
        raise Undefined("the plane does not cut the solid where the file says")
    named = dict(zip(corners, vertices, strict=True))
    return with_sides(targets, vertices, [named.get(each, NOTHING) for each in targets if each.kind == "point"])
