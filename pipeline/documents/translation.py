"""A spec that has been built, read back in words or as algebra."""

from msgspec import Struct

from pipeline.algebra.logic import atoms, conjuncts
from pipeline.documents.phrasebook import Phrasebook
from pipeline.maths.text import ascii_text
from pipeline.maths.tree import ONE, Brackets, Connective, Expr, Identifier, applied, related
from pipeline.model.system import Constraint, System
from pipeline.model.wording import Verbalizer
from pipeline.solve.notation import Notation
from pipeline.spec import tree
from pipeline.support.source import Span


class Translation(Struct, frozen=True):
    """One statement in geometric notation, and its `polynomials` as the solver writes them."""

    span: Span
    geometry: list[Expr]
    polynomials: list[Expr]


def translate(
    system: System, verbalizer: Verbalizer, notation: Notation
) -> tuple[list[Translation], list[Translation]]:
    """The conditions and the claims. Inequalities that only keep an object from collapsing are left out."""
    by_span: dict[Span, list[Constraint]] = {}
    for constraint in system.constraints:
        by_span.setdefault(constraint.span, []).append(constraint)
    claims = {theorem.span: theorem.formula for theorem in system.theorems}
    given, claimed = dict[Span, Translation](), []
    for statement in verbalizer.spec.statements:
        span = statement.span
        if isinstance(statement, tree.Prove):
            parts = [notation.formula(part) for part in conjuncts(claims[span])] or [Connective("and", ())]
            claimed.append(Translation(span, [verbalizer.formulas.expr(statement.condition)], parts))
            continue
        is_declared = isinstance(statement, tree.Declare | tree.DeclareParam)
        stated = [each for each in by_span.get(span, ()) if is_declared or not each.reason or _has_equation(each)]
        if stated:
            # One phrase, such as `square pyramid SABCD`, may come to several statements.
            row = given.setdefault(span, Translation(span, [], []))
            row.geometry.extend(verbalizer.asserted_by(statement))
            row.polynomials[:] = dict.fromkeys([*row.polynomials, *(notation.formula(each.formula) for each in stated)])
    return list(given.values()), claimed


def anchor_places(system: System, notation: Notation) -> list[Expr]:
    """Where the gauge puts the figure, as formulas."""
    places = []
    for anchor in (unknown for unknown in system.unknowns if unknown.name in system.gauge.anchored):
        radius = list(map(notation.expr, anchor.terms[len(anchor.position) :]))
        name = Identifier(anchor.name)
        places.append(
            related(
                applied("center", name) if radius else name, "=", Brackets(tuple(map(notation.expr, anchor.position)))
            )
        )
        if radius == [ONE]:
            places.append(related(Identifier(f"{anchor.name}.radius"), "=", ONE))
    return places


def _has_equation(constraint: Constraint) -> bool:
    return any(atom.relation == "=" for atom in atoms(constraint.formula))


def as_algebra(system: System, verbalizer: Verbalizer) -> str:
    """The hypotheses and claims as plain text, in the notation of `figwright solve`."""
    notation, phrasebook = Notation(system), Phrasebook(verbalizer.phrases.language.code)
    given, claimed = translate(system, verbalizer, notation)
    groups = {
        "coordinates": anchor_places(system, notation),
        "hypotheses": [line for each in given for line in each.polynomials],
        "claim": [line for each in claimed for line in each.polynomials],
        "where": notation.definitions(),
    }
    return "\n".join(
        "\n  ".join([phrasebook.say(key).capitalize(), *map(ascii_text, lines)])
        for key, lines in groups.items()
        if lines
    )
