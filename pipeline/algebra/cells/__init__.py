"""Cylindrical algebraic decomposition within a budget of work, and readable conditions for sets of its cells."""

from pipeline.algebra.cells.budget import DEFAULT_WORK, Budget, OverBudget
from pipeline.algebra.cells.cell import Cell, MergedCell
from pipeline.algebra.cells.conditions import Condition, IndexedRoot
from pipeline.algebra.cells.decomposition import Coverage, Decomposition, decompose
from pipeline.algebra.cells.numbers import RealAlgebraic

__all__ = [
    "DEFAULT_WORK",
    "Budget",
    "Cell",
    "Condition",
    "Coverage",
    "Decomposition",
    "IndexedRoot",
    "MergedCell",
    "OverBudget",
    "RealAlgebraic",
    "decompose",
]
