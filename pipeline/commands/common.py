"""Flags that several commands share, and how every command fails."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import isnan
from pathlib import Path
from typing import Any

import click
from click.exceptions import Exit

from pipeline.catalog.messages import diagnostics_of, print_diagnostics
from pipeline.catalog.settings import Settings, WrongSettings
from pipeline.options import ValuePairs

PATH = click.Path(path_type=Path)
FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
LANGUAGE = click.Choice(["en", "zh"])
LAYOUT = click.Choice(["prose", "columns"])


class NumberRange(click.FloatRange):
    """A range of floats that refuses NaN, which no comparison would."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if isnan(number := super().convert(value, param, ctx)):
            self.fail(f"{value} is not a number.", param, ctx)
        return number


def _value_pairs(_: click.Context, __: click.Parameter, settings: tuple[str, ...]) -> ValuePairs:
    parts = [setting.partition("=") for setting in settings]
    if not all(name.strip() and value.strip() for name, _, value in parts):
        raise click.BadParameter("write it as NAME=VALUE, such as u=1.2")
    return tuple((name.strip(), value.strip()) for name, _, value in parts)


specs_argument = click.argument(
    "paths",
    nargs=-1,
    required=True,
    type=click.Path(exists=True, path_type=Path),
    metavar="SPEC...",
    help="Specs, or folders of them.",
)
json_flag = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
seed_option = click.option(
    "--seed", type=click.IntRange(0), default=0, show_default=True, help="Another seed gives another instance."
)
values_option = click.option(
    "--set", "values", multiple=True, callback=_value_pairs, metavar="NAME=VALUE", help="Set a param; may be repeated."
)
timeout_option = click.option(
    "--timeout",
    type=NumberRange(0),
    default=Settings().timeout,
    show_default=True,
    metavar="SECONDS",
    help="Time allowed for each spec; 0 for no limit.",
)
# If it is not given it is None, and leaves the say to the settings files.
timeout_setting = click.option(
    "--timeout", type=NumberRange(0), metavar="SECONDS", help="For each spec; 0 for no limit.  [default: 120]"
)


@contextmanager
def reporting(source: Path | None = None) -> Iterator[None]:
    """Print any error of the block as a message and exit, so that no failure ends in a traceback."""
    try:
        yield
    except BrokenPipeError:
        raise
    except Exception as error:
        print_diagnostics(diagnostics_of(error, source))
        raise Exit(2 if isinstance(error, WrongSettings) else 1) from None
