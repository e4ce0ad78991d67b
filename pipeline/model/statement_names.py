"""What the text of statements says about names, before any is evaluated."""

from collections.abc import Iterator

from pipeline.model.vocabulary import WORDS
from pipeline.spec import tree


def declared_by(statement: tree.Statement) -> tuple[tree.Name, ...]:
    """The names that a statement brings in."""
    if isinstance(statement, (tree.Define, tree.Declare)):
        return statement.names
    return (statement.name,) if isinstance(statement, tree.DeclareParam) else ()


def first_uses(statement: tree.Statement, letters: set[str]) -> tuple[tree.Name, ...]:
    """Those of the letters that a condition, or a line such as `AB = 2x`, speaks of."""
    if not isinstance(statement, tree.Require | tree.Define):
        return ()
    parts = list(tree.parts_of(statement.condition if isinstance(statement, tree.Require) else statement.value))
    words = (word for part in parts if isinstance(part, tree.Call) for word in WORDS.get(part.function.text, []))
    if any(word.binds_coordinates for word in words):
        return ()
    return tuple(dict.fromkeys(part for part in parts if isinstance(part, tree.Name) and part.text in letters))


def named_incidences(spec: tree.Spec) -> Iterator[tuple[str, str]]:
    """The `on(P, k)` that the spec imposes anywhere, since conditions may come in any order."""
    for statement in spec.statements:
        if type(statement) is tree.Require:
            yield from _incidences_in(statement.condition)
        elif type(statement) is tree.Animate and isinstance(statement.along, tree.Name):
            yield statement.name.text, statement.along.text


def _incidences_in(condition: tree.Expression) -> Iterator[tuple[str, str]]:
    match condition:
        case tree.Call() if condition.function.text.lower() == "on" and len(condition.arguments) == 2:
            point, shape = condition.arguments
            if isinstance(point, tree.Name) and isinstance(shape, tree.Name):
                yield point.text, shape.text
        case tree.Logic(operator="and"):
            for operand in reversed(condition.operands):
                yield from _incidences_in(operand)
