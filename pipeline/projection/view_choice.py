"""The view that a school book would take: the usual one, unless that hides something or shows a false coincidence."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import asin, degrees, radians, sqrt

import numpy as np

from pipeline.model.space.polyhedra import Floats, edges_of
from pipeline.model.space.sketch import SpatialShape, SpatialSketch, ViewKind
from pipeline.projection.camera import Camera, CameraBatch, batch_of
from pipeline.projection.plan import ViewPlan, with_view
from pipeline.projection.round_solids import RoundSolid
from pipeline.projection.vectors import ON_SURFACE, cross, normal_of, unit
from pipeline.projection.wireframes import ROUND_KINDS, Wireframe, faces_of

# Only so many points, strokes and faces are weighed.
_MOST_WEIGHED = 48
# One over the distance to the eye of a perspective view, in units of the figure's size.
_NEARNESS = 0.4
# As shares of the figure's size: the room that a point wants from another, and from a stroke.
_POINT_ROOM, _STROKE_ROOM = 0.09, 0.05
# The sines of the angles at which a face, and what the figure is about, are seen well enough.
_OPEN_FACE, _OPEN_FEATURE, _WIDE_OPEN = 0.2, 0.3, 0.6
# The same for the curved surface where a stroke runs on it.
_OFF_OUTLINE = 0.45
# The sine of an angle on the page that is plainly not straight.
_BENT = 0.15

Frame = tuple[SpatialSketch[float], Sequence[Wireframe]]


def chosen_camera(frames: Sequence[Frame], plan: ViewPlan) -> Camera:
    """The camera that is best over these frames, of those that the sketch's `view` leaves."""
    sketch, wireframes = frames[0]
    kind = sketch.view.kind if sketch.view else _usual_kind(sketch.shapes, wireframes)
    costs: dict[Camera, float] = {}
    for camera, cost in _candidates(kind, sketch, wireframes, plan):
        camera = with_view(camera, sketch.view)
        costs[camera] = min(cost, costs.get(camera, cost))
    cameras = list(costs)
    if len(cameras) == 1:
        return cameras[0]
    # The first frame is the still picture. What the others show badly soon passes.
    batch = batch_of(cameras)
    first, *others = (_faults(*frame, batch, plan) for frame in frames)
    total = np.array(list(costs.values())) + first + sum(others) / (2 * len(frames))
    return cameras[int(total.round(6).argmin())]


def _usual_kind(shapes: Sequence[SpatialShape[float]], wireframes: Sequence[Wireframe]) -> ViewKind:
    """An oblique view would skew what is round or nearly so, and a net that folds."""

    def is_round(shape: SpatialShape[float], each: Wireframe) -> bool:
        if shape.kind != "polyhedron":
            return (
                shape.kind in (*ROUND_KINDS, "circle", "arc")
                or shape.solid_kind in ROUND_KINDS
                or bool(each.faces and shape.kind == "net")
            )
        faces = faces_of(shape) if np.isfinite(shape.values).all() else ()
        return len(faces) > 8 and 2 * max(map(len, faces)) < len({vertex for face in faces for vertex in face})

    return (
        "orthographic"
        if any(is_round(*pair) for pair in zip(shapes, wireframes, strict=True) if not pair[0].hidden)
        else "oblique"
    )


def _candidates(
    kind: ViewKind, sketch: SpatialSketch[float], wireframes: Sequence[Wireframe], plan: ViewPlan
) -> Iterator[tuple[Camera, float]]:
    """Each camera of the kind that is worth trying, with the cost of its being unusual."""
    centre = plan.camera.centre
    if kind == "isometric":
        yield Camera(radians(45), asin(1 / sqrt(3)), centre=centre), 0
    elif kind == "oblique":
        is_stated = sketch.has_coordinates and sketch.view and sketch.view.values
        # Coordinate axes have y to the right, and x towards the reader.
        azimuths = {90.0: 0.0} if plan.axes else {0.0: 0.0} if is_stated else _frontal_azimuths(wireframes)
        for azimuth, turned in azimuths.items():
            for angle in (45, 40, 35, 30, 25, 50, 55, 60, 135, 150):
                for share in (0.5, 0.4, 0.6, 0.7):
                    cost = turned + abs(min(angle, 180 - angle) - 42.6) / 60 + 2.5 * abs(share - 0.5) + (angle > 90)
                    yield Camera(radians(azimuth), 0, share * 1j ** (angle / 90), centre=centre), cost
    else:
        has_corners = any(
            shape.kind in ("polyhedron", "plane") or each.faces
            for shape, each in zip(sketch.shapes, wireframes, strict=True)
            if each.curves
        )
        usual = 115 if plan.axes else 25 if has_corners else 0
        for turn in sorted(range(-45, 50, 5) if plan.axes else range(-180, 180, 5), key=abs):
            for elevation in (18, 14, 22, 26, 32):
                cost = 0.25 * sqrt(abs(turn) / 10) + abs(elevation - 18) / 16
                nearness = _NEARNESS * (kind == "perspective")
                yield Camera(radians(usual + turn), radians(elevation), 0j, nearness, centre), cost


def _frontal_azimuths(wireframes: Sequence[Wireframe]) -> dict[float, float]:
    """The azimuths in degrees of an oblique view, with their costs. It is best if a level edge runs across the page."""
    ways = [curve.rows[1] for each in wireframes if each.faces for curve in each.curves if curve.is_straight]
    level = [round(degrees(np.arctan2(y, x)) % 180, 9) % 180 for x, y, z, _ in ways if abs(z) < ON_SURFACE]
    aligned = [turn - back for turn in list(dict.fromkeys(level))[:5] or [0.0] for back in (0, 180)]
    costs = {float(turn): 1.1 + abs(turn) / 200 for turn in (0, -30, -15, 15, 30)}
    return costs | {turn: 0.4 * bool(turn) + abs(turn) / 600 for turn in aligned}


def _faults(
    sketch: SpatialSketch[float], wireframes: Sequence[Wireframe], cameras: CameraBatch, plan: ViewPlan
) -> Floats:
    """For each camera, the cost of all that it shows badly."""
    shown = [pair for pair in zip(sketch.shapes, wireframes, strict=True) if pair[0].caption or not pair[0].hidden]
    corners = np.concatenate([np.zeros((0, 3)), *(each.corners for _, each in shown)])
    points = _spread(corners[np.sort(np.unique(corners.round(6), axis=0, return_index=True)[1])])
    curves = [curve for _, each in shown for curve in each.curves]
    ends = _spread(np.array([curve.ends for curve in curves if curve.is_straight]).reshape(-1, 2, 3))
    matrices, eyes = cameras.matrices, cameras.towards / np.linalg.norm(cameras.towards, axis=1, keepdims=True)

    def places(of: Floats) -> Floats:
        x, y, weight = (matrices[:, :, :3] @ of.T + matrices[:, :, 3:]).transpose(1, 0, 2)
        return np.stack([x / weight, y / weight], axis=-1)

    seen = places(points)
    apart = np.linalg.norm(points[:, None] - points, axis=-1)
    total = 3 * _shortfall(np.linalg.norm(seen[:, :, None] - seen[:, None], axis=-1), apart, _POINT_ROOM)
    apart = _distances(points, ends[:, 0], ends[:, 1])
    total += 3 * _shortfall(_distances(seen, places(ends[:, 0]), places(ends[:, 1])), apart, _STROKE_ROOM)
    total += 1.5 * _false_straight_angles(ends, places(ends[:, 1]) - places(ends[:, 0]))
    for normal, wanted, weight in _planes_to_see(sketch, shown, plan):
        total += weight * (1 - abs(eyes @ normal) / wanted).clip(0) ** 2
    for normal in _generator_normals(ends, [each.round for _, each in shown if each.round]):
        # A stroke on a cone that all but runs along its outline would look like a blot. Right on it, it is the outline.
        slopes = abs(eyes @ normal)
        total += 4 * (slopes > ON_SURFACE) * (1 - slopes / _OFF_OUTLINE).clip(0) ** 2 + 0.1 * (eyes @ normal < 0)
    for shape, each in shown:
        if shape.kind == "polyhedron" and 0 < len(each.faces) <= _MOST_WEIGHED:
            is_far, left = eyes @ np.transpose(list(map(normal_of, each.faces))) < 0, edges_of(faces_of(shape))
            pairs = np.array([(face, left.get((b, a), face)) for (a, b), face in left.items()])
            total += 2.5 * is_far[:, pairs].all(axis=2).mean(axis=1)
            total += 1.5 * is_far[:, _faces_with_values(sketch, each.faces, plan)].sum(axis=1)
    return total


def _faces_with_values(sketch: SpatialSketch[float], faces: Sequence[Floats], plan: ViewPlan) -> list[int]:
    """The faces across which a length is written, such as a slant height."""
    found: list[int] = []
    for marking in sketch.markings[:_MOST_WEIGHED]:
        if marking.kind == "length" and marking.caption:
            ends = np.reshape(marking.values, (2, 3)) / plan.size
            holding = [n for n, ring in enumerate(faces) if abs((ends - ring[0]) @ normal_of(ring)).max() < ON_SURFACE]
            found += holding if len(holding) == 1 else []
    return found


def _false_straight_angles(ends: Floats, ways: Floats) -> Floats:
    """For each camera, how nearly segments that meet at an angle look like one line. `ways` are theirs on the page."""
    meet = (abs(ends[:, None, :, None] - ends[None, :, None, :]).max(axis=-1) < ON_SURFACE).any(axis=(2, 3))
    first, second = np.nonzero(np.triu(meet))
    in_space, on_page = (
        each / np.linalg.norm(each, axis=-1, keepdims=True).clip(ON_SURFACE) for each in (ends[:, 1] - ends[:, 0], ways)
    )
    true = np.linalg.norm(np.cross(in_space[first], in_space[second]), axis=-1)
    seen = abs(on_page[:, first, 0] * on_page[:, second, 1] - on_page[:, first, 1] * on_page[:, second, 0])
    return _shortfall(seen, true, _BENT)


def _generator_normals(ends: Floats, solids: Sequence[RoundSolid]) -> Iterator[Floats]:
    """The outward normal along each of the segments that lies on the curved surface of a solid."""
    for a, b in ends:
        points = np.column_stack([[a, b, (a + b) / 2], np.ones(3)])
        for solid in solids:
            if abs(((points @ solid.quadric) * points).sum(axis=1)).max() < ON_SURFACE:
                yield unit((solid.quadric @ points[2])[:3])


def _spread(items: Floats) -> Floats:
    return items[:: len(items) // _MOST_WEIGHED + 1]


def _distances(points: Floats, starts: Floats, ends: Floats) -> Floats:
    """From each point to each segment."""
    offsets, ways = points[..., :, None, :] - starts[..., None, :, :], (ends - starts)[..., None, :, :]
    shares = np.einsum("...k,...k", offsets, ways) / np.maximum((ways**2).sum(axis=-1), ON_SURFACE**2)
    misses = offsets - shares.clip(0, 1)[..., None] * ways
    return np.asarray(np.sqrt(np.einsum("...k,...k", misses, misses)))


def _shortfall(on_page: Floats, in_space: Floats, room: float) -> Floats:
    """For each camera, how far things that are apart in space fall short of room on the page."""
    is_apart = in_space > 10 * ON_SURFACE
    wanted = np.minimum(room, 0.3 * in_space[is_apart])
    return np.asarray(((1 - on_page[:, is_apart] / wanted).clip(0) ** 2).sum(axis=1))


def _planes_to_see(
    sketch: SpatialSketch[float], shown: Sequence[tuple[SpatialShape[float], Wireframe]], plan: ViewPlan
) -> Iterator[tuple[Floats, float, float]]:
    """The normal of each plane that must not be seen edge on, with how open it should be and how much that matters."""
    for shape, each in shown:
        for ring in each.faces[:_MOST_WEIGHED] if not each.areas else ():
            yield normal_of(ring), _OPEN_FACE, 2
        if shape.kind == "net" and each.faces:
            yield normal_of(each.faces[0]), _WIDE_OPEN, 8
        rims = [rim.at([0, 2, 4]) for rim in each.curves] if each.round else []
        for normal in map(normal_of, [*each.areas, *rims]):
            yield normal, _OPEN_FEATURE, 5
            if abs(normal[2]) < 1 - ON_SURFACE and (shape.kind != "polygon" or shape.shaded):
                yield normal, _WIDE_OPEN, 1.5
    for marking in sketch.markings[:_MOST_WEIGHED]:
        if marking.kind in ("angle", "right_angle") and np.isfinite(marking.values).all():
            points = np.reshape(marking.values[: len(marking.values) // 3 * 3], (-1, 3)) / plan.size
            normal = unit(cross(points[1] - points[0], points[-1] - points[-2]))
            yield normal, _OPEN_FEATURE, 2
            if marking.kind == "angle" and abs(normal[2]) < 1 - ON_SURFACE:
                yield normal, _WIDE_OPEN, 4
