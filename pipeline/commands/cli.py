"""The `figwright` command and its subcommands."""

import os
from collections.abc import Callable
from importlib import import_module
from typing import Any

import click
from click.exceptions import Exit

# By name: the module that has the function of that name.
_COMMANDS = {
    **{name: name for name in ("build", "solve", "prove", "explain", "discover", "describe", "convert", "pin")},
    "examples": "examples",
    **dict.fromkeys(("setup", "latex", "pandoc", "lsp"), "integrations"),
}
# As a shell reports a command that Ctrl-C ended.
_INTERRUPTED = 130


class _LazyGroup(click.Group):
    """A group that imports only the command which is called."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        # A name that is no command's is compared with them all, for a hint.
        for name in [cmd_name] if cmd_name in _COMMANDS else _COMMANDS:
            self.add_command(getattr(import_module(f"pipeline.commands.{_COMMANDS[name]}"), name))
        return self.commands.get(cmd_name)

    def main(self, *arguments: Any, **settings: Any) -> Any:
        # Click's own scripts put the shell first.
        instruction, _, shell = os.environ.get("_FIGWRIGHT_COMPLETE", "").partition("_")
        if instruction == "complete":
            from pipeline.commands.completion import answer_typer_script

            return answer_typer_script(self, shell)
        return super().main(*arguments, **settings)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            raise Exit(_INTERRUPTED) from None


def _completion_flag(flag: str, action: str, text: str) -> Callable[[Callable[[], None]], Callable[[], None]]:
    def run(context: click.Context, _: click.Parameter, is_given: bool) -> None:
        if is_given and not context.resilient_parsing:
            getattr(import_module("pipeline.commands.completion"), action)(context.command)
            context.exit()

    return click.option(flag, is_flag=True, expose_value=False, callback=run, help=text)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="figwright", message="figwright %(version)s", help="Print the version.")
@_completion_flag("--install-completion", "install_script", "Install completion for the current shell.")
@_completion_flag("--show-completion", "show_script", "Print the completion script of the current shell.")
def app() -> None:
    """Geometry figures from what is true of them."""
