"""What each place for a label costs in one frame, by the ink and the points near it."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import groupby
from math import floor
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from pipeline.scene.geometry import LOOSE_PAGE_TOLERANCE, Box, Points, Reals, inside
from pipeline.scene.label_assignment import FORBIDDEN
from pipeline.scene.label_candidates import LabelRequest
from pipeline.scene.page_frame import PageFrame
from pipeline.scene.path import resample_all
from pipeline.scene.scene import Drawable, PlacedLabel
from pipeline.scene.spatial import BoxIndex, PointIndex, bounding_box
from pipeline.scene.summed_area import SummedAreaTable
from pipeline.scene.theme import Theme

# With more dots than this in a square of twice the type size, no label fits among them, and they count as one block.
_MOST_DOTS_IN_A_SQUARE = 12
# Up to so many obstacles all are looked at, and so many pairs of an obstacle and a place at once.
_FEW_DOTS, _MOST_GAPS = 24, 30_000
# In units of the type size: under a label, close to it and around it.
_MARGINS = np.array([[0.02], [0.14], [0.5]]) * (1 + 1j)


class LabelCostField:
    """The costs of putting a label anywhere in one frame.

    Its obstacles are the dots, with no size, and blocks of them.
    """

    def __init__(self, frame: PageFrame, drawables: Sequence[Drawable], theme: Theme) -> None:
        self.frame = frame
        self.size = theme.font_size
        self.dot_radius = theme.point_radius
        self.drawables = {drawable.origin: drawable for drawable in drawables}
        drawn = [
            drawable for drawable in drawables if drawable.kind not in ("point", "grid") and not drawable.plan.hatch
        ]
        points, counts, spacing = resample_all([d.ink.stroke + d.ink.solid for d in drawn], self.size / 16)
        weights = [spacing * (0.75 if drawable.role == "helper" else 1) for drawable in drawn]
        self.ink = SummedAreaTable(
            np.concatenate([frame.dots.array, points]),
            np.array([0.25 * self.size, *weights]).repeat([len(frame.dots), *counts]),
            frame.window.grown(5 * self.size),
            self.size / 11,
        )
        self._obstacles = _obstacles(frame.dots.points, 2 * self.size)

    @cached_property
    def _index(self) -> BoxIndex:
        index = BoxIndex(3 * self.size)
        for number, (centre, half) in enumerate(self._obstacles.T.tolist()):
            index.add(number, Box.centred(centre, half))
        return index

    def ink_cost(self, centres: Points, halves: Points | complex) -> Reals:
        """The cost of the ink at each place.

        Ink under a label costs much; ink near it costs a little, which centres it in the free space.
        """
        under, close, around = self.ink.within(centres, halves + self.size * _MARGINS) / self.size
        return np.asarray(9 * (np.tanh(7 * under) + under) + 2.5 * close + 0.45 * around)

    def inward_cost(self, anchored_at: Points, centres: Points) -> Reals:
        """The cost of lying inside a polygon, or towards the middle of the figure."""
        dots = self.frame.dots.points
        middle = sum(dots) / len(dots) if len(dots) > 2 else self.frame.window.centre
        outwards, step = anchored_at - middle, centres - anchored_at
        facing = (step * outwards.conj()).real / ((abs(step) + 1) * (abs(outwards) + self.size))
        return np.asarray(1.6 * self.in_polygons(centres) + 0.45 * (1 - facing))

    def in_polygons(self, points: Points) -> NDArray[np.bool_]:
        within = np.zeros(len(points), bool)
        index = PointIndex(points, 3 * self.size)
        for polygon in self.frame.polygons:
            near = index.numbers_in(Box.around(polygon))
            within[near] |= inside(points[near], polygon)
        return within

    def ambiguity_cost(
        self, wanted: Sequence[LabelRequest], anchored_at: Points, centres: Points, halves: Points
    ) -> Reals:
        """The cost of covering a point, or of seeming to belong to one that is not the label's own.

        The arrays have an entry for each place of each request.
        """
        costs = []
        start = 0
        # In a small figure all the labels of one kind are weighed against all the dots at once.
        is_small = self._obstacles.shape[1] * len(centres) < _MOST_GAPS
        for (kind, _), run in groupby(wanted, lambda each: (_labelled_kind(each), is_small or id(each))):
            requests = list(run)
            part = slice(start, start + sum([len(each.offsets) for each in requests]))
            start = part.stop
            if kind == "point":
                own_gaps = np.concatenate([each.gaps for each in requests])
                costs.append(self._about_points(anchored_at[part], centres[part], halves[part], own_gaps))
            else:
                costs.append(
                    (self._beside_stroke if kind == "stroke" else self._beside_mark)(centres[part], halves[part])
                )
        return np.concatenate(costs)

    def _about_points(self, anchored_at: Points, centres: Points, halves: Points, own_gaps: Reals) -> Reals:
        nearest = self.nearest_dot(centres, halves, 1.5 * self.size, anchored_at)
        excess = (own_gaps - nearest) / self.size
        return np.asarray(
            self._covering_cost(nearest) + 16 * np.maximum(excess + 0.3, 0) + 150 * np.maximum(excess - 0.03, 0)
        )

    def _beside_mark(self, centres: Points, halves: Points) -> Reals:
        nearest = self.nearest_dot(centres, halves, self.size)
        return np.asarray(self._covering_cost(nearest) + 16 * np.maximum(0.5 - nearest / self.size, 0))

    def _covering_cost(self, nearest: Reals) -> Reals:
        return np.asarray(FORBIDDEN * (nearest < self.dot_radius + 0.3))

    def _beside_stroke(self, centres: Points, halves: Points) -> Reals:
        """The name of a line or circle goes where no point, with a label of its own, and no other stroke is near."""
        nearest = self.nearest_dot(centres, halves, 2 * self.size)
        nearby_ink = self.ink.within(centres, halves + self.size * (1 + 1j)) / self.size
        near_dots = 1.5 * np.maximum(2 - nearest / self.size, 0) ** 2
        return np.asarray(self._covering_cost(nearest) + near_dots + 0.8 * np.maximum(nearby_ink - 3, 0))

    def needs_leader(self, label: PlacedLabel, gap: float) -> bool:
        """Whether a point's label, which leaves this gap to it, stands well off with another point almost as near."""
        room = gap + 0.5 * self.size
        return gap > 0.6 * self.size and bool(
            self.nearest_dot(np.array([label.centre]), label.half, room, label.anchor)[0] < room
        )

    def nearest_dot(
        self, centres: Points, half: Points | complex, reach: float, own: Points | complex | None = None
    ) -> Reals:
        """How far a box at each centre is from the dots, other than those at its `own` point; 0 if it covers one.

        A distance beyond the `reach` may be given as greater than it is.
        """
        obstacles = self._obstacles
        if obstacles.shape[1] > _FEW_DOTS:
            obstacles = obstacles.take(self._index.near(*neighbourhood(centres, np.abs(half).max() + reach)), axis=1)
        dots, halves = obstacles[:, :, None]
        x = np.maximum(abs(centres.real - dots.real) - (half.real + halves.real), 0)
        y = np.maximum(abs(centres.imag - dots.imag) - (half.imag + halves.imag), 0)
        squares = x * x + y * y
        if own is not None:
            apart = np.maximum(abs(dots.real - own.real), abs(dots.imag - own.imag)) + halves.real
            squares[apart < 2 * LOOSE_PAGE_TOLERANCE] = np.inf
        return np.asarray(np.sqrt(np.minimum.reduce(squares, initial=np.inf)))


def _labelled_kind(request: LabelRequest) -> Literal["point", "stroke", "mark"]:
    """What a label stands beside. One that is at a point or inside a shape counts as that of a mark."""
    if request.drawable.kind == "point" and request.caption.side != "at":
        return "point"
    is_stroke = request.drawable.origin.table == "shape" and request.caption.side not in ("at", "inside")
    return "stroke" if is_stroke else "mark"


def neighbourhood(centres: Points, reach: float) -> list[Box]:
    """Boxes that hold all within this reach of the centres, and not much else however far apart those are."""
    whole = bounding_box(centres)
    if whole.width * whole.height < len(centres) * reach**2:
        return [whole.grown(reach)]
    return [Box.about(centre, reach) for centre in centres.tolist()]


def _obstacles(dots: list[complex], side: float) -> Points:
    """A row of the centres of the obstacles, and one of their halves."""
    if len(dots) <= _MOST_DOTS_IN_A_SQUARE:
        return np.array([dots, [0j] * len(dots)], complex)
    squares = defaultdict(list)
    for dot in dots:
        squares[floor(dot.real / side), floor(dot.imag / side)].append(dot)
    groups = ([each] if len(each) > _MOST_DOTS_IN_A_SQUARE else [[dot] for dot in each] for each in squares.values())
    boxes = (Box.around(members) for group in groups for members in group)
    return np.array([(box.centre, box.half) for box in boxes]).T
