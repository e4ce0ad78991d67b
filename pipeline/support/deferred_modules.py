"""The parts of NumPy and python-flint that load on first use, and not with their packages.

They take a third of the time that the two need to import. Nothing is lost: a deferred module is run as soon as it is
asked for a name that is not foreseen here.
"""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

_FLINT_TYPES = {
    *("acb", "acb_mat", "acb_poly", "arb", "arb_mat", "arb_poly"),
    *("fmpq", "fmpq_mpoly", "fmpq_poly", "fmpz", "fmpz_mpoly", "fmpz_poly"),
}


def _array_annotation(name: str) -> object:
    return import_module("numpy").ndarray if name == "NDArray" else None


def _flint_name(name: str) -> object:
    module = name.removesuffix("_ctx")
    if module not in _FLINT_TYPES and name != "ctx":
        return None
    # First, as in the package itself: its modules import each other in a circle.
    context = import_module("flint.pyflint").ctx
    return context if name == "ctx" else getattr(import_module(f"flint.types.{module}"), name, None)


# By module: what answers for it until it is run, with None for a name that is not foreseen.
_DEFERRED: dict[str, Callable[[str], object]] = {
    # These two only add docstrings to compiled functions.
    **dict.fromkeys(("numpy._core._add_newdocs", "numpy._core._add_newdocs_scalars"), lambda _: None),
    **dict.fromkeys(("numpy._typing", "numpy.typing"), _array_annotation),
    # On Windows the package must run first, to say where its DLLs are.
    **({} if sys.platform == "win32" else {"flint": _flint_name}),
}


class DeferringFinder:
    """Has the import of those modules make them without running them."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name in _DEFERRED else None
        if spec and spec.origin and type(spec.loader) is SourceFileLoader:
            spec.loader = _DeferringLoader(name, spec.origin)
        return spec


class _DeferringLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        def attribute(name: str) -> object:
            if (found := _DEFERRED[self.name](name)) is not None:
                return found
            del module.__getattr__
            SourceFileLoader.exec_module(self, module)
            return getattr(module, name)

        vars(module)["__getattr__"] = attribute
