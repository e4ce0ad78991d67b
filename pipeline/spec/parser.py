"""Text to `Spec`. Each statement is read by itself, so that one mistake does not hide the next."""

import re

from pipeline.spec import tree
from pipeline.spec.limits import MAX_CHARACTERS, MAX_LINES, MAX_OBJECTS
from pipeline.spec.logical_lines import statement_tokens
from pipeline.spec.sentences import plain_statements
from pipeline.spec.spec_builder import SpecBuilder, too_many_objects
from pipeline.spec.statements import read_statement
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Source

_DEFINED = r"(?m)^(?:point |line |circle |number )?([^\W\d]\w*+) *+(?:=|$)"
_MAY_EXPAND = re.compile(r"\b(?:for|define|include|panel)\b|[\w'][\[［]", re.IGNORECASE)


def parse(text: str, path: str = "<spec>") -> tree.Spec:
    """Read a spec. Never raises: a statement that is wrong, or past a limit, becomes `Unreadable`.

    Names, kinds, functions and styles are not checked here. An `include` is looked for beside `path`.
    """
    source = Source(path, text.removeprefix("\ufeff"))
    builder = SpecBuilder(source)
    try:
        _check_size(source)
        if _MAY_EXPAND.search(text):
            from pipeline.spec.expansion import expand

            expand(source, builder)
        else:
            for line in statement_tokens(source):
                for tokens in plain_statements(line, builder.declared):
                    for statement in read_statement(source, tokens, builder.declared, builder.declared):
                        builder.add(statement, len(tokens))
    except SpecError as error:
        builder.give_up(error.problems[0])
    return builder.spec()


def _check_size(source: Source) -> None:
    text = source.text
    for size, limit, unit in [
        (len(text), MAX_CHARACTERS, "characters"),
        (max(text.count("\n"), text.count("\r")), MAX_LINES, "lines"),
    ]:
        if size > limit:
            raise SpecError(Diagnostic(f"this spec is too large: the limit is {limit:,} {unit}", source.span(0, 0)))
    # The commonest way past the limit on objects is told without the cost of parsing up to it.
    names: set[str] = set()
    for found in re.finditer(_DEFINED, text) if text.count("\n") >= MAX_OBJECTS else ():
        names.add(found[1])
        if len(names) > MAX_OBJECTS:
            raise too_many_objects(source.span(*found.span(1)))
