"""Geometry figures from what is true of them.

The names here are the whole public API. The stages in the subpackages are internal, and are imported on first use.
"""

from __future__ import annotations

from collections.abc import Mapping
from importlib import import_module
from operator import index
from os import PathLike
from typing import TYPE_CHECKING, Any, SupportsIndex

from pipeline.support.isolation import isolated

if TYPE_CHECKING:
    from fractions import Fraction

    from pipeline.figure import Figure
    from pipeline.reports.symbolic import Algebra
    from pipeline.spec.tree import Spec
    from pipeline.support.diagnostics import SpecError

__all__ = ["Figure", "SpecError", "load", "parse", "solve", "to_sympy"]

# Loaded later, the subpackage would take the place of the function of the same name.
import_module("pipeline.solve")


@isolated()
def parse(text: str, path: str = "<spec>") -> Spec:
    """Read a spec from text. Raises `SpecError` with all its errors; `path` is what they call it."""
    from pipeline.spec import parser

    if not isinstance(text, str):
        raise TypeError(f"`parse` takes a spec's text, not {type(text).__name__}; `load` reads a file")
    return _checked(parser.parse(text, path))


@isolated()
def load(path: str | PathLike[str]) -> Spec:
    """Read a spec, or another tool's file, by its suffix. Raises `SpecError` with all its errors."""
    from pipeline import importers

    return _checked(importers.load(path))


@isolated()
def solve(spec: Spec, *, seed: int = 0, values: Mapping[str, float | Fraction | str] | None = None) -> Figure:
    """Solve a spec and choose a good instance. `values` set its params. Raises `SpecError` if it has no figure."""
    from pipeline.drawing import Drawing
    from pipeline.figure import Figure
    from pipeline.options import Options

    _check_spec(spec)
    if not isinstance(seed, SupportsIndex):
        raise TypeError(f"`seed` must be a whole number, not {seed!r}")
    if index(seed) < 0:
        raise ValueError(f"`seed` must be 0 or more, not {seed}")
    if not isinstance(values, Mapping | None):
        raise TypeError(f"`values` must map params to values, as in {{'u': 1.2}}, not be {values!r}")
    settings = tuple((name, str(value)) for name, value in (values or {}).items())
    return Figure(Drawing.of(spec, Options(index(seed), settings)))


@isolated()
def to_sympy(figure: Figure | Spec) -> Algebra:
    """The conditions and triangular sets of a figure, or of a spec, as SymPy objects."""
    from pipeline.figure import Figure

    return (figure if isinstance(figure, Figure) else solve(figure)).to_sympy()


def _check_spec(spec: object) -> None:
    from pipeline.spec.tree import Spec

    if not isinstance(spec, Spec):
        raise TypeError(f"a spec is needed, not {type(spec).__name__}; make one with `parse(text)` or `load(path)`")


def _checked(spec: Spec) -> Spec:
    from pipeline.model.elaborator import checked

    return checked(spec)


def __getattr__(name: str) -> Any:
    if module := {"Figure": "figure", "SpecError": "support.diagnostics"}.get(name):
        return getattr(import_module(f"pipeline.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
