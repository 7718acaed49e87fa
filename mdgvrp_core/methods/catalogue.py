"""Every method that a user can choose, by name."""

from typing import Any

from mdgvrp_core.methods import exact, ruin_recreate
from mdgvrp_core.methods.method import Method
from mdgvrp_core.methods.published import cbga_vns, iaco, ialns, isa, tabu_paes
from mdgvrp_core.model.errors import UserError

_ALL: tuple[Method[Any], ...] = (
    ruin_recreate.METHOD,
    tabu_paes.TABU_PAES,
    ialns.IALNS,
    iaco.IACO,
    isa.ISA,
    cbga_vns.CBGA_VNS,
    exact.METHOD,
    tabu_paes.NEAREST,
    isa.SAVINGS,
    ialns.ALNS,
    ialns.VNS,
    iaco.ACO,
    isa.SA,
)

METHODS = {method.name: method for method in _ALL}
DEFAULT_METHOD = ruin_recreate.METHOD.name


def find_method(name: str) -> Method[Any]:
    if name not in METHODS:
        raise UserError(f"There is no method {name!r}. The methods are: {', '.join(METHODS)}.")
    return METHODS[name]
