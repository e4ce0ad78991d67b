"""A lesson as a page, or as one element for another page."""

from __future__ import annotations

import json
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property
from typing import TYPE_CHECKING
from zlib import crc32

from markupsafe import Markup
from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.terms import Term
from pipeline.export.player.controls import ValueRange, handles, measures, sliders, stage_at
from pipeline.export.player.motion import motion_data
from pipeline.export.player.program import Data, ProgramExport
from pipeline.export.player.scene import scene_data
from pipeline.export.player.script import DRAG_MODULES, SPATIAL_MODULE, digest_of, player_script
from pipeline.model.objects import Circle, Point
from pipeline.model.system import System
from pipeline.model.wording import Verbalizer
from pipeline.motion.animate import Motion
from pipeline.render.html_templates import html_template
from pipeline.render.svg import render_svg
from pipeline.scene.scene import Scene
from pipeline.solve.configuration import Configuration
from pipeline.solve.program import Program
from pipeline.spec.tree import Switch
from pipeline.support.resources import bundled
from pipeline.support.strict_json import finite

if TYPE_CHECKING:
    from pipeline.deduce.explain import Explanation
    from pipeline.loci.program import LocusProgram
    from pipeline.model.objects import Locus
    from pipeline.reason.answers import Answer


class Lesson(Struct, frozen=True, dict=True):
    """All that a page is made from.

    `scene` shows the first of the `frames`, of which a still figure has one.
    `ranges` are the exact ones of params, by name, and `loci` has the program that traces each drawn locus.
    The steps of the `explanations` light up the figure, and the question of each of the `answers` is asked.
    """

    program: Program
    scene: Scene
    frames: Sequence[Configuration]
    motion: Motion | None
    ranges: Mapping[str, ValueRange]
    loci: Mapping[Locus, LocusProgram | None]
    lang: str = "en"
    explanations: Sequence[Explanation] = ()
    answers: Sequence[Answer] = ()

    @cached_property
    def parts(self) -> tuple[Data, Data]:
        """What the templates are given, and what the player is."""
        return _parts(self)

    @property
    def modules(self) -> frozenset[str]:
        """The optional modules of the player that the page needs."""
        return frozenset(_modules(self.parts[1]))


def render_page(lesson: Lesson) -> bytes:
    """The whole HTML page, with its style sheet and script."""
    page = html_template("page.html")
    script = player_script(lesson.modules)
    return page.render(lesson.parts[0], script=Markup(script), script_digest=digest_of(script)).encode()


def render_figure(lesson: Lesson) -> str:
    """The `figure` element, without the style sheet and the script."""
    return html_template("page_figure.html").render(lesson.parts[0]).strip()


@cache
def _words(lang: str) -> dict[str, dict[str, str]]:
    tables = tomllib.loads((bundled("templates") / "page_words.toml").read_text("utf-8"))
    return {name: {key: phrase[lang] for key, phrase in table.items()} for name, table in tables.items()}


def _parts(lesson: Lesson) -> tuple[Data, Data]:
    scene, frames, words = lesson.scene, lesson.frames, _words(lesson.lang)
    system = frames[0].system
    export = ProgramExport(lesson.program, frames[0])
    page_sliders = sliders(export, frames, lesson.ranges)
    readings = [m for m in measures(frames[0]) if all(m.names != (slider.name,) for slider in page_sliders)]
    data: Data = {
        "words": words["script"],
        "scene": _scene_data(lesson, export),
        "handles": [] if scene.view_plan else handles(export),
        "sliders": [
            {key: getattr(slider, key) for key in ("name", "low", "high", "step", "unit", "places")}
            | {"free": export.place_of(slider.variable)}
            for slider in page_sliders
        ],
        "measures": [{"at": export.register(m.term), "unit": m.unit, "places": m.places} for m in readings],
        "claims": [export.check(theorem.formula) for theorem in system.theorems],
        "objects": _objects(export),
        "motion": lesson.motion and motion_data(lesson.motion, frames, export),
    }
    data["sums"] = _sums(data)
    shown = _reasoning(lesson, export, data) | {"switches": _switches(system, data)}
    if scene.view_plan and not system.problem.uses_coordinates:
        # Each z is the third term of its unknown, or the sixth.
        data["heights"] = [export.register(z) for unknown in system.unknowns for z in unknown.terms[2::3]]
    data["program"] = export.data({slider.variable: slider.high - slider.low for slider in page_sliders})
    # Tells whether the figure in an address is of this spec.
    data["digest"] = f"{crc32(repr([data['objects'], export.free_values(frames[0].values)]).encode()):08x}"
    still = render_svg(replace(scene, theme=replace(scene.theme, follow_dark_mode=True, transparent=True)))
    is_english = lesson.lang == "en"
    has_strokes = any(handle["kind"] != "point" for handle in data["handles"])
    return shown | {
        "lang": lesson.lang,
        "words": words["markup"] | words["script"],
        "scene": scene,
        "description": scene.description if is_english else Verbalizer(system.problem, lesson.lang).description(),
        "steps": system.sketch.steps,
        "sliders": page_sliders,
        "measures": readings,
        "points": _traceable(system),
        "animated": data["motion"] is not None,
        "draggable": bool(data["handles"]),
        "hint": "turn" if scene.view_plan else "drag_strokes" if has_strokes else "drag",
        "still": Markup(still.decode()),
        "data": _as_json(data),
    }, data


def _reasoning(lesson: Lesson, export: ProgramExport, data: Data) -> Data:
    """The claims and questions with their proofs, for the template. What the player needs of them goes into `data`."""
    system = export.system
    if not (system.theorems or lesson.answers):
        return {"claims": [], "questions": []}
    verbalizer = Verbalizer(system.problem, lesson.lang)
    proofs: list[Data | None] = []
    if lesson.explanations:
        from pipeline.export.player.proofs import proof_data

        proofs, data["proofs"] = proof_data(lesson.explanations, lesson.lang, export)
    paired = list(zip(lesson.explanations, proofs, strict=True))
    of_claims = (proof for each, proof in paired if not each.goal.is_question)
    of_questions = (proof for each, proof in paired if each.goal.is_question)
    claims = [
        {"words": words, "stage": stage_at(theorem.span, system), "proof": next(of_claims, None)}
        for words, theorem in zip(verbalizer.claims(), system.theorems, strict=True)
    ]
    if not lesson.answers:
        return {"claims": claims, "questions": []}
    from pipeline.export.player.questions import question_data

    worked = [next(of_questions, None) for _ in lesson.answers]
    questions, data["questions"] = question_data(lesson.answers, worked, verbalizer, export)
    return {"claims": claims, "questions": questions, "statement": verbalizer.statement()}


def _switches(system: System, data: Data) -> Sequence[object]:
    """The switches, for the template. `data` gets the numbers of each one's items, or of a solid's shapes and marks."""
    if not any(isinstance(each, Switch) for each in system.problem.statements):
        return []
    from pipeline.export.player.switches import switch_groups

    groups, count = switch_groups(system), len(system.sketch.shapes)
    if system.problem.is_spatial:
        data["switches"] = [[each.shapes, each.markings] for each in groups]
    else:
        data["switches"] = [[each.shapes + [count + n for n in each.markings]] for each in groups]
    return groups


def _sums(data: Data) -> list[Data]:
    """The groups of live values that are rounded together: those with as many places, if there are several."""
    labels = (label["live"] for label in data["scene"]["labels"] if "live" in label)
    shown = [(live["digits"], live["at"]) for live in labels if not live["significant"]]
    groups: dict[int, dict[int, None]] = {}
    for places, at in (*shown, *((each["places"], each["at"]) for each in data["measures"])):
        groups.setdefault(places, {})[at] = None
    return [{"places": places, "registers": list(group)} for places, group in groups.items() if len(group) > 1]


def _modules(data: Data) -> Iterator[str]:
    scene, items = data["scene"], data["scene"]["items"]
    program = data["program"]
    codes = [program["finish"], *(stage[part] for stage in program["stages"] for part in ("prepare", "verify"))]
    stages = [*program["stages"], *(stage for item in items if item.get("sweep") for stage in item["sweep"]["stages"])]
    rows = (row for stage in stages for each in stage["triangularSets"] for row in each)
    needs = {
        SPATIAL_MODULE: "space" in scene,
        "combinations.js": any(item["kind"] == "composite" for item in items)
        or any(isinstance(part, dict) and "rings" in part for code in codes for part in code),
        "contours.js": any(item["kind"] in ("curve", "region") and "sweep" not in item for item in items),
        "equations.js": any(item.get("states") for item in items),
        "hatching.js": any(item["plan"]["hatch"] for item in items if "plan" in item),
        "higher-roots.js": "space" in scene or any(len(row["coefficients"]) > 3 for row in rows),
        "loci.js": any("sweep" in item for item in items),
        "playback.js": data["motion"],
        "plots.js": any("plot" in item for item in items),
        "proof.js": data.get("proofs"),
        "questions.js": data.get("questions"),
        "readouts.js": any("live" in label for label in scene["labels"]),
        "rounding.js": data["sums"],
        "switches.js": data.get("switches"),
    }
    yield from (module for module, is_needed in needs.items() if is_needed)
    yield from DRAG_MODULES if data["handles"] else ()


def _scene_data(lesson: Lesson, export: ProgramExport) -> Data:
    if not lesson.scene.view_plan:
        return scene_data(lesson.scene, export.system.sketch, export, lesson.loci)
    from pipeline.export.player.space import spatial_scene_data

    return spatial_scene_data(lesson.scene, lesson.frames[0].sketch, export)


def _as_json(data: Data) -> Markup:
    """The data as JSON that is safe inside a script element."""
    return Markup(json.dumps(finite(data), separators=(",", ":")).replace("<", "\\u003c"))


def _traceable(system: System) -> list[tuple[int, str]]:
    """The named points that can move, each with its number among the shapes."""
    return [
        (number, shape.name)
        for number, shape in enumerate(system.sketch.shapes)
        if shape.kind == "point"
        and shape.name
        and (shape.caption or not shape.hidden)
        and any(term.variables for term in shape.values)
    ]


def _objects(export: ProgramExport) -> Data:
    """The registers of the named points, circles and numbers."""
    found: Data = {"points": {}, "circles": {}, "numbers": {}}
    for name, value in export.system.placed.items():
        if isinstance(value, Point):
            found["points"][name] = list(map(export.register, value.coordinates))
        elif isinstance(value, Circle):
            found["circles"][name] = list(map(export.register, (value.center.x, value.center.y, value.radius)))
        elif isinstance(value, Term):
            found["numbers"][name] = export.register(value)
    return found
