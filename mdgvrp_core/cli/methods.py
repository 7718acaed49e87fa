"""`mdgvrp methods`: the search methods and their parameters."""

from itertools import starmap
from textwrap import fill
from typing import Annotated

from typer import Argument

from mdgvrp_core.cli.terminal import out, say


def methods(
    name: Annotated[str | None, Argument(metavar="[METHOD]", help="Show only this one.")] = None,
) -> None:
    """List the search methods and their parameters."""
    from mdgvrp_core.methods.catalogue import DEFAULT_METHOD, METHODS, find_method

    for method in [find_method(name)] if name else METHODS.values():
        role = f" (baseline of {method.baseline_of})" if method.baseline_of else ""
        role = " (the default)" if method.name == DEFAULT_METHOD else role
        say(f"{method.name}: {method.title}{role}", style="bold")
        _indented(method.summary, 2)
        if published := method.as_published:
            _indented(f"--as-published sets {', '.join(starmap(_setting, published.items()))}", 2)
        for spec in method.parameters:
            say(f"  {_setting(spec.name, spec.default)}  ({spec.valid_values})", style="cyan")
            _indented(f"{spec.help} {spec.only.sentence}" if spec.only else spec.help, 6)
        say()


def _setting(name: str, value: object) -> str:
    return f"{name}={('yes' if value else 'no') if isinstance(value, bool) else value}"


def _indented(text: str, spaces: int) -> None:
    say(
        fill(text, min(out.width, 100), initial_indent=" " * spaces, subsequent_indent=" " * spaces)
    )
