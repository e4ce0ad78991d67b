"""The shapes and marks that a problem's requests come to, each drawn once."""

from collections.abc import Container, Hashable, Iterable, Iterator, Sequence
from itertools import count

from msgspec.structs import replace

from pipeline.algebra.terms import Term
from pipeline.model.composite_drawing import with_edges
from pipeline.model.default_marks import MarkBuilder, Occasion, PendingMark
from pipeline.model.default_shapes import PendingShape, ShapeBuilder, carrier_of
from pipeline.model.figure_keys import ends_key, figure_key, line_key, segment_key
from pipeline.model.hiding import UNASKED, Hiding
from pipeline.model.objects import (
    Angle,
    Circle,
    Geometry,
    Line,
    Outline,
    Point,
    Polygon,
    Sector,
    Segment,
    SpatialObject,
    identity_of,
    joining,
    unnamed,
)
from pipeline.model.outlines import ends_of
from pipeline.model.panels import PanelRequest, TrueScale
from pipeline.model.requests import (
    AngleMention,
    AngleShare,
    AreaMention,
    ConstructionMention,
    DrawRequest,
    Extensions,
    HideAll,
    HideFigure,
    HideMeasurand,
    MarkRequest,
    Mention,
    NextStep,
    RimPoints,
    ShowAgain,
    ShowCaption,
    ShowMark,
    ShowMentioned,
    ShowNamed,
    ShowRelation,
    ShowShaded,
    ShowStyled,
    ShowText,
    ShowValue,
    panels_of,
    requests_by_panel,
)
from pipeline.model.shape_values import coordinates_of, with_figure
from pipeline.model.similarities import Similarity
from pipeline.model.sketch import QUESTION_MARK, Caption, Marking, Shape, Sketch, Style

# What each live caption shows, by its name: a length, angle or area of the figure, or the expression with this id.
Readings = dict[str, Term | Angle | int]

# An open dot is a dot with a smaller one on it, in the colour of the paper.
_HOLE = Shape[Term]("point", (), style=Style(frozenset({"hole"}), "paper"))
_OF_CIRCLE = ("radius", "diameter")


def default_sketch(
    requests: Iterable[DrawRequest], place: Similarity, size: Term, to_name: Container[str] = ()
) -> tuple[Sketch[Term], Readings]:
    """What the requests draw, moved by `place`. `size` is how far apart the two points of a free line are put.

    The strokes `to_name` carry their names, as points do.
    """
    requests = _without_hidden_sectors(list(requests))
    first, *runs = requests_by_panel(requests)
    builder, parts = None, []
    for run in runs or [first]:
        builder = _SketchBuilder(builder, to_name)
        for request in run:
            builder.apply(request)
        parts.append(builder.finish(place, size))
    assert builder is not None
    panels = panels_of(requests)[bool(runs) :]
    sketch = _joined(parts) if runs else parts[0]
    scale = next((request for request in requests[-1:] if isinstance(request, TrueScale)), None)
    return replace(sketch, panels=() if panels == [PanelRequest()] else tuple(panels), scale=scale), builder.readings


def _without_hidden_sectors(requests: list[DrawRequest]) -> list[DrawRequest]:
    """The requests, less the angle and the radii that come with the definition of a sector that ends up hidden."""
    if HideFigure not in map(type, requests):
        return requests
    last = {r.name: r for r in requests if isinstance(r, HideFigure | ShowStyled) and isinstance(r.figure, Sector)}
    hidden = {(name,) for name, request in last.items() if isinstance(request, HideFigure)}
    return [each for each in requests if not (isinstance(each, ShowMentioned) and each.defined in hidden)]


def _joined(panels: Sequence[Sketch[Term]]) -> Sketch[Term]:
    return Sketch(
        tuple(replace(shape, panel=n) for n, panel in enumerate(panels) for shape in panel.shapes),
        tuple(replace(marking, panel=n) for n, panel in enumerate(panels) for marking in panel.markings),
        warnings=tuple(warning for panel in panels for warning in panel.warnings),
    )


class _SketchBuilder:
    """Builds one panel. It goes on numbering texts and groups where that of the `earlier` one stopped."""

    def __init__(self, earlier: "_SketchBuilder | None", to_name: Container[str]) -> None:
        self._to_name = to_name
        self.readings: Readings = earlier.readings if earlier else {}
        self._texts: Iterator[int] = earlier._texts if earlier else count(1)
        self._hiding = Hiding()
        self._shapes = ShapeBuilder(self._hiding, self._texts)
        self._marks: MarkBuilder = MarkBuilder(self._hiding, earlier._marks if earlier else None)
        self._notes: list[Marking[Term]] = []
        self._rims: dict[Geometry | None, RimPoints] = {}
        self._relations: list[tuple[ShowRelation, int]] = []

    def apply(self, request: DrawRequest) -> None:
        hiding, shapes, stage = self._hiding, self._shapes, self._shapes.stage
        hiding.now += 1
        match request:
            case ShowMentioned():
                occasion = Occasion(stage, request.role, defined=request.defined)
                for mention in self._without_arrangement(request):
                    self._mention(mention, occasion)
            case ShowNamed():
                shapes.add_named(request, request.name in self._to_name)
            case ShowCaption():
                shapes.label(request)
            case ShowStyled():
                shapes.draw(request)
            case ShowShaded(figure, style):
                shapes.shade(figure, style)
            case ShowText():
                self._text(request)
            case ShowValue(measurand, "given") if any(map(self._is_within_solid, measurand.strokes)):
                self._mention(request, Occasion(stage))
            case ShowValue():
                self._marks.write(
                    request, Occasion(stage, asked_at=UNASKED if request.source == "given" else hiding.now)
                )
            case ShowRelation():
                self._relations.append((request, stage))
            case ShowMark():
                self._marks.ask(request, Occasion(stage, asked_at=hiding.now))
            case Extensions():
                shapes.extensions.append(request)
            case RimPoints():
                self._rims[request.circle] = request
            case ShowAgain(measurand):
                hiding.restore(measurand.key, ("name", measurand.key))
            case HideFigure(name, figure):
                shapes.hide(name, figure)
            case HideMeasurand(measurand):
                hiding.hide(measurand.key, ("value", measurand.key))
            case HideAll(kind):
                hiding.hide(("all", kind))
            case NextStep():
                shapes.stage += 1

    def _mention(self, mention: Mention, occasion: Occasion) -> None:
        shapes, role = self._shapes, occasion.role
        match mention:
            case Polygon() if role == "claim" and not shapes.get(figure_key(mention)):
                # Side by side, so that each stands out from the stroke that it lies on.
                for side in mention.sides:
                    shapes.imply(side, role)
            case _ if isinstance(mention, Geometry):
                shapes.imply(mention, role, occasion.defined)
            case MarkRequest():
                self._marks.imply(mention, occasion)
            case AngleMention():
                self._marks.mention(mention, occasion)
            case ShowValue():
                self._value(mention, occasion)
            case AngleShare():
                self._marks.share(mention, occasion)
            case Extensions():
                shapes.extensions.append(mention)
            case AreaMention():
                shapes.tint(mention.polygon, role)
            case ConstructionMention():
                self._mention(mention.mention, replace(occasion, role="helper"))

    def _value(self, request: ShowValue, occasion: Occasion) -> None:
        self._marks.write(request, occasion)
        # A value that is given through a name or a radius has its stroke all the same.
        for stroke in request.measurand.strokes if request.source != "name" else ():
            is_new = self._shapes.get(figure_key(stroke)) is None
            item = self._shapes.imply(stroke, "helper" if occasion.role == "claim" else "given")
            item.only_bears_value = is_new and request.source == "given" and self._is_within_solid(stroke)

    def _is_within_solid(self, stroke: Geometry) -> bool:
        """Whether it is a stroke of space with no named end, as the height of a solid with no letters is."""
        return all(len(end.coordinates) == 3 and not self._shapes.has_name(end) for end in _corners(stroke))

    def _without_arrangement(self, request: ShowMentioned) -> Sequence[Mention]:
        """The mentions, less the lines of a condition that only says how one polygon is turned against another.

        Those would be produced until they met. Its square is then drawn only if the sides themselves meet.
        """
        marks = [each for each in request.mentions if type(each) is MarkRequest] if request.role == "given" else []
        if len(marks) != 1 or marks[0].kind not in ("right_angle", "parallel"):
            return request.mentions
        points = [point for place in marks[0].places for point in place]
        pairs = list(zip(points[::2], points[1::2], strict=True))
        if not self._shapes.are_sides_of_separate_polygons([ends_key(*pair) for pair in pairs]):
            return request.mentions
        lines = {line_key(*pair) for pair in pairs}
        kept = (each for each in request.mentions if not (isinstance(each, Line) and figure_key(each) in lines))
        return [replace(each, incidental=True) if isinstance(each, MarkRequest) else each for each in kept]

    def _text(self, request: ShowText) -> None:
        figure, target, name, stage = request.figure, request.target, f"text {next(self._texts)}", self._shapes.stage
        side = request.side or ("at" if isinstance(figure, Point) else None)
        caption = Caption(name, request.text, side, span=request.span, colour=request.colour)
        if request.reading is not None:
            caption = replace(caption, is_live=True, rounding=request.rounding)
            self.readings[name] = request.reading
        if target is not None:
            caption = replace(caption, points_to=name if figure is None else f"{name} target")
            at_target = caption if figure is None else Caption(f"{name} target", "")
            self._shapes.add_carrier(at_target.name, carrier_of(target, at_target, stage, is_rim=True))
        if figure is not None:
            self._shapes.add_carrier(name, carrier_of(figure, caption, stage))
        elif target is None:
            self._notes.append(Marking("note", (), caption=caption, stage=stage, span=request.span))

    def finish(self, place: Similarity, size: Term) -> Sketch[Term]:
        items = self._shapes.finish()
        marks = [self._in_stroke_colour(mark) for mark in self._kept(self._marks.finish(), items)]
        for mark in marks if self._rims else ():
            if mark.measurand.kind == "radius" and (rim := self._rims.pop(mark.measurand.figure, None)):
                is_drawn = any(identity_of(item.figure) == identity_of(rim.circle) for item in items)
                items += self._shapes.radius_to_contact(rim, mark.marking.stage) if is_drawn else []
        notes = [*self._relation_notes(items, marks), *self._notes]
        markings = [marking for mark in marks for marking in self._markings(mark, place)]
        for mark in marks:
            if mark.reading is not None and mark.marking.caption:
                self.readings[mark.marking.caption.name] = mark.reading
        items += [*self._shapes.completions(items), *_supports(marks), *filter(None, map(self._crossing, marks))]
        if (erasers := self._shapes.erasers()) and any(map(_is_erasable, items)):
            items += erasers
        items += [PendingShape(item.figure, replace(_HOLE, stage=item.shape.stage)) for item in items if _is_open(item)]
        entries = with_edges([(item.figure, item.shape) for item in items], self._hiding.hides)
        shapes = tuple([with_figure(shape, figure, place, size) for figure, shape in entries])
        return Sketch(shapes, (*markings, *notes), warnings=tuple(self._marks.warnings))

    def _relation_notes(self, items: Sequence[PendingShape], marks: Sequence[PendingMark]) -> Iterator[Marking[Term]]:
        """The stated relations that a reader can follow, unless the author has a text on each of their sizes."""
        if not self._relations or self._hiding.hides_all("values", None):
            return
        lettered = {item.shape.name for item in items if item.shape.caption and not item.has_own_text}
        written = {mark.measurand.key for mark in marks if mark.marking.caption and not mark.marking.implied}
        for relation, stage in self._relations:
            is_told = relation.points and written.issuperset(size.key for size in relation.sizes)
            if lettered.issuperset(relation.points) and not is_told:
                caption = Caption(f"text {next(self._texts)}", relation.text, "below", span=relation.span)
                yield Marking("note", (), caption=caption, stage=stage, span=relation.span)

    def _kept(self, marks: Sequence[PendingMark], items: Sequence[PendingShape]) -> Sequence[PendingMark]:
        """The marks, less a `?` on a segment with a text, and those of a hidden point where nothing else ends."""
        if any(map(_is_bare_question, marks)):
            captioned = (item.figure for item in items if item.shape.caption and not item.shape.hidden)
            written = {ends_key(each.origin, each.end) for each in captioned if isinstance(each, Segment)}
            marks = [m for m in marks if not (_is_bare_question(m) and ends_key(*m.measurand.points) in written)]
        if not (marks and self._hiding.is_used):
            return marks
        ends = {unnamed(point) for item in items for point in _corners(item.figure)}

        def is_loose(names: Sequence[str]) -> bool:
            points = (figure_key(item.figure) for item in map(self._shapes.get, names) if item)
            return self._shapes.are_hidden_points(names) and ends.isdisjoint(points)

        return [mark for mark in marks if not is_loose(mark.defined)]

    def _in_stroke_colour(self, mark: PendingMark) -> PendingMark:
        """The mark, in which the label of a length has the colour of its stroke."""
        marking = mark.marking
        if mark.measurand.kind != "length" or not marking.caption or marking.implied or marking.caption.colour:
            return mark
        stroke = self._shapes.get(segment_key(*mark.measurand.points))
        caption = replace(marking.caption, colour=stroke and stroke.shape.style.colour)
        return replace(mark, marking=replace(marking, caption=caption))

    def _crossing(self, mark: PendingMark) -> PendingShape | None:
        """A hidden point where two lines are stated to be square, so that each is drawn just so far."""
        points = mark.measurand.points
        if mark.marking.kind != "right_angle" or mark.marking.incidental or len(ends_key(*points)) < 4:
            return None
        if not (self._shapes.get(line_key(*points[:2])) and self._shapes.get(line_key(*points[2:]))):
            return None
        return _hidden_point(joining(*points[:2]).foot(points[2]), mark.marking.stage)

    def _markings(self, mark: PendingMark, place: Similarity) -> Iterator[Marking[Term]]:
        """The mark with its values, and the north line of a bearing. The size of a whole figure has no marking."""
        measurand, marking, figure = mark.measurand, mark.marking, mark.measurand.figure
        if figure is None:
            values = coordinates_of(*map(place.point, measurand.points))
            yield replace(marking, values=(*values, measurand.sense) if measurand.sense else values)
        elif isinstance(figure, Circle) and measurand.kind in _OF_CIRCLE:
            circle = place(figure)
            yield replace(marking, values=(*circle.center.coordinates, circle.radius))
        elif isinstance(figure, SpatialObject) and measurand.kind in _OF_CIRCLE:
            from pipeline.model.space.drawing import radius_values

            yield replace(marking, values=radius_values(place(figure)))
        if measurand.variety == "bearing":
            start, caption = place(measurand.points[1]), Caption(f"north {next(self._texts)}", "N")
            yield Marking("north", start.coordinates, caption=caption, implied=marking.implied, stage=marking.stage)


def _supports(marks: Sequence[PendingMark]) -> Iterable[PendingShape]:
    """The shapes with no ink that marks need: a figure for the text of its size, and the vertex of two lines."""
    found: dict[Hashable, PendingShape] = {}
    for mark in marks:
        measurand, caption, stage = mark.measurand, mark.marking.caption, mark.marking.stage
        if measurand.figure is not None and measurand.kind not in _OF_CIRCLE and caption:
            found[caption.name] = carrier_of(measurand.figure, caption, stage)
        elif measurand.variety == "lines":
            found[measurand.key] = _hidden_point(measurand.points[1], stage)
    return found.values()


def _hidden_point(point: Point, stage: int) -> PendingShape:
    return PendingShape(point, Shape("point", (), implied=True, stage=stage, hidden=True))


def _is_bare_question(mark: PendingMark) -> bool:
    marking = mark.marking
    return (
        marking.kind == "length" and marking.implied and bool(marking.caption and marking.caption.text == QUESTION_MARK)
    )


def _is_erasable(item: PendingShape) -> bool:
    figure = item.figure
    return isinstance(figure, Polygon) or (isinstance(figure, Line) and len(figure.origin.coordinates) == 2)


def _is_open(item: PendingShape) -> bool:
    words = item.shape.style.words
    return "open" in words and "closed" not in words and isinstance(item.figure, Point) and not item.shape.hidden


def _corners(figure: Geometry) -> Iterable[Point]:
    if isinstance(figure, Line):
        return filter(None, (figure.origin, figure.end))
    if isinstance(figure, Outline):
        return (ends_of(edge)[0] for edge in figure.edges)
    return figure.vertices if isinstance(figure, Polygon) else ()
