"""What solving a spec found, kept as data, so that a change of style does not solve again.

It is keyed on the spec's system with all that is only style taken out: texts, colours, line styles and places in the
file. Everything is drawn from the spec as it is now, at the values that were kept.
"""

from contextlib import suppress
from hashlib import sha256
from typing import Any

from msgspec import DecodeError, msgpack
from msgspec.structs import asdict, replace

from pipeline.algebra.terms import Term
from pipeline.cache.canonical_form import canonical_form
from pipeline.cache.serialization import NotSerializable, SerializedRow, Serializer, deserialize
from pipeline.drawing import CachedResults, Drawing
from pipeline.model.build import lower
from pipeline.model.sketch import Sketch, Style
from pipeline.model.system import Constraint, System
from pipeline.options import Options

# MessagePack has no room for a huge integer, or for text that is not Unicode.
_NOT_PLAIN = (NotSerializable, OverflowError, UnicodeError)


class SolutionCache:
    """Writes and reads the solutions of one system."""

    def __init__(self, system: System, options: Options, all_solutions: bool) -> None:
        self._options = options
        self._system, self._all_solutions = system, all_solutions
        essence = {**asdict(system), "problem": None, "sketch": _without_style(system.sketch)}
        self._key: bytes | None = None
        with suppress(*_NOT_PLAIN):
            # What is said of a claim may quote the numbers of lines.
            form, self._shared = canonical_form(
                (essence, str(options.seed), options.prove, all_solutions),
                lambda span: (span.text, span.line if system.theorems else 0),
            )
            self._key = sha256(form).digest()

    def dump(self, drawings: list[Drawing]) -> bytes | None:
        """All that the drawings have worked out so far, as bytes; None if some of it is not plain data."""
        if self._key is None or not drawings:
            return None
        system = drawings[0].system
        if (order := _order(system)) != _order(self._system):
            # The inner key shows, on loading, that the new order gives this very system again.
            stated = replace(system, constraints=system.stated)
            inner = SolutionCache(stated, self._options, self._all_solutions).dump(drawings)
            return inner and msgpack.encode([self._key, order, inner])
        # The solver may have fallen back on one side of an `or`, or on fixing less of the gauge. If it has changed
        # more, as for a locus that other statements use, the key does not cover all that it read.
        constraints = None if system.constraints == self._system.constraints else system.constraints
        fallback = (system.gauge == self._system.gauge, constraints)
        if system is not self._system and system != self._as_solved(*fallback):
            return None
        with suppress(*_NOT_PLAIN):
            of_fallback = Serializer(self._shared if constraints else ())
            of_results = Serializer([*self._shared, system])
            of_fallback.pack(fallback)
            of_results.pack([drawing.results_so_far() for drawing in drawings])
            return msgpack.encode([self._key, of_fallback.rows, of_results.rows])
        return None

    def load(self, cached_solution: bytes) -> list[Drawing] | None:
        """The drawings that were dumped, in the present style; None unless that was for the same problem.

        They raise `NotCached` for a result that was not dumped.
        """
        try:
            key, how, results = msgpack.decode(cached_solution)
            if key is None or key != self._key:
                return None
            return self._reordered(how).load(results) if isinstance(results, bytes) else self._drawings(how, results)
        except (DecodeError, ValueError, TypeError, LookupError, AttributeError, ImportError, NotSerializable):
            return None

    def _reordered(self, names: list[str]) -> "SolutionCache":
        """The cache of the system with its unknowns in another order, as the solver may put them."""
        from pipeline.realize.construction_order import in_order

        unknowns = sorted(self._system.problem.unknowns, key=lambda unknown: names.index(unknown.name))
        return SolutionCache(in_order(self._system, unknowns), self._options, self._all_solutions)

    def _as_solved(self, has_same_gauge: bool, constraints: tuple[Constraint, ...] | None) -> System:
        system = self._system if has_same_gauge else lower(self._system.problem, most_anchors=1)
        return replace(system, constraints=self._system.constraints if constraints is None else constraints)

    def _drawings(self, fallback_rows: list[SerializedRow], results: list[SerializedRow]) -> list[Drawing]:
        system = self._as_solved(*deserialize(fallback_rows, self._shared))
        found: list[CachedResults] = deserialize(results, [*self._shared, system])
        return [Drawing(each, self._options) for each in found]


def _order(system: System) -> list[str]:
    return [unknown.name for unknown in system.problem.unknowns]


def _without_style(sketch: Sketch[Term]) -> tuple[Any, ...]:
    shapes = [replace(shape, style=Style(), caption=None, stage=0) for shape in sketch.shapes]
    markings = [(marking.kind, marking.values) for marking in sketch.markings]
    values = [replace(each, side=None, span=None, colour=None) for each in sketch.captions if each.exact is not None]
    return shapes, markings, values, sketch.values()
