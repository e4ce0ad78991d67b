"""Flags that several commands share, and how every command fails."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from math import inf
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


class NumberRange(click.ParamType[float]):
    """A number within limits. Click's own ranges let NaN through, and put their notation in the help."""

    name = "n"

    def __init__(self, least: int, most: float = inf, is_whole: bool = False) -> None:
        self.least, self.most, self.is_whole = least, most, is_whole

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        with suppress(ValueError):
            if self.least <= (number := int(value) if self.is_whole else float(value)) <= self.most:
                return number
        limits = f", {self.least} or more" if self.most == inf else f" from {self.least} to {self.most}"
        raise click.BadParameter(f"{value} is not a {'whole ' * self.is_whole}number{limits}.", ctx, param)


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
spec_argument = click.argument("spec", type=FILE, help="A spec, or a file of another tool that figwright reads.")
json_flag = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
seed_option = click.option(
    "--seed",
    type=NumberRange(0, is_whole=True),
    default=0,
    show_default=True,
    help="Another seed gives another instance.",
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
