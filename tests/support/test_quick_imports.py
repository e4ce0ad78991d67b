import os
import py_compile
import sys

import pytest

from pipeline.support.bytecode_finder import BytecodeFinder
from tests.commands.run import run_python


def test_a_deferred_module_has_all_its_names():
    listing = """
import flint, numpy.typing, sys
from flint import nmod, nmod_poly, fmpz, fmpz_mpoly_ctx, acb_mat, ctx
from numpy.typing import NDArray
import numpy.typing as npt
print("flint.types.fq_default" in sys.modules, "numpy._typing._char_codes" in sys.modules)
from numpy.typing import ArrayLike
print([type(getattr(flint, name)).__name__ for name in flint.__all__], numpy.linalg.det(numpy.eye(2)), ArrayLike)
import ctypes.util, ipaddress, msgspec, platform, textwrap, tokenize, typing_extensions as extensions
assert not hasattr(tokenize, "nothing") and extensions.Buffer and ctypes.c_int and ipaddress.ip_address(1)
print(platform.system(), platform.machine(), textwrap.dedent(" a"), msgspec.json.schema(int), extensions.Required)
assert (flint.fmpz, flint.fmpz_mpoly_ctx, flint.acb_mat, flint.ctx) == (fmpz, fmpz_mpoly_ctx, acb_mat, ctx)
"""
    tuned = run_python("-c", f"from pipeline.workers.tuning import tune_process; tune_process(){listing}").splitlines()
    usual = run_python("-c", listing).splitlines()
    assert (tuned[0], usual[0]) == (f"{sys.platform == 'win32'} False", "True True")
    assert tuned[1:] == usual[1:]


@pytest.mark.parametrize("change", ["nothing", "size", "time", "removed"])
def test_only_bytecode_that_is_up_to_date_is_found(tmp_path, change):
    source = tmp_path / "new.py"
    source.write_text("a = 1")
    py_compile.compile(source, dfile="elsewhere.py", invalidation_mode=py_compile.PycInvalidationMode.TIMESTAMP)
    time = source.stat().st_mtime
    source.write_text("a = 12" if change == "size" else "a = 1")
    os.utime(source, (time, time + 5 * (change == "time")))
    if change == "removed":
        source.unlink()
    spec = BytecodeFinder().find_spec("pipeline.new", [str(tmp_path)])
    assert (spec and spec.loader.get_code(spec.name).co_filename) == (str(source) if change == "nothing" else None)
