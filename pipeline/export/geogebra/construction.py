"""A spec's objects as GeoGebra's, each after those it is made from."""

from collections.abc import Iterable

from pipeline.algebra.terms import ZERO, Term, variables_of
from pipeline.export.geogebra.drawn import problem_measure, solved_measure
from pipeline.export.geogebra.expressions import Translator
from pipeline.export.geogebra.formulas import FormulaWriter, Owner, fixed_definition
from pipeline.export.geogebra.intersections import Intersections
from pipeline.export.geogebra.items import UNBOUNDED, Definition, Item, Listing, Unwritable, command, kind_of
from pipeline.export.geogebra.paths import PointPath, best_paths
from pipeline.importers.draft import decimal
from pipeline.model.declarations import Param, Unknown
from pipeline.model.objects import (
    ANYWHERE,
    Angle,
    Circle,
    Combination,
    Curve,
    Line,
    Locus,
    Outline,
    Point,
    Region,
    Value,
    terms_in,
)
from pipeline.model.problem import Problem
from pipeline.model.vertex_names import names_corners
from pipeline.solve.configuration import Configuration
from pipeline.spec import tree

_SLIDER_PLACE = {"absoluteScreenLocation": "true", "width": "200", "x": "30", "horizontal": "true"}
_SLIDER_SPACING = 50
# Enough from anywhere in the view: far from a curve of degree n, each step takes 1/n of the way.
_NEWTON_STEPS = 40


class GeoGebraConstruction:
    """A figure as a listing of GeoGebra's objects.

    `unkept` quotes the statements for whose sake objects are fixed, and `left_out` what is not in the file.
    """

    def __init__(self, configuration: Configuration, freedoms: int) -> None:
        self.problem = problem = configuration.system.problem
        self.measure, names = problem_measure(configuration), problem.objects
        self.listing, self.paths = Listing(names), best_paths(problem, self.measure, freedoms)
        self.unkept = [constraint.span.text for constraint in self.paths.unkept]
        self.left_out: list[str] = []
        self._placed, self._solved = configuration.system.placed, solved_measure(configuration)
        self._held = {variable for constraint in self.paths.unkept for variable in constraint.variables}
        self.params = {param.name: param for param in problem.params}
        self.definitions = {
            name.text: each for each in problem.statements if isinstance(each, tree.Define) for name in each.names
        }
        self.unknowns = _by_owner(problem)
        # Variables come first, so that each is read off its own object.
        self._objects = {
            owner: names[owner] if isinstance(owner, str) else Point(*owner.terms)
            for owner in (*self.params, *self.unknowns, *names)
        }
        self.formulas = FormulaWriter(self._objects, self._item_unless_in_progress, self.listing, self.measure)
        self.translator = Translator(problem, self.label_of, self.formulas, self.listing, self.measure)
        self.intersections = Intersections(self.formulas, self.measure)
        self._items: dict[Owner, Item | None] = {}
        # The objects being written, each for the sake of the one before it.
        self._in_progress: list[Owner] = []
        # What a reader can drag, with the variables that it sets.
        self._movable: list[tuple[Item, frozenset[Term]]] = []
        # Nothing is made from these, so they are left to the picture.
        self._items |= {name: None for name, value in names.items() if _is_only_drawn(value)}
        for name in names:
            self._written(name)

    def label_of(self, owner: Owner) -> str:
        """The object's label, once it is written.

        Raises `Unwritable` if the object is left out, or would have to be made from itself.
        """
        item = None if owner in self._in_progress else self._written(owner)
        if item is None:
            raise Unwritable
        return item.label

    def item_of(self, name: str | None) -> Item | None:
        return self._items.get(name) if name else None

    def held(self) -> set[Term]:
        """The variables that must keep their values."""
        return self.paths.sources(self._held)

    def draggable(self, variables: Iterable[Term]) -> set[Term]:
        """Those that a reader can set, among all that the variables follow from."""
        movable = {variable for _, own in self._movable for variable in own}
        return (self.paths.sources(variables) & movable) - self.held()

    def hold(self, variables: Iterable[Term], statement: str) -> None:
        """Have the variables keep their values, for the sake of the statement."""
        self.unkept.append(statement)
        self._held.update(variables)

    def fix_what_is_held(self) -> None:
        """Lock what an unkept condition depends on. Call it last, since a stroke may still bring in an object."""
        held = self.held()
        for item, variables in self._movable:
            if not held.isdisjoint(variables):
                item.details["fixed"] = {"val": "true"}
                item.details.pop("slider", None)

    def _item_unless_in_progress(self, owner: Owner) -> Item | None:
        if self._in_progress[-1:] == [owner]:
            return None
        self.label_of(owner)
        return self._items[owner]

    def _written(self, owner: Owner) -> Item | None:
        if owner not in self._items:
            self._in_progress.append(owner)
            item = self._items[owner] = self._new_item(owner)
            self._in_progress.pop()
            if item:
                self.listing.append(item)
                if isinstance(point := self._objects[owner], Point):
                    self.formulas.remember(point, item.label)
                    self.intersections.remember(point)
        return self._items[owner]

    def _new_item(self, owner: Owner) -> Item | None:
        value = self._objects[owner]
        if isinstance(owner, str):
            item = Item(self.listing.label_for(owner), kind_of(value), owner)
            item.store(self._placed[owner], self._solved)
        else:
            item = Item(self.listing.new_label("P"), "point")
            item.store(value, self.measure)
        try:
            self._make(item, owner)
        except Unwritable:
            return self._as_fixed(item, owner)
        return item

    def _make(self, item: Item, owner: Owner) -> None:
        value = self._objects[owner]
        if owner in self.params:
            self._slider(item, self.params[str(owner)])
        elif owner in self.unknowns:
            self._unknown(item, self.unknowns[owner], value)
        else:
            item.define(self._definition(str(owner), value))
            # To GeoGebra, what is made of constants is free.
            if not variables_of(terms_in(value)):
                item.details["fixed"] = {"val": "true"}
        if isinstance(value, Angle):
            item.details["angleStyle"] = {"val": UNBOUNDED}

    def _definition(self, name: str, value: Value) -> Definition:
        statement = self.definitions[name]
        if names_corners(statement, self.problem.values):
            return self.formulas.definition(value)
        return self.translator.definition(statement.value, value)

    def _as_fixed(self, item: Item, owner: Owner) -> Item | None:
        value = self._objects[owner]
        source = self.definitions.get(str(owner)) or self.unknowns[owner]
        self.hold(variables_of(terms_in(value)), source.span.text)
        try:
            if isinstance(value, Region):
                raise Unwritable
            if isinstance(owner, str) and not isinstance(value, Point | Term | Angle):
                item.define(fixed_definition(self._placed[owner], self._solved))
        except Unwritable:
            self.left_out.append(source.span.text)
            return None
        item.details["fixed"] = {"val": "true"}
        return item

    def _unknown(self, item: Item, unknown: Unknown, value: Value) -> None:
        paths, movable = self.paths.of[unknown], [item]
        if isinstance(value, Circle | Line):
            movable = self._define_by_handles(item, value)
        elif unknown in self.paths.numbers:
            item.define(self.formulas.number(self.paths.numbers[unknown]) + "°" * isinstance(value, Angle))
            movable = []
        elif curve := self.paths.higher_curve(unknown):
            movable = [self._define_by_projection(item, Point(*unknown.terms), curve)]
        elif len(paths) == 1:
            item.define(command("Point", self._path(paths[0])))
        elif paths:
            texts = list(map(self._path, paths))
            item.define(self.intersections.definition(Point(*unknown.terms), [path.stroke for path in paths], texts))
            movable = []
        self._movable += [(each, frozenset(unknown.variables)) for each in movable]

    def _path(self, path: PointPath) -> str:
        if len(path.nodes) > 1:
            return path.template.format(*map(self.translator.definition, path.nodes))
        return self.translator.argument(path.stroke, *path.nodes)

    def _define_by_handles(self, item: Item, free: Circle | Line) -> list[Item]:
        """Define a free circle or line by two new points, by which GeoGebra drags it, and return those."""
        first = free.center if isinstance(free, Circle) else free.origin
        step = Point(free.radius, ZERO) if isinstance(free, Circle) else free.direction
        handles = [self.listing.add("P", "point") for _ in range(2)]
        for handle, point in zip(handles, (first, first + step), strict=True):
            handle.store(point, self.measure)
        item.define(command("Circle" if isinstance(free, Circle) else "Line", *(handle.label for handle in handles)))
        return handles

    def _define_by_projection(self, item: Item, point: Point, curve: Curve) -> Item:
        """Keep a point on a curve by Newton's method, from a new point that takes its drags, and return that.

        GeoGebra's own point on an implicit curve is only near it, and jumps when the view changes.
        """
        gradient = curve.gradient(ANYWHERE)
        step = gradient * (curve.at(ANYWHERE) / gradient.norm2)
        texts = list(map(self.formulas.number, step.coordinates))
        dx, dy = (self.listing.add("step", "functionnvar", text).label for text in texts)
        handle, guess = self.listing.add("P", "point"), self.listing.new_label("guess")
        handle.store(point, self.measure)
        at = f"(x({guess}), y({guess}))"
        iteration = command(
            "Iteration", f"{guess} - ({dx}{at}, {dy}{at})", guess, f"{{{handle.label}}}", str(_NEWTON_STEPS)
        )
        found = self.listing.add("P", "point", iteration).label
        item.define(command("DynamicCoordinates", handle.label, f"x({found})", f"y({found})"))
        return handle

    def _slider(self, item: Item, param: Param) -> None:
        reach = max(360 if param.is_angle else 5, 2 * abs(self.measure(param.variable)))
        ends = map(self.measure, param.range) if param.range else (-reach, reach)
        low, high = (decimal(end) + "°" * param.is_angle for end in ends)
        row = _SLIDER_SPACING * (1 + list(self.params).index(param.name))
        item.details["slider"] = {"min": low, "max": high, **_SLIDER_PLACE, "y": str(row)}
        self._movable.append((item, frozenset([param.variable])))


def _is_only_drawn(value: Value) -> bool:
    return type(value) in (Locus, Outline, Combination)


def _by_owner(problem: Problem) -> dict[Owner, Unknown]:
    """The unknowns that are objects of the file: the declared ones, and all points."""
    names, found = problem.objects, dict[Owner, Unknown]()
    for unknown in problem.unknowns:
        if unknown.kind == "point":
            # A word's own point may bear the name of the line or circle that the word makes.
            found[unknown.name if names.get(unknown.name) == Point(*unknown.terms) else unknown] = unknown
        elif unknown.name in names:
            found[unknown.name] = unknown
    return found
