"""The improved ant colony of Li, Soleimani and Zohal (2019), and the ant system it improves on."""

from dataclasses import dataclass
from operator import attrgetter

from mdgvrp_core.methods.method import ON_A_FRONT, Condition, parameter
from mdgvrp_core.methods.published.declare import declare, make_room_switch

HEEDED = Condition("while the trail has a pull", lambda _, given: given.trail_power > 0)
# Ants heed only the ratios between trails, so a scale matters only beside older pheromone.
LASTING = Condition(
    "while the trail has a pull, and evaporation is below 1",
    lambda _, given: given.trail_power > 0 and given.evaporation < 1,
)


@dataclass(frozen=True)
class PlainParameters:
    ants: int = parameter(
        100, "Ants", "How many plans are built between updates of the trails.", 1, 500
    )
    generations: int = parameter(
        1000, "Generations", "A colony ends after this many updates of the trails.", 1, 5000
    )
    trail_power: float = parameter(
        1.0, "Pull of the trail", "How much an ant heeds the pheromone: the paper's α.", 0, 5
    )
    closeness_power: float = parameter(
        3.0,
        "Pull of nearby stops",
        "How much an ant prefers a short leg: the paper's β, for which it gives no value.",
        0,
        8,
    )
    evaporation: float = parameter(
        0.9,
        "Evaporation (ρ)",
        "The share of the pheromone that each update removes.",
        0.01,
        1,
        only=HEEDED,
    )
    first_trail: float = parameter(
        0.5,
        "First trail (τ₀)",
        "The pheromone on every leg at the start. The least trail outweighs it, except on a large "
        "day.",
        0.01,
        10,
        only=LASTING,
    )
    deposit: float = parameter(
        10_000.0,
        "Deposit (Q)",
        "An ant lays this much pheromone, divided by a plan's objective.",
        1,
        100_000,
        only=LASTING,
    )
    p: float = parameter(
        1.0,
        "LP-metric power (p)",
        "At 1, plans are compared by their summed gaps from the best figures. The higher, the more "
        "the largest gap counts.",
        1,
        10,
        only=ON_A_FRONT,
    )
    least_trail: float = parameter(
        0.1,
        "Least trail",
        "No leg's pheromone falls below this share of the strongest possible, divided by the "
        "number of orders. The paper's is 0.",
        0,
        5,
        published=0.0,
        only=HEEDED,
    )
    early_return: bool = parameter(
        True,
        "Return early",
        "An ant may end a route before the vehicle is full. In the paper it never does.",
        published=False,
    )
    make_room: bool = make_room_switch()


@dataclass(frozen=True)
class Parameters(PlainParameters):
    best_share: float = parameter(
        0.99,
        "Share for the best plan",
        "The share of each deposit that goes to the best plan so far, and not to the ant's own. "
        "The paper's formula has 0.",
        published=0.0,
        only=HEEDED,
    )


IACO = declare(
    name="iaco",
    title="Improved ant colony (Li)",
    summary="Ants build whole plans, drawn by the trails that the best plan so far has left.",
    defaults=Parameters(),
    search="iaco.search:improved_colony",
    compromise_p=attrgetter("p"),
)
ACO = declare(
    name="aco",
    title="Plain ant colony",
    summary="Ants build whole plans, and each leaves a trail as strong as its own plan is good.",
    defaults=PlainParameters(),
    search="iaco.search:plain_colony",
    baseline_of="iaco",
    compromise_p=attrgetter("p"),
)
