"""One spec as a chapter: plain JSON data, with all that any template may show. docs/documents.md lists its keys."""

from pathlib import PurePath
from typing import Any

from pipeline.documents import blocks
from pipeline.documents.algebra import AlgebraSections
from pipeline.documents.authored_text import authored
from pipeline.documents.binding import name_as_title
from pipeline.documents.cells import cell_blocks
from pipeline.documents.chinese_names import with_chinese_names
from pipeline.documents.givens import has_worded_params
from pipeline.documents.phrasebook import Phrasebook
from pipeline.documents.verdicts import verdict_blocks
from pipeline.drawing import Drawing
from pipeline.export.player.lesson import render_figure
from pipeline.maths.decimal_comma import localised_layout
from pipeline.maths.layout import layout_text
from pipeline.maths.sentences import capitalised, plain
from pipeline.maths.tree import Expr, Identifier, InDegrees, decimal, related
from pipeline.model.wording import Verbalizer
from pipeline.render.html_text import plain_text
from pipeline.render.svg import render_svg
from pipeline.spec.tree import Find, Prove
from pipeline.support import progress

Chapter = dict[str, Any]


def make_chapter(drawing: Drawing, is_handout: bool = False) -> Chapter:
    """A report or a handout, or a worksheet if the options ask for one. Raises `SpecError` for a false claim."""
    chapter = _chapter(drawing, is_handout)
    if drawing.options.lang == "zh":
        chapter = with_chinese_names(chapter, drawing.system.problem)
    return localised_layout(chapter) if drawing.layout.theme.decimal_comma else chapter


def _chapter(drawing: Drawing, is_handout: bool) -> Chapter:
    system, options = drawing.realization.solution.system, drawing.options
    phrasebook, verbalizer = Phrasebook(options.lang), Verbalizer(system.problem, options.lang)
    title = system.sketch.title or name_as_title(PurePath(system.spec.source.path).stem).replace("$", r"\$")
    statement = verbalizer.statement()
    chapter: Chapter = {
        "title": authored(title),
        "plain_title": plain_text(title),
        "statement": layout_text(statement),
        "figure": None,
        "sections": [],
        "exercises": [],
    }
    if options.worksheet:
        from pipeline.documents.worksheet import worksheet

        return chapter | worksheet(drawing, phrasebook)
    drawing.check_claims()
    if is_handout:
        from pipeline.documents.handout import handout

        return chapter | handout(drawing, phrasebook)
    values = drawing.frames[0].values
    settings = [_setting(param.name, values[param.variable], param.is_angle) for param in system.params]
    lesson = drawing.lesson
    figure = {
        "svg": render_svg(drawing.scene).decode(),
        "live": render_figure(lesson),
        "modules": sorted(lesson.modules),
        "description": plain(statement),
        "is_true_size": system.sketch.scale is not None,
        "size": [drawing.scene.width, drawing.scene.height],
        "caption": authored(system.sketch.caption),
        "drawn_at": phrasebook.text("drawn at", phrasebook.listed(settings)) if settings else [],
    }
    sections = _sections(drawing, verbalizer, phrasebook)
    if has_worded_params(system):
        from pipeline.documents.handout import set_for_pupils
        from pipeline.documents.problem_text import summary

        # The sliders of a lesson are no way to open. The algebra needs them, so they come before that.
        in_full = blocks.section(
            "statement", phrasebook.say("statement section"), [blocks.paragraph(chapter["statement"])]
        )
        sections.insert(next(n for n, each in enumerate(sections) if each["key"] not in ("steps", "proofs")), in_full)
        chapter["statement"] = summary(*set_for_pupils(drawing, phrasebook))
    return chapter | {"figure": figure, "sections": sections}


def _setting(name: str, value: float, is_angle: bool) -> Expr:
    amount = decimal(value, ".6g")
    return related(Identifier(name), "=", InDegrees(amount) if is_angle else amount)


def _proofs(drawing: Drawing, verbalizer: Verbalizer, phrasebook: Phrasebook) -> list[dict[str, Any]]:
    from pipeline.documents.proofs import proof_blocks

    goals = [each for each in verbalizer.spec.statements if isinstance(each, Prove | Find)]
    claims, phrases = iter(verbalizer.claims()), verbalizer.phrases
    headings = [
        phrasebook.sentence("find", phrases.noun_phrase(each.target))
        if isinstance(each, Find)
        else capitalised(next(claims))
        for each in goals
    ]
    return list(proof_blocks(drawing.explanations, headings, phrasebook, drawing.options.explain or ""))


def _sections(drawing: Drawing, verbalizer: Verbalizer, phrasebook: Phrasebook) -> list[dict[str, Any]]:
    solution = drawing.realization.solution
    progress.report("writing the report")
    algebra = AlgebraSections(solution, verbalizer, phrasebook)
    steps = list(map(authored, solution.system.sketch.steps))
    logic = layout_text(verbalizer.logic())
    again = [Identifier(name) for name, letter in solution.system.spec.letters if letter]
    indices = [blocks.paragraph(phrasebook.text("indices", again[0]))] if again else []
    contents = {
        "steps": [blocks.bullets(steps, numbered=True)] if steps else [],
        "proofs": _proofs(drawing, verbalizer, phrasebook) if drawing.options.explain else [],
        "verdict": verdict_blocks(drawing, verbalizer.claims(), algebra.line_labels, phrasebook),
        "logic": [*indices, blocks.formulas([logic])],
        "system": algebra.system(),
        "sets": algebra.triangular_sets(),
        "roots": algebra.solution_formulas(),
        "cells": cell_blocks(drawing, algebra),
    }
    sections = (blocks.section(key, phrasebook.say(f"{key} section"), content) for key, content in contents.items())
    return [section for section in sections if section["blocks"]]
