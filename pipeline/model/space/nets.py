"""Nets of polyhedra, in floats: which edges stay joined, and where the faces are as the net folds."""

from collections.abc import Iterator
from itertools import pairwise
from random import Random

import numpy as np

from pipeline.model.space.polyhedra import IN_PLANE, Floats, area_vector, edges_of, sides_of
from pipeline.model.space.sketch import Faces

# A face, the face that it hangs from, and the ends of their edge in the order that the second face has them.
Hinge = tuple[int, int, int, int]

_RANDOM_TREES = 40
# Faces that reach into each other by less than this share of the net's size only touch.
_TOUCHING = 1000 * IN_PLANE


def unfolding(vertices: Floats, faces: Faces) -> tuple[Hinge, ...] | None:
    """The hinges of a net in which no faces overlap, each after that of its parent; None if no such net is found.

    The `faces` are outward ones, and the first is the root. A prism opens as a band, and a pyramid as a star.
    """
    trees = _trees(vertices, faces)
    return next((hinges for hinges in trees if not _overlaps(net_faces(vertices, faces, hinges, 0))), None)


def net_faces(vertices: Floats, faces: Faces, hinges: tuple[Hinge, ...], fold: float) -> list[Floats]:
    """The vertices of each face, with each hinge bent by this share of its angle in the solid.

    The first face stays where it is. So at 1 they are the solid's own, and at 0 they lie in that face's plane.
    """
    normals = _unit_normals(vertices, faces)
    motions = {0: (np.eye(3), np.zeros(3))}
    for face, parent, start, end in hinges:
        axis = (vertices[end] - vertices[start]) / np.linalg.norm(vertices[end] - vertices[start])
        bend = np.arctan2(np.cross(normals[parent], normals[face]) @ axis, normals[parent] @ normals[face])
        angle, crossing = (fold - 1) * bend, np.cross(np.eye(3), axis)
        opening = np.eye(3) + np.sin(angle) * crossing + (1 - np.cos(angle)) * crossing @ crossing
        turn, shift = motions[parent]
        motions[face] = turn @ opening, turn @ (vertices[start] - opening @ vertices[start]) + shift
    return [vertices[list(face)] @ motions[number][0].T + motions[number][1] for number, face in enumerate(faces)]


def _unit_normals(vertices: Floats, faces: Faces) -> Floats:
    normals = np.array([area_vector(vertices[list(face)]) for face in faces])
    return np.asarray(normals / np.linalg.norm(normals, axis=1)[:, None])


def _trees(vertices: Floats, faces: Faces) -> Iterator[tuple[Hinge, ...]]:
    """Spanning trees of the faces, the most familiar first."""
    left = edges_of(faces)
    around = [left[end, start] for start, end in sides_of(faces[0])]
    if len(faces) == len(around) + 2 and all(len(faces[face]) == 4 for face in around):
        (top,) = set(range(1, len(faces))) - set(around)
        for first in range(len(around)):
            band = around[first - 1 :] + around[: first - 1]
            yield _tree(faces, [(0, band[1]), (band[1], top), *pairwise(band)])
    neighbours = [(number, left[end, start]) for (start, end), number in left.items()]
    yield _tree(faces, neighbours)
    # Cutting the steepest edge up from each vertex nearly always opens a convex polyhedron with no overlap.
    random = Random(0)
    for _ in range(_RANDOM_TREES):
        up, steepest = np.array([random.gauss(0, 1) for _ in range(3)]), dict[int, tuple[float, int]]()
        ways = np.array([vertices[end] - vertices[start] for start, end in left])
        for (start, end), slope in zip(left, (ways @ up / np.linalg.norm(ways, axis=1)).tolist(), strict=True):
            steepest[start] = max(steepest.get(start, (0, start)), (slope, end))
        cuts = {edge for start, (_, end) in steepest.items() for edge in ((start, end), (end, start))}
        tree = _tree(faces, [(left[a, b], left[b, a]) for a, b in left if (a, b) not in cuts])
        if len(tree) + 1 == len(faces):
            yield tree


def _tree(faces: Faces, joined: list[tuple[int, int]]) -> tuple[Hinge, ...]:
    """The hinges that a breadth-first search from the first face finds among these pairs of faces."""
    left, allowed = edges_of(faces), set(map(frozenset, joined))
    hinges: dict[int, Hinge] = {}
    reached = [0]
    for parent in reached:
        for start, end in sides_of(faces[parent]):
            if (face := left[end, start]) and face not in hinges and frozenset((face, parent)) in allowed:
                hinges[face] = face, parent, start, end
                reached.append(face)
    return tuple(hinges.values())


def _overlaps(flat: list[Floats]) -> bool:
    """Whether two faces of a flat net overlap. Each is shrunk a little, and then no sides may cross."""
    across = (flat[0][1] - flat[0][0]) / np.linalg.norm(flat[0][1] - flat[0][0])
    up = np.cross(area_vector(flat[0]), across)
    rings = [face @ across + 1j * (face @ up) / np.linalg.norm(up) for face in flat]
    margin = _TOUCHING * abs(np.concatenate(rings) - rings[0][0]).max()
    rings = [_shrunk(ring, margin) for ring in rings]
    starts, ends = np.concatenate(rings), np.concatenate([np.roll(ring, -1) for ring in rings])
    owners = np.repeat(np.arange(len(rings)), list(map(len, rings)))
    ways = (ends - starts).conj()[:, None]
    straddles = (ways * (starts - starts[:, None])).imag * (ways * (ends - starts[:, None])).imag < -(margin**4)
    low, high = (pick(starts.view(float), ends.view(float)).reshape(-1, 2) for pick in (np.minimum, np.maximum))
    are_near = (low[:, None] <= high).all(axis=2)
    return bool((straddles & straddles.T & are_near & are_near.T & (owners[:, None] != owners)).any())


def _shrunk(ring: Floats, margin: float) -> Floats:
    """A counterclockwise ring of complex numbers, with each side moved inwards by the margin."""
    ahead = np.roll(ring, -1) - ring
    inwards = 1j * ahead / abs(ahead)
    before = np.roll(inwards, 1)
    return np.asarray(ring + margin * (inwards + before) / (1 + (inwards * before.conj()).real))
