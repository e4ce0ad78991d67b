"""How much of some strokes lies in a disc, worked out from their straight and circular pieces."""

from __future__ import annotations

from cmath import phase
from collections.abc import Iterable
from itertools import pairwise
from math import acos, pi, sqrt, tau

from msgspec import Struct

from pipeline.scene.geometry import ZERO_LENGTH, unit
from pipeline.scene.path import ArcCommand, Path, flatten


class Straight(Struct, frozen=True, gc=False):
    """A segment that reaches `radius` each way from its `centre`, along its `heading`."""

    centre: complex
    radius: float
    heading: complex


# Either kind lies in the disc of its `centre` and `radius`.
Piece = Straight | ArcCommand


def pieces_of(path: Path) -> list[Piece]:
    """The path's segments and arcs. One with Bézier curves is flattened."""
    pieces: list[Piece] = []
    start = here = 0j
    for step in path:
        if isinstance(step, ArcCommand):
            pieces.append(step)
            here = step.at(1)
        elif step.verb == "M":
            start = here = step.points[0]
        elif len(step.points) > 1:
            return [_straight(a, b) for run in flatten(path) for a, b in pairwise(run)]
        else:
            to = step.points[0] if step.points else start
            pieces.append(_straight(here, to))
            here = to
    return pieces


def _straight(a: complex, b: complex) -> Straight:
    return Straight((a + b) / 2, abs(b - a) / 2, unit(b - a))


def length_within(pieces: Iterable[Piece], centre: complex, radius: float) -> float:
    """The length of all the pieces in the disc."""
    total = 0.0
    for piece in pieces:
        offset = centre - piece.centre
        if isinstance(piece, Straight):
            local = offset / piece.heading
            if -radius < local.imag < radius:
                half_chord = sqrt(radius * radius - local.imag * local.imag)
                total += _overlap(half_chord, piece.radius, abs(local.real))
        elif abs((distance := abs(offset)) - piece.radius) < radius:
            cosine = (distance**2 + piece.radius**2 - radius**2) / max(2 * distance * piece.radius, ZERO_LENGTH)
            half_turn, half_sweep = acos(min(max(cosine, -1), 1)), abs(piece.sweep) / 2
            apart = abs((phase(offset) - piece.start - piece.sweep / 2 + pi) % tau - pi)
            turn = _overlap(half_turn, half_sweep, apart) + _overlap(half_turn, half_sweep, tau - apart)
            total += turn * piece.radius
    return total


def _overlap(first: float, second: float, apart: float) -> float:
    """The common length of two intervals of these half lengths, whose middles are so far apart."""
    return min(first + second - apart, 2 * first, 2 * second) if apart < first + second else 0
