"""`figwright examples`: the bundled specs."""

import re
import sys
from pathlib import Path

import click

from pipeline.commands.common import (
    PATH,
    reporting,
)
from pipeline.support.diagnostics import Diagnostic, SpecError, did_you_mean
from pipeline.support.files import write_atomically
from pipeline.support.resources import bundled

_TITLE = re.compile(r'^title "(.*)"', re.MULTILINE)


@click.command()
@click.argument("name", required=False, help="An example to copy out, or words to search for.")
@click.option("--output", "-o", type=PATH, help="Where to copy it.")
def examples(name: str | None, output: Path | None) -> None:
    """List or search the bundled specs, or copy one out."""
    with reporting():
        _show(name, output)


def _show(name: str | None, output: Path | None) -> None:
    """Copy out the example of that name; failing that, list those that mention it, or all."""
    root = bundled("specs")
    texts = {
        path.relative_to(root).with_suffix("").as_posix(): path.read_text("utf-8")
        for path in sorted(root.rglob("*.geom"))
    }
    wanted = (name or "").removesuffix(".geom").casefold()
    exact = [key for key in texts if wanted in (key, key.rpartition("/")[2])]
    if len(exact) == 1:
        _copy(exact[0], texts[exact[0]], output)
        return
    found = [key for key, text in texts.items() if all(word in f"{key} {text}".casefold() for word in wanted.split())]
    if not found:
        hint = did_you_mean(wanted, (key.rpartition("/")[2] for key in texts)) or "`figwright examples` lists them all"
        raise SpecError(Diagnostic(f"no example mentions `{name}`", hint=hint))
    for key in found:
        title = _TITLE.search(texts[key])
        print(f"{key:{max(map(len, found))}}  {title[1] if title else ''}")


def _copy(key: str, text: str, output: Path | None) -> None:
    file_name = f"{key.rpartition('/')[2]}.geom"
    target = output or Path()
    if target.is_dir():
        target /= file_name
    if target.exists() and target.read_bytes() != text.encode():
        raise SpecError(Diagnostic(f"{target} is there already", hint="move it, or choose another place with -o"))
    write_atomically(target, text.encode())
    print(text, end="")
    print(f"Copied to {target}", file=sys.stderr)
