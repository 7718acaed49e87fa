"""Declaring a published method without loading numba, and the parameters that they share."""

from collections.abc import Callable
from functools import cache
from pkgutil import resolve_name

from mdgvrp_core.methods.method import ENGINE_RULES, SMALLEST_DAY, Method, Parameters, parameter
from mdgvrp_core.model.task import Outcome, Task


def declare(
    *,
    name: str,
    title: str,
    summary: str,
    defaults: Parameters,
    search: str,
    baseline_of: str | None = None,
    compromise_p: Callable[[Parameters], float] | None = None,
) -> Method[Parameters]:
    """`search` is `module:function` within this package, and is imported when first used."""

    def run(task: Task, parameters: Parameters) -> Outcome:
        function: Callable[[Task, Parameters], Outcome] = resolve_name(f"{__package__}.{search}")
        return function(task, parameters)

    @cache
    def compile_kernels() -> None:
        for axes in (("cost",), ("km", "balance")):
            run(Task(day=SMALLEST_DAY, axes=axes, iterations=50), defaults)

    return Method(
        name=name,
        title=title,
        summary=summary,
        defaults=defaults,
        search=run,
        compile=compile_kernels,
        supports=ENGINE_RULES,
        baseline_of=baseline_of,
        compromise_p=compromise_p,
    )


def fleet_moves_switch() -> bool:
    return parameter(
        True,
        "Change vehicles",
        "Also try other vehicles, depots, speeds and departures for a route, and new routes. "
        "The paper has no such move.",
        published=False,
    )


def make_room_switch() -> bool:
    return parameter(
        True,
        "Make room",
        "Shift a few stops to fit in orders that are left out, the more important first. "
        "The paper assumes that every order fits.",
        published=False,
    )
