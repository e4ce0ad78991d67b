"""Modules that our libraries import and a figure does not use. They are run on first use, and not as they are imported.

That saves a third of the time that msgspec, NumPy and python-flint take to import. A deferred module is run as soon as
it is asked for a name that is not foreseen here, so another version of a library may be slower, but still works.

So `flint.arb_poly` in a function loads that type when the line runs, and `from flint import arb_poly` at once.
"""

import os
import sys
import typing
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from threading import RLock
from types import ModuleType

_FLINT_TYPES = {
    *("acb", "acb_mat", "acb_poly", "arb", "arb_mat", "arb_poly"),
    *("fmpq", "fmpq_mpoly", "fmpq_poly", "fmpz", "fmpz_mpoly", "fmpz_poly", "nmod", "nmod_poly"),
}


def _flint_name(name: str) -> object:
    module = name.removesuffix("_ctx")
    if module not in _FLINT_TYPES and name != "ctx":
        return None
    # First, as in the package itself: its modules import each other in a circle.
    context = import_module("flint.pyflint").ctx
    return context if name == "ctx" else getattr(import_module(f"flint.types.{module}"), name, None)


def _array_annotation(name: str) -> object:
    return import_module("numpy").ndarray if name == "NDArray" else None


# By module: what answers for it until it is run, with None for a name that is not foreseen.
_DEFERRED: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("ctypes", "ipaddress", "msgspec.inspect", "textwrap", "tokenize"), lambda _: None),
    # These two only add docstrings to compiled functions.
    **dict.fromkeys(("numpy._core._add_newdocs", "numpy._core._add_newdocs_scalars"), lambda _: None),
    **dict.fromkeys(("numpy._typing", "numpy.typing"), _array_annotation),
    "typing_extensions": {name: vars(typing)[name] for name in ("NotRequired", "Required", "get_type_hints")}.get,
}
if sys.platform == "linux":
    _DEFERRED["platform"] = {"system": lambda: os.uname().sysname}.get
# On Windows the package must run first, to say where its DLLs are.
if sys.platform != "win32":
    _DEFERRED["flint"] = _flint_name


class DeferringFinder:
    """Has the import of those modules make them without running them."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name in _DEFERRED and target is None else None
        if spec and spec.origin and type(spec.loader) is SourceFileLoader:
            spec.loader = _DeferringLoader(name, spec.origin)
        return spec


class _DeferringLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        names, lock, has_started = vars(module), RLock(), False

        def attribute(name: str) -> object:
            nonlocal has_started
            if (found := _DEFERRED[self.name](name)) is not None:
                return found
            # Each `from … import` asks for `__path__`, which a package has already.
            with lock:
                if not has_started and name != "__path__":
                    has_started = True
                    SourceFileLoader.exec_module(self, module)
            if names["__getattr__"] is not attribute:
                return getattr(module, name)
            if name not in names:
                raise AttributeError(f"module {self.name!r} has no attribute {name!r}")
            return names[name]

        names["__getattr__"] = attribute
