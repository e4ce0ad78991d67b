"""Replaces variables throughout the values of the model."""

from collections.abc import Mapping
from typing import Any, TypeVar

from msgspec import Struct
from msgspec.structs import astuple

from pipeline.algebra.logic import All, Atom, Some, all_of, some_of
from pipeline.algebra.terms import ZERO, Term, rebuilt, topological_order
from pipeline.model.objects import Circle, Curve, Geometry, Line, Point, Polygon, Segment
from pipeline.model.relations import signed
from pipeline.support.source import Span

V = TypeVar("V")

# Only for speed: the kinds that need no look inside, and those that a problem holds many times over.
_WITHOUT_TERMS = frozenset({type(None), bool, int, str, frozenset, Span})
_RECURRING = frozenset({Point, Line, Segment, Circle, Polygon})


class Substitution:
    """A function that puts `values` for their variables in a term, a formula, or any struct or tuple of those.

    What becomes constant is simplified. Each term is visited once, however many calls there are.
    """

    def __init__(self, values: Mapping[Term, Term]) -> None:
        self._variables = frozenset(values)
        self._images = dict(values)
        self._figures: dict[Geometry, Geometry] = {}

    def __call__(self, value: V) -> V:
        image: V = self._image(value) if self._variables else value
        return image

    def _image(self, value: Any) -> Any:
        kind = type(value)
        if kind is Term:
            return self._images.get(value) or self._term(value)
        if kind in _RECURRING:
            if (image := self._figures.get(value)) is None:
                image = self._figures[value] = kind(*self._parts(astuple(value)))
            return image
        if kind is tuple:
            return tuple(self._parts(value))
        if kind is Atom:
            return signed(self._term(value.value), value.relation)
        if kind is All or kind is Some:
            return (all_of if kind is All else some_of)(*self._parts(value.parts))
        if kind is Curve:
            return Curve(tuple(pair for pair in self._parts(value.coefficients) if pair[1] is not ZERO))
        return kind(*self._parts(astuple(value))) if isinstance(value, Struct) and kind is not Span else value

    def _parts(self, parts: tuple[Any, ...]) -> list[Any]:
        return [part if type(part) in _WITHOUT_TERMS else self._image(part) for part in parts]

    def _term(self, term: Term) -> Term:
        images = self._images
        if term not in images:
            for node in topological_order([term], self._is_settled):
                images[node] = rebuilt(node, tuple([images.get(arg, arg) for arg in node.args]))
        return images.setdefault(term, term)

    def _is_settled(self, term: Term) -> bool:
        return term in self._images or self._variables.isdisjoint(term.variables)
