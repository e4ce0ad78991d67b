"""Texts for the labels that ask for an exact value or an equation."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from pipeline.algebra.terms import Term
from pipeline.model.angles import measure
from pipeline.model.naming import label_text
from pipeline.model.objects import Angle, Locus
from pipeline.model.sketch import Caption
from pipeline.realize.realize import Realization
from pipeline.reason.perturbation import PerturbedFigure
from pipeline.reason.written_values import approximately, exact_value, written_value
from pipeline.solve.configuration import Configuration
from pipeline.support.diagnostics import Diagnostic, SpecError

if TYPE_CHECKING:
    from pipeline.loci.reports import LocusOverTime


def exact_texts(
    realization: Realization, loci_over_time: Mapping[Locus, LocusOverTime], frames: Sequence[Configuration]
) -> dict[str, str]:
    """The text of each such label, by its caption's name.

    Raises `SpecError` for a value that is not the same in every figure.
    """
    sketch = realization.solution.system.sketch
    texts, problems, figure = {}, [], PerturbedFigure(realization)
    items = [(shape.caption, shape.locus) for shape in sketch.shapes] + [(m.caption, None) for m in sketch.markings]
    for caption, locus in items:
        if caption and caption.exact is not None:
            found = _equation(caption, loci_over_time[locus], frames) if locus else _value(caption, figure, realization)
            if isinstance(found, Diagnostic):
                problems.append(found)
            else:
                texts[caption.name] = found
    if problems:
        raise SpecError(*problems)
    return texts


def _value(caption: Caption, perturbed: PerturbedFigure, realization: Realization) -> str | Diagnostic:
    value, system = caption.exact, realization.solution.system
    assert isinstance(value, Term | Angle)
    term = measure(value) if isinstance(value, Angle) else value
    if system.problem.guides is not None:
        return Diagnostic(
            "this has no value, since the stated ones allow no figure", caption.span, "give the label a text"
        )
    is_sized = caption.dimension and system.gauge.zoom.variables
    exact = None if is_sized else exact_value(realization, value)
    is_rigid = not realization.solution.program.inputs
    if exact is None and (is_sized or not (perturbed.is_constant(term) and (perturbed.has_room or is_rigid))):
        noun = "angle" if isinstance(value, Angle) else {1: "length", 2: "area"}.get(caption.dimension, "value")
        hint = "write `measure` for `label` to show its value in this figure, or give the label a text"
        return Diagnostic(f"this {noun} is not the same in every figure", caption.span, hint)
    unit = (system.problem.unit, caption.dimension) if system.problem.unit and caption.dimension else None
    written, is_exact = written_value(
        perturbed.value(term), exact, isinstance(value, Angle), unit, caption.rounding, caption.is_bearing
    )
    return caption.text + label_text(written) if is_exact else label_text(approximately(written))


def _equation(caption: Caption, locus: LocusOverTime, frames: Sequence[Configuration]) -> str | Diagnostic:
    if not all(map(locus.is_same_in, frames)):
        return Diagnostic("this curve's equation changes during the animation", caption.span, "give the label a text")
    if (equation := locus.analysis.equation) is None:
        return Diagnostic("this curve has no equation to write", caption.span, "give the label a text")
    text = label_text(equation.displayed)
    return f"{equation.kind}: {text}" if equation.kind else text
