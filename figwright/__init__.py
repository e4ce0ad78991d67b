"""Geometry figures from what is true of them.

This is the public API under the name that is installed. The code is in `pipeline`, which offers the same objects.
"""

from typing import TYPE_CHECKING

import pipeline
from pipeline import load, parse, to_sympy

# Imported by name, type checkers would take it for the subpackage.
solve = pipeline.solve

if TYPE_CHECKING:
    from pipeline import Figure, SpecError
else:
    # The classes are imported on first use: `Figure` loads every stage.
    def __getattr__(name: str) -> object:
        if name in __all__:
            return getattr(pipeline, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


__all__ = ["Figure", "SpecError", "load", "parse", "solve", "to_sympy"]
