"""What `figwright solve` tells: as JSON, and as text to read."""

from collections.abc import Iterator, Sequence
from math import prod
from typing import Any

from pipeline.algebra.logic import Atom, Formula, atoms
from pipeline.algebra.root_conditions import formula_definitions, phi_text, root_formula
from pipeline.algebra.terms import Term, schedule
from pipeline.model.objects import Circle, Point, terms_in
from pipeline.model.system import Constraint
from pipeline.solve.configuration import Configuration
from pipeline.solve.notation import Notation
from pipeline.solve.program import Stage
from pipeline.solve.solution import Solution
from pipeline.solve.steps import HIGHEST_RADICAL_DEGREE, Form, Step


def as_json(solution: Solution, chosen: Configuration, solutions: Sequence[Configuration]) -> dict[str, Any]:
    inputs = [given.variable for given in solution.program.inputs]
    return {
        "dof": solution.degrees_of_freedom,
        "parameters": [variable.label for variable in inputs],
        "values": {variable.label: chosen.values[variable] for variable in inputs},
        "steps": list(_steps(solution)),
        "redundant": redundant_lines(solution),
        "solutions": [configuration.as_json() for configuration in solutions],
    }


def _steps(solution: Solution) -> Iterator[dict[str, Any]]:
    """The program's steps, with each defined point and circle where its formula can first be worked out."""
    level = {variable: i for i, stage in enumerate(solution.program.stages) for variable in stage.step.sets}
    defined: dict[int, list[dict[str, Any]]] = {}
    for name, value in solution.system.objects.items():
        terms = [term for term in terms_in(value) if term.op == "named"] if isinstance(value, Point | Circle) else []
        if terms and all(term.label.startswith(f"{name}.") for term in terms):
            parts = schedule([term.args[0] for term in terms], lambda part: part.op == "named")
            entry = _entry(terms, 2 if any(part.op == "sqrt" for part in parts) else 1, "radicals")
            defined.setdefault(max((level.get(v, 0) for t in terms for v in t.variables), default=0), []).append(entry)
    for i, stage in enumerate(solution.program.stages):
        if (step := stage.step).equations:
            yield _entry(step.unknowns, _degree(solution, step), "radicals" if step.by_radicals else "certified")
        yield from defined.get(i, [])


def _entry(unknowns: Sequence[Term], degree: int, method: str) -> dict[str, Any]:
    return {"unknowns": [unknown.label for unknown in unknowns], "degree": degree, "method": method}


def _degree(solution: Solution, step: Step) -> int:
    """For a step with no triangular set, Bézout's bound on what its degree would be."""
    block = solution.block_of(step)
    if step.forms or block is None or block.polynomials is None:
        return max((form.degree for form in step.forms), default=HIGHEST_RADICAL_DEGREE + 1)
    return prod(block.polynomials.degrees)


def redundant_lines(solution: Solution) -> list[int]:
    """The lines that state an equation which follows from the others."""
    stated = (equation.constraint for equation in solution.plan.redundant if not equation.constraint.reason)
    return sorted({constraint.span.line for constraint in stated})


def as_text(solution: Solution, chosen: Configuration, solutions: Sequence[Configuration]) -> str:
    notation = Notation(set(solution.system.objects))
    sections = [_freedom(solution, chosen, notation), _system(solution, notation)]
    stages = [stage for stage in solution.program.stages if stage.step.equations]
    sections += [_step(number, stage, solution, notation) for number, stage in enumerate(stages, 1)]
    sections.append(_formulas({row.degree for stage in stages for form in stage.step.forms for row in form.rows}))
    sections.append(_solutions(solutions, any(not stage.step.forms for stage in stages)))
    return "\n\n".join(filter(None, map("\n".join, sections))) + "\n"


def _freedom(solution: Solution, chosen: Configuration, notation: Notation) -> Iterator[str]:
    system = solution.system
    yield f"Degrees of freedom: {solution.degrees_of_freedom}"
    anchors = [unknown for unknown in system.unknowns if unknown.name in system.gauge.anchors]
    if anchors:
        places = (f"{anchor.name} = ({', '.join(map(notation.text, anchor.terms))})" for anchor in anchors)
        yield f"Fixed, since the spec ignores where the figure is: {', '.join(places)}"
    values = (
        f"{notation.name(given.variable)} = {chosen.values[given.variable]:.6g}" for given in solution.program.inputs
    )
    yield f"Parameters: {', '.join(values) or 'none'}"
    if lines := redundant_lines(solution):
        yield f"Lines with an equation that follows from the others: {', '.join(map(str, lines))}"


def _system(solution: Solution, notation: Notation) -> Iterator[str]:
    first: dict[Formula[Term], Constraint] = {}
    for constraint in sorted(solution.system.constraints, key=lambda constraint: constraint.span.line):
        first.setdefault(constraint.formula, constraint)
    if first:
        yield "System"
    for constraint in first.values():
        remark = f"   ({constraint.reason})" if constraint.reason else ""
        yield f"  line {constraint.span.line}: {notation.formula(constraint.formula)}{remark}"
    yield from _where(notation, "  ")


def _where(notation: Notation, indent: str) -> Iterator[str]:
    for i, definition in enumerate(notation.definitions()):
        yield f"{indent}{'where' if i == 0 else '     '} {definition}"


def _step(number: int, stage: Stage, solution: Solution, notation: Notation) -> Iterator[str]:
    step = stage.step
    lines = ", ".join(dict.fromkeys(str(equation.constraint.span.line) for equation in step.equations))
    how = f"degree {_degree(solution, step)}, by " + ("radicals" if step.by_radicals else "certified root isolation")
    if not step.forms:
        how = "too large to eliminate: solved at the chosen values, each solution certified by Krawczyk's test"
    yield f"Step {number}: {', '.join(map(notation.name, step.unknowns))} from line {lines} ({how})"
    for i, form in enumerate(step.forms, 1):
        yield f"  Triangular set {i} of {len(step.forms)}" if len(step.forms) > 1 else "  Triangular set"
        yield from _form(form, notation)
    picking = [c for c in stage.constraints if not all(atom.relation == "=" for atom in atoms(c.formula))]
    if picking and (len(step.forms) != 1 or step.forms[0].count > 1):
        yield f"  Roots are chosen by line {', '.join(dict.fromkeys(str(c.span.line) for c in picking))}"
    for first, second in step.parted + step.kept_apart:
        yield f"  The root at which {first} = {second} is left out"
    yield from _where(notation, "  ")


def _form(form: Form, notation: Notation) -> Iterator[str]:
    if form.separator is not None:
        yield f"    let {notation.name(form.rows[0].unknown)} = {notation.text(form.separator)}"
    for row in form.rows:
        yield f"    {notation.row(row)} = 0"
    initials = dict.fromkeys(row.coefficients[-1] for row in form.rows if row.coefficients[-1].variables)
    if initials:
        yield f"    provided that {' and '.join(notation.formula(Atom(initial, '!=')) for initial in initials)}"
    for row in form.rows:
        if 1 < row.degree <= HIGHEST_RADICAL_DEGREE:
            roots = ", ".join(f"x{slot + 1}" for slot in range(row.degree))
            yield f"    {notation.name(row.unknown)} is one of {roots} of the formulas for degree {row.degree}"


def _formulas(degrees: set[int]) -> Iterator[str]:
    for degree in sorted(degrees & {2, 3, 4}):
        yield f"Real solution formulas for degree {degree}"
        for slot in range(degree):
            yield f"  x{slot + 1} = {root_formula(degree, slot)}   is the real root at which   {phi_text(degree, slot)}"
        for i, (name, meaning) in enumerate(formula_definitions(degree)):
            yield f"  {'where' if i == 0 else '     '} {name} = {meaning}"


def _solutions(solutions: Sequence[Configuration], searched: bool) -> Iterator[str]:
    yield f"Real solutions at these parameters: {len(solutions)}" + " (found by search; there may be more)" * searched
    for number, configuration in enumerate(solutions, 1):
        found = configuration.as_json()
        parts = [f"{name} = ({x:.6g}, {y:.6g})" for name, (x, y) in found["points"].items()]
        parts += [f"{name}: {a:.6g} x {b:+.6g} y {c:+.6g} = 0" for name, (a, b, c) in found["lines"].items()]
        for name, circle in found["circles"].items():
            parts.append("{}: centre ({:.6g}, {:.6g}), radius {:.6g}".format(name, *circle["center"], circle["radius"]))
        parts += [f"{name} = {value:.6g}" for name, value in found["numbers"].items()]
        yield f"  {number}. {'; '.join(parts)}"
