"""The output formats by name. A writer is imported when it is first used."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, cast

if TYPE_CHECKING:
    from pipeline.drawing import Drawing

# By name, which is also the suffix of the file: the module in `formats/` and the function that write it.
FORMATS = {
    "svg": ("still", "svg"),
    "pdf": ("still", "pdf"),
    "html": ("page", "html"),
    "png": ("still", "png"),
    "tikz": ("still", "tikz"),
    "json": ("still", "json"),
    "ggb": ("geogebra", "ggb"),
    "anim.svg": ("animation", "svg"),
    "gif": ("animation", "gif"),
    "anim.pdf": ("animation", "pdf"),
    "doc.html": ("document", "html"),
    "doc.pdf": ("document", "pdf"),
}


def writer(name: str) -> Callable[[Drawing], bytes]:
    module, function = FORMATS[name]
    return cast("Callable[[Drawing], bytes]", getattr(import_module(f"pipeline.formats.{module}"), function))
