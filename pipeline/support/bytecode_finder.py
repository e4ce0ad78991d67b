"""A short cut to the compiled files of figwright's own modules."""

import _imp
import marshal
import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import MAGIC_NUMBER
from struct import Struct
from types import CodeType

# PEP 552: the magic number, flags that are 0 for a file checked by time, and the source's time and size.
_HEADER = Struct("<4sIII")


class BytecodeFinder:
    """Finds a module of `pipeline` whose file in `__pycache__` is up to date, and leaves all else to Python.

    A figure takes some hundreds of small modules, and Python's general search for each costs a quarter of its import.
    """

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if not (path and name.startswith("pipeline.")) or sys.flags.optimize or sys.pycache_prefix:
            return None
        folder, stem = path[0], name.rpartition(".")[2]
        if is_package := os.access(f"{folder}{os.sep}{stem}{os.sep}__init__.py", os.F_OK):
            folder, stem = f"{folder}{os.sep}{stem}", "__init__"
        source = f"{folder}{os.sep}{stem}.py"
        compiled = f"{folder}{os.sep}__pycache__{os.sep}{stem}.{sys.implementation.cache_tag}.pyc"
        try:
            status = os.stat(source)  # noqa: PTH116
            with open(compiled, "rb", buffering=0) as file:  # noqa: PTH123
                content = file.read()
        except OSError:
            return None
        if not content.startswith(_HEADER.pack(MAGIC_NUMBER, 0, int(status.st_mtime) % 2**32, status.st_size)):
            return None
        code = marshal.loads(memoryview(content)[_HEADER.size :])
        # As Python does, since the file may have been compiled under another path.
        _imp._fix_co_filename(code, source)  # type: ignore[attr-defined]
        spec = ModuleSpec(name, _Loader(name, source, code), origin=source)
        spec.has_location, spec.cached = True, compiled
        spec.submodule_search_locations = [folder] if is_package else None
        return spec


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, code: CodeType) -> None:
        super().__init__(name, path)
        self._code = code

    def get_code(self, fullname: str) -> CodeType:
        return self._code
