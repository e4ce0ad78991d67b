"""Solving specs in tests, and plain floating-point geometry that shares no code with the product.

Points are complex numbers, a line is (a, b, c), and a circle is (centre, radius).
"""

import cmath
import math
from types import SimpleNamespace

import pytest

from pipeline.drawing import Drawing
from pipeline.options import Options
from pipeline.spec.parser import parse


def drawing(text, seed=0):
    return Drawing.of(parse(text.replace(";", "\n")), Options(seed=seed))


def named(configuration):
    found = configuration.as_json()
    objects = {name: complex(*xy) for name, xy in found["points"].items()} | found["numbers"] | found["lines"]
    objects |= {name: (complex(*k["center"]), k["radius"]) for name, k in found["circles"].items()}
    objects |= {name: [complex(*xy) for xy in ring] for name, ring in found.get("polygons", {}).items()}
    return SimpleNamespace(**objects, **found.get("curves", {}))


def figure(text, seed=0):
    return named(drawing(text, seed).realization.instance.configuration)


def solutions(text, seed=0):
    return [named(configuration) for configuration in drawing(text, seed).solutions]


def close(value):
    return pytest.approx(value, rel=1e-9, abs=1e-9)


def side(a, b, p):
    return ((b - a).conjugate() * (p - a)).imag


def to_line(p, a, b):
    return abs(side(a, b, p)) / abs(b - a)


def off(line, p):
    return abs(line[0] * p.real + line[1] * p.imag + line[2]) / math.hypot(line[0], line[1])


def meet(a, b, c, d):
    return a + (b - a) * side(c, d, a) / (side(c, d, a) - side(c, d, b))


def angle(a, vertex, c):
    return abs(math.degrees(cmath.phase((c - vertex) / (a - vertex))))


def circumcentre(a, b, c):
    return meet((a + b) / 2, (a + b) / 2 + 1j * (b - a), (a + c) / 2, (a + c) / 2 + 1j * (c - a))


def mirrored(p, a, b):
    return a + (b - a) * ((p - a) / (b - a)).conjugate()


def encloses(ring, p):
    turning = sum(cmath.phase((b - p) / (a - p)) for a, b in zip(ring, [*ring[1:], ring[0]], strict=True))
    return round(turning / math.tau) % 2 == 1


def on_curve(curve, p):
    """The value of a curve's polynomial, relative to the size of its terms."""
    terms = [c * p.real**i * p.imag**j for i, j, c in curve]
    return sum(terms) / sum(map(abs, terms))
