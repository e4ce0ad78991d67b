"""Gathers what the statements of a spec speak of, to be drawn and to be rated."""

from pipeline.model.evaluator import Evaluator
from pipeline.model.mentions import split_by_role
from pipeline.model.objects import Point, Polygon, Stroke, StrokeOrCombination
from pipeline.model.outlines import simple_parts, strokes_of
from pipeline.model.requests import DrawRequest, ShowMentioned
from pipeline.model.sketch import Role
from pipeline.model.vocabulary.order import convex
from pipeline.spec import tree


class FigureCollector:
    """The `requests` to draw, and the `strokes` and nameless `dots` that make up the figure's geometry.

    The `claimed` strokes are those of claims. `latest` is what has been spoken of since it was last cleared.
    """

    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator, self.context = evaluator, evaluator.context
        self.requests: list[DrawRequest] = []
        self.strokes = self.context.strokes
        self.dots: dict[Point, None] = {}
        self.claimed: list[Stroke] = []
        self.latest: list[Point | Stroke] = []

    def show_mentions(self, role: Role, defined: tuple[str, ...] = ()) -> None:
        """Draw what the present statement has mentioned."""
        own, helpers = split_by_role(self.context.mentions, role == "claim")
        self.requests.append(ShowMentioned(tuple(own), role, defined))
        if helpers:
            self.requests.append(ShowMentioned(tuple(helpers), "helper", defined))
        if role == "claim":
            # A polygon that only a claim speaks of is no shape for the figure to stand on.
            own = [part for each in own for part in (each.sides if isinstance(each, Polygon) else [each])]
            self.claimed += [each for each in own if isinstance(each, Stroke)]
        own += helpers
        named = self.evaluator.named_values
        self.speak_of(*[each for each in own if isinstance(each, StrokeOrCombination)])
        self.speak_of(*[each for each in own if isinstance(each, Point) and each not in named])

    def speak_of(self, *figures: Point | StrokeOrCombination) -> None:
        """Enter strokes and nameless points as part of the figure's geometry."""
        for figure in figures:
            if isinstance(figure, Stroke):
                self.strokes[figure] = None
                self.latest += strokes_of(figure)
            elif isinstance(figure, Point):
                self.dots[figure] = None
                self.latest.append(figure)
            else:
                self.speak_of(*simple_parts(figure))

    def show_case_angles(self) -> None:
        """Draw the angles that inequalities speak of, for a figure that would be bare points without them."""
        for mention in self.evaluator.case_angles:
            arms = mention.measurand.strokes
            self.requests.insert(0, ShowMentioned((*arms, mention), "given"))
            self.strokes.update(dict.fromkeys(arms))

    def only_orders(self, statement: tree.Require) -> bool:
        """Whether it is a call such as `convex(A, F, B, C)`, which puts constructed points among a polygon's own."""
        application = self.evaluator.applications.get(statement.condition.id)
        # A phrase such as `quadrilateral AFBC` comes to the same call, but names a shape.
        if not (application and application.word.meaning is convex and statement.form == "condition"):
            return False
        points = set(application.arguments)
        return any(self.evaluator.names.get(name) in points for name in self.evaluator.definitions) and any(
            isinstance(stroke, Polygon) and len(points.intersection(stroke.vertices)) > 1 for stroke in self.strokes
        )
