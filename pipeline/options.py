"""The settings of a build that change what it writes."""

from msgspec import Struct

# (param, expression)
ValuePairs = tuple[tuple[str, str], ...]


class Options(Struct, frozen=True):
    """The options of one spec's figures and documents.

    `theme` is a name or the path of a TOML file, and `width` a length.
    Unless they are None, `decimal_comma` and `font_size` win over the theme's.

    `lang` is "en" or "zh". For documents, `templates` is a folder whose files replace ours, and `worksheet` a number of
    variants. With `explain`, which is "prose" or "columns", they and pages have readable proofs and worked solutions.
    `paper` is "a4" or "letter". A `blank` handout has space in place of its proofs. A worksheet has so many `versions`;
    one that `is_mixed` with those of other specs gets a second ready in any case.
    """

    seed: int = 0
    values: ValuePairs = ()
    theme: str = "textbook"
    width: str | None = None
    axes: bool = False
    grid: bool = False
    dpi: float = 300
    prove: bool = False
    lang: str = "en"
    templates: str | None = None
    worksheet: int | None = None
    decimal_comma: bool | None = None
    explain: str | None = None
    font_size: float | None = None
    paper: str = "a4"
    blank: bool = False
    versions: int | None = None
    is_mixed: bool = False
