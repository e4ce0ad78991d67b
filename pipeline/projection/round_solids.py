"""Spheres, hemispheres, cylinders, cones and frusta: each is the inside of a quadric, between at most two planes."""

from __future__ import annotations

from collections.abc import Sequence
from math import sqrt

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from pipeline.model.space.polyhedra import Floats
from pipeline.projection.camera import Camera
from pipeline.projection.curves import ParametricCurve, circle, segment, sides
from pipeline.projection.vectors import ON_SURFACE, UPWARDS, heights, length, plane_through, unit
from pipeline.support.intervals import Interval

# No ray is followed further than this many times the size of the figure.
LONGEST_RAY = 1e3


class RoundSolid(Struct, frozen=True, eq=False):
    """The points X with X·quadric·X < 0 that are on the inner side of the `caps`.

    `rims` are the circles round its caps; a cone's tip has a cap and no rim. All the straight lines on a cone or a
    cylinder pass through its `apex`, in homogeneous coordinates. A ball has none. `radius` is the greatest.
    """

    quadric: Floats
    caps: Floats
    rims: Sequence[ParametricCurve]
    centre: Floats
    radius: float
    apex: Floats | None = None

    @staticmethod
    def of(kind: str, values: Floats) -> RoundSolid | None:
        """The solid with the values of a `SpatialShape`, or None if it has no volume."""
        centre = values[:3]
        # The offset from the centre, as a function of homogeneous coordinates.
        offset, one = np.column_stack([np.eye(3), -centre]), np.eye(4)[3]
        if kind in ("sphere", "hemisphere"):
            radius = float(values[3]) if kind == "sphere" else length(values[3:] - centre)
            quadric = offset.T @ offset - radius**2 * np.outer(one, one)
            if radius < ON_SURFACE:
                return None
            if kind == "sphere":
                return RoundSolid(quadric, np.zeros((0, 4)), [], centre, radius)
            axis = values[3:] - centre
            return RoundSolid(
                quadric, plane_through(centre, axis)[None], [circle(centre, axis, radius)], centre, radius
            )
        top, (low, high) = values[3:6], values[6:].tolist()
        axis = top - centre
        if min(length(axis), max(low, high)) < ON_SURFACE or min(low, high) < 0:
            return None
        caps = np.array([plane_through(centre, axis), plane_through(top, -axis)])
        widths = low * one + (high - low) / length(axis) * caps[0]
        quadric = offset.T @ offset - np.outer(caps[0], caps[0]) - np.outer(widths, widths)
        rims = [circle(at, axis, radius) for at, radius in ((centre, low), (top, high)) if radius > ON_SURFACE]
        return RoundSolid(quadric, caps, rims, centre, max(low, high), np.append(low * top - high * centre, low - high))

    @property
    def edges(self) -> Sequence[ParametricCurve]:
        """What is drawn of it in every view: the rims, or a sphere's equator."""
        return self.rims or [circle(self.centre, UPWARDS, self.radius)]

    def outline(self, camera: Camera) -> list[ParametricCurve]:
        """Where the lines of sight touch its curved surface, which is in the polar plane of the eye."""
        polar = self.quadric @ camera.eye
        return self._on_ball(polar) if self.apex is None else [segment(*ends) for ends in self._generators(polar)]

    def section(self, plane: Floats) -> list[ParametricCurve]:
        """The boundary of its section by a plane, in order round it."""
        for rim in self.rims:
            if abs(rim.rows @ plane).max() < ON_SURFACE:
                return [rim]
        if self.apex is None:
            arcs = self._on_ball(plane)
        elif abs(plane @ self.apex) < ON_SURFACE * length(self.apex):
            lines = self._generators(plane)
            return sides(np.concatenate([lines[0], lines[1][::-1]])) if lines else []
        else:
            rim = self.rims[0]
            slid = (plane @ self.apex) * rim.rows - np.outer(rim.rows @ plane, self.apex)
            arcs = self._between_caps(ParametricCurve(slid / abs(slid[:, 3]).max(), rim.start, rim.end))
        if len(arcs) == 1 and arcs[0].is_closed:
            return arcs
        following = [*arcs[1:], *arcs[:1]]
        return [c for arc, then in zip(arcs, following, strict=True) for c in (arc, segment(arc.ends[1], then.ends[0]))]

    def _on_ball(self, plane: Floats) -> list[ParametricCurve]:
        plane = plane / length(plane[:3])
        height = float(heights(self.centre, plane))
        if abs(height) > self.radius - ON_SURFACE:
            return []
        return self._between_caps(circle(self.centre - height * plane[:3], plane[:3], sqrt(self.radius**2 - height**2)))

    def _between_caps(self, curve: ParametricCurve) -> list[ParametricCurve]:
        def is_between(points: Floats) -> NDArray[np.bool_]:
            return np.asarray((heights(points, self.caps) > -ON_SURFACE).all(axis=1))

        return curve.parts(curve.where(is_between, curve.plane_crossings(self.caps)))

    def _generators(self, plane: Floats) -> list[Floats]:
        """The ends of the two straight lines of its surface in a plane through the apex; none if that misses it."""
        assert self.apex is not None
        rim = self.rims[0]
        level, x, y = rim.rows @ plane
        if abs(level) >= np.hypot(x, y) or np.hypot(x, y) < ON_SURFACE**2:
            return []
        feet = rim.at(np.arctan2(y, x) + np.array([-1, 1]) * np.arccos(-level / np.hypot(x, y)))
        ways = self.apex[:3] - self.apex[3] * feet
        return [
            foot - np.outer(heights(foot, self.caps) / (self.caps[:, :3] @ way), way)
            for foot, way in zip(feet, ways, strict=True)
        ]

    def hidden_parts(self, curve: ParametricCurve, camera: Camera) -> list[Interval]:
        """Where a curve is inside or behind it.

        That can change only on its surface, or on a line of sight that touches it or passes through a rim.
        """
        eye, quadric = camera.eye, self.quadric
        polar = quadric @ eye
        onto_caps = [(cap @ eye) * np.eye(4) - np.outer(eye, cap) for cap in self.caps]
        cones = [(eye @ polar) * quadric - np.outer(polar, polar), *(onto.T @ quadric @ onto for onto in onto_caps)]
        cuts = curve.plane_crossings(np.vstack([polar, self.caps]))
        # A curve on the surface only touches the cones, where the planes give the same cut more exactly.
        others = [t for each in (quadric, *cones) for t in curve.quadric_crossings(each)]
        cuts += [t for t in others if all(abs(t - cut) > sqrt(ON_SURFACE) for cut in cuts)]
        return curve.where(lambda points: self.hides(points, camera), cuts)

    def hides(self, points: Floats, camera: Camera) -> NDArray[np.bool_]:
        """For each point, whether the ray from it to the eye passes through the inside."""
        ways = camera.towards_eye(points)
        starts, steps = np.column_stack([points, np.ones(len(points))]), np.column_stack([ways, np.zeros(len(points))])
        levels, rates = starts @ self.caps.T - ON_SURFACE, steps @ self.caps.T
        a, b, c = (((u @ self.quadric) * v).sum(axis=1) for u, v in ((steps, steps), (starts, steps), (starts, starts)))
        with np.errstate(all="ignore"):
            reaches = -levels / abs(rates) * np.where(rates < 0, -1, 1)
            low = np.where(rates >= 0, reaches, 0).max(axis=1, initial=0)
            high = np.where(rates < 0, reaches, LONGEST_RAY).min(axis=1, initial=LONGEST_RAY)
            tried = np.array([low, high, np.clip(np.nan_to_num(-b / a), low, high)])
            deepest = ((a * tried + 2 * b) * tried + c).min(axis=0)
        return np.asarray((low < high) & (deepest < -ON_SURFACE * self.radius / 10))

    def open_caps(self, camera: Camera) -> list[tuple[ParametricCurve, Floats]]:
        """The rim and the outward normal of each flat face that is turned to the reader."""
        faces = ((rim, self.caps[abs(self.caps @ rim.rows[0]).argmin()]) for rim in self.rims)
        return [(rim, -unit(cap[:3])) for rim, cap in faces if cap @ camera.eye < -ON_SURFACE]
