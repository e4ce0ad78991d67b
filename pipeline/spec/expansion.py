"""Reads a spec that has loops, definitions, includes or panels as the plain statements that those stand for."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from msgspec.structs import astuple, replace

from pipeline.spec import tree
from pipeline.spec.blocks import Definition, Line, LoopVariable, definition_of, loop_of, with_bodies
from pipeline.spec.includes import included, project_of
from pipeline.spec.keywords import BLOCK_WORDS, JOINING_WORDS, starts_with
from pipeline.spec.limits import (
    MAX_EXPANDED_NODES,
    MAX_EXPANDED_STATEMENTS,
    MAX_EXPANSION_DEPTH,
    MAX_NESTING,
    MAX_OBJECTS,
)
from pipeline.spec.logical_lines import statement_tokens
from pipeline.spec.printing import expression_text
from pipeline.spec.rereading import Rereader
from pipeline.spec.scopes import Scope, index_text, literal, with_fields
from pipeline.spec.sentences import plain_statements
from pipeline.spec.shapes import vertices_in
from pipeline.spec.spec_builder import SpecBuilder, too_many_objects
from pipeline.spec.tokens import adjacent, is_word, span_of, split_at, token_lines, top_level
from pipeline.spec.tree_builder import too_deep
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Expansion, Source, Span

N = TypeVar("N", bound=tree.Node)


class _PastLimit(Exception):
    """The expansion is too large, so no more of the spec is read."""


def expand(source: Source, builder: SpecBuilder) -> None:
    """Add the statements of a spec. Raises `SpecError` if it is past a limit."""
    try:
        _Expander(builder).read(source, statement_tokens(source), Scope(builder, "spec"))
    except _PastLimit as reason:
        raise SpecError(*reason.args) from None


def _error(message: str, span: Span, hint: str = "") -> SpecError:
    return SpecError(Diagnostic(message, span, hint))


class _Expander:
    def __init__(self, builder: SpecBuilder) -> None:
        self.builder = builder
        self.definitions: dict[str, Definition] = {}
        self.panels = 0
        self._parser = Rereader()
        self._active: list[str] = []
        self._statements = self._nodes = 0
        # How many loops so far had bounds that may differ from one time to the next.
        self._varying_loops = 0
        self._indexed: set[str] = set()
        # The conditions of the definition being read, if they are its result.
        self._conditions: list[tree.Expression] | None = None

    def read(self, source: Source, lines: Iterable[Line], scope: Scope) -> None:
        for line, below in with_bodies(lines):
            span = span_of(source, line[0], line[-1])
            self._spend(span, statements=bool(source.expansion), nodes=len(line) * bool(source.expansion))
            try:
                self._read_line(source, line, below, scope)
            except SpecError as wrong:
                # What a definition was to make is not blamed later on.
                names = tuple(t.value for t in split_at(line, "EQUALS")[0] if t.type == "NAME" and "=" in line)
                self._add(tree.Unreadable(span, wrong.problems[0], () if line[0] in BLOCK_WORDS else names), line)

    def _add(self, statement: tree.Statement, line: Line) -> None:
        try:
            self.builder.add(statement, len(line))
        except SpecError as reason:
            raise _PastLimit(*reason.problems) from None

    def _spend(self, span: Span, statements: int = 0, nodes: int = 0, is_forecast: bool = False) -> None:
        for used, limit, unit in (
            (self._statements + statements, MAX_EXPANDED_STATEMENTS, "statements and turns"),
            (self._nodes + nodes, MAX_EXPANDED_NODES, "names, numbers and signs"),
        ):
            if used > limit:
                message = f"loops and definitions come to too much here: the limit is {limit:,} {unit}"
                outermost = span.expansions[-1].span if span.expansions else span
                raise _PastLimit(Diagnostic(message, outermost, "repeat less, or split it into several figures"))
        if not is_forecast:
            self._statements += statements
            self._nodes += nodes

    def _inside(self, source: Source, expansion: Expansion) -> Source:
        if len(expansion.span.expansions) >= MAX_EXPANSION_DEPTH:
            message = f"loops, definitions and includes go too deep here: the limit is {MAX_EXPANSION_DEPTH}"
            raise _PastLimit(Diagnostic(message, expansion.span.expansions[-1].span))
        return replace(source, expansion=expansion)

    def _read_line(self, source: Source, line: Line, below: list[Line], scope: Scope) -> None:
        if not starts_with(line, BLOCK_WORDS, scope):
            for tokens in plain_statements(self._with_indices(source, line, scope), scope):
                for statement in self._parser.statements(source, tokens, scope):
                    self._state(statement, scope, line)
            self.read(source, below, scope)
        elif is_word(line[0], "for"):
            header, variables, body = loop_of(source, line, below)
            self._repeat(source, span_of(source, header[0], header[-1]), variables, body, scope)
        elif scope.kind in ("loop", "definition"):
            hint = "move it up, out of the indented lines"
            raise _error(f"`{line[0]}` cannot stand inside a {scope.kind}", span_of(source, line[0]), hint)
        elif is_word(line[0], "define"):
            self._define(definition_of(source, line, below))
        else:
            self._include(source, line, scope)

    def _define(self, definition: Definition) -> None:
        name = definition.name
        if first := self.definitions.get(name):
            related = ((span_of(first.source, first.name), "it was first defined here"),)
            raise SpecError(Diagnostic(f"`{name}` is defined twice", span_of(definition.source, name), related=related))
        self.definitions[name.value] = definition
        self.builder.words.append(name.value)

    def _include(self, source: Source, line: Line, scope: Scope) -> None:
        if [token.type for token in line[1:]] != ["STRING"]:
            hint = 'write it like `include "words.geom"`'
            raise _error("expected a file's name in double quotes", span_of(source, line[-1]), hint)
        span = span_of(source, line[1])
        text = included(line[1].value, span, project_of(Path(self.builder.source.path)))
        if not any(Path(text.path).resolve() == Path(known.path).resolve() for known in self.builder.includes):
            self.builder.includes.append(text)
            inner = self._inside(text, Expansion(span, "included here"))
            self.read(inner, statement_tokens(inner), scope)

    def _repeat(
        self, source: Source, header: Span, variables: list[LoopVariable], body: list[Line], scope: Scope
    ) -> None:
        loop, errors = variables[0], self.builder.errors
        variable = loop.name.value
        values = self._values(source, loop, scope, len(body))
        statements, unnamed, varying = self._statements, self.builder.unnamed, self._varying_loops
        for number, value in enumerate(values, 1):
            self._spend(header, statements=1)
            amount = scope.number(value)
            suffix = index_text(int(amount) if amount is not None and amount.denominator == 1 else number)
            inner = Scope(self.builder, "loop", scope, (scope.suffix if scope.kind == "loop" else "") + suffix)
            inner.bound[variable] = value
            turn = self._inside(source, Expansion(header, f"where {variable} = {expression_text(value)}", True))
            if variables[1:]:
                self._repeat(turn, replace(header, source=turn), variables[1:], body, inner)
            else:
                self.read(turn, body, inner)
            if self.builder.errors > errors:
                return
            if number == 1 and self._varying_loops == varying and not loop.listed:
                # Every turn will come to as much as the first, so a loop that is too long is refused now.
                left = len(values) - 1
                self._spend(header, statements=left * (self._statements - statements), is_forecast=True)
                if self.builder.unnamed + left * (self.builder.unnamed - unnamed) > MAX_OBJECTS:
                    raise _PastLimit(*too_many_objects(header).problems)

    def _values(self, source: Source, loop: LoopVariable, scope: Scope, lines: int) -> list[tree.Expression]:
        if loop.listed:
            return [self._expression(source, tokens, scope) for tokens in loop.listed]
        names = [token.value for token in (*loop.first, *loop.last, *(loop.step or ())) if token.type == "NAME"]
        self._varying_loops += any(scope.meaning(name) is not None or name not in scope.constants for name in names)
        first, last = (self._whole(source, tokens, scope, "a loop's bound") for tokens in (loop.first, loop.last))
        step = self._whole(source, loop.step, scope, "a loop's step") if loop.step else 1
        span = span_of(source, loop.first[0], (loop.step or loop.last)[-1])
        if not step:
            raise _error("a loop's step cannot be 0", span)
        values = range(first, last + (1 if step > 0 else -1), step)
        if not values and not any(token.type == "NAME" for token in loop.first + loop.last):
            hint = "to count down, add `step -1`"
            self.builder.warnings.append(Diagnostic("this loop has no turns", span, hint, severity="warning"))
        self._spend(span, statements=len(values) * (1 + lines), is_forecast=True)
        return [literal(Fraction(value), span) for value in values]

    def _whole(self, source: Source, tokens: Line, scope: Scope, what: str) -> int:
        lone = scope.meaning(tokens[0].value) if len(tokens) == 1 and tokens[0].type == "NAME" else None
        value = scope.number(lone or self._expression(source, tokens, scope))
        if value is None or value.denominator != 1:
            hint = "use numbers, the variables of loops, and names such as `n = 6`; a `param` is not fixed"
            raise _error(f"{what} must be a fixed whole number", span_of(source, tokens[0], tokens[-1]), hint)
        return int(value)

    def _expression(self, source: Source, tokens: Line, scope: Scope) -> tree.Expression:
        return self._resolved(self._parser.expression(source, self._with_indices(source, tokens, scope), scope), scope)

    def _with_indices(self, source: Source, tokens: Line, scope: Scope) -> Line:
        """The tokens with the name P_1_2 for `P[1, 2]`, and one name for `P[1]P[2]`."""
        result: Line = []
        index, follows_index = 0, False
        while index < len(tokens):
            token, index = tokens[index], index + 1
            joins = bool(result) and result[-1].type == "NAME" and adjacent(result[-1], token)
            if token.type == "LSQB" and joins and result[-1].lower() not in (*JOINING_WORDS, "interval"):
                length = next((i for i in top_level(tokens[index - 1 :]) if i), 0)
                parts = split_at(tokens[index : index + length - 1], "COMMA")
                if not length or tokens[index + length - 1].type != "RSQB" or not all(parts):
                    raise _error("this index is not finished", span_of(source, token), "write it like `P[i, j + 1]`")
                if any(inner.type == "LSQB" for part in parts for inner in part):
                    raise _error("an index cannot have an index in it", span_of(source, token))
                text = "".join(index_text(self._whole(source, part, scope, "an index")) for part in parts)
                index += length
            elif follows_index and joins and (token.type == "NAME" or token == "'"):
                text = token.value
            else:
                result.append(token)
                follows_index = False
                continue
            result[-1], follows_index = result[-1].changed("NAME", result[-1].value + text), True
            result[-1].end = tokens[index - 1].end
            self._indexed.update((result[-1].value, *vertices_in(result[-1].value)))
        return result

    def _state(self, statement: tree.Statement, scope: Scope, line: Line) -> None:
        """Add what a statement comes to in its scope."""
        match statement:
            case tree.Unreadable():
                statement = replace(statement, names=tuple(self._made(statement.span, statement.names, scope)))
            case tree.Panel():
                statement = self._panel(statement, scope)
            case tree.Define(span, (name,), value) if _states_length(name, value, scope):
                if scope.kind == "spec":
                    self.builder.lengths.add(name.text)
                    return self._add(tree.Define(span, (name,), self._resolved(value, scope)), line)
                return self._state(tree.Require(span, tree.Comparison(span, (name, value), ("=",))), scope, line)
            case tree.Define(span, names, tree.Call() as call) if call.function.text in self.definitions:
                return self._name_results(span, names, call, scope, line)
            case tree.Define(span, names, value):
                value = self._resolved(value, scope)
                statement = tree.Define(span, tuple(self._make(name, scope) for name in names), value)
                if (number := scope.number(value)) is not None:
                    scope.constants[statement.names[0].text] = number
            case tree.Declare(span, kind, names):
                statement = tree.Declare(span, kind, tuple(self._make(name, scope) for name in names))
            case tree.DeclareParam():
                statement = replace(self._with_parts(statement, scope), name=self._make(statement.name, scope))
            case tree.Require(_, tree.Call() as call) if self._is_block(call):
                self._call(call, scope, is_stated=True)
                return None
            case _:
                statement = self._with_parts(statement, scope)
        if isinstance(statement, tree.Require) and self._conditions is not None:
            self._conditions.append(statement.condition)
        elif isinstance(statement, tree.Near | tree.Animate) and type(statement.name) is not tree.Name:
            raise _error("a name is needed here", statement.name.span)
        else:
            self._add(statement, line)
        return None

    def _made(self, span: Span, names: Iterable[str], scope: Scope) -> Iterator[str]:
        return (self._make(tree.Name(span, name), scope).text for name in names)

    def _make(self, name: tree.Name, scope: Scope) -> tree.Name:
        made = scope.make(name, name.text in self._indexed)
        if "_m" in made.text and name.text in self._indexed:
            self.builder.letters.setdefault(made.text, name.text.replace("_m", "_-"))
        return made

    def _panel(self, statement: tree.Panel, scope: Scope) -> tree.Panel:
        """The statement, once the names so far have become free to use again."""
        owner = scope.owner
        if owner.kind == "definition":
            raise _error("`panel` cannot stand inside a definition", statement.span)
        self.panels += 1 + (not self.panels and bool(self.builder.declared))
        before = Scope(self.builder, owner.kind, owner.outer)
        before.bound = (owner.outer.bound if owner.outer is not None else {}) | owner.bound
        before.outer, before.constants = None, owner.constants
        owner.kind, owner.outer, owner.suffix, owner.bound = "panel", before, f"_{self.panels}", {}
        return self._with_parts(statement, scope)

    def _with_parts(self, node: N, scope: Scope) -> N:
        """The statement with its expressions resolved, and the values of loops in its texts."""
        changed: dict[str, Any] = {}
        for field, part in zip(node.__struct_fields__, astuple(node), strict=True):
            if field in ("text", "caption", "label") and part and "{" in part:
                changed[field] = with_fields(part, partial(self._field, scope))
            elif field != "styles" and isinstance(part, tree.Node | tuple):
                changed[field] = self._part(part, scope)
        return replace(node, **changed)

    def _part(self, part: Any, scope: Scope) -> Any:
        if isinstance(part, tuple):
            return tuple([self._part(each, scope) for each in part])
        if isinstance(part, tree.Expression):
            return self._resolved(part, scope)
        return self._with_parts(part, scope) if isinstance(part, tree.Node) else part

    def _field(self, scope: Scope, text: str) -> str | None:
        """What stands for `{text}`, if that speaks of the variable of a loop or the argument of a definition."""
        source = Source("", text)
        tokens = next(token_lines(source), [])
        with suppress(SpecError):
            if scope.kind in ("loop", "definition") and any(scope.meaning(t) for t in tokens if t.type == "NAME"):
                node = self._expression(source, tokens, scope)
                if (value := scope.number(node)) is not None:
                    return expression_text(literal(value, node.span)).replace("-", "−")
                return self.builder.letters.get(node.text) or node.text if isinstance(node, tree.Name) else None
        return None

    def _resolved(self, node: tree.Expression, scope: Scope) -> tree.Expression:
        """The expression with what each name stands for, and the uses of definitions replaced."""
        match node:
            case tree.Number():
                return node
            case tree.Name():
                return self._name(node, scope)
            case tree.Call(span, function, arguments):
                if function.text not in self.definitions:
                    # The name of a graph may stand for another, where it has no word of the language to hide.
                    if len(function.text) == 1 and type(meaning := scope.meaning(function.text)) is tree.Name:
                        function = replace(meaning, span=function.span)
                    return tree.Call(span, function, tuple([self._resolved(each, scope) for each in arguments]))
                results = self._call(node, scope)
                if len(results) != 1:
                    hint = "name them, as in `X, Y = …`" if results else "it can stand on a line by itself"
                    raise _error(f"`{function.text}` gives {len(results) or 'no'} results here", span, hint)
                return results[0]
            case tree.Attribute(span, target, name):
                return tree.Attribute(span, self._resolved(target, scope), name)
            case tree.BinaryOperation(span, operator, left, right):
                return tree.BinaryOperation(span, operator, self._resolved(left, scope), self._resolved(right, scope))
        return self._with_parts(node, scope)

    def _name(self, node: tree.Name, scope: Scope) -> tree.Expression:
        if (meaning := scope.meaning(node.text)) is not None:
            if type(meaning) is tree.Number:
                return tree.Number(node.span, meaning.value)
            self._check_size(meaning, node.span)
            return replace(meaning, span=node.span)
        parts = scope.points_in(node.text) if scope.kind != "spec" else ()
        if not any(map(scope.meaning, parts)):
            return node
        points = tuple(self._name(tree.Name(node.span, part), scope) for part in parts)
        return tree.JoinedName(node.span, "".join(map(expression_text, points)), points)

    def _check_size(self, node: tree.Expression, span: Span) -> None:
        level: list[tree.Expression] = [node]
        for _ in range(MAX_NESTING // 2):
            if not (level := [inner for each in level for inner in tree.children_of(each)]):
                return
            self._spend(span, nodes=len(level))
        raise too_deep(span)

    def _is_block(self, call: tree.Call) -> bool:
        return call.function.text in self.definitions and not self.definitions[call.function.text].result

    def _name_results(
        self, span: Span, names: tuple[tree.Name, ...], call: tree.Call, scope: Scope, line: Line
    ) -> None:
        arguments = self._arguments(call, scope)
        made = tuple(self._make(name, scope) for name in names)
        results = self._expanded(call, arguments, scope, False, made)
        if len(results) not in (1, len(made)):
            raise _error(f"`{call.function.text}` gives {len(results) or 'no'} results, and not {len(made)}", call.span)
        for group, value in zip([made] if len(results) == 1 else zip(made), results, strict=True):
            if group != (value,):
                self._add(tree.Define(span, group, value), line)

    def _call(self, call: tree.Call, scope: Scope, is_stated: bool = False) -> list[tree.Expression]:
        return self._expanded(call, self._arguments(call, scope), scope, is_stated, ())

    def _arguments(self, call: tree.Call, scope: Scope) -> list[tree.Expression]:
        definition, arguments = self.definitions[call.function.text], call.arguments
        count = len(definition.parameters)
        if len(arguments) == 1 < count and isinstance(name := arguments[0], tree.Name):
            arguments = tuple(tree.Name(name.span, part) for part in scope.points_in(name.text)) or arguments
        if len(arguments) != count:
            message = f"`{definition.name}` takes {count} argument{'s' * (count != 1)}, and has {len(arguments)} here"
            related = ((span_of(definition.source, definition.name), "it is defined here"),)
            raise SpecError(Diagnostic(message, call.span, related=related))
        return [self._resolved(argument, scope) for argument in arguments]

    def _expanded(
        self,
        call: tree.Call,
        arguments: list[tree.Expression],
        outer: Scope,
        is_stated: bool,
        names: tuple[tree.Name, ...],
    ) -> list[tree.Expression]:
        """The results of a definition, once the statements in it are added. They are about to get the `names`.

        With no `return`, its conditions are its result, unless it `is_stated` on a line by itself.
        """
        definition = self.definitions[call.function.text]
        word = definition.name.value
        if word in self._active:
            raise _error(f"`{word}` is defined by itself", call.span, "there is no recursion: repeat with `for`")
        source = self._inside(definition.source, Expansion(call.span, f"in this use of `{word}`"))
        while outer.outer is not None and outer.kind != "panel":
            outer = outer.outer
        scope = Scope(self.builder, "definition", outer, f"_{word}")
        scope.bound = dict(zip(map(str, definition.parameters), arguments, strict=True))
        returned = split_at(definition.result, "COMMA") if definition.result else []
        if not all(returned):
            raise _error("a result is missing", span_of(source, definition.result[0], definition.result[-1]))
        if len(returned) == len(names):
            scope.results = {
                str(tokens[0]): name for tokens, name in zip(returned, names, strict=True) if not tokens[1:]
            }
        own = None if returned else self._conditions if is_stated else []
        unknowns = self.builder.unknowns
        with self._within(word, own):
            self.read(source, definition.body, scope)
            results = [self._expression(source, tokens, scope) for tokens in returned]
        if own and not is_stated:
            if self.builder.unknowns > unknowns:
                hint = "state it on a line by itself, or end it with `return`"
                raise _error(f"`{word}` declares objects of its own, so it is no plain condition", call.span, hint)
            return [tree.Logic(call.span, "and", tuple(own)) if own[1:] else own[0]]
        return results

    @contextmanager
    def _within(self, word: str, conditions: list[tree.Expression] | None) -> Iterator[None]:
        before, self._conditions = self._conditions, conditions
        self._active.append(word)
        try:
            yield
        finally:
            self._conditions = before
            self._active.pop()


def _states_length(name: tree.Name, value: tree.Expression, scope: Scope) -> bool:
    """Whether `AB = …` is about two points, and does not name their line."""
    ends = scope.points_in(name.text)
    calls = (part for part in tree.parts_of(value) if isinstance(part, tree.Call))
    is_named = any({expression_text(each) for each in call.arguments} == set(ends) for call in calls)
    return len(ends) == 2 and not is_named
