"""Which lines of a spec cannot hold together. The search suggests them, and only a proof names them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property, partial
from itertools import combinations, islice

from msgspec.structs import replace

from pipeline.algebra.budget import Budget
from pipeline.algebra.calculus import substitute
from pipeline.algebra.logic import map_values
from pipeline.algebra.terms import ZERO, Term
from pipeline.model.build import lower
from pipeline.model.system import Constraint, System
from pipeline.parameter_space.infeasibility import has_no_solution
from pipeline.realize.least_squares import MOST_VARIABLES, LeastSquares
from pipeline.realize.linear_shortcuts import is_linear_conflict
from pipeline.sample.search import search_for
from pipeline.solve.solution import solve_system

Lines = frozenset[int]

_MOST_SEARCHES = 32
# Linear relations give a conflict that needs all its lines, and a search seldom finds a smaller one.
_MOST_SEARCHES_IF_LINEAR = 8
# Once the plans for proofs have cost this much, a proved conflict is not made smaller.
_PROOF_WORK = 50_000
_MOST_CANDIDATES = 4096


class ConflictFinder:
    """Finds sets of lines that cannot hold together, with the params at their starting values."""

    def __init__(self, system: System, seed: int) -> None:
        self.system, self.seed = system, seed
        self.starts = {param.variable: param.start for param in system.params}
        self.lines = frozenset(c.span.use.line for c in system.constraints if not _is_implicit(c, system))
        self._met: list[Lines] = [frozenset()]
        self._searched: set[Lines] = set()
        self._most_searches = _MOST_SEARCHES
        self._work = Budget()

    @cached_property
    def suspects(self) -> Lines:
        """The fewest lines for which no figure was found."""
        lines = self.lines
        if (is_linear := partial(is_linear_conflict, self.system))(lines):
            lines, self._most_searches = self._pruned(lines, is_linear), _MOST_SEARCHES_IF_LINEAR
        return self._least(self._pruned(lines, self._seems_impossible), self._seems_impossible)

    def smallest(self) -> Lines | None:
        """Lines that are proved to conflict; None if there is no proof.

        No fewer lines conflict, unless the trials allowed ran out or a smaller conflict was beyond proof.
        """
        suspects = self.suspects
        if self.is_impossible(suspects, self.starts):
            return suspects
        if suspects == self.lines or not self.is_impossible(self.lines, self.starts):
            return None
        return self._pruned(self.lines, self._is_proved)

    def is_impossible(self, lines: Lines, held: Mapping[Term, Term]) -> bool:
        """Whether the lines are proved to conflict, also where the two anchors of the gauge coincide."""
        if is_linear_conflict(self.system, lines):
            return True
        if not has_no_solution(self._only(self.system, lines), held, self._work):
            return False
        if len(self.system.gauge.anchors) < 2:
            return True
        loose = self._only(self._with_one_anchor, lines)
        (second,) = (unknown for unknown in loose.unknowns if unknown.name == self.system.gauge.anchors[1])
        at_origin = partial(substitute, replacements=dict.fromkeys(second.position, ZERO))
        together = tuple(replace(c, formula=map_values(c.formula, at_origin)) for c in loose.constraints)
        return has_no_solution(replace(loose, constraints=together), held, self._work)

    @cached_property
    def _with_one_anchor(self) -> System:
        return lower(self.system.problem, most_anchors=1)

    def _only(self, system: System, lines: Lines) -> System:
        kept = (c for c in system.constraints if c.span.use.line in lines or _is_implicit(c, system))
        return replace(system, constraints=tuple(kept), theorems=(), hints=())

    def _is_met(self, lines: Lines) -> bool:
        return any(lines <= met for met in self._met)

    def _seems_impossible(self, lines: Lines) -> bool:
        may_search = lines in self._searched or len(self._searched) < self._most_searches
        return not self._is_met(lines) and may_search and not self._search(lines)

    def _search(self, lines: Lines) -> bool:
        """Whether a figure is found for the lines."""
        if lines not in self._searched:
            self._searched.add(lines)
            if self._finds_figure(self._only(self.system, lines)):
                self._met.append(lines)
        return self._is_met(lines)

    def _finds_figure(self, system: System) -> bool:
        if 0 < len(system.variables) <= MOST_VARIABLES:
            return bool(LeastSquares(system).solutions(self.seed, hurry=True))
        return search_for(solve_system(system), self.starts, self.seed).best() is not None

    def _is_proved(self, lines: Lines) -> bool:
        if self._is_met(lines) or self._work.spent > _PROOF_WORK or self._search(lines):
            return False
        return self.is_impossible(lines, self.starts)

    def _pruned(self, lines: Lines, conflicts: Callable[[Lines], bool]) -> Lines:
        """Drops runs of lines, the latest first and ever shorter, for as long as the rest conflict."""
        run = len(lines)
        while run > 1:
            run, order = (run + 1) // 2, sorted(lines, reverse=True)
            for start in range(0, len(order), run):
                if conflicts(rest := lines.difference(order[start : start + run])):
                    lines = rest
        return lines

    def _least(self, known: Lines, conflicts: Callable[[Lines], bool]) -> Lines:
        """The smallest conflict that is found. One that needs all its lines may still not be the shortest."""
        shorter = (frozenset(c) for size in range(1, len(known)) for c in combinations(sorted(self.lines), size))
        for candidate in islice(shorter, _MOST_CANDIDATES):
            if not self._is_met(candidate):
                # A figure for all the lines but one clears many candidates at once.
                wider = self.lines - {max(known - candidate)}
                if conflicts(wider) and conflicts(candidate):
                    return candidate
        return known


def _is_implicit(constraint: Constraint, system: System) -> bool:
    """Whether it only makes a declared line or circle one, or is the gauge's. No author can remove such a line."""
    if constraint.kind == "gauge":
        return True
    declared = (
        u for u in system.unknowns if u.kind in ("line", "circle") and u.span.use.line == constraint.span.use.line
    )
    is_about_one = any(constraint.variables <= set(unknown.variables) for unknown in declared)
    return bool(constraint.reason and constraint.variables) and is_about_one
