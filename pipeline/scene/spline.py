"""Dense polylines as a few cubic Bézier curves.

The method is Schneider's: least squares for given end tangents, reparametrising, and splitting where that fails.
"""

from itertools import pairwise

import numpy as np

from pipeline.scene.geometry import ZERO_LENGTH, Points, dot, unit
from pipeline.scene.path import CLOSE, Path, PathCommand

# In points: how far the curves may pass from a vertex. It is thinner than any stroke.
_TOLERANCE = 0.04
# In radians: a sharper turn at one vertex is a corner.
_CORNER = 0.45
# Keeps the least-squares system regular where a run has too few points to fix both handles.
_RIDGE = 1e-9
# Keeps a point at which the curve stands still from dividing by zero.
_LEAST_SPEED_SQUARED = 1e-12


def fit(points: Points) -> Path:
    """A path through the polyline's ends and corners that passes within `_TOLERANCE` of all its vertices."""
    closed = abs(points[0] - points[-1]) < ZERO_LENGTH
    edges = np.diff(points)
    corners = np.flatnonzero(abs(np.angle(edges[1:] * edges[:-1].conj())) > _CORNER) + 1
    breaks = [0, *corners.tolist(), len(points) - 1]
    seam = (
        unit(complex(unit(edges[0]) + unit(edges[-1])))
        if closed and abs(np.angle(edges[0] / edges[-1])) < _CORNER
        else None
    )
    steps = [PathCommand("M", (complex(points[0]),))]
    for first, last in pairwise(breaks):
        run = points[first : last + 1]
        leave = seam if seam and first == 0 else _heading(run)
        arrive = seam if seam and last == len(edges) else -_heading(run[::-1])
        steps += _fit_run(run, leave, arrive)
    return (*steps, CLOSE) if closed else tuple(steps)


def _heading(run: Points) -> complex:
    """The tangent at the start, of the circle through the first three points."""
    a = run[0]
    b = run[1]
    c = run[min(2, len(run) - 1)]
    return unit(complex(b - a if b == c else (b - a) * (c - a) / (c - b)))


def _fit_run(run: Points, leave: complex, arrive: complex) -> list[PathCommand]:
    start = complex(run[0])
    end = complex(run[-1])
    if len(run) == 2 or (start != end and abs(((run - start) / unit(end - start)).imag).max() < _TOLERANCE / 2):
        return [PathCommand("L", (end,))]
    travelled = np.concatenate([[0], np.cumsum(abs(np.diff(run)))])
    t = travelled / travelled[-1]
    length, across = float(travelled[-1]), -dot(leave, arrive)
    for _ in range(8):
        s = 1 - t
        near, far = 3 * s * s * t, 3 * s * t * t
        rest = run - start * s * s * (1 + 2 * t) - end * t * t * (1 + 2 * s)
        # The normal equations for the lengths of the two handles.
        a, b, c = float(near @ near) + _RIDGE, float(near @ far) * across, float(far @ far) + _RIDGE
        u, v = dot(complex(near @ rest), leave), -dot(complex(far @ rest), arrive)
        arms = (c * u - b * v) / (a * c - b * b), (a * v - b * u) / (a * c - b * b)
        if not 0 < min(arms) <= max(arms) < length:
            arms = length / 3, length / 3
        first, second = start + arms[0] * leave, end - arms[1] * arrive
        miss = near * (first - start) + far * (second - end) - rest
        worst = abs(miss).max()
        if worst < _TOLERANCE:
            return [PathCommand("C", (first, second, end))]
        if worst > 100 * _TOLERANCE:
            break
        velocity = s * s * (3 * (first - start)) + s * t * (6 * (second - first)) + t * t * (3 * (end - second))
        t = (t - (miss * velocity.conj()).real / (abs(velocity) ** 2 + _LEAST_SPEED_SQUARED)).clip(0, 1)
    middle = len(run) // 2
    before, here, after = run[middle - 1 : middle + 2]
    tangent = unit(complex((here - before) * (after - here) * (after - before).conjugate()))
    return _fit_run(run[: middle + 1], leave, tangent) + _fit_run(run[middle:], tangent, arrive)
