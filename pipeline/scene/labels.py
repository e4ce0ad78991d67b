"""Weighs every place a label could take against the ink around it, and has the places chosen together."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from pipeline.scene.anchors import anchors
from pipeline.scene.captions import Request, requests
from pipeline.scene.clutter import Clutter
from pipeline.scene.geometry import SAME, Box, Points, Reals, inside
from pipeline.scene.path import beads
from pipeline.scene.placement import FORBIDDEN, Neighbourhood, Options, choose, gaps
from pipeline.scene.scene import Drawable, Label
from pipeline.scene.sheet import Sheet
from pipeline.scene.theme import Theme

# An optional label is left out rather than put in a place that costs more than this.
_TOO_CROWDED = 9.0
# A label goes to the end of a leader rather than stay in a place that costs more than this.
_HOPELESS = 32.0


def place_labels(
    sheets: Sequence[Sheet], inked: Sequence[Sequence[Drawable]], theme: Theme, numbers: Sequence[Label]
) -> list[Label]:
    """On the first sheet no label overlaps another or covers a point; the other sheets are kept clear if they can be.

    `numbers` are those on the axes. They stay where they are, or are left out.
    """
    wanted = requests(sheets, inked, theme)
    grounds = [_Ground(sheet, drawables, theme) for sheet, drawables in zip(sheets, inked, strict=True)]
    options = _weigh(wanted, grounds, numbers) if wanted else []
    choices = choose(options, 0.4 * theme.font_size)
    taken = _Taken(grounds[0], theme.font_size)
    placed: dict[int, Label] = {}
    for k, (request, option, choice) in enumerate(zip(wanted, options, choices, strict=True)):
        # A stated value is part of the problem, and worth a halo; a name that nobody asked for is not.
        is_spare = request.caption.optional and request.drawable.origin.table == "shape"
        limit = _TOO_CROWDED if is_spare else np.inf if request.caption.side else _HOPELESS
        if choice is not None and option.costs[choice] < limit:
            label = _tied(request, sheets[request.home], choice)
            adrift = request.drawable.kind == "point" and grounds[request.home].is_adrift(label)
            placed[k] = replace(label, leader=adrift)
            taken.add(placed[k].box)
    for k, request in enumerate(wanted):
        if k not in placed and not request.caption.optional:
            label = _tied(request, sheets[request.home], int(request.costs.argmin()))
            centre = taken.free_place(label.anchor, request.label.half)
            placed[k] = replace(label, offset=(centre - label.anchor) / label.heading, leader=True)
            taken.add(placed[k].box)
    labels = [placed[k] for k in sorted(placed)]
    for number in numbers:
        spot = np.array([number.centre])
        crossed_out = grounds[0].ink.within(spot, np.array(number.half))[0] > 0.12 * theme.font_size
        if not crossed_out and taken.room(spot, number.half)[0] > 0.1 * number.size:
            labels.append(number)
            taken.add(number.box)
    centres, halves = np.array([(label.centre, label.half) for label in labels], complex).reshape(-1, 2).T
    crossed = grounds[0].ink.within(centres, halves) > 0.12 * theme.font_size
    return [replace(label, halo=True) if halo else label for label, halo in zip(labels, crossed, strict=True)]


def _tied(request: Request, sheet: Sheet, choice: int) -> Label:
    along = request.fractions[request.stations[choice]]
    anchor, heading = anchors(request.drawable, sheet, [along])[0]
    return replace(request.label, anchor=anchor, heading=heading, offset=complex(request.offsets[choice]), along=along)


def _weigh(wanted: Sequence[Request], grounds: Sequence[_Ground], numbers: Sequence[Label]) -> list[Options]:
    sizes = [len(request.offsets) for request in wanted]
    halves = np.repeat([request.label.half for request in wanted], sizes)
    cuts = np.cumsum(sizes)[:-1]
    total, weight = np.zeros(len(halves)), np.zeros(len(halves))
    homes: dict[int, Points] = {}
    for number, ground in enumerate(grounds):
        tied, centres, present = [], [], []
        for k, request in enumerate(wanted):
            found = anchors(ground.drawables[request.drawable.origin], ground.sheet, request.fractions)
            places, headings = np.array(found or [(0, 1)] * len(request.fractions), complex)[request.stations].T
            tied.append(places)
            centres.append(places + request.offsets * headings)
            present.append(bool(found))
            if number == request.home:
                homes[k] = centres[-1]
        costs = ground.crowding(np.concatenate(centres), halves)
        outdoors = np.repeat([r.drawable.kind not in ("angle", "right_angle", "polygon") for r in wanted], sizes)
        costs += outdoors * ground.inwardness(np.concatenate(tied), np.concatenate(centres))
        confusion = np.concatenate([ground.confusion(*each) for each in zip(wanted, tied, centres, strict=True)])
        share = np.repeat(present, sizes) * (2.0 if number == 0 else 1.0)
        total += share * (costs + (confusion if number == 0 else confusion.clip(max=12)))
        weight += share
    costs = np.where(total > FORBIDDEN, FORBIDDEN, total / weight)
    centres_at_home = np.concatenate([homes[k] for k in range(len(wanted))])
    for fixed in numbers:
        apart, reach = centres_at_home - fixed.centre, halves + fixed.half + 0.15 * fixed.size * (1 + 1j)
        costs += 4 * ((abs(apart.real) < reach.real) & (abs(apart.imag) < reach.imag))
    return [
        Options(homes[k], (request.costs + own).round(5), request.label.half)
        for k, (request, own) in enumerate(zip(wanted, np.split(costs, cuts), strict=True))
    ]


class _Ground:
    """What one frame has in the way of labels."""

    def __init__(self, sheet: Sheet, drawables: Sequence[Drawable], theme: Theme) -> None:
        self.sheet, self.size, self.dot_radius = sheet, theme.font_size, theme.point_radius
        self.drawables = {drawable.origin: drawable for drawable in drawables}
        spacing = self.size / 16
        points, weights = [sheet.dots], [np.full(len(sheet.dots), 0.25 * self.size)]
        for drawable in drawables:
            if drawable.kind not in ("point", "grid"):
                points.append(beads(drawable.ink.stroke + drawable.ink.solid, spacing))
                weights.append(np.full(len(points[-1]), spacing * (0.75 if drawable.role == "helper" else 1)))
        region = sheet.window.grown(5 * self.size)
        self.ink = Clutter(np.concatenate(points), np.concatenate(weights), region, self.size / 11)
        self.dots = Neighbourhood(3 * self.size)
        for number, dot in enumerate(sheet.dots.tolist()):
            self.dots.add(number, Box(dot.real, dot.imag, dot.real, dot.imag))

    def crowding(self, centres: Points, halves: Points) -> Reals:
        """Ink under a label costs much; ink near it costs a little, which centres it in the free space."""
        under, close, around = (
            self.ink.within(centres, halves + margin * self.size * (1 + 1j)) / self.size for margin in (0.02, 0.14, 0.5)
        )
        return np.asarray(9 * np.tanh(7 * under) + 9 * under + 2.5 * close + 0.45 * around)

    def inwardness(self, tied: Points, centres: Points) -> Reals:
        within = np.zeros(len(centres), bool)
        for polygon in self.sheet.polygons:
            box = Box.around(polygon)
            near = (abs((centres - box.centre).real) < box.width / 2) & ~within
            within[near] = inside(centres[near], polygon)
        middle = self.sheet.dots.mean() if len(self.sheet.dots) > 2 else self.sheet.window.centre
        outwards, step = tied - middle, centres - tied
        facing = (step * outwards.conj()).real / (abs(step) + 1) / (abs(outwards) + self.size)
        return np.asarray(1.6 * within + 0.45 * (1 - facing))

    def confusion(self, request: Request, tied: Points, centres: Points) -> Reals:
        """A label may not cover a point, nor seem to belong to one that is not its own."""
        half = request.label.half
        dots = self.dots_in(_span(centres).grown(abs(half) + self.size))
        own = request.drawable.kind == "point"
        if not own and request.drawable.origin.table == "shape":
            return self._beside_stroke(centres, half)
        if own:
            dots = dots[abs(dots - tied[0]) > 20 * SAME]
        nearest = gaps(centres, half, dots, 0j).min(axis=1, initial=np.inf)
        mine = gaps(centres, half, tied[:1], 0j)[:, 0] if own else 0.2 * self.size
        doubt = (mine - nearest) / self.size
        misleading = 150 * (doubt - 0.03).clip(0) if own else 0
        return np.asarray(FORBIDDEN * (nearest < self.dot_radius + 0.3) + 16 * (doubt + 0.3).clip(0) + misleading)

    def _beside_stroke(self, centres: Points, half: complex) -> Reals:
        """The name of a line or circle goes where no point, with a label of its own, and no other stroke is near."""
        dots = self.dots_in(_span(centres).grown(abs(half) + 2 * self.size))
        nearest = gaps(centres, half, dots, 0j).min(axis=1, initial=np.inf)
        company = self.ink.within(centres, np.array(half + self.size * (1 + 1j))) / self.size
        covering = nearest < self.dot_radius + 0.3
        return np.asarray(
            FORBIDDEN * covering + 1.5 * (2 - nearest / self.size).clip(0) ** 2 + 0.8 * (company - 3).clip(0)
        )

    def is_adrift(self, label: Label) -> bool:
        """Whether a point's label stands well off from it, with another point almost as near."""
        own = abs(label.box.nearest(label.anchor) - label.anchor)
        dots = self.dots_in(label.box.grown(own + self.size))
        near = gaps(np.array([label.centre]), label.half, dots[abs(dots - label.anchor) > 20 * SAME], 0j)
        return own > 0.6 * self.size and bool((near < own + 0.5 * self.size).any())

    def dots_in(self, box: Box) -> Points:
        return self.sheet.dots[self.dots.near(box)]


class _Taken:
    """The boxes placed so far, and the search for room among them at the end of a leader."""

    def __init__(self, ground: _Ground, size: float) -> None:
        self.ground, self.size = ground, size
        self.boxes: list[tuple[complex, complex]] = []
        self.index = Neighbourhood(3 * size)
        self.reached: dict[tuple[int, int], int] = {}

    def add(self, box: Box) -> None:
        self.index.add(len(self.boxes), box)
        self.boxes.append((box.centre, box.corners[1] - box.centre))

    def room(self, centres: Points, half: complex) -> Reals:
        """How far a box at each centre is from the nearest label or dot, up to the size of the type."""
        reach = _span(centres).grown(abs(half) + self.size)
        others, halves = np.array([self.boxes[k] for k in self.index.near(reach)], complex).reshape(-1, 2).T
        to_dots = gaps(centres, half, self.ground.dots_in(reach), 0j) - self.ground.dot_radius
        return np.asarray(np.hstack([gaps(centres, half, others, halves), to_dots]).min(axis=1, initial=self.size))

    def free_place(self, anchor: complex, half: complex) -> complex:
        """Searches wider and wider rings, starting where the last search from the same spot ended."""
        spot = round(anchor.real / (3 * self.size)), round(anchor.imag / (3 * self.size))
        while True:
            ring = self.reached.setdefault(spot, 0)
            radii = abs(half) + self.size * (np.array([0.9, 1.3, 1.7, 2.1]) + 1.6 * ring) * 1.08**ring
            centres = anchor + np.outer(radii, np.exp(2j * np.pi * (np.arange(24) + 0.5) / 24)).ravel()
            room = self.room(centres, half) / self.size
            if (room > 0.15).any():
                break
            self.reached[spot] += 1
        centres, room = centres[room > 0.15], room[room > 0.15]
        costs = self.ground.crowding(centres, np.array(half)) + 2 * abs(centres - anchor) / self.size + 8 * (1 - room)
        if ring < 3:
            costs += sum(10 * (self.room(anchor + share * (centres - anchor), 0j) < 0) for share in (0.3, 0.5, 0.7))
        return complex(centres[costs.round(5).argmin()])


def _span(points: Points) -> Box:
    return Box(points.real.min(), points.imag.min(), points.real.max(), points.imag.max())
