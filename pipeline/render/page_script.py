"""The modules of `templates/player/` joined into one script.

They keep to a plain form that makes this a matter of text: named imports from siblings, `export` before a declaration,
comments on lines of their own, and no top-level name used twice.
"""

import re
from functools import cache

from pipeline.resources import bundled

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w-]+\.js)";$', re.MULTILINE)
_COMMENT = re.compile(r"^ *(?://[^\n]*|/\*.*?\*/)$", re.MULTILINE | re.DOTALL)


@cache
def player_script() -> str:
    folder = bundled("templates") / "player"
    bodies: dict[str, str] = {}

    def include(name: str) -> None:
        if name not in bodies:
            source = (folder / name).read_text("utf-8")
            for needed in _IMPORT.findall(source):
                include(needed)
            bodies[name] = _COMMENT.sub("", _IMPORT.sub("", source))

    include("main.js")
    lines = (line.strip().removeprefix("export ") for body in bodies.values() for line in body.splitlines())
    return "\n".join(['(() => {"use strict";', *filter(None, lines), "})();"])
