"""Gathers the statements of a spec as they are read, within its limits, and warns of likely slips."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from pipeline.spec import tree
from pipeline.spec.limits import MAX_ERRORS, MAX_OBJECTS, MAX_STATEMENT_TOKENS
from pipeline.spec.shapes import vertices_in
from pipeline.spec.tokens import HEX_COLOUR
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Source, Span

_BARE_COLOUR = re.compile(rf"[ \t]*({HEX_COLOUR.pattern})\b")


class SpecBuilder:
    """A spec so far. `declared` are the names in it; the other attributes are those of `Spec`."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.declared: set[str] = set()
        self.letters: dict[str, str | None] = {}
        self.words: list[str] = []
        self.includes: list[Source] = []
        self.warnings: list[Diagnostic | None] = []
        self.errors = self.unknowns = 0
        # The names such as `AB` in `AB = 5`, which only the kinds of A and B can show to be no names.
        self.lengths: set[str] = set()
        # How many names were made from each stem.
        self.uses: dict[str, int] = {}
        self._statements: list[tree.Statement] = []
        self._unreadable_tokens = self.unnamed = 0

    @cached_property
    def spoken_of(self) -> str:
        """The text in which a name that is made up must not occur. A `near` may use such a name."""
        return re.sub(r"(?i)\bnear[ \t]+[\w']+", "", self.source.text)

    def add(self, statement: tree.Statement, tokens: int) -> None:
        """Add a statement that was read from so many tokens. Raises `SpecError` if no more is to be read."""
        if isinstance(statement, tree.Unreadable):
            self.errors += 1
            self._unreadable_tokens += tokens
            if self.errors > MAX_ERRORS or self._unreadable_tokens > MAX_STATEMENT_TOKENS:
                raise SpecError(Diagnostic("too many errors: from here on the spec was not read", statement.span))
        if names := names_declared_by(statement):
            self.warnings.append(_name_mistaken_for_figure(statement, self.declared))
            self.declared.update(names)
            self.unknowns += isinstance(statement, tree.Declare)
        elif isinstance(statement, (tree.Draw, tree.Mark)):
            self.unnamed += sum(not isinstance(each, tree.Name) for each in statement.objects)
        if len(self.declared) > MAX_OBJECTS or self.unnamed > MAX_OBJECTS:
            raise too_many_objects(statement.span)
        self._statements.append(statement)

    def give_up(self, problem: Diagnostic) -> None:
        self._statements.append(tree.Unreadable(problem.span or self.source.span(0, 0), problem, ()))

    def spec(self) -> tree.Spec:
        colours = (_colour_lost_in_comment(each) for each in self._statements if isinstance(each, tree.Draw))
        found = (*self.warnings, *colours, *_triangles_mistaken_for_sectors(self._statements, self.declared))
        distinct = {(each.span and each.span.start, each.message): each for each in found if each}
        warnings, letters = tuple(islice(distinct.values(), MAX_ERRORS)), tuple(self.letters.items())
        return tree.Spec(
            self.source, tuple(self._statements), warnings, letters, tuple(self.words), tuple(self.includes)
        )


def too_many_objects(span: Span) -> SpecError:
    message = f"this spec has too many objects: the limit is {MAX_OBJECTS:,}"
    return SpecError(Diagnostic(message, span, "split it into several figures"))


def _name_mistaken_for_figure(statement: tree.Statement, declared: set[str]) -> Diagnostic | None:
    """A warning for the likes of `line AB` and `ABC = 40°`, which are legal but only bring in a new name."""
    match statement:
        case tree.Declare(_, "line" | "circle" as kind, (name,)):
            hint = f"for the {kind} through them, write `draw {kind} {name.text}`"
        case tree.Define(_, (name,), tree.Degrees()):
            hint = f"for their angle, write `angle {name.text}`"
        case _:
            return None
    parts = vertices_in(name.text)
    if len(parts) < 2 or not declared.issuperset(parts):
        return None
    message = f"`{name.text}` is a new name here, and says nothing of {', '.join(parts[:-1])} and {parts[-1]}"
    return Diagnostic(message, name.span, hint, severity="warning")


def _triangles_mistaken_for_sectors(statements: list[tree.Statement], declared: set[str]) -> Iterator[Diagnostic]:
    """A warning for each `find area(OAB)` beside a `sector OAB`, since bare letters are the triangle."""
    drawn = (shape for each in statements if isinstance(each, tree.Draw) for shape in each.objects)
    sectors = [sorted(letters) for shape in drawn if (letters := _letters_after(shape, "sector"))]
    for target in (each.target for each in statements if sectors and isinstance(each, tree.Find)):
        for word in ("area", "perimeter"):
            if sorted(letters := _letters_after(target, word)) in sectors and letters not in declared:
                hint = f"write `{word}(sector {letters})`, or `{word}(triangle {letters})` if you mean that"
                message = f"this is the {word} of the triangle {letters}, not of the sector"
                yield Diagnostic(message, target.span, hint, severity="warning")


def _letters_after(node: tree.Expression, word: str) -> str:
    """The name that is all the argument of a call of that word, or nothing."""
    match node:
        case tree.Call(_, tree.Name(_, called), (tree.Name(_, letters),)) if called == word:
            return letters
    return ""


def _colour_lost_in_comment(statement: tree.Draw) -> Diagnostic | None:
    span = statement.span
    found = _BARE_COLOUR.match(span.source.text, span.end)
    if found is None:
        return None
    message = f"`{found[1]}` starts a comment, so this colour is not used"
    place = span.source.span(*found.span(1))
    return Diagnostic(message, place, f'put it in double quotes: `"{found[1]}"`', severity="warning")


def names_declared_by(statement: tree.Statement) -> list[str]:
    """The names that the statement brings in, or may have if it cannot be read."""
    if isinstance(statement, (tree.Declare, tree.Define)):
        return [name.text for name in statement.names]
    if isinstance(statement, tree.DeclareParam):
        return [statement.name.text]
    return list(statement.names) if isinstance(statement, tree.Unreadable) else []
