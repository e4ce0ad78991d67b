"""What the language calls each kind of value."""

from pipeline.algebra.terms import Term
from pipeline.model.objects import (
    Angle,
    Arc,
    Circle,
    CircularSegment,
    Combination,
    Condition,
    Curve,
    Graph,
    Line,
    Locus,
    Outline,
    Point,
    Polygon,
    Ray,
    Region,
    Sector,
    Segment,
    Value,
    Vector,
)

# The objects of space add theirs.
KIND_NAMES: dict[type, str] = {
    Term: "number",
    Angle: "angle",
    Condition: "condition",
    Point: "point",
    Line: "line",
    Segment: "segment",
    Vector: "vector",
    Ray: "ray",
    Circle: "circle",
    Arc: "arc",
    Polygon: "polygon",
    Outline: "outline",
    Sector: "sector",
    CircularSegment: "circular segment",
    Combination: "combination",
    Curve: "curve",
    Locus: "locus",
    Graph: "graph",
    Region: "region",
}


def noun_of(value: Value) -> str:
    return KIND_NAMES[type(value)]


def with_article(noun: str) -> str:
    """The noun with "a" or "an"."""
    return f"an {noun}" if noun[0] in "aeiou" else f"a {noun}"


def kind_of(value: Value) -> str:
    """The value's kind with its article, such as "a circle"."""
    return with_article(noun_of(value))
