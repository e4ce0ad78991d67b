"""What each construction and goal says, in our language.

Where the stated facts leave a choice that the provers' own diagrams always make one way (the inner bisector, the
side of a square), it is made that way here.
"""

from functools import cached_property

from msgspec import Struct


class JgexConstruction(Struct, frozen=True, dict=True):
    """The translation of a construction or a goal.

    `parameters` are in the order they are written in, with capitals for the new points. Those called `angle` and
    `number` are no points. A construction has either a `path` on which its one new point lies, or a `condition` on
    that point, or `statements` that make all its points.
    """

    parameters: tuple[str, ...]
    path: str = ""
    condition: str = ""
    statements: tuple[str, ...] = ()

    @cached_property
    def outputs(self) -> list[str]:
        """The parameters that are new points."""
        return [name for name in self.parameters if name.isupper()]

    @cached_property
    def inputs(self) -> list[str]:
        """The other parameters."""
        return [name for name in self.parameters if not name.isupper()]


def _on(parameters: str, path: str) -> JgexConstruction:
    return JgexConstruction(tuple(parameters.split()), path=path)


def _where(parameters: str, condition: str) -> JgexConstruction:
    return JgexConstruction(tuple(parameters.split()), condition=condition)


def _made(parameters: str, *statements: str) -> JgexConstruction:
    return JgexConstruction(tuple(parameters.split()), statements=statements)


def _directed_angle(a: str, b: str, c: str, d: str) -> str:
    return f"directed_angle(line({{{a}}}, {{{b}}}), line({{{c}}}, {{{d}}}))"


def _equal_directed_angles(points: str) -> str:
    """The condition that two pairs of lines make the same angle, from eight parameters of one letter each."""
    return f"{_directed_angle(*points[:4])} = {_directed_angle(*points[4:])}"


def _similar(points: str, sign: str) -> list[str]:
    """The conditions that two angles agree, or with the sign `-` are opposite. Each is linear in the last point."""
    a, b, c, p, q, r = list(points)
    return [
        f"{_directed_angle(a, b, a, c)} = {sign}{_directed_angle(p, q, p, r)}",
        f"{_directed_angle(b, a, b, c)} = {sign}{_directed_angle(q, p, q, r)}",
    ]


def _tritangent_circle(centre: str) -> JgexConstruction:
    feet = ("{X} = foot({I}, line({b}, {c}))", "{Y} = foot({I}, line({c}, {a}))", "{Z} = foot({I}, line({a}, {b}))")
    return _made("X Y Z I a b c", f"{{I}} = {centre}({{a}}, {{b}}, {{c}})", *feet, "draw circle({I}, {X})")


def _common_tangent(here: str, there: str, is_outer: bool) -> list[str]:
    """The statements for a common tangent. The radii to its contacts are parallel, and for an outer one point alike."""
    ratio = ("" if is_outer else "-") + "dist({w}, {b})/dist({o}, {a})"
    # The length of the tangent is the same from either end, which puts the contact on a second circle.
    reach = "dist({o}, {w})^2 - (dist({o}, {a}) " + ("-" if is_outer else "+") + " dist({w}, {b}))^2"
    return [
        f"point {here}",
        f"on({here}, circle({{o}}, {{a}}))",
        f"dist({here}, {{w}})^2 = {reach} + dist({{w}}, {{b}})^2",
        f"hide segment({here}, {{w}})",
        f"{there} = dilate(translate({here}, {{o}}, {{w}}), {{w}}, {ratio})",
        f"draw segment({here}, {there})",
    ]


def _common_tangents(is_outer: bool) -> JgexConstruction:
    both = [*_common_tangent("{X}", "{Y}", is_outer), *_common_tangent("{Z}", "{I}", is_outer)]
    return _made("X Y Z I o a w b", _SECOND_CIRCLE, *both, "hide segment({o}, {a}), segment({w}, {b})", "{X} != {Z}")


_SECOND_CIRCLE = "draw circle({w}, {b})"
_TRIANGLE = "triangle {A}, {B}, {C}"
_FOUR = "point {A}, {B}, {C}, {D}"
_CONVEX = "convex({A}, {B}, {C}, {D})"
_OUTLINE = "draw polygon({A}, {B}, {C}, {D})"
_BASES = "parallel(line({A}, {B}), line({C}, {D}))"
_MIDPOINTS = ("{X} = midpoint({b}, {c})", "{Y} = midpoint({c}, {a})", "{Z} = midpoint({a}, {b})")
_LINE = "line({a}, {b})"
_PARALLEL = "parallel_line({a}, line({b}, {c}))"
_PERPENDICULAR = "perpendicular_line({a}, line({b}, {c}))"

_CONSTRUCTIONS = {
    "free": _made("A", "point {A}"),
    "segment": _made("A B", "point {A}, {B}", "draw segment({A}, {B})"),
    "between": _made("C A B", "point {A}, {B}, {C}", "between({A}, {C}, {B})"),
    "triangle": _made("A B C", _TRIANGLE),
    "acute_triangle": _made("A B C", _TRIANGLE, "acute({A}, {B}, {C})"),
    "r_triangle": _made("A B C", _TRIANGLE, "perpendicular(line({A}, {B}), line({A}, {C}))"),
    "iso_triangle iso_triangle0": _made("A B C", "triangle {B}, {C}, {A}", "isosceles({A}, {B}, {C})"),
    "ieq_triangle": _made("A B C", _TRIANGLE, "equilateral({A}, {B}, {C})"),
    "risos": _made(
        "A B C", _TRIANGLE, "perpendicular(line({A}, {B}), line({A}, {C}))", "dist({A}, {B}) = dist({A}, {C})"
    ),
    "triangle12": _made("A B C", _TRIANGLE, "dist({A}, {C}) = 2*dist({A}, {B})"),
    "quadrangle": _made("A B C D", _FOUR, _OUTLINE),
    "pentagon": _made("A B C D E", _FOUR + ", {E}", "draw polygon({A}, {B}, {C}, {D}, {E})"),
    "rectangle": _made("A B C D", _FOUR, "rectangle({A}, {B}, {C}, {D})"),
    "isquare": _made("A B C D", _FOUR, "square({A}, {B}, {C}, {D})"),
    "trapezoid": _made("A B C D", _FOUR, _BASES, _CONVEX),
    "r_trapezoid": _made("A B C D", _FOUR, _BASES, "perpendicular(line({A}, {B}), line({A}, {D}))", _CONVEX),
    "eq_trapezoid iso_trapezoid": _made(
        "A B C D",
        "point {A}, {B}, {C}",
        "{D} = reflect({C}, perpendicular_bisector({A}, {B}))",
        "hide perpendicular_bisector({A}, {B})",
        _CONVEX,
        "mark segment({A}, {D}), segment({B}, {C})",
    ),
    "eq_quadrangle": _made("A B C D", _FOUR, "dist({D}, {A}) = dist({B}, {C})", _OUTLINE),
    "eqdia_quadrangle": _made("A B C D", _FOUR, "dist({D}, {B}) = dist({A}, {C})", _OUTLINE),
    "test_r20": _made("O A B C", _TRIANGLE, "{O} = midpoint({A}, {C})", "on({B}, circle({O}, {A}))"),
    "test_r25": _made("A B C D M", "point {A}, {B}, {C}", "{M} = midpoint({A}, {B})", "{D} = reflect({C}, {M})"),
    # One point on a line or a curve.
    "on_line": _on("X a b", _LINE),
    "on_opline": _where("X a b", "between({X}, {a}, {b})"),
    "between_bound": _where("X a b", "between({a}, {X}, {b})"),
    "on_pline on_pline0": _on("X a b c", _PARALLEL),
    "on_tline": _on("X a b c", _PERPENDICULAR),
    "on_bline iso_triangle_vertex iso_triangle_vertex_angle": _on("X a b", "perpendicular_bisector({a}, {b})"),
    "lc_tangent": _on("X a o", "perpendicular_line({a}, line({a}, {o}))"),
    "angle_bisector": _on("X a b c", "angle_bisector({a}, {b}, {c})"),
    "on_circle": _on("X o a", "circle({o}, {a})"),
    "on_circum": _on("X a b c", "circle({a}, {b}, {c})"),
    "on_dia": _where("X a b", "perpendicular(line({X}, {a}), line({X}, {b}))"),
    "eqdistance": _where("X a b c", "dist({X}, {a}) = dist({b}, {c})"),
    "angle_mirror": _where("X a b c", _equal_directed_angles("babcbcbX")),
    "on_aline": _where("X a b c d e", _equal_directed_angles("aXabdcde")),
    "on_aline2": _where("X a b c d e", _equal_directed_angles("XaXbdcde")),
    "on_aline0": _where("X a b c d e f g", _equal_directed_angles("abcdefgX")),
    "eqangle2": _where("X a b c", _equal_directed_angles("abaXcXcb")),
    "eqangle3": _where("X a b d e f", _equal_directed_angles("XaXbdedf")),
    "s_angle": _where("a b X angle", _directed_angle(*"babX") + " = {angle}"),
    "aconst": _where("a b c X angle", _directed_angle(*"abcX") + " = {angle}"),
    "rconst": _where("a b c X number", "dist({a}, {b}) = {number}*dist({c}, {X})"),
    "rconst2": _where("X a b number", "dist({X}, {a}) = {number}*dist({X}, {b})"),
    "r2const": _where("a b c X number", "dist({a}, {b})^2 = {number}*dist({c}, {X})^2"),
    "lconst": _where("X a number", "dist({X}, {a}) = {number}"),
    "l2const": _where("X a number", "dist({X}, {a})^2 = {number}"),
    "eqratio": _where("X a b c d e f g", "dist({a}, {b})*dist({g}, {X}) = dist({c}, {d})*dist({e}, {f})"),
    "eqratio6": _where("X a c e f g h", "dist({a}, {X})*dist({g}, {h}) = dist({c}, {X})*dist({e}, {f})"),
    # Points that are determined.
    "midpoint": _made("X a b", "{X} = midpoint({a}, {b})"),
    "mirror": _made("X a b", "{X} = reflect({a}, {b})"),
    "reflect": _made("X a b c", "{X} = reflect({a}, line({b}, {c}))"),
    "foot": _made("X a b c", "{X} = foot({a}, line({b}, {c}))"),
    "shift": _made("X b c d", "{X} = translate({b}, {d}, {c})", "draw polygon({X}, {b}, {d}, {c})"),
    "circle circumcenter": _made("X a b c", "{X} = circumcenter({a}, {b}, {c})", "draw circle({X}, {a})"),
    "orthocenter": _made("X a b c", "{X} = orthocenter({a}, {b}, {c})"),
    "incenter": _made("X a b c", "{X} = incenter({a}, {b}, {c})"),
    "excenter": _made("X a b c", "{X} = excenter({a}, {b}, {c})"),
    "incenter2": _tritangent_circle("incenter"),
    "excenter2": _tritangent_circle("excenter"),
    "centroid": _made(
        "X Y Z I a b c",
        *_MIDPOINTS,
        "{I} = centroid({a}, {b}, {c})",
        "draw segment({a}, {X}), segment({b}, {Y}), segment({c}, {Z})",
    ),
    "ninepoints": _made("X Y Z I a b c", *_MIDPOINTS, "{I} = circumcenter({X}, {Y}, {Z})", "draw circle({I}, {X})"),
    "eq_triangle": _made("X b c", "point {X}", "equilateral({X}, {b}, {c})"),
    "psquare": _made("X a b", "{X} = rotate({b}, {a}, 90°)", "mark angle({b}, {a}, {X})"),
    "nsquare": _made("X a b", "{X} = rotate({b}, {a}, -90°)", "mark angle({b}, {a}, {X})"),
    "square": _made(
        "a b X Y", "{X} = rotate({a}, {b}, -90°)", "{Y} = rotate({b}, {a}, 90°)", "draw polygon({a}, {b}, {X}, {Y})"
    ),
    "parallelogram": _made("a b c X", "{X} = translate({a}, {b}, {c})", "draw polygon({a}, {b}, {c}, {X})"),
    "iso_trapezoid2": _made(
        "X a b c", "{X} = reflect({c}, perpendicular_bisector({a}, {b}))", "draw polygon({a}, {b}, {c}, {X})"
    ),
    "intersection_ll": _made("X a b c d", "{X} = intersect(line({a}, {b}), line({c}, {d}))"),
    "intersection_lp": _made("X a b c m n", "{X} = intersect(line({a}, {b}), parallel_line({c}, line({m}, {n})))"),
    "intersection_lt": _made("X a b c d e", "{X} = intersect(line({a}, {b}), perpendicular_line({c}, line({d}, {e})))"),
    "intersection_pp": _made(
        "X a b c d e f", f"{{X}} = intersect({_PARALLEL}, parallel_line({{d}}, line({{e}}, {{f}})))"
    ),
    "intersection_tt": _made(
        "X a b c d e f", f"{{X}} = intersect({_PERPENDICULAR}, perpendicular_line({{d}}, line({{e}}, {{f}})))"
    ),
    "intersection_lc": _made("X a o b", "{X} = intersect(line({b}, {a}), circle({o}, {b}))"),
    "intersection_cc": _made("X o w a", "{X} = intersect(circle({o}, {a}), circle({w}, {a}))"),
    "tangent": _made(
        "X Y a o b",
        "{X}, {Y} = intersect(circle({o}, {b}), polar({a}, circle({o}, {b})))",
        "hide polar({a}, circle({o}, {b}))",
        "draw segment({a}, {X}), segment({a}, {Y})",
    ),
    "cc_tangent": _common_tangents(is_outer=True),
    "cc_tangent0": _made("X Y o a w b", _SECOND_CIRCLE, *_common_tangent("{X}", "{Y}", is_outer=True)),
    "cc_itangent": _common_tangents(is_outer=False),
    "trisegment": _made(
        "X Y a b",
        "{X} = dilate({b}, {a}, 1/3)",
        "{Y} = dilate({b}, {a}, 2/3)",
        "mark segment({a}, {X}), segment({X}, {Y}), segment({Y}, {b})",
    ),
    "trisect": _made(
        "X Y a b c",
        "point {X}, {Y}",
        "between({a}, {X}, {c})",
        f"3*{_directed_angle(*'babX')} = {_directed_angle(*'babc')}",
        "on({Y}, line({a}, {c}))",
        _equal_directed_angles("babXbYbc"),
        "between({X}, {Y}, {c})",
    ),
    "simtri": _made("R a b c p q", "point {R}", *_similar("abcpqR", "")),
    "simtrir": _made("R a b c p q", "point {R}", *_similar("abcpqR", "-")),
    "contri": _made("Q R a b c p", "point {Q}, {R}", "dist({p}, {Q}) = dist({a}, {b})", *_similar("abcpQR", "")),
    "contrir": _made("Q R a b c p", "point {Q}, {R}", "dist({p}, {Q}) = dist({a}, {b})", *_similar("abcpQR", "-")),
    "3peq": _made(
        "X Y Z a b c",
        "point {Z}",
        "on({Z}, line({b}, {c}))",
        "{X} = intersect(line({a}, {b}), reflect(line({a}, {c}), {Z}))",
        "hide reflect(line({a}, {c}), {Z})",
        "{Y} = reflect({X}, {Z})",
        "draw segment({a}, {Y})",
    ),
    "e5128": _made(
        "X Y a b c d",
        "point {X}",
        "on({X}, circle({c}, {b}))",
        _equal_directed_angles("abadXaXd"),
        "{Y} = intersect(line({a}, {b}), line({X}, {d}))",
    ),
    "2l1c": _made(
        "X Y Z I a b c o",
        "point {I}",
        "on({I}, angle_bisector({a}, {c}, {b}))",
        "same_side({I}, {a}, line({b}, {c}))",
        "{X} = foot({I}, line({a}, {c}))",
        "{Y} = foot({I}, line({b}, {c}))",
        "tangent_internally(circle({I}, {X}), circle({o}, {a}))",
        "dist({I}, {X}) < dist({o}, {a})",
        "{Z} = dilate({I}, {o}, dist({o}, {a})/(dist({o}, {a}) - dist({I}, {X})))",
    ),
}
CONSTRUCTIONS = {name: entry for names, entry in _CONSTRUCTIONS.items() for name in names.split()}

_TRIANGLES = "(triangle({a}, {b}, {c}), triangle({p}, {q}, {r}))"
_ORIENTATIONS = "signed_area({a}, {b}, {c})*signed_area({p}, {q}, {r})"
_DOT_PRODUCTS = (
    "(dist({a}, {b})^2 + dist({a}, {c})^2 - dist({b}, {c})^2)*(dist({p}, {q})^2 + dist({p}, {r})^2 - dist({q}, {r})^2)"
)

# `more` stands for any further points.
_GOALS = {
    "coll": _where("a b c more", "collinear({a}, {b}, {c}{more})"),
    "ncoll": _where("a b c more", "not collinear({a}, {b}, {c}{more})"),
    "cyclic": _where("a b c d more", "concyclic({a}, {b}, {c}, {d}{more})"),
    "para": _where("a b c d", "parallel(line({a}, {b}), line({c}, {d}))"),
    "npara": _where("a b c d", "not parallel(line({a}, {b}), line({c}, {d}))"),
    "perp": _where("a b c d", "perpendicular(line({a}, {b}), line({c}, {d}))"),
    "nperp": _where("a b c d", "not perpendicular(line({a}, {b}), line({c}, {d}))"),
    "cong": _where("a b c d", "dist({a}, {b}) = dist({c}, {d})"),
    "diff": _where("a b", "{a} != {b}"),
    "midp": _where("m a b", "{m} = midpoint({a}, {b})"),
    "circle circumcenter": _where("o a b c", "dist({o}, {a}) = dist({o}, {b}) = dist({o}, {c})"),
    "eqangle eqangle6": _where("a b c d e f g h", _equal_directed_angles("abcdefgh")),
    "eqratio eqratio6": _where("a b c d e f g h", "dist({a}, {b})*dist({g}, {h}) = dist({c}, {d})*dist({e}, {f})"),
    "eqratio3": _where(
        "a b c d m n",
        "dist({m}, {a})*dist({n}, {d}) = dist({m}, {c})*dist({n}, {b})"
        " and dist({m}, {a})*dist({b}, {d}) = dist({a}, {c})*dist({n}, {b})",
    ),
    "simtri simtri2 simtri*": _where("a b c p q r", f"similar{_TRIANGLES}"),
    "contri contri2 contri*": _where("a b c p q r", f"congruent{_TRIANGLES}"),
    "simtrir": _where("a b c p q r", " and ".join(_similar("abcpqr", "-"))),
    "contrir": _where("a b c p q r", " and ".join(["dist({a}, {b}) = dist({p}, {q})", *_similar("abcpqr", "-")])),
    "aconst": _where("a b c d angle", _directed_angle(*"abcd") + " = {angle}"),
    "s_angle": _where("a b c angle", _directed_angle(*"babc") + " = {angle}"),
    "rconst": _where("a b c d number", "dist({a}, {b}) = {number}*dist({c}, {d})"),
    "r2const": _where("a b c d number", "dist({a}, {b})^2 = {number}*dist({c}, {d})^2"),
    "lconst": _where("a b number", "dist({a}, {b}) = {number}"),
    "l2const": _where("a b number", "dist({a}, {b})^2 = {number}"),
    "obtuse_angle": _where("a b c", "angle({a}, {b}, {c}) > 90°"),
    "sameclock": _where("a b c p q r", f"{_ORIENTATIONS} > 0"),
    "sameside": _where("a b c p q r", f"{_DOT_PRODUCTS} > 0"),
    "nsameside": _where("a b c p q r", f"{_DOT_PRODUCTS} < 0"),
    # These ask for a value, which becomes a named number.
    "acompute": _made("a b c d", _directed_angle(*"abcd")),
    "rcompute": _made("a b c d", "dist({a}, {b})/dist({c}, {d})"),
    "lcompute": _made("a b", "dist({a}, {b})"),
}
GOALS = {name: entry for names, entry in _GOALS.items() for name in names.split()}
