"""What `figwright solve` tells: as JSON, and as text to read."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import prod
from typing import Any

from msgspec import Struct

from pipeline.algebra.logic import atoms
from pipeline.algebra.root_conditions import formula_definitions, phi_expr, root_formula, root_name
from pipeline.algebra.terms import Term, topological_order
from pipeline.maths import tree
from pipeline.maths.text import ascii_text
from pipeline.model.declarations import Unknown
from pipeline.model.objects import Circle, Point, terms_in
from pipeline.model.system import Constraint
from pipeline.parameter_space.listing import FigureCount
from pipeline.parameter_space.root_classification import RootClassification
from pipeline.reports.cells import STYLES, classification_json, classification_sections
from pipeline.solve.configuration import Configuration
from pipeline.solve.notation import Notation
from pipeline.solve.program import Stage
from pipeline.solve.solution import Solution
from pipeline.solve.steps import HIGHEST_RADICAL_DEGREE, Step, TriangularSet


class SolveReport(Struct, frozen=True):
    """What is reported of a solved spec. `solutions` are the isolated configurations at the inputs' `values`."""

    solution: Solution
    values: Mapping[Term, float]
    solutions: Sequence[Configuration]
    count: FigureCount
    classification: RootClassification

    @property
    def are_all_listed(self) -> bool:
        return self.count == FigureCount(len(self.solutions), True)

    @property
    def parameters(self) -> dict[str, float]:
        """The value of each parameter, by its name."""
        inputs = self.solution.program.inputs
        return {
            name: self.values[given.variable] for name, given in zip(self.classification.names, inputs, strict=True)
        }


def as_json(found: SolveReport) -> dict[str, Any]:
    """The report as `figwright solve --json` prints it."""
    solution = found.solution
    return {
        "dof": solution.degrees_of_freedom,
        "parameters": list(found.parameters),
        "values": found.parameters,
        "steps": list(_steps(solution)),
        "redundant": redundant_lines(solution),
        "solutions": [configuration.as_json() for configuration in found.solutions],
        "all_listed": found.are_all_listed,
        **classification_json(found.classification, solution),
    }


def _steps(solution: Solution) -> Iterator[dict[str, Any]]:
    """The program's steps, with each defined point and circle where its formula can first be worked out."""
    level = {variable: i for i, stage in enumerate(solution.program.stages) for variable in stage.step.sets}
    defined: dict[int, list[dict[str, Any]]] = {}
    notation = Notation(solution.system)
    for name, value in solution.system.objects.items():
        terms = [term for term in terms_in(value) if term.op == "named"] if isinstance(value, Point | Circle) else []
        if terms and all(term.symbol.owner == name for term in terms):
            parts = topological_order([term.args[0] for term in terms], lambda part: part.op == "named")
            entry = _entry(
                [term.label for term in terms], 2 if any(part.op == "sqrt" for part in parts) else 1, "radicals"
            )
            defined.setdefault(max((level.get(v, 0) for t in terms for v in t.variables), default=0), []).append(entry)
    for i, stage in enumerate(solution.program.stages):
        if (step := stage.step).equations:
            names = list(map(notation.name, step.unknowns))
            yield _entry(names, _degree(solution, step), "radicals" if step.by_radicals else "certified")
        yield from defined.get(i, [])


def _entry(unknowns: list[str], degree: int, method: str) -> dict[str, Any]:
    return {"unknowns": unknowns, "degree": degree, "method": method}


def _degree(solution: Solution, step: Step) -> int:
    """For a step with no triangular set, Bézout's bound on what its degree would be."""
    block = solution.block_of(step)
    if step.triangular_sets or block is None or block.polynomials is None:
        return max(
            (triangular_set.degree for triangular_set in step.triangular_sets), default=HIGHEST_RADICAL_DEGREE + 1
        )
    return int(prod(block.polynomials.degrees))


def redundant_lines(solution: Solution) -> list[int]:
    """The lines that state an equation which follows from the others."""
    stated = (equation.constraint for equation in solution.plan.redundant if not equation.constraint.reason)
    return sorted({constraint.span.line for constraint in stated})


def as_text(found: SolveReport, style: str = "text") -> str:
    """The report to read. `style` is that of the conditions on the parameters."""
    solution, notation = found.solution, Notation(found.solution.system)
    stages = [stage for stage in solution.program.stages if stage.step.equations]
    sections = [list(_freedom(found, notation)), list(_system(solution, notation))]
    sections += [list(_step(number, stage, solution, notation)) for number, stage in enumerate(stages, 1)]
    sections.append(list(_formulas({row.degree for stage in stages for row in stage.step.rows})))
    sections += classification_sections(found.classification, solution, notation, STYLES[style])
    sections.append(list(_solutions(found, any(not stage.step.triangular_sets for stage in stages))))
    return "\n\n".join(filter(None, map("\n".join, sections))) + "\n"


def _freedom(found: SolveReport, notation: Notation) -> Iterator[str]:
    solution, system = found.solution, found.solution.system
    yield f"Degrees of freedom: {solution.degrees_of_freedom}"
    anchors = [unknown for unknown in system.unknowns if unknown.name in system.gauge.anchored]
    if anchors:
        places = ", ".join(_anchored(anchor, notation) for anchor in anchors)
        yield f"Fixed, since the spec ignores where the figure is: {places}"
    yield f"Parameters: {', '.join(f'{name} = {value:.6g}' for name, value in found.parameters.items()) or 'none'}"
    if lines := redundant_lines(solution):
        yield f"Lines with an equation that follows from the others: {', '.join(map(str, lines))}"


def _anchored(anchor: Unknown, notation: Notation) -> str:
    radius = list(map(notation.expr, anchor.terms[len(anchor.position) :]))
    place = ascii_text(tree.Brackets(tuple(map(notation.expr, anchor.position))))
    if not radius:
        return f"{anchor.name} = {place}"
    return f"{anchor.name}.center = {place}" + f", {anchor.name}.radius = 1" * (radius == [tree.ONE])


def _system(solution: Solution, notation: Notation) -> Iterator[str]:
    first: dict[str, Constraint] = {}
    for constraint in sorted(solution.system.constraints, key=lambda constraint: constraint.span.line):
        first.setdefault(ascii_text(notation.formula(constraint.formula)), constraint)
    if first:
        yield "System"
    for text, constraint in first.items():
        remark = f"   ({constraint.reason})" if constraint.reason else ""
        yield f"  line {constraint.span.line}: {text}{remark}"
    yield from _where(notation, "  ")


def _where(notation: Notation, indent: str) -> Iterator[str]:
    for i, definition in enumerate(notation.definitions()):
        yield f"{indent}{'where' if i == 0 else '     '} {ascii_text(definition)}"


def _lines_of(constraints: Iterable[Constraint]) -> str:
    """Where the spec states them, such as `lines 4, 7`."""
    numbers = sorted({constraint.span.line for constraint in constraints})
    return f"line{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"


def _step(number: int, stage: Stage, solution: Solution, notation: Notation) -> Iterator[str]:
    step = stage.step
    lines = _lines_of(equation.constraint for equation in step.equations)
    how = f"degree {_degree(solution, step)}, by " + ("radicals" if step.by_radicals else "certified root isolation")
    if not step.triangular_sets:
        how = "too large to eliminate: solved at the chosen values, each solution certified by Krawczyk's test"
    yield f"Step {number}: {', '.join(map(notation.name, step.unknowns))} from {lines} ({how})"
    for i, triangular_set in enumerate(step.triangular_sets, 1):
        count = len(step.triangular_sets)
        yield f"  Triangular set {i} of {count}" if count > 1 else "  Triangular set"
        yield from _triangular_set(triangular_set, notation)
    picking = [c for c in stage.constraints if not all(atom.relation == "=" for atom in atoms(c.formula))]
    if picking and (len(step.triangular_sets) != 1 or step.triangular_sets[0].count > 1):
        yield f"  Roots are chosen by {_lines_of(picking)}"
    for first, second in step.deflated + step.kept_apart:
        yield f"  The root at which {first} = {second} is left out"
    yield from _where(notation, "  ")


def _triangular_set(triangular_set: TriangularSet, notation: Notation) -> Iterator[str]:
    if triangular_set.separator is not None:
        name = notation.name(triangular_set.rows[0].unknown)
        yield f"    let {name} = {ascii_text(notation.expr(triangular_set.separator))}"
    for row in triangular_set.rows:
        yield f"    {ascii_text(notation.row(row))}"
    if proviso := notation.proviso(triangular_set):
        yield f"    provided that {ascii_text(proviso)}"
    for row in triangular_set.rows:
        if 1 < row.degree <= HIGHEST_RADICAL_DEGREE:
            roots = ", ".join(ascii_text(root_name(slot)) for slot in range(row.degree))
            yield f"    {notation.name(row.unknown)} is one of {roots} of the formulas for degree {row.degree}"


def _formulas(degrees: set[int]) -> Iterator[str]:
    for degree in sorted(degrees & {2, 3, 4}):
        yield f"Real solution formulas for degree {degree}"
        for slot in range(degree):
            root = ascii_text(tree.related(root_name(slot), "=", root_formula(degree, slot)))
            yield f"  {root}   is the real root at which   {ascii_text(phi_expr(degree, slot))}"
        for i, (name, meaning) in enumerate(formula_definitions(degree)):
            yield f"  {'where' if i == 0 else '     '} {ascii_text(name)} = {ascii_text(meaning)}"


def _solutions(report: SolveReport, searched: bool) -> Iterator[str]:
    count = "infinitely many" if report.count.number is None else str(report.count.number)
    if not report.count.is_certain:
        count += " (found by search; there may be more)" if searched else " (there may be more)"
    elif report.solutions and not report.are_all_listed:
        count += ", among them these"
    yield f"Real solutions at these parameters: {count}"
    for number, configuration in enumerate(report.solutions, 1):
        found = configuration.as_json()
        parts = [f"{name} = {_place_text(place)}" for name, place in found["points"].items()]
        parts += [f"{name}: {_flat_text(each)}" for name, each in (found["lines"] | found.get("planes", {})).items()]
        for name, circle in (found["circles"] | found.get("spheres", {})).items():
            parts.append(f"{name}: centre {_place_text(circle['center'])}, radius {circle['radius']:.6g}")
        parts += [f"{name} = {value:.6g}" for name, value in found["numbers"].items()]
        yield f"  {number}. {'; '.join(parts)}"


def _place_text(place: list[float]) -> str:
    """A point's coordinates in brackets."""
    return f"({', '.join(f'{each:.6g}' for each in place)})"


def _flat_text(flat: list[float] | dict[str, list[float]]) -> str:
    """A line or a plane of a configuration's JSON."""
    if isinstance(flat, dict):
        return f"through {_place_text(flat['point'])} along {_place_text(flat['direction'])}"
    first, *others, constant = flat
    terms = "".join(f" {each:+.6g} {axis}" for each, axis in zip(others, "yz", strict=False))
    return f"{first:.6g} x{terms} {constant:+.6g} = 0"
