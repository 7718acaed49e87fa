"""The Chu-Beasley genetic algorithm with VNS of Arias-Londoño et al. (2024)."""

from dataclasses import dataclass

from mdgvrp_core.methods.method import Condition, parameter
from mdgvrp_core.methods.published.declare import declare, fleet_moves_switch, make_room_switch

PAPERS_AXES = {"km", "balance"}
PAPERS_FRONT = Condition("on a front of km against balance", lambda axes, _: {*axes} == PAPERS_AXES)


@dataclass(frozen=True)
class Parameters:
    population: int = parameter(20, "Population", "How many plans breed.", 2, 200)
    tournament: int = parameter(
        3, "Tournament size", "Each parent is the best of this many random plans.", 1, 10
    )
    vns_iterations: int = parameter(
        1000,
        "VNS iterations",
        "How many rounds of random moves improve each child.",
        0,
        10_000,
    )
    least_difference: float = parameter(
        0.1,
        "Diversity",
        "A child that differs from a member in no more than this share of its legs can only "
        "replace that member. The paper's is 0: only copies are turned away.",
        0,
        0.5,
        published=0.0,
    )
    most_balance: float = parameter(
        0.2,
        "Highest weight of balance (β)",
        "β runs from 0 up to this, and α is 1 - β.",
        0.01,
        0.99,
        only=PAPERS_FRONT,
    )
    patience: int = parameter(
        500,
        "Children without gain",
        "After this many children with no better plan, a new population begins. At 0 it never "
        "does, as in the paper.",
        0,
        10_000,
        published=0,
    )
    fleet_moves: bool = fleet_moves_switch()
    make_room: bool = make_room_switch()


CBGA_VNS = declare(
    name="cbga-vns",
    title="Genetic algorithm with VNS (Arias-Londoño)",
    summary="Breeds plans from a small, varied population, and improves each by random moves.",
    defaults=Parameters(),
    search="cbga_vns.search:cbga_vns",
)
