"""Every method that a user can choose, by name."""

from typing import Any

from mdgvrp_core.methods import exact, ruin_recreate
from mdgvrp_core.methods.method import Method
from mdgvrp_core.model.errors import UserError

_ALL: tuple[Method[Any], ...] = (ruin_recreate.METHOD, exact.METHOD)

METHODS = {method.name: method for method in _ALL}
DEFAULT_METHOD = ruin_recreate.METHOD.name


def find_method(name: str) -> Method[Any]:
    if name not in METHODS:
        raise UserError(f"There is no method {name!r}. The methods are: {', '.join(METHODS)}.")
    return METHODS[name]
