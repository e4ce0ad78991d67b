"""Cylindrical algebraic decomposition within a budget of work, and readable conditions for sets of its cells.

Start reading at `decomposition.py`. It is slow to import, so only what is light is offered here.
"""

from pipeline.algebra.cells.budget import Budget
from pipeline.algebra.cells.numbers import RealAlgebraic

__all__ = ["Budget", "RealAlgebraic"]
