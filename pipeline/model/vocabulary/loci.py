"""Words that make loci and envelopes."""

from msgspec.structs import replace

from pipeline import plain
from pipeline.algebra.calculus import substitute
from pipeline.algebra.logic import atoms, map_values
from pipeline.algebra.terms import Term
from pipeline.model.context import Context, Refused
from pipeline.model.objects import ANYWHERE, Angle, Circle, Condition, Line, Locus, Point, Region, terms_in
from pipeline.model.regions import without_roots
from pipeline.model.relations import TRUE, Claim
from pipeline.model.vocabulary.table import means, word

Mover = Point | Line | Circle | Term | Angle


@word("locus", "the locus of {0} as {1} moves", "{1}运动时{0}的轨迹", chinese_name="轨迹", supposes=True)
@means(lambda tracer, _: plain.passing_through(tracer))
def locus(context: Context, tracer: Point, mover: Mover) -> Locus:
    return _entered(context, tracer, mover, TRUE)


@word("locus", "the locus of {0} such that {1}", "使{1}的点{0}的轨迹", chinese_name="轨迹", supposes=True)
@means(plain.places_where)
def locus_where(context: Context, point: Point, condition: Condition) -> Locus | Region:
    formula, name = condition.formula, _name_of(context, point)
    if any(atom.relation == "=" for atom in atoms(formula)):
        return _entered(context, point, point, formula)
    # Inequalities alone hold on an area.
    if context.rank(terms_in(condition)) > context.rank(terms_in(point)):
        hint = f"declare `{name}` after the other unknown objects that the condition speaks of"
        raise Refused(f"inequalities give a region only if no unknown in them comes after `{name}`", hint)
    context.uses_coordinates = True
    anywhere = {point.x: ANYWHERE.x, point.y: ANYWHERE.y}
    return Region(without_roots(map_values(formula, lambda term: substitute(term, anywhere))))


@word("envelope", "the envelope of {0:full} as {1} moves", "{1}运动时{0:full}的包络", chinese_name="包络")
@means(lambda member, _: plain.SuchThat(lambda curve: plain.may_touch(member, curve)))
def envelope(context: Context, family: Line | Circle, mover: Mover) -> Locus:
    return _entered(context, family, mover, TRUE)


def _entered(context: Context, tracer: Point | Line | Circle, mover: Mover, condition: Claim) -> Locus:
    key = (context.span, sum(each.key[0] == context.span for each in context.loci))
    found = Locus((), tracer, _name_of(context, mover), None if condition is TRUE else condition, key)
    if known := context.known.get(key):
        found = replace(found, coefficients=known.curve.coefficients)
    context.loci.append(found)
    return found


def _name_of(context: Context, mover: Mover) -> str:
    if isinstance(mover, Angle) and not mover.parts:
        mover = mover.offset
    if isinstance(mover, Term) and mover.op == "var":
        return mover.label
    own = [mover.direction.x, mover.direction.y, mover.offset] if isinstance(mover, Line) else terms_in(mover)
    for unknown in context.unknowns:
        if list(unknown.terms) == own and not unknown.is_auxiliary:
            return unknown.name
    hint = "the mover is a `param`, or is declared as in `point P` and then held to a path"
    raise Refused("what should move here is fixed, or follows from other objects", hint)
