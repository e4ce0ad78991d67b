"""The named objects of a spatial configuration, as the JSON format has them."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from pipeline.algebra.terms import Term
from pipeline.model.kinds import noun_of
from pipeline.model.objects import Line, Point, Polygon, Value
from pipeline.model.space.objects import Plane, Polyhedron, Revolved, Section, SpaceCircle, Sphere
from pipeline.model.space.polyhedra import outward_faces, section_ring


def spatial_json(placed: Mapping[str, Value], values: Mapping[Term, float]) -> dict[str, dict[str, Any]]:
    """Every named object. A plane [a, b, c, d] is ax + by + cz + d = 0, and all directions are unit vectors."""

    def place(point: Point) -> list[float]:
        return [values[term] for term in point.coordinates]

    def places(points: Iterable[Point]) -> Any:
        return np.array(list(map(place, points)))

    def unit(vector: Point) -> list[float]:
        length = math.hypot(*place(vector)) or math.nan
        return [each / length + 0.0 for each in place(vector)]

    found: dict[str, dict[str, Any]] = {
        key: {} for key in ("points", "lines", "circles", "numbers", "spheres", "planes")
    }
    for name, value in placed.items():
        match value:
            case Term():
                found["numbers"][name] = values[value]
            case Point():
                found["points"][name] = place(value)
            case Line(origin, direction):
                found["lines"][name] = {"point": place(origin), "direction": unit(direction)}
            case Plane(origin, normal):
                found["planes"][name] = [*unit(normal), -float(np.dot(unit(normal), place(origin))) + 0.0]
            case Sphere(center, radius):
                found["spheres"][name] = {"center": place(center), "radius": values[radius]}
            case SpaceCircle(center, radius, plane):
                found["circles"][name] = {
                    "center": place(center),
                    "radius": values[radius],
                    "normal": unit(plane.normal),
                }
            case Polygon(vertices):
                found.setdefault("polygons", {})[name] = places(vertices).tolist()
            case Section(Polyhedron() as solid, plane):
                ring = section_ring(places(solid.vertices), solid.faces, *places((plane.origin, plane.normal)))
                found.setdefault("polygons", {})[name] = ring.tolist()
            case Polyhedron(vertices, faces):
                outward = list(map(list, outward_faces(places(vertices), faces)))
                entry = {"kind": "polyhedron", "vertices": places(vertices).tolist(), "faces": outward}
                found.setdefault("solids", {})[name] = entry
            case Revolved(center, tip, radius, top_radius):
                entry = {"kind": noun_of(value), "center": place(center), "tip": place(tip)}
                radii = [values[radius], values[top_radius]] if noun_of(value) != "hemisphere" else []
                found.setdefault("solids", {})[name] = entry | {
                    "radii": radii or [math.dist(place(center), place(tip)), 0]
                }
    return found
