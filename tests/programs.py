"""System programs that some tests use as oracles."""

import os
import shutil

import pytest


def need(program):
    """The program's path. Without it the test is skipped, except in CI, where that would hide a gap."""
    path = shutil.which(program)
    if path is None:
        reason = f"needs `{program}` on the PATH"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    return path
