"""Which lines of a spec cannot hold together. Searches suggest them, and only a proof names them."""

from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import combinations
from math import comb

from pipeline.realize.least_squares import MOST_VARIABLES, LeastSquares
from pipeline.realize.refutation import Lines, Refuter, only_lines
from pipeline.realize.subset_search import SubsetSearch
from pipeline.sample.search import search_for
from pipeline.solve.solution import solve_system

_MOST_SEARCHES = 32
_FEW_LINES = 4
# How many sets of lines a brief search takes at once: each with one line left out, or all those of one size.
_MOST_LINES, _MOST_CANDIDATES = 24, 48
# Once the plans for proofs have cost this much, a proved conflict is not made smaller.
_PROOF_WORK = 50_000


class ConflictFinder:
    """Finds sets of lines that cannot hold together, with the params at their starting values.

    A set is *met* once a figure is found for it. Brief searches meet most sets that can be, many at a time; a full
    search is made only for a set that they leave.
    """

    def __init__(self, refuter: Refuter, seed: int) -> None:
        self.refuter, self.system, self.lines, self.seed = refuter, refuter.system, refuter.lines, seed
        self._suits_least_squares = 0 < len(self.system.variables) <= MOST_VARIABLES
        self._met: list[Lines] = [frozenset()]
        self._searched: set[Lines] = set()
        self._searched_briefly: set[Lines] = set()

    @cached_property
    def suspects(self) -> Lines:
        """The fewest lines for which no figure was found."""
        if self.refuter.is_linear_conflict(self.lines):
            return self._from_linear_relations()
        lines = self._minimal(self.lines)
        self._search_briefly(shorter := self._shorter_than(lines))
        return next(map(self._minimal, filter(self._seems_impossible, shorter)), lines)

    def smallest(self) -> Lines | None:
        """Lines that are proved to conflict; None if there is no proof.

        No fewer lines conflict, unless the trials allowed ran out or a smaller conflict was beyond proof.
        """
        if self.refuter.is_conflict(self.suspects):
            return self.suspects
        return _pruned(self.lines, self._is_proved) if self.refuter.is_conflict(self.lines) else None

    def _from_linear_relations(self) -> Lines:
        """The fewest lines that linear relations refute, without those that a search finds no need for."""
        conflicts = self.refuter.is_linear_conflict
        lines = _pruned(self.lines, conflicts)
        lines = next((_pruned(each, conflicts) for each in self._shorter_than(lines) if conflicts(each)), lines)
        # Searches seldom spare a line. They are made where that is cheap, or the line only makes an object exist.
        stating = {constraint.span.use.line for constraint in self.system.constraints if not constraint.reason}
        for line in sorted(lines if len(lines) <= _FEW_LINES else lines - stating, reverse=True):
            if self._seems_impossible(lines - {line}):
                lines -= {line}
        return lines

    def _minimal(self, lines: Lines) -> Lines:
        """Some of the lines that still seem to conflict, and of which none can be spared."""
        guess, refuter = self._guess(lines), self.refuter
        # A proof is needed in the end. Where all the lines had a quick one, it costs less than a search that fails.
        is_proved = refuter.is_known_conflict(self.lines) and refuter.is_conflict(guess)
        if guess != lines and (is_proved or self._seems_impossible(guess)):
            lines = guess
        return _pruned(lines, self._seems_impossible)

    def _guess(self, lines: Lines) -> Lines:
        """What is left of the lines when all are dropped, the latest first, that brief searches find no need for."""
        while len(lines) <= _MOST_LINES and self._suits_least_squares:
            self._search_briefly(lines - {line} for line in sorted(lines))
            spare = [line for line in sorted(lines, reverse=True) if not self._is_met(lines - {line})]
            if not spare:
                break
            self._search_briefly(fewer := [lines.difference(spare[: n + 1]) for n in range(len(spare))])
            lines = next(each for each in reversed(fewer) if not self._is_met(each))
        return lines

    def _shorter_than(self, known: Lines) -> list[Lines]:
        """The sets that might be a shorter conflict than one which needs all its lines.

        They are all those of the greatest size at which there are few, and so hold every smaller one.
        """
        needed = frozenset(line for line in known if self._is_met(self.lines - {line}))
        others = sorted(self.lines - needed)
        sizes = (size for size in reversed(range(len(known - needed))) if comb(len(others), size) <= _MOST_CANDIDATES)
        return [needed.union(each) for size in list(sizes)[:1] for each in combinations(others, size)]

    @cached_property
    def _subsets(self) -> SubsetSearch:
        return SubsetSearch(self.system)

    def _search_briefly(self, sets: Iterable[Lines]) -> None:
        new = [lines for lines in sets if lines not in self._searched_briefly and not self._is_met(lines)]
        if new and self._suits_least_squares:
            self._searched_briefly.update(new)
            self._met += self._subsets.met(new)

    def _is_met(self, lines: Lines) -> bool:
        return any(lines <= met for met in self._met)

    def _seems_impossible(self, lines: Lines) -> bool:
        may_search = lines in self._searched or len(self._searched) < _MOST_SEARCHES
        return not self._is_met(lines) and may_search and not self._search(lines)

    def _search(self, lines: Lines) -> bool:
        """Whether a full search finds a figure for the lines."""
        if lines not in self._searched:
            self._searched.add(lines)
            if self._finds_figure(lines):
                self._met.append(lines)
        return self._is_met(lines)

    def _finds_figure(self, lines: Lines) -> bool:
        system = only_lines(self.system, lines)
        if self._suits_least_squares:
            return bool(LeastSquares(system).solutions(self.seed, hurry=True))
        starts = {param.variable: param.start for param in system.params}
        return search_for(solve_system(system), starts, self.seed).best() is not None

    def _is_proved(self, lines: Lines) -> bool:
        if self._is_met(lines) or self.refuter.work.spent > _PROOF_WORK or self._search(lines):
            return False
        return self.refuter.is_conflict(lines)


def _pruned(lines: Lines, conflicts: Callable[[Lines], bool]) -> Lines:
    """The lines without runs of them, the latest first and ever shorter, for as long as the rest conflict."""
    run = len(lines)
    while run > 1:
        run, order = (run + 1) // 2, sorted(lines, reverse=True)
        for start in range(0, len(order), run):
            if conflicts(rest := lines.difference(order[start : start + run])):
                lines = rest
    return lines
