"""The parser's tables in the user's cache."""

import sys

import pytest

from pipeline.spec.grammar import statement_tables
from pipeline.spec.parser import parse

TEXT = "point A, B\nM = midpoint(A, B)\ndist(A, M) = 2 + 1"

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the folder is chosen and guarded otherwise")


@pytest.fixture
def afresh(tmp_path, monkeypatch):
    """Says whether a parser made anew reads as the usual one."""
    expected = parse(TEXT)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))

    def reads_the_same():
        statement_tables.cache_clear()
        return parse(TEXT) == expected

    return reads_the_same


def test_tables_are_kept_and_damage_is_repaired(afresh, tmp_path):
    assert afresh()
    (tables,) = (tmp_path / "figwright").iterdir()
    whole = tables.read_bytes()
    assert afresh()
    tables.write_bytes(whole[: len(whole) // 2])
    assert afresh()
    assert len(tables.read_bytes()) > len(whole) // 2


def test_a_folder_that_others_can_write_to_is_not_used(afresh, tmp_path):
    (tmp_path / "figwright").mkdir()
    (tmp_path / "figwright").chmod(0o777)
    assert afresh()
    assert not list((tmp_path / "figwright").iterdir())


def test_no_folder_is_needed(afresh, tmp_path):
    (tmp_path / "figwright").write_text("in the way")
    assert afresh()
