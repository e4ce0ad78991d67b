"""The commands that are one expression in our language. They go by GeoGebra's names; Intergeo's map onto them."""

from collections.abc import Sequence
from itertools import pairwise, permutations

from msgspec.structs import replace

from pipeline.importers.dynamic.stored import coincide
from pipeline.importers.dynamic.values import (
    COMPOUNDS,
    ImportedObject,
    Undefined,
    Untranslatable,
    compound,
    converted,
    derived,
    formatted,
    vector,
)

# The point of a circle or a sphere that is nearest to a given one.
NEAREST_ON_CIRCLE = "dilate({1}, {0}.center, {0}.radius/dist({0}.center, {1}))"
# An arc runs counterclockwise, so its middle is to the right of its chord.
_ARC_END = "dilate({2}, {0}, dist({0}, {1})/dist({0}, {2}))"
_ACROSS_CHORD = f"rotate(translate({{0}}, {{1}}, {_ARC_END}), {{0}}, -90°)"
_ARC_MIDDLE = f"dilate({_ACROSS_CHORD}, {{0}}, dist({{0}}, {{1}})/dist({{1}}, {_ARC_END}))"
_ALONG = "((dist({0}, {1})^2 + dist({0}, {2})^2 - dist({1}, {2})^2)/(2*dist({0}, {1})^2))"
_THREE = "point point point"
_MAPS = ("Mirror", "Rotate", "Dilate", "Translate")
_SECTORS = {"CircleSector": "CircleArc", "CircumcircleSector": "CircumcircleArc"}

# For each command, its forms in the order they are tried: the parameters, the result, and the expression.
# A result `same` is of the first argument's kind, and one `joining` is determined by the first two arguments.
_FORMS: dict[str, list[tuple[str, str, str]]] = {
    "Line": [
        ("point point", "joining line", "line({0}, {1})"),
        ("point line", "line", "parallel_line({0}, {1})"),
        ("line", "line", "parallel_line({0.start}, {0})"),
    ],
    "Segment": [("point point", "joining segment", "segment({0}, {1})")],
    "Ray": [
        ("point point", "joining ray", "ray({0}, {1})"),
        ("point vector", "ray", "ray({0}, translate({0}, {1.start}, {1.end}))"),
    ],
    "OrthogonalLine": [("point line", "line", "perpendicular_line({0}, {1})")],
    "LineBisector": [
        ("point point", "line", "perpendicular_bisector({0}, {1})"),
        ("segment", "line", "perpendicular_bisector({0})"),
    ],
    "AngularBisector": [(_THREE, "line", "angle_bisector({0}, {1}, {2})")],
    "Polar": [
        ("point conic", "line", "polar({0}, {1})"),
        ("line circle", "point", "invert(foot({1}.center, {0}), {1})"),
    ],
    "Diameter": [("line circle", "line", "perpendicular_line({1}.center, {0})")],
    "Midpoint": [
        ("point point", "point", "midpoint({0}, {1})"),
        ("segment", "point", "midpoint({0})"),
        ("conic", "point", "center({0})"),
    ],
    "Center": [(kind, "point", "center({0})") for kind in ("arc", "sector", "conic", "sphere")],
    "Point": [("point vector", "point", "translate({0}, {1.start}, {1.end})")],
    "Circle": [
        ("point point", "circle", "circle({0}, {1})"),
        ("point number", "circle", "circle({0}, {1})"),
        (_THREE, "circle", "circle({0}, {1}, {2})"),
    ],
    "Incircle": [(_THREE, "circle", "incircle({0}, {1}, {2})")],
    "Ellipse": [(f"point point {last}", "joining conic", "ellipse({0}, {1}, {2})") for last in ("point", "number")],
    "Hyperbola": [(f"point point {last}", "joining conic", "hyperbola({0}, {1}, {2})") for last in ("point", "number")],
    "Parabola": [("point line", "joining conic", "parabola({0}, {1})")],
    "Conic": [
        (f"{_THREE} point point", "conic", "conic({0}, {1}, {2}, {3}, {4})"),
        ("number " * 6, "conic", "curve({0}*x^2 + {1}*y^2 + {2} + {3}*x*y + {4}*x + {5}*y = 0)"),
    ],
    "Mirror": [
        ("figure point", "same", "reflect({0}, {1})"),
        ("figure line", "same", "reflect({0}, {1})"),
        ("point circle", "point", "invert({0}, {1})"),
        ("line circle", "circle", "invert({0}, {1})"),
        ("circle circle", "circle", "invert({0}, {1})"),
        ("curve circle", "curve", "invert({0}, {1})"),
    ],
    "Rotate": [
        ("figure angle point", "same", "rotate({0}, {2}, {1})"),
        ("figure angle", "same", "rotate({0}, (0, 0), {1})"),
    ],
    "Dilate": [
        ("figure number point", "same", "dilate({0}, {2}, {1})"),
        ("figure number", "same", "dilate({0}, (0, 0), {1})"),
    ],
    "Translate": [("figure vector", "same", "translate({0}, {1.start}, {1.end})")],
    "Distance": [("point point", "number", "dist({0}, {1})")],
    "Length": [
        *((kind, "number", "length({0})") for kind in ("segment", "arc")),
        ("sector", "number", "length({0.parts[2]})"),
        ("vector", "number", "dist({0.start}, {0.end})"),
    ],
    "Radius": [(kind, "number", "{0}.radius") for kind in ("arc", "sector", "circle", "sphere")],
    "Perimeter": [
        ("arc", "number", "perimeter(circular_segment({0}))"),
        *((kind, "number", "perimeter({0})") for kind in ("sector", "polygon", "section", "circle")),
    ],
    "Area": [
        ("arc", "number", "area(circular_segment({0}))"),
        *((kind, "number", "area({0})") for kind in ("sector", "polygon", "section", "conic")),
    ],
    "Slope": [("line", "number", "tan(directed_angle(line((0, 0), (1, 0)), {0}))")],
    "AffineRatio": [(_THREE, "number", _ALONG)],
    "AreCollinear": [(_THREE, "condition", "collinear({0}, {1}, {2})")],
    "AreConcyclic": [(f"{_THREE} point", "condition", "concyclic({0}, {1}, {2}, {3})")],
    "AreConcurrent": [("line line line", "condition", "concurrent({0}, {1}, {2})")],
    "AreParallel": [("line line", "condition", "parallel({0}, {1})")],
    "ArePerpendicular": [("line line", "condition", "perpendicular({0}, {1})")],
    "AreCongruent": [(f"{kind} {kind}", "condition", "congruent({0}, {1})") for kind in ("segment", "circle", "angle")],
    "AreEqual": [
        (f"{kind} {kind}", "condition", "({0} = {1})") for kind in ("point", "number", "vector", "line", "circle")
    ],
    "IsTangent": [("line conic", "condition", "tangent({0}, {1})")],
    "IsInRegion": [
        (f"point {kind}", "condition", "(not outside({0}, {1}))") for kind in ("polygon", "sector", "conic", "region")
    ],
    "IsOnPath": [("point path", "condition", "on({0}, {1})")],
}

# By their numbers in Kimberling's encyclopedia.
_TRIANGLE_CENTRES: dict[float | None, str] = {
    1: "incenter({0}, {1}, {2})",
    2: "centroid({0}, {1}, {2})",
    3: "circumcenter({0}, {1}, {2})",
    4: "orthocenter({0}, {1}, {2})",
    5: "circumcenter(midpoint({0}, {1}), midpoint({1}, {2}), midpoint({2}, {0}))",
    8: "dilate(incenter({0}, {1}, {2}), centroid({0}, {1}, {2}), -2)",
    10: "dilate(incenter({0}, {1}, {2}), centroid({0}, {1}, {2}), -1/2)",
    20: "reflect(orthocenter({0}, {1}, {2}), circumcenter({0}, {1}, {2}))",
}
# Others by a vertex's barycentric weight, in the opposite side and the two at it.
_CENTRE_WEIGHTS: dict[float | None, str] = {6: "{0}^2", 7: "(1/({1} + {2} - {0}))", 9: "({0}*({1} + {2} - {0}))"}


def fit(arguments: Sequence[ImportedObject], parameters: str) -> list[ImportedObject] | None:
    """The arguments as these space-separated kinds, if they can be."""
    kinds = parameters.split()
    if len(kinds) != len(arguments):
        return None
    fitted = [value for value in map(converted, arguments, kinds) if value is not None]
    return fitted if len(fitted) == len(kinds) else None


def expression(command: str, arguments: Sequence[ImportedObject]) -> ImportedObject:
    """The command as one expression. Raises `Untranslatable` if it has none for these arguments."""
    if special := _special(command, arguments):
        return special
    for parameters, result, template in _FORMS.get(command, []):
        if fitted := fit(arguments, parameters):
            first, *rest = fitted
            if result == "joining line" and coincide(first.stored, rest[0].stored):
                raise Undefined(f"`{first}` and `{rest[0]}` are one point as the figure stands")
            parts = tuple(fitted[:2]) if result.startswith("joining") else ()
            if result == "same":
                parts = tuple(formatted(each.kind, template, each, *rest) for each in first.parts)
            kind = first.kind if result == "same" else result.split()[-1]
            value = derived(kind, template.format(*fitted), *fitted, parts=parts)
            return replace(value, command=command, arguments=tuple(fitted))
    raise Untranslatable(f"`{command}({', '.join(argument.kind for argument in arguments)})` has no counterpart here")


def _special(command: str, arguments: Sequence[ImportedObject]) -> ImportedObject | None:
    kinds = " ".join(each.kind for each in arguments)
    texts = [each.text for each in arguments]
    match command, kinds:
        case "Vector", "point point":
            return replace(vector(*arguments), command=command)
        case "Vector", "point" | "vector":
            return converted(arguments[0], "vector")
        case "Translate", "vector point":
            return vector(arguments[1], expression(command, arguments[::-1]))
        case "Mirror", "segment circle" | "arc circle":
            piece, circle = arguments
            three = piece.start, formatted("point", "midpoint({})", piece), piece.end
            return expression("CircumcircleArc", [expression(command, [point, circle]) for point in three])
        case "Mirror", "ray circle" | "sector circle":
            raise Untranslatable(f"the inverse of a {arguments[0].kind} has no counterpart here")
        case _ if command in _MAPS and arguments and (whole := arguments[0]).kind in (*COMPOUNDS, "vector"):
            images = [
                each if each.kind == "undefined" else expression(command, [each, *arguments[1:]])
                for each in whole.parts
            ]
            return vector(*images) if whole.kind == "vector" else compound(whole.kind, images)
        case "Semicircle", "point point":
            middle = formatted("point", "rotate({0}, midpoint({0}, {1}), -90°)", *arguments)
            return expression("CircumcircleArc", [arguments[1], middle, arguments[0]])
        case "CircleArc", "point point point":
            middle, end = (formatted("point", template, *arguments) for template in (_ARC_MIDDLE, _ARC_END))
            return expression("CircumcircleArc", [arguments[1], middle, end])
        case "CircumcircleArc", "point point point":
            return replace(formatted("arc", "arc({}, {}, {})", *arguments), parts=(arguments[0], arguments[2]))
        case _ if command in _SECTORS:
            return sector_on(expression(_SECTORS[command], arguments))
        case "Conic", "list":
            return expression(command, arguments[0].parts)
        case "Point", "list" if fitted := fit(arguments[0].parts, "number number"):
            return formatted("point", "({}, {})", *fitted)
        case "Perimeter" | "Length", "polyline":
            return converted(arguments[0], "number")
        case "CrossRatio", "point point point point":
            a, *others = arguments
            ratios = expression("AffineRatio", others), expression("AffineRatio", [a, *others[1:]])
            return formatted("number", "({}/{})", *ratios)
        case "Barycenter", "list list" if points := fit(arguments[0].parts, "point " * len(arguments[1].parts)):
            weights = fit(arguments[1].parts, "number " * len(points))
            return _barycentre(points, weights) if weights else None
        case "Trilinear", _ if fitted := fit(arguments, f"{_THREE} number number number"):
            pairs = zip(_opposite_sides(fitted), fitted[3:], strict=True)
            return _barycentre(fitted[:3], [formatted("number", "({}*{})", *pair) for pair in pairs])
        case "TriangleCenter", "point point point number" if weight := _CENTRE_WEIGHTS.get(arguments[3].stored.number):
            sides = _opposite_sides(arguments)
            return _barycentre(arguments[:3], [formatted("number", weight, *sides[i:], *sides[:i]) for i in range(3)])
        case "Area", _ if len(arguments) > 2 and set(kinds.split()) == {"point"}:
            return derived("number", f"area({', '.join(texts)})", *arguments)
        case "Centroid", "polygon" if len(arguments[0].parts) == 3:
            return derived("point", f"centroid({texts[0]})", *arguments)
        case "Centroid", "polygon":
            first, *rest = arguments[0].parts
            fan = [(first, *side) for side in pairwise(rest)]
            centres = [formatted("point", "centroid({}, {}, {})", *corners) for corners in fan]
            return _barycentre(centres, [formatted("number", "signed_area({}, {}, {})", *corners) for corners in fan])
        case "TriangleCenter", "point point point number" if arguments[3].stored.number in _TRIANGLE_CENTRES:
            return derived("point", _TRIANGLE_CENTRES[arguments[3].stored.number].format(*texts), *arguments)
        case "AreConcyclic", "point point point point" if len(set(texts)) == 3:
            return derived("condition", f"(not collinear({', '.join(dict.fromkeys(texts))}))", *arguments)
        case "AreCongruent" | "AreEqual", "angle angle" if all(len(each.parts) == 3 for each in arguments):
            # GeoGebra's angles are oriented, and its prover compares them by their tangents.
            turns = ["directed_angle(line({1}, {0}), line({1}, {2}))".format(*each.parts) for each in arguments]
            return derived("condition", f"({' = '.join(turns)})", *arguments)
        case "AreEqual", "angle angle" | "angle number" | "number angle" if fitted := fit(arguments, "angle angle"):
            return formatted("condition", "({} = {})", *fitted)
        case "AreCongruent", "polygon polygon" if all(len(each.parts) == 3 for each in arguments):
            orders = ("polygon({}, {}, {})".format(*order) for order in permutations(arguments[1].parts))
            return derived("condition", f"({' or '.join(f'congruent({texts[0]}, {o})' for o in orders)})", *arguments)
    return None


def sector_on(arc: ImportedObject) -> ImportedObject:
    return replace(formatted("sector", "sector({})", arc), parts=(*arc.parts, arc))


def sides_of(vertices: Sequence[ImportedObject]) -> list[ImportedObject]:
    """The sides of a polygon, from its first vertex on."""
    return [expression("Segment", ends) for ends in pairwise([*vertices, vertices[0]])]


def _opposite_sides(vertices: Sequence[ImportedObject]) -> list[ImportedObject]:
    return [expression("Distance", [vertices[(i + 1) % 3], vertices[(i + 2) % 3]]) for i in range(3)]


def _barycentre(points: Sequence[ImportedObject], weights: Sequence[ImportedObject]) -> ImportedObject:
    moments = " + ".join(f"{point}*{weight}" for point, weight in zip(points, weights, strict=True))
    return derived("point", f"(({moments})/({' + '.join(weight.text for weight in weights)}))", *points, *weights)
