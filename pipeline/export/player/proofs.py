"""Readable proofs on a page: the words of each step, and what it lights up."""

from collections.abc import Sequence

from msgspec.structs import asdict

from pipeline.deduce.explain import Explanation
from pipeline.deduce.highlights import highlight_of, places_of
from pipeline.export.player.controls import point_at
from pipeline.export.player.program import Data, ProgramExport
from pipeline.maths.sentences import Sentence
from pipeline.maths.tree import Expr, Identifier, Joined, subformulas
from pipeline.model.objects import unnamed


def proof_data(
    explanations: Sequence[Explanation], lang: str, export: ProgramExport
) -> tuple[list[Data | None], list[Data]]:
    """For each explanation, what the template shows of its proof; and what the script needs to light those up.

    A solid's are not lit.
    """
    gauge, shown, lit = export.system.gauge, list[Data | None](), list[Data]()
    drawn = (shape for shape in export.system.sketch.shapes if shape.kind == "point")
    dots = {unnamed(point_at(each.values)).coordinates: each for each in sorted(drawn, key=lambda s: bool(s.caption))}
    for explanation in explanations:
        if not (proof := explanation.proof):
            shown.append(None)
            continue
        writer = explanation.writer(lang)
        steps = [step.prose for step in writer.steps()]
        shown.append({"number": len(lit), "opening": writer.opening(), "steps": steps})
        if export.system.problem.is_spatial:
            continue
        spoken_of = _names_in(steps)
        highlights = [highlight_of(step) for step in proof.steps]
        mentioned = [{p for link in step.links for p in (*link.statement.points, *link.at)} for step in proof.steps]
        used = sorted(set(proof.auxiliary).union(*mentioned))
        places = places_of(proof, explanation.places)
        moved = {point: gauge.placed(gauge.fixed(places[point])) for point in used}
        panels = {p: dots[key].panel for p in used if (key := unnamed(moved[p]).coordinates) in dots}
        # A step may name a point whose letter the figure hides, as well as one that the proof adds.
        lettered = {p for p in panels if dots[unnamed(moved[p]).coordinates].caption}
        added = [
            {
                "at": p,
                "name": writer.notation.labels[p],
                "from": next((n for n, m in enumerate(mentioned) if p in m), 0),
            }
            for p in used
            if p in proof.auxiliary or (p not in lettered and writer.notation.labels[p] in spoken_of)
        ]
        for p in proof.auxiliary:
            made = proof.setting.sites[p].construction
            panels[p] = next((panels[each] for each in (made.points if made else ()) if each in panels), 0)
        points = {
            p: {"values": list(map(export.register, at.coordinates)), "panel": panels.get(p, 0)}
            for p, at in moved.items()
        }
        lit.append({"points": points, "added": added, "steps": list(map(asdict, highlights))})
    return shown, lit


def _names_in(sentences: Sequence[Sentence]) -> set[str]:
    parts = [part for each in sentences for run in each if isinstance(run, Expr) for part in subformulas(run)]
    single = {part.name for part in parts if isinstance(part, Identifier)}
    return single.union(*(part.names for part in parts if isinstance(part, Joined)))
