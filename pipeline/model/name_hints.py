"""Hints for a name or a word that the spec does not have."""

from collections.abc import Iterable, Mapping

from pipeline.model.objects import Point, Value
from pipeline.spec.shapes import vertices_in
from pipeline.spec.units import METRES
from pipeline.support.diagnostics import did_you_mean

_INSTEAD_OF_NAME = {
    **{unit: f"a unit comes after an amount, as in `5 {unit}`" for unit in METRES if len(unit) > 1},
    "circle": "`the circle` needs a spec with just one; name it, as in `k = circle(O, A)`, and write that name",
    "end": "a block ends where its lines are no longer indented",
    **{name: f"for an unknown number, write `number {name}` first" for name in "yzabhr"},
    "x": "for an unknown number, write `number x` first; for a graph, `f = graph(y = …)`",
}
_INSTEAD_OF_WORD = {
    **dict.fromkeys(["extend", "produce"], "declare `point D`, and state `between(A, B, D)`"),
    **dict.fromkeys(["point_along", "point_on", "along"], "write `fraction_along(AB, 1/3)` or `distance_along(AB, 2)`"),
    **dict.fromkeys(["common_tangent", "common_tangents"], "write `external_tangents(k, w)` or `internal_tangents`"),
    **dict.fromkeys(["quadrant", "quarter_circle"], "write `sector(O, A, 90°)`"),
    "trisect": "write `fraction_along(AB, 1/3)`, or state `∠BAC = 3∠BAD`",
    "height": "write `dist(A, BC)` for its length, or `foot(A, BC)` for its foot",
    "lens": "write `k and w`",
}


def hint_for_name(name: str, names: Mapping[str, Value]) -> str:
    """What to write instead of a name that is not among those declared."""
    if len(name) in (2, 3) and all(isinstance(names.get(letter), Point) for letter in name):
        words = ("dist", "segment") if len(name) == 2 else ("triangle", "angle")
        return "did you mean " + " or ".join(f"`{word}({', '.join(name)})`" for word in words) + "?"
    if name.startswith("Δ") and len(vertices_in(name[1:])) == 3:
        return f"this `Δ` is the Greek letter: write `triangle {name[1:]}`"
    parts = vertices_in(name)
    if missing := [part for part in parts if part not in names and len(parts) > 1]:
        return did_you_mean(name, names) or f"declare its points first, as in `point {', '.join(missing)}`"
    hint = _INSTEAD_OF_NAME.get(name) or did_you_mean(name, names)
    return hint or f"declare it first, as in `point {name}` or `{name} = …`"


def hint_for_word(name: str, words: Iterable[str]) -> str:
    """What to write instead of a word that is not among these; empty if nothing comes to mind."""
    return _INSTEAD_OF_WORD.get(name.lower()) or did_you_mean(name, words)
