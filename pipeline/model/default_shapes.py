"""The shapes of a sketch: each figure that is named, mentioned or asked for, once, and less what is hidden."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain, product

from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.terms import Term
from pipeline.model.figure_keys import ends_key, figure_key, line_key, segment_key, side_keys
from pipeline.model.hiding import UNASKED, Hiding
from pipeline.model.measurand import Measurand
from pipeline.model.naming import name_as_latex
from pipeline.model.objects import (
    Arc,
    Circle,
    Curve,
    Geometry,
    Graph,
    Line,
    Locus,
    Point,
    Polygon,
    Region,
    Segment,
    Vector,
    segment_between,
)
from pipeline.model.requests import Extensions, RimPoints, ShowCaption, ShowNamed, ShowStyled
from pipeline.model.sketch import Caption, Role, Shape, Style

_ARROW = Style(frozenset({"arrow"}))
_PLAIN = Style()


class PendingShape(Struct):
    """A figure to draw. `shape` holds all that is decided so far: everything but the kind and the values.

    A helper stroke has the `owners` whose definitions speak of it. The `letter` is the name that is shown for it.
    """

    figure: Geometry
    shape: Shape[Term]
    letter: str | None = None
    owners: frozenset[str] = frozenset()
    labelled_at: int = UNASKED
    has_own_text: bool = False
    only_bears_value: bool = False


class ShapeBuilder:
    """Gathers the figures of one panel, and settles them once all are known. `stage` counts the steps so far."""

    def __init__(self, hiding: Hiding, texts: Iterator[int]) -> None:
        self.stage = 0
        self.extensions: list[Extensions] = []
        self._hiding, self._texts = hiding, texts
        self._items: dict[Hashable, PendingShape] = {}
        self._names: dict[Hashable, str] = {}
        self._erased: dict[Hashable, Segment] = {}
        self._unindexed: list[Polygon] = []
        self._polygons_by_side: dict[frozenset[Point], list[frozenset[Point]]] = {}

    def _new(self, figure: Geometry, role: Role = "given", implied: bool = False, shaded: bool = False) -> PendingShape:
        if type(figure) is Polygon:
            self._unindexed.append(figure)
        style = _ARROW if type(figure) is Vector else _PLAIN
        return PendingShape(figure, Shape("point", (), None, role, style, None, implied, shaded, self.stage))

    def get(self, key: Hashable) -> PendingShape | None:
        """What has been gathered under a name or a `figure_key`."""
        return self._items.get(self._names.get(key, key))

    def has_name(self, figure: Geometry) -> bool:
        return figure_key(figure) in self._names

    def add_named(self, request: ShowNamed, is_named_stroke: bool) -> None:
        """Add an object with its name. That is written for a point, a vector, and one that `is_named_stroke`."""
        name, figure, letter = request.name, request.figure, request.letter
        caption = None
        if is_named_stroke:
            # Beside a line, `la` means `l_a`.
            indexed = f"{letter[0]}_{letter[1]}" if len(letter) == 2 and letter.isalpha() else letter
            caption = Caption(name, _name_text(indexed, figure))
        elif isinstance(figure, (Point, Vector)):
            caption = Caption(name, _name_text(letter, figure))
        item = self._items[name] = self._new(figure)
        item.shape, item.letter = replace(item.shape, name=name, caption=caption), letter
        self._names.setdefault(figure_key(figure), name)

    def imply(self, figure: Geometry, role: Role, owners: Iterable[str] = ()) -> PendingShape:
        """Add a figure that a statement speaks of, or raise it to that statement's role."""
        key = figure_key(figure)
        item = self.get(key)
        is_claimed = role == "claim" and not isinstance(figure, (Point, Polygon))
        if item is None:
            item = self._items[key] = self._new(figure, role, implied=True)
        elif is_claimed and item.shape.stage < self.stage:
            # In a lesson, a stroke does not stand out before the claim about it is made.
            self._items.setdefault(("claimed", key), self._new(figure, role, implied=True))
        elif item.shape.role == "helper" or is_claimed:
            item.shape = replace(item.shape, role=role)
        item.owners, item.only_bears_value = item.owners.union(owners), False
        return item

    def tint(self, polygon: Polygon, role: Role) -> None:
        """Shade a polygon whose area a statement speaks of."""
        self._items.setdefault(("shaded", figure_key(polygon)), self._new(polygon, role, implied=True, shaded=True))

    def draw(self, request: ShowStyled) -> None:
        figure = request.figure
        item = self._asked_for(request.name, figure)
        item.shape = replace(item.shape, style=item.shape.style.merged(request.style))
        if request.brings_back and self._hiding.is_used:
            self._hiding.restore(("drawn", request.name or figure_key(figure)))
            if isinstance(figure, Segment):
                self._hiding.restore(Measurand("length", (figure.origin, figure.end)).key)

    def shade(self, figure: Geometry, style: Style) -> None:
        key = figure_key(figure)
        item = self.get(key)
        if isinstance(figure, Region) and item:
            # A region that has a name is tinted already.
            item.shape = replace(item.shape, style=item.shape.style.merged(style))
            return
        fill = self._items["shaded", key] = self._new(figure, shaded=True)
        fill.shape = replace(fill.shape, style=style)
        if isinstance(figure, Region | Locus):
            return
        if item is None:
            self._items[key] = self._new(figure)
        elif item.shape.role == "helper":
            item.shape = replace(item.shape, role="given")

    def label(self, request: ShowCaption) -> None:
        name, text = request.name, request.text
        item = self._asked_for(name, request.figure)
        item.labelled_at, item.has_own_text = self._hiding.now, item.has_own_text or text is not None
        if text is None and request.exact is None and name:
            text = (item.shape.caption and item.shape.caption.text) or _name_text(item.letter or name, request.figure)
        own = name or f"label {next(self._texts)}"
        caption = Caption(own, text or "", request.side, span=request.span, exact=request.exact, colour=request.colour)
        item.shape = replace(item.shape, caption=caption)

    def add_carrier(self, name: str, carrier: PendingShape) -> None:
        self._items["text", name] = carrier

    def _asked_for(self, name: str | None, figure: Geometry) -> PendingShape:
        key = name or figure_key(figure)
        if self._hiding.is_used:
            self._hiding.restore(key, figure_key(figure))
        item = self._items.get(key) or self._items.setdefault(key, self._new(figure))
        role: Role = "claim" if item.shape.role == "claim" else "given"
        item.figure, item.shape = figure, replace(item.shape, implied=False, role=role)
        return item

    def hide(self, name: str | None, figure: Geometry) -> None:
        """Hide it for good, whatever later conditions speak of it, unless it is drawn again."""
        self._hiding.hide(name or figure_key(figure), figure_key(figure))
        if isinstance(figure, Segment):
            ends = figure.origin, figure.end
            self._hiding.hide(line_key(*ends), Measurand("length", ends).key)
            self._erased[figure_key(figure)] = figure
        elif isinstance(figure, Line) and figure.end is not None:
            self._hiding.hide(segment_key(figure.origin, figure.end))

    def are_sides_of_separate_polygons(self, sides: Sequence[frozenset[Point]]) -> bool:
        """Whether each `ends_key` is that of a polygon's side, and the first's polygons touch none of the others'."""
        first, *others = map(self._polygons_with, sides)
        return bool(first) and all(others) and not any(ours & theirs for ours, theirs in product(first, chain(*others)))

    def _polygons_with(self, side: frozenset[Point]) -> list[frozenset[Point]]:
        while self._unindexed:
            polygon = self._unindexed.pop()
            for each in side_keys(polygon):
                self._polygons_by_side.setdefault(each, []).append(ends_key(*polygon.vertices))
        return self._polygons_by_side.get(side, [])

    def finish(self) -> list[PendingShape]:
        """The figures that are not hidden, with the extensions of the circles among them."""
        for extensions in self.extensions:
            key = figure_key(extensions.circle)
            if key in self._items and (circle := self._as_shown(key)):
                for line in extensions.lines:
                    added = PendingShape(
                        line, Shape("point", (), role="helper", implied=True, stage=circle.shape.stage)
                    )
                    self._items.setdefault(figure_key(line), added)
        if not self._hiding.is_used:
            return list(self._items.values())
        return [item for key in self._items if (item := self._as_shown(key))]

    def _as_shown(self, key: Hashable) -> PendingShape | None:
        """The item without what is hidden of it; None if nothing is left."""
        item, hiding = self._items[key], self._hiding
        shape, drawn = item.shape, ("drawn", key)
        if shape.role == "helper" and (hiding.hides_all("helpers", drawn) or self.are_hidden_points(item.owners)):
            return None
        if item.only_bears_value and shape.implied and hiding.hides_all("values", drawn):
            return None
        is_hidden = hiding.hides(key) or (shape.implied and hiding.hides(figure_key(item.figure)))
        is_kept = item.has_own_text or (item.labelled_at != UNASKED and not isinstance(item.figure, Point))
        is_nameless = is_hidden or (not is_kept and hiding.hides_all("names", drawn, item.labelled_at))
        if is_nameless and shape.caption and (is_hidden or shape.caption.exact is None):
            shape = replace(shape, caption=None)
        if isinstance(item.figure, Point):
            return replace(
                item, shape=replace(shape, hidden=shape.hidden or is_hidden or hiding.hides_all("dots", drawn))
            )
        return None if is_hidden else replace(item, shape=shape)

    def are_hidden_points(self, names: Iterable[str]) -> bool:
        items = [(name, self._items.get(name)) for name in names]
        return bool(items) and all(
            item and isinstance(item.figure, Point) and self._hiding.hides(name) for name, item in items
        )

    def completions(self, items: Sequence[PendingShape]) -> Iterator[PendingShape]:
        """The whole of each helper stroke of which a given one is a part, lest it be half black and half grey."""
        lines = [(item, item.figure) for item in items if isinstance(item.figure, Line)]
        given = {figure_key(line): item.shape.stage for item, line in lines if item.shape.role == "given"}
        for item, line in lines if given else ():
            if item.shape.role != "helper" or line.end is None:
                continue
            owners = (self._items[name].figure for name in item.owners if name in self._items)
            ends = line.origin, line.end
            inner = [owner for owner in owners if isinstance(owner, Point) and owner not in ends]
            stages = [given[key] for pair in product(inner, ends) if (key := segment_key(*pair)) in given]
            if stages and (whole := segment_key(*ends)) not in given and not self._hiding.hides(whole):
                yield PendingShape(segment_between(*ends), Shape("point", (), implied=True, stage=min(stages)))

    def radius_to_contact(self, rim: RimPoints, stage: int) -> list[PendingShape]:
        """The radius to the first point of contact that is shown by this stage; none if a radius is drawn already."""
        centre = rim.circle.center
        for point in rim.points:
            keys = segment_key(centre, point), line_key(centre, point)
            if any(map(self.get, keys)) or self._polygons_with(ends_key(centre, point)):
                return []
        for point in rim.contacts:
            name = self._names.get(point)
            if name and self._items[name].shape.stage <= stage:
                contact = self._items[name].figure
                assert isinstance(contact, Point)
                if not (self._hiding.hides(name) or self._hiding.hides(segment_key(centre, contact))):
                    return [
                        PendingShape(segment_between(centre, contact), Shape("point", (), implied=True, stage=stage))
                    ]
        return []

    def erasers(self) -> list[PendingShape]:
        """A shape for each hidden segment, which takes with it the sides and lines that it lies on."""
        erased = (segment for key, segment in self._erased.items() if self._hiding.hides(key))
        return [PendingShape(segment, Shape("point", (), hidden=True, erases=True)) for segment in erased]


def carrier_of(figure: Geometry, caption: Caption, stage: int, is_rim: bool = False) -> PendingShape:
    """A copy of the figure that has no ink, for the caption to stand by. That of a circle is its disc."""
    is_stroke = isinstance(figure, Point | Line | Curve | Graph | Arc) or (is_rim and isinstance(figure, Circle))
    shaded = not is_stroke or (isinstance(figure, Arc) and caption.side == "inside")
    shape: Shape[Term] = Shape("point", (), caption=caption, shaded=shaded, stage=stage, hidden=True)
    return PendingShape(figure, shape, has_own_text=True)


def _name_text(letter: str, figure: Geometry) -> str:
    latex = name_as_latex(letter)
    return rf"$\mathbf{{{latex}}}$" if isinstance(figure, Vector) and len(latex) == 1 else f"${latex}$"
