"""Improved simulated annealing (Dagne, Jayaprakash, Haile and Geremew), and its baselines."""

from dataclasses import dataclass

from mdgvrp_core.methods.method import Condition, parameter
from mdgvrp_core.methods.published.declare import declare, fleet_moves_switch, make_room_switch

REHEATING = Condition(
    "with reheating, once the budget outlasts a cooling", lambda _, given: given.reheats
)


@dataclass(frozen=True)
class Parameters:
    hot: float = parameter(
        1000.0,
        "Starting temperature",
        "The higher, the more a move may worsen the plan early on.",
        1,
        10_000,
    )
    warm: float = parameter(
        15.0,
        "Reheating temperature",
        "Where most coolings after the first begin.",
        1,
        1000,
        only=REHEATING,
    )
    cold: float = parameter(0.1, "Final temperature", "Where each cooling ends.", 0.01, 1)
    degree: float = parameter(
        0.1,
        "Size of a degree",
        "The unit in which a worsening is measured, in legs between near neighbours.",
        0.01,
        2,
    )
    cooling: float = parameter(
        0.95, "Cooling", "Each temperature is this share of the one before.", 0.8, 0.99
    )
    moves: int = parameter(
        100,
        "Moves at each temperature",
        "For each order, if the budget allows.",
        1,
        2000,
    )
    reheats: bool = parameter(
        True,
        "Reheat",
        "Spend what one cooling leaves of the budget on further ones. The paper cools once.",
        published=False,
    )
    between_routes: bool = parameter(
        True,
        "Move stops between routes",
        "Also move and swap stops between routes. The paper only reorders each route.",
        published=False,
    )
    fleet_moves: bool = fleet_moves_switch()
    make_room: bool = make_room_switch()


@dataclass(frozen=True)
class SavingsParameters:
    make_room: bool = make_room_switch()


ISA = declare(
    name="isa",
    title="Improved annealing (Dagne)",
    summary="Builds routes by savings, then makes small random changes, ever fewer for the worse.",
    defaults=Parameters(),
    search="isa.search:improved_annealing",
)
SA = declare(
    name="sa",
    title="Plain annealing",
    summary="The annealing that isa improves on: a random start, 2-opt and the Metropolis rule.",
    defaults=Parameters(),
    search="isa.search:plain_annealing",
    baseline_of="isa",
)
SAVINGS = declare(
    name="savings",
    title="Savings",
    summary="Gives each order to its nearest depot, and joins routes where that saves the most km.",
    defaults=SavingsParameters(),
    search="isa.search:savings",
    baseline_of="isa",
)
