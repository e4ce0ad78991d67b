"""Places in a spec's text."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Source:
    """A spec's text as its author wrote it, and the name that messages call it by."""

    path: str
    text: str = field(repr=False)


@dataclass(frozen=True)
class Span:
    """The characters `source.text[start:end]`; `line` and `column` of the first count from 1."""

    source: Source = field(repr=False)
    start: int
    end: int
    line: int
    column: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    def __str__(self) -> str:
        return f"{self.source.path}:{self.line}:{self.column}"
