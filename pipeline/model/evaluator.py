"""Expressions of the syntax tree as values, with their names and kinds checked."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise, starmap
from math import isfinite
from typing import NamedTuple, TypeVar

from msgspec.structs import replace

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.calculus import DegreeTooHigh
from pipeline.algebra.logic import All, Atom, Some, all_of, atoms, negation, some_of
from pipeline.algebra.terms import ONE, PI, Term, as_term, exp
from pipeline.model.context import Context, IsSpatial, Refused, Unavailable, Use
from pipeline.model.dimensions import Dimensions
from pipeline.model.errors import error, located
from pipeline.model.facts import WELL_DEFINED, Fact, FactRole
from pipeline.model.givens import mark_equal, write_arguments
from pipeline.model.kinds import KIND_NAMES, kind_of, with_article
from pipeline.model.measuring import Measurands
from pipeline.model.mentions import as_construction, in_all_sides, only_chooses_case
from pipeline.model.name_hints import hint_for_name, hint_for_word
from pipeline.model.objects import (
    ANYWHERE,
    Angle,
    Arc,
    Circle,
    CircularSegment,
    Combination,
    Condition,
    Geometry,
    Line,
    Outline,
    Point,
    Region,
    Sector,
    SpatialObject,
    StrokeOrCombination,
    Value,
)
from pipeline.model.operators import calculate, in_degrees, relate
from pipeline.model.overloads import check_spelling, choose_overload
from pipeline.model.problem import Application
from pipeline.model.relations import TRUE, Claim, is_nondegeneracy, zero
from pipeline.model.requests import AngleMention, ConstructionMention, LastingMention, Mention
from pipeline.model.vocabulary import WORDS, Word
from pipeline.spec import tree
from pipeline.spec.shapes import SPATIAL_ONLY, vertices_in
from pipeline.spec.units import METRES
from pipeline.support.diagnostics import Diagnostic, SpecError, did_you_mean
from pipeline.support.source import Span

V = TypeVar("V")

_CONSTANTS = {"pi": PI, "π": PI, "e": exp(ONE)}


class _Side(NamedTuple):
    """One side of an `or`, and the variables of the unknowns that only it brings in."""

    claim: Claim
    variables: Sequence[Term] = ()


def _one_of(sides: Sequence[_Side]) -> Claim:
    """The disjunction. Each side pins the unknowns of the others to zero, so that they add no freedom."""
    unused = ([v for other in sides if other is not side for v in other.variables] for side in sides)
    return some_of(*(all_of(side.claim, zero(*pinned)) for side, pinned in zip(sides, unused, strict=True)))


class Evaluator:
    """Works out expressions, and records by id what each stands for.

    `names` are those declared so far; `poisoned` ones belong to wrong statements, and `later` ones are yet to come.
    Each name that is read is added to those `used`.
    """

    words = WORDS

    def __init__(self, context: Context, later: dict[str, Span]) -> None:
        self.context = context
        self.names = context.names
        self.named_values: set[Value] = set()
        self.poisoned: set[str] = set()
        self.later = later
        self.found: dict[int, Value] = {}
        self.applications: dict[int, Application] = {}
        self.definitions: dict[str, tree.Expression] = {}
        self.used: set[str] = set()
        self.case_angles: list[AngleMention] = []
        self.dimensions = Dimensions(self.found, self.applications, self.definitions)
        self.measurands = Measurands(self.found, self.applications, self.definitions)
        # The relation, the two sides and the formula of each link of a chain of comparisons.
        self._links: dict[int, list[tuple[str, tuple[Value, ...], Claim]]] = {}
        self._in_claim = self._in_locus_or_curve = False
        self._bound: dict[str, Value] = {}
        self._chosen: dict[Application, Value] = {}

    def of_kind(self, node: tree.Expression, kind: type[V], hint: str = "") -> V:
        value = self.value(node)
        if not isinstance(value, kind):
            wanted = with_article(KIND_NAMES[kind])
            raise error(f"{wanted} is needed here, but `{node.span.text}` is {kind_of(value)}", node.span, hint)
        return value

    def constant(self, node: tree.Expression, is_angle: bool = False) -> Term:
        """The value of a fixed number, or the degrees of a fixed angle."""
        value = self.value(node)
        term = value.offset if isinstance(value, Angle) and is_angle and not value.parts else value
        if not isinstance(term, Term) or term.variables or not isfinite(evaluate(term, {}, FLOATS)):
            raise error(f"a fixed {'angle' if is_angle else 'number'} is needed here", node.span)
        return term

    def state(self, node: tree.Expression, role: FactRole) -> None:
        """Enter the conjuncts of a condition as facts. A given one with no equation in it gets the role `case`.

        What a claim's objects need in order to exist is claimed with it.
        """
        context, first = self.context, len(self.context.facts)
        self._in_claim, context.use = (False, "imposed") if role == "given" else (True, "claimed")
        try:
            self.of_kind(node, Condition, "state something about it, give it a name, or `draw` it")
        finally:
            self._in_claim, context.use = False, "imposed"
        if role != "given":
            own = context.facts[first:]
            context.facts[first:] = [replace(f, role=role) if f.predicate == WELL_DEFINED else f for f in own]
        context.facts += list(self._facts(node, role))

    def _facts(self, node: tree.Expression, role: FactRole) -> Iterator[Fact]:
        def fact(predicate: str, objects: tuple[Value, ...], formula: Claim) -> Fact:
            is_case = role == "given" and formula != TRUE and all(atom.relation != "=" for atom in atoms(formula))
            return Fact(
                predicate, objects, "case" if is_case else role, formula, node.id, context.statement, context.span
            )

        context, condition = self.context, self.found[node.id]
        assert isinstance(condition, Condition)
        match node:
            case tree.Logic(_, "and", operands):
                for operand in operands:
                    yield from self._facts(operand, role)
            case tree.Logic(_, connective, operands):
                parts = tuple(tuple(self._facts(operand, role)) for operand in operands)
                yield replace(fact(connective, (), condition.formula), parts=parts)
            case tree.Comparison():
                yield from starmap(fact, self._links[node.id])
            case _:
                application = self.applications[node.id]
                yield fact(application.word.predicate, application.arguments, condition.formula)

    @contextmanager
    def used_as(self, use: Use) -> Iterator[None]:
        before, self.context.use = self.context.use, use
        try:
            yield
        finally:
            self.context.use = before

    def value(self, node: tree.Expression, naming: str | None = None) -> Value:
        """The expression's value. With `naming`, it is about to get that name."""
        value = self.found[node.id] = self.lookup(node) if type(node) is tree.Name else self._value(node, naming)
        return value

    def _value(self, node: tree.Expression, naming: str | None) -> Value:
        try:
            match node:
                case tree.Call():
                    return self._call(node, naming)
                case tree.Name():
                    return self.lookup(node)
                case tree.Number():
                    return as_term(node.value)
                case tree.Degrees():
                    return Angle(offset=self.of_kind(node.amount, Term))
                case tree.Quantity(_, amount, "rad"):
                    return Angle(offset=self.of_kind(amount, Term) * 180 / PI)
                case tree.Quantity(_, amount, unit, power):
                    self.context.unit = self.context.unit or unit
                    return self.of_kind(amount, Term) * (METRES[unit] / METRES[self.context.unit]) ** power
                case tree.Ratio():
                    return self._quotient(node)
                case tree.Attribute():
                    return self._attribute(node)
                case tree.Pair():
                    self.context.uses_coordinates = True
                    return Point(self.of_kind(node.x, Term), self.of_kind(node.y, Term))
                case tree.Negate():
                    return calculate(self.context, "*", self.value(node.operand), as_term(-1))
                case tree.BinaryOperation():
                    left, right = self.values((node.left, node.right))
                    if node.operator in "+-":
                        self._check_dimensions(node.left, node.right)
                    return calculate(self.context, node.operator, left, right)
                case tree.Comparison():
                    return Condition(self.context.within_domain(self._comparison(node)))
                case tree.Logic():
                    return Condition(self._logic(node))
        except (Refused, DegreeTooHigh) as refusal:
            raise located(refusal, node.span) from None

    def _comparison(self, node: tree.Comparison) -> Claim:
        links = self._links[node.id] = []
        if all(isinstance(operand, tree.Ratio) for operand in node.operands) and set(node.relations) == {"="}:
            links += [("=", pair, relate(self.context, pair[0], "=", pair[1])) for pair in self._proportions(node)]
            return all_of(*(claim for _, _, claim in links))
        starts = [len(self.context.mentions)]
        values, chains = self.values(node.operands, starts), [list[tuple[tree.Expression, Value]]()]
        for k in reversed(range(len(values)) if self._is_given else ()):
            if "=" not in node.relations[max(k - 1, 0) : k + 1]:
                self._drop_mentions(starts[k], starts[k + 1])
        for relation, nodes, pair in zip(node.relations, pairwise(node.operands), pairwise(values), strict=True):
            self._check_dimensions(*nodes)
            left, right = in_degrees(self.context, *pair)
            links.append((relation, (left, right), relate(self.context, left, relation, right)))
            if relation != "=":
                chains.append([])
            else:
                chains[-1] += [(nodes[0], left), (nodes[1], right)][bool(chains[-1]) :]
        for chain in filter(None, chains):
            mark_equal(self.context, self.measurands, chain)
        return all_of(*(claim for _, _, claim in links))

    def _drop_mentions(self, start: int, end: int | None = None) -> None:
        """Leave out what only chooses a case, but remember its angles."""
        mentions = self.context.mentions
        self.case_angles += [mention for mention in mentions[start:end] if isinstance(mention, AngleMention)]
        del mentions[start:end]

    def _proportions(self, node: tree.Comparison) -> Iterator[tuple[Value, Value]]:
        """The two sides of each equation that equal ratios come to."""
        ratios = [tree.children_of(operand) for operand in node.operands]
        if len(set(map(len, ratios))) > 1:
            raise Refused("these ratios have different numbers of terms")
        for ours, theirs in pairwise([self.values(terms) for terms in ratios]):
            for a, b in zip(ours[1:], theirs[1:], strict=True):
                yield calculate(self.context, "*", ours[0], b), calculate(self.context, "*", a, theirs[0])

    def _quotient(self, node: tree.Ratio) -> Value:
        if len(node.terms) > 2:
            raise Refused(
                "a ratio of three or more terms is no number", "equate it with another, as in `… = 3 : 4 : 5`"
            )
        return calculate(self.context, "/", *self.values(node.terms))

    def _check_dimensions(self, left: tree.Expression, right: tree.Expression) -> None:
        if self.context.unit and (clash := self.dimensions.clash(left, right)):
            raise Refused(clash, f"a length is in `{self.context.unit}`, and an area in `{self.context.unit}²`")

    def values(self, nodes: Sequence[tree.Expression], mention_ends: list[int] | None = None) -> list[Value]:
        """The value of each. Each is read even if another is wrong, so that all their errors are told together.

        The number of mentions after each is added to `mention_ends`.
        """
        problems: list[Diagnostic] = []
        values, poisoned = [], False
        for node in nodes:
            try:
                values.append(self.value(node))
                if mention_ends is not None:
                    mention_ends.append(len(self.context.mentions))
            except SpecError as wrong:
                problems += wrong.problems
            except Unavailable:
                poisoned = True
        if problems:
            raise SpecError(*problems)
        if poisoned:
            raise Unavailable
        return values

    def lookup(self, node: tree.Name, hint: str = "") -> Value:
        name = node.text
        self.used.add(name)
        if (value := self._bound.get(name) or self.names.get(name)) is not None:
            return value
        if name in self.poisoned:
            raise Unavailable
        if name in self.later:
            message = f"`{name}` is used before it is declared"
            related = ((self.later[name], "it is declared here"),)
            raise SpecError(Diagnostic(message, node.span, "move the declaration up", related))
        if name in _CONSTANTS:
            return _CONSTANTS[name]
        self.poisoned.add(name)
        raise error(f"`{name}` is not declared", node.span, hint or hint_for_name(name, self.names))

    def _logic(self, node: tree.Logic) -> Claim:
        use = self.context.use
        denied: Use = "drawn" if use == "drawn" else "negated"
        possible: Use = "alternative" if use in ("imposed", "claimed") else use
        match node.operator:
            case "and":
                return all_of(*self._claims(node.operands, use))
            case "not":
                first = len(self.context.mentions)
                (claim,) = self._claims(node.operands, denied)
                if self._is_given:
                    self._drop_mentions(first)
                return negation(claim)
            case "or":
                mentions, sides = self.context.mentions, []
                ends = [len(mentions)]
                for operand in node.operands:
                    sides.append(self._side(operand, possible))
                    ends.append(len(mentions))
                mentions[ends[0] :] = in_all_sides([mentions[start:end] for start, end in pairwise(ends)])
                return _one_of(sides)
        premise, conclusion = node.operands
        return _one_of([_Side(negation(self._premise(premise, denied))), self._side(conclusion, possible)])

    def _side(self, node: tree.Expression, use: Use) -> _Side:
        """One side of an `or`, with all that its own objects need. Under a `not`, that is needed outside instead."""
        context, chosen = self.context, dict(self._chosen)
        facts, unknowns, mentions = len(context.facts), len(context.unknowns), len(context.mentions)
        (claim,) = self._claims([node], use)
        is_choosing = len(context.unknowns) > unknowns
        # A claim does not say which object it means, so the figure must have that object whichever side is true.
        if use != "alternative" or self._in_locus_or_curve or (is_choosing and self._in_claim):
            return _Side(claim)
        needs = [fact.formula for fact in context.facts[facts:]]
        del context.facts[facts:]
        if is_choosing:
            del context.mentions[mentions:]
            self._chosen = chosen
        return _Side(all_of(*needs, claim), [term for each in context.unknowns[unknowns:] for term in each.terms])

    def _premise(self, node: tree.Expression, use: Use) -> Claim:
        """The first half of an `implies`, which is false where its objects do not exist."""
        context, is_scoped = self.context, self.context.use in ("imposed", "alternative", "claimed")
        facts, unknowns = len(context.facts), len(context.unknowns)
        (claim,) = self._claims([node], use)
        if not is_scoped or self._in_locus_or_curve or len(context.unknowns) > unknowns:
            return claim
        # In a claim, what only keeps an object from degenerating is a proviso of the whole.
        own, context.facts[facts:] = context.facts[facts:], []
        context.facts += [fact for fact in own if self._in_claim and is_nondegeneracy(fact.formula)]
        return all_of(*(fact.formula for fact in own if fact not in context.facts[facts:]), claim)

    def _claims(self, nodes: Sequence[tree.Expression], use: Use) -> list[Claim]:
        with self.used_as(use):
            values = self.values(nodes)
        for node, value in zip(nodes, values, strict=True):
            if not isinstance(value, Condition):
                raise error(f"a condition is needed here, but `{node.span.text}` is {kind_of(value)}", node.span)
        return [value.formula for value in values if isinstance(value, Condition)]

    def _attribute(self, node: tree.Attribute) -> Value:
        target, name = self.value(node.target), node.name.text
        parts: dict[str, Value] = {}
        if isinstance(target, Point):
            self.context.uses_coordinates = True
            parts = dict(zip("xyz", target.coordinates, strict=False))
        elif isinstance(target, SpatialObject):
            parts = target.attributes
            parts |= {"centre": parts["center"]} if "center" in parts else {}
        elif isinstance(target, Circle):
            parts = {"center": target.center, "centre": target.center, "radius": target.radius}
        elif isinstance(target, Sector | CircularSegment):
            parts = {"center": target.arc.center, "centre": target.arc.center, "radius": target.arc.radius}
        if name not in parts:
            known = " and ".join(f"`.{part}`" for part in parts if part != "centre")
            hint = did_you_mean(name, parts) or (known and f"it has {known}")
            raise error(f"{kind_of(target)} has no `.{name}`", node.name.span, hint)
        return parts[name]

    def _call(self, node: tree.Call, naming: str | None) -> Value:
        context, words = self.context, self._words(node.function)
        first_mention = len(context.mentions)
        is_scoped = words[0].binds_coordinates or words[0].supposes
        arguments = self._scoped_arguments(node, words[0]) if is_scoped else self.values(node.arguments)
        word, arguments = choose_overload(node, words, arguments)
        check_spelling(word, arguments, naming)
        context.await_equations(arguments)
        key = self.applications[node.id] = Application(word, tuple(arguments))
        unknowns = len(context.unknowns)
        if naming is None and self._chosen and key in self._chosen:
            return self._chosen[key]
        context.naming, context.node = naming, node.id
        result = word.meaning(context, *arguments)
        value = Condition(result) if isinstance(result, (Atom, All, Some)) else result
        if naming is None and len(context.unknowns) > unknowns and not isinstance(value, Condition):
            # The same words mean the same one of several candidates, wherever they stand.
            self._chosen[key] = value
        self._mention_arguments(node, key, value)
        if len(context.mentions) > first_mention or isinstance(value, Point):
            context.mentions[first_mention:] = self._drawn_of(word, arguments, value, first_mention, naming is None)
        write_arguments(context, self.measurands, node, value)
        return value

    def _mention_arguments(self, node: tree.Call, application: Application, value: Value) -> None:
        """Mention what a call was given that has no name, and so would not be drawn otherwise."""
        context, (word, arguments) = self.context, application
        # Those show as much of their arguments as is wanted: a sector has no need of its whole circle.
        if (unnamed := [each for each in arguments if each not in self.named_values]) and not (
            isinstance(value, (Arc, Outline, Combination)) or word.predicate in ("value_at", "derivative")
        ):
            context.show(*[each for each in unnamed if isinstance(each, StrokeOrCombination)])
        inner = [written for written in node.arguments if type(written) is not tree.Name]
        points = [(written, point) for written in inner if isinstance(point := self.found[written.id], Point)]
        if points and isinstance(value, Line):
            # A line through `k.center` needs a dot there.
            context.show(*[point for written, point in points if isinstance(written, tree.Attribute)])
        if word.predicate == "angle" and isinstance(value, Angle) and not word.is_spatial:
            self._mention_angle(node, value)
        for written, point in points:
            made = self.applications[written.id] if isinstance(written, tree.Call) else None
            if made and made.word.strokes:
                context.show(*map(ConstructionMention, made.word.strokes(point, *made.arguments)))

    def _mention_angle(self, node: tree.Call, value: Angle) -> None:
        self.found[node.id] = value
        if (measurand := self.measurands.of(node)) and measurand.kind == "angle":
            self.context.show(AngleMention(measurand))
            if measurand.variety == "lines" and self._in_claim:
                self.context.show(measurand.points[1])

    def _drawn_of(
        self, word: Word, arguments: Sequence[Value], value: Value, first: int, is_nameless: bool
    ) -> list[Mention]:
        """What is kept of the mentions from the `first` on, which were made for one call."""
        mentions = self.context.mentions[first:]
        if word.binds_coordinates or (is_nameless and word.supposes):
            return [mention for mention in mentions if isinstance(mention, LastingMention)]
        if isinstance(value, Condition):
            return [] if self._is_given and only_chooses_case(value.formula, arguments, mentions) else mentions
        # A region needs the graphs that bound it.
        if not (is_nameless and isinstance(value, Geometry)) or isinstance(value, Region):
            return mentions
        return as_construction(mentions, value)

    @property
    def _is_given(self) -> bool:
        return not (self._in_claim or self._in_locus_or_curve) and self.context.use != "drawn"

    def _words(self, function: tree.Name) -> list[Word]:
        name = function.text
        if words := self.words.get(name.lower()):
            return words
        if name.lower() in SPATIAL_ONLY:
            raise IsSpatial
        hint = hint_for_word(name, self.words)
        if name in self.names:
            hint = hint or f"to multiply, write `{name}*(…)`"
        elif name[0].isupper() and vertices_in(name) == [name] and not hint:
            hint = f"to place a point, write `{name} = (1, 2)`"
            self.poisoned.add(name)
        raise error(f"`{name}` is not a word of the language", function.span, hint)

    def _scoped_arguments(self, node: tree.Call, word: Word) -> list[Value]:
        """The values of arguments that may speak of x and y, or that are only supposed."""
        context, outer, use = self.context, self._bound, self.context.use
        in_locus, in_graph, domain = self._in_locus_or_curve, context.in_graph, context.domain
        if word.binds_coordinates:
            context.uses_coordinates = True
            self._bound = {"x": ANYWHERE.x, "y": ANYWHERE.y}
            context.in_graph, context.domain = word.predicate == "graph", []
        if word.supposes and use != "drawn":
            context.use = "alternative"
        self._in_locus_or_curve = True
        try:
            return self.values(node.arguments)
        finally:
            self._bound, context.use, self._in_locus_or_curve = outer, use, in_locus
            if word.binds_coordinates:
                context.in_graph, context.domain = in_graph, domain
