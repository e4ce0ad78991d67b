"""TOML that a user wrote, with the place of its error."""

import re
from typing import Any

from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Source


def toml_table(source: Source) -> dict[str, Any]:
    """The text's table. Raises `SpecError` if it is not TOML."""
    import tomllib

    try:
        return tomllib.loads(source.text)
    except (ValueError, RecursionError) as error:
        # Before Python 3.14 only the message has the place.
        message, _, place = str(error).partition(" (at ")
        start = len(source.text.rstrip())
        if found := re.match(r"line (\d+), column (\d+)", place):
            earlier = source.text.split("\n")[: int(found[1]) - 1]
            start = sum(len(line) + 1 for line in earlier) + int(found[2]) - 1
        raise SpecError(Diagnostic(f"this is not TOML: {message}", source.span(start, start + 1))) from None
