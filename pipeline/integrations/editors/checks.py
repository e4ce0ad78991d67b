"""The two checks of a spec that is being edited. Either may be slow, so the server runs them in other processes."""

from contextlib import suppress
from pathlib import Path

from msgspec import Struct

from pipeline.integrations.embedding import Snippet, drawing_for, figure_job
from pipeline.model.elaborator import Elaborator, elaborate
from pipeline.model.kinds import kind_of
from pipeline.spec.parser import parse
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.isolation import isolated


class SpecOutline(Struct, frozen=True):
    """What is known of a spec without solving it.

    `names` has each declared name's kind, such as "a point", which is empty if the spec has errors.
    `words` are those that it defines.
    """

    problems: tuple[Diagnostic, ...] = ()
    names: tuple[tuple[str, str], ...] = ()
    words: tuple[str, ...] = ()
    has_figure: bool = False


@isolated()
def read_spec(text: str, path: str) -> SpecOutline:
    """Check the spec's syntax, names and kinds."""
    spec = parse(text, path)
    try:
        problem = elaborate(spec)
    except SpecError as error:
        declared: list[str] = []
        with suppress(SpecError):
            declared += Elaborator(spec, {}).declared
        return SpecOutline((*error.problems, *spec.warnings), tuple((name, "") for name in declared), spec.words)
    names = tuple((name, kind_of(value)) for name, value in problem.objects.items())
    return SpecOutline(spec.warnings, names, spec.words, has_figure=bool(spec.statements))


@isolated()
def solve_spec(text: str, path: str) -> tuple[Diagnostic, ...]:
    """The warnings and false claims of a build with the settings above the spec. Raises `SpecError`."""
    return drawing_for(figure_job(Snippet(text, path), {}, "svg", Path(path).parent)).warnings
