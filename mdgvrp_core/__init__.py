"""Multi-depot green vehicle routing: read a day, solve it, pick a plan from the front.

    result = solve(read_day("sample_data/midlands"), seconds=10)
    plan = result.pick(alpha=0.3, beta=0.7)
    write_outputs(result, "out", plan)

The names in `__all__` are the public interface. Everything in the subpackages may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mdgvrp_core.export.downloads import write_outputs
    from mdgvrp_core.intake.read import read_day
    from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
    from mdgvrp_core.model.errors import UserError
    from mdgvrp_core.model.plan import Plan, Route, Unassigned
    from mdgvrp_core.model.result import Result
    from mdgvrp_core.planning.solve import Progress, solve

__all__ = [
    "Day",
    "Depot",
    "Order",
    "Plan",
    "Progress",
    "Result",
    "Route",
    "Unassigned",
    "UserError",
    "Vehicle",
    "read_day",
    "solve",
    "write_outputs",
]

# Each is imported when first used: the command line answers --help without loading numba.
_HOMES = {
    "export.downloads": ("write_outputs",),
    "intake.read": ("read_day",),
    "model.day": ("Day", "Depot", "Order", "Vehicle"),
    "model.errors": ("UserError",),
    "model.plan": ("Plan", "Route", "Unassigned"),
    "model.result": ("Result",),
    "planning.solve": ("Progress", "solve"),
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
