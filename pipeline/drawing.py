"""One spec on its way through the stages. Each result is worked out when a format first asks for it."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from msgspec import Struct
from msgspec.structs import replace

from pipeline.model.build import build_system
from pipeline.model.objects import Curve, Graph, Locus
from pipeline.model.system import System
from pipeline.options import Options
from pipeline.realize.realize import Realization, realize
from pipeline.reason.claims import Judgement, judge_claims
from pipeline.scene.compose import Layout, compose, parse_length, redraw
from pipeline.scene.scene import Scene
from pipeline.scene.theme import load_theme
from pipeline.scene.typeface import forget_changed_fonts
from pipeline.solve.configuration import Configuration
from pipeline.solve.program import Program
from pipeline.spec.overrides import with_values
from pipeline.spec.tree import Animate, Spec
from pipeline.support import progress
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.verify.checks import check_figures

if TYPE_CHECKING:
    from pipeline.deduce.explain import Explanation
    from pipeline.export.player.lesson import Lesson
    from pipeline.loci.reports import CurveProperties, LocusOverTime
    from pipeline.maths.tree import Expr
    from pipeline.motion.animate import Motion
    from pipeline.reason.answers import Answer

MOST_SOLUTIONS = 1024

T = TypeVar("T")


class CachedResults(Struct, frozen=True):
    """The results of a drawing that no theme, text or colour bears on: what a catalog keeps between builds.

    A result that no format asked for is None. `animation` is the motion, if there is one, with its warnings.
    """

    system: System
    program: Program | None
    claims: list[Judgement] | None
    answers: list[Answer] | None
    animation: tuple[Motion | None, list[Diagnostic]] | None
    frames: list[Configuration] | None
    solver_warnings: tuple[Diagnostic, ...] | None
    curves: dict[str, CurveProperties] | None
    slider_ranges: dict[str, tuple[float, float]] | None


class NotCached(Exception):
    """A drawing from the cache was asked for a result that is not there. The spec must be solved after all."""


def _cached(result: T | None) -> T:
    if result is None:
        raise NotCached
    return result


def _realized(system: System, seed: int) -> Realization:
    if not any(isinstance(statement, Animate) for statement in system.spec.statements):
        return realize(system, seed)
    from pipeline.motion.instance_selection import realize_in_motion

    return realize_in_motion(system, seed)


class Drawing(Struct, frozen=True, dict=True):
    """A solved spec with its options, from which every format is written.

    If its `source` is the cache, whatever would need the solver raises `NotCached`. A `pinned` drawing moves through
    the realization's own configuration, rather than one chosen for the motion.
    """

    source: Realization | CachedResults
    options: Options
    pinned: bool = False

    @classmethod
    def of(cls, spec: Spec, options: Options) -> Drawing:
        """Solve the spec. Raises `SpecError` if it is wrong or has no figure."""
        return cls.of_system(build_system(with_values(spec, dict(options.values))), options)

    @classmethod
    def of_system(cls, system: System, options: Options) -> Drawing:
        """As `of`, for a system that has the options' values already."""
        if system.problem.not_to_scale:
            from pipeline.realize.not_to_scale import realize_not_to_scale

            return cls(realize_not_to_scale(system, options.seed, _realized), options)
        return cls(_realized(system, options.seed), options)

    @property
    def realization(self) -> Realization:
        """The solution with its chosen instance. Raises `NotCached` for a drawing from the cache."""
        if isinstance(self.source, CachedResults):
            raise NotCached
        return self.source

    @property
    def _picture(self) -> Realization:
        return self.realization.picture or self.realization

    @property
    def system(self) -> System:
        return self.source.system if isinstance(self.source, CachedResults) else self._picture.solution.system

    @cached_property
    def program(self) -> Program:
        if isinstance(self.source, CachedResults):
            return _cached(self.source.program)
        return self._picture.solution.program

    @cached_property
    def _alternatives(self) -> list[Realization]:
        from pipeline.parameter_space.families import Families
        from pipeline.parameter_space.listing import figures_at

        progress.report("listing all solutions")
        drawn = self.realization
        found = figures_at(Families(drawn.solution, keeps_choices=True), drawn.instance.inputs, MOST_SOLUTIONS)
        return [replace(drawn, solution=solution, instance=instance) for solution, instance in found]

    @property
    def solutions(self) -> list[Configuration]:
        """Every configuration at the chosen parameters."""
        return [each.instance.configuration for each in self._alternatives]

    def alternatives(self) -> list[Drawing]:
        """A drawing of each of `solutions`."""
        return [Drawing(each, self.options, True) for each in self._alternatives]

    @cached_property
    def _animation(self) -> tuple[Motion | None, list[Diagnostic]]:
        if isinstance(self.source, CachedResults):
            return _cached(self.source.animation)
        if not self.system.animations:
            return None, []
        from pipeline.motion.animate import animate

        # A figure with a locus has been rounded for the sake of its equation.
        keep = self.pinned or bool(self.system.loci.placed)
        return animate(self._picture.solution, self._picture.instance, self.options.seed, keep)

    @property
    def motion(self) -> Motion | None:
        """The figure's motion, or None if it is still."""
        return self._animation[0]

    @property
    def _bare_frames(self) -> list[Configuration]:
        return self.motion.frames if self.motion else [self._picture.instance.configuration]

    @cached_property
    def frames(self) -> list[Configuration]:
        """The configurations to draw, with their loci and exact captions. A still figure has one.

        Raises `SpecError` if one fails the check against the plain meanings.
        """
        if isinstance(self.source, CachedResults):
            return _cached(self.source.frames)
        # A question that has no answer keeps the figure from being written.
        _ = self.answers
        check_figures(self._bare_frames, in_motion=self.motion is not None)
        return list(map(self._completed, self._bare_frames))

    def _completed(self, frame: Configuration) -> Configuration:
        traces = {locus: over_time.trace_in(frame) for locus, over_time in self.loci.items()}
        return replace(frame, traces=traces, texts=self._texts) if traces or self._texts else frame

    @cached_property
    def loci(self) -> dict[Locus, LocusOverTime]:
        """Each named or drawn locus, through the frames of the figure."""
        solution, instance = self._picture.solution, self._picture.instance
        if not solution.system.loci.placed:
            return {}
        from pipeline.loci.reports import LocusOverTime

        return {
            locus: LocusOverTime(solution, instance, locus, self._bare_frames[0])
            for locus in solution.system.loci.placed
        }

    @cached_property
    def _solver_warnings(self) -> tuple[Diagnostic, ...]:
        if isinstance(self.source, CachedResults):
            return _cached(self.source.solver_warnings)
        _, of_motion = self._animation
        of_loci = (warning for over_time in self.loci.values() for warning in over_time.warnings)
        of_drawing = (each for each in self._unmet if each.severity == "warning")
        return (*self.realization.warnings, *of_motion, *of_loci, *of_drawing, *self._missed_hints, *self._moved_points)

    @property
    def _moved_points(self) -> list[Diagnostic]:
        if self.pinned or self.options.values or not self.system.spec.places:
            return []
        from pipeline.verify.stored_places import moved_points

        return moved_points(self._picture.instance.configuration)

    @property
    def _missed_hints(self) -> list[Diagnostic]:
        # One of all the solutions was not chosen by the hints.
        if self.pinned or not self.system.hints or self.system.problem.is_spatial:
            return []
        from pipeline.sample.hint_warnings import missed_hints

        return missed_hints(self._picture.solution, self._picture.instance.configuration)

    @property
    def _idle_hints(self) -> list[Diagnostic]:
        if not self.system.hints or self.system.problem.is_spatial:
            return []
        from pipeline.sample.hint_warnings import idle_hints

        return list(idle_hints(self.system, self.options.axes or self.options.grid))

    @cached_property
    def _unmet(self) -> list[Diagnostic]:
        if not self.system.problem.presumed:
            return []
        from pipeline.reason.presumptions import unmet_presumptions

        return unmet_presumptions(self.realization)

    @cached_property
    def _texts(self) -> dict[str, str]:
        if not any(caption.exact is not None for caption in self.system.sketch.captions):
            return {}
        from pipeline.reason.captions import exact_texts

        return exact_texts(self.realization, self.loci, self._bare_frames)

    @cached_property
    def curves(self) -> dict[str, CurveProperties]:
        """The equation and other properties of each named curve, in the first frame."""
        if not any(isinstance(value, Curve | Graph) for value in self.system.placed.values()):
            return {}
        if isinstance(self.source, CachedResults):
            return _cached(self.source.curves)
        from pipeline.loci.reports import curve_properties

        return curve_properties(self._picture.solution, self._picture.instance, self._bare_frames[0], self.loci)

    @cached_property
    def claims(self) -> list[Judgement]:
        """The verdict on each claim: by proof if the options ask for it, or else by the quick check."""
        if isinstance(self.source, CachedResults):
            return _cached(self.source.claims)
        return judge_claims(self.realization, self.options.prove)

    @cached_property
    def answers(self) -> list[Answer]:
        """The answer to each `find`. Raises `SpecError` if the givens do not fix one."""
        if not self.system.questions:
            return []
        if isinstance(self.source, CachedResults):
            return _cached(self.source.answers)
        from pipeline.reason.answers import answers_of

        if errors := [each for each in self._unmet if each.severity == "error"]:
            raise SpecError(*errors)
        return answers_of(self.realization, self.options.seed, worked_value)

    @cached_property
    def slider_ranges(self) -> dict[str, tuple[float, float]]:
        """How far each param can move before the figure ceases to exist, where that can be found.

        A param with a stated range is left out unless it is the only input, since its slider keeps to that range.
        """
        is_alone = len(self.program.inputs) == 1
        names = [param.name for param in self.system.params if is_alone or not param.range]
        if not names:
            return {}
        if isinstance(self.source, CachedResults):
            return _cached(self.source.slider_ranges)
        from pipeline.realize.ranges import allowed_range

        return {name: found for name in names if (found := allowed_range(self._picture, name))}

    def results_so_far(self) -> CachedResults:
        """What has been worked out, for the cache. Nothing more is worked out for it."""
        # Where `cached_property` keeps its values.
        known = vars(self).get
        return CachedResults(
            self.system,
            program=known("program"),
            claims=known("claims"),
            answers=known("answers"),
            animation=known("_animation"),
            frames=known("frames"),
            solver_warnings=known("_solver_warnings"),
            curves=known("curves"),
            slider_ranges=known("slider_ranges"),
        )

    @cached_property
    def layout(self) -> Layout:
        """The theme, width, axes and grid that the options ask for."""
        options = self.options
        width = parse_length(options.width) if options.width else None
        forget_changed_fonts()
        theme = load_theme(options.theme)
        if options.decimal_comma is not None:
            theme = replace(theme, decimal_comma=options.decimal_comma)
        if options.font_size is not None:
            theme = replace(theme, font_size=options.font_size)
        return Layout(theme, width, options.axes, options.grid, options.lang)

    @cached_property
    def scene(self) -> Scene:
        """The first frame, laid out so that the other frames fit too."""
        first, *others = (frame.sketch for frame in self.frames)
        progress.report("laying out the figure")
        if self.motion and (typical := self.motion.typical) is not self.motion.frames[0]:
            number = next(n for n, frame in enumerate(self.motion.frames) if frame is typical)
            return redraw(compose(self.frames[number].sketch, self.layout, [first, *others]), first)
        return compose(first, self.layout, others)

    @cached_property
    def explanations(self) -> list[Explanation]:
        """A readable proof or a worked solution for each claim and question, if the options ask for them."""
        if not self.options.explain:
            return []
        from pipeline.deduce.explain import Explainer

        return Explainer(self.realization, self.options.seed).explanations()

    @property
    def lesson(self) -> Lesson:
        """What the player needs to show the figure and to move it."""
        from pipeline.export.player.lesson import Lesson

        sweeps = {}
        if drawn := [shape.locus for shape in self.system.sketch.shapes if shape.locus]:
            from pipeline.export.player.loci import plan_sweep

            sweeps = {locus: plan_sweep(self._picture.solution, locus) for locus in drawn}
        return Lesson(self.program, self.scene, self.frames, self.motion, self.slider_ranges, sweeps, self.options.lang)

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """The problems of every stage up to the layout, false claims included. A writer returns its own."""
        of_claims = [claim.problem for claim in self.claims if claim.problem]
        return (*self.system.spec.warnings, *self._idle_hints, *self._solver_warnings, *of_claims, *self.scene.warnings)

    @property
    def false_claims(self) -> list[Diagnostic]:
        """An error for each claim that is false in this figure."""
        return [claim.problem for claim in self.claims if claim.problem and claim.problem.severity == "error"]

    def check_claims(self) -> None:
        """Raise `SpecError` if a claim is false, since such a figure must not be written."""
        if errors := self.false_claims:
            raise SpecError(*errors)


def worked_value(figure: Realization, number: int) -> Expr | None:
    """The exact value that a worked solution gives a question. Few specs need one, so it is imported here."""
    from pipeline.deduce.explain import exact_answer

    return exact_answer(figure, number)
