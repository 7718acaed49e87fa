from dataclasses import dataclass

from mdgvrp_core.methods.method import Condition, parameter

LEAST_FOUNDERS = 4
ONE_OBJECTIVE = Condition("with a single objective", lambda axes, _: len(axes) == 1)
BREEDING = Condition(
    f"on a front, or with a population of {LEAST_FOUNDERS} or more and the time to breed it",
    lambda axes, given: len(axes) > 1 or given.population >= LEAST_FOUNDERS,
)


@dataclass(frozen=True)
class Parameters:
    removed: int = parameter(
        10, "Stops removed", "How many stops one iteration takes out, on average.", 2, 40
    )
    longest_string: int = parameter(
        10, "Longest string", "The most stops that one iteration takes from a single route.", 2, 40
    )
    blink: float = parameter(
        0.01, "Blink rate", "The share of places overlooked when a stop is put back.", 0, 0.3
    )
    route_moves: float = parameter(
        0.1,
        "Whole-route moves",
        "The share of iterations that change a route's vehicle or shape.",
        0,
        1,
    )
    # Its name is part of `--set` and of stored runs.
    refits: float = parameter(
        0.4,
        "Vehicles follow loads",
        "The share of iterations in which routes may change size of vehicle.",
        0,
        1,
    )
    hot: float = parameter(
        2.0,
        "Starting temperature",
        "How much worse a plan may get early on, in legs between near neighbours.",
        0.01,
        20,
    )
    cold: float = parameter(
        0.05, "Final temperature", "The same at the end of the search.", 0.001, 2
    )
    population: int = parameter(
        16,
        "Population",
        "The most plans that are improved side by side and crossed. A budget that is short for "
        "the day goes to one plan instead.",
        1,
        100,
        only=ONE_OBJECTIVE,
    )
    inherited: int = parameter(
        6,
        "Routes inherited",
        "The most routes that a child takes from its second parent.",
        1,
        30,
        only=BREEDING,
    )
    child_steps: int = parameter(
        9,
        "Iterations for a child",
        "Iterations spent on a child, for each stop near a change.",
        1,
        200,
        only=BREEDING,
    )
    reheat: float = parameter(
        0.15,
        "Reheating",
        "A child's temperature, as a share of the starting one.",
        0.01,
        1,
        only=BREEDING,
    )
    feasible_share: float = parameter(
        0.5, "Share within limits", "How often the working plan should keep each limit.", 0.05, 0.95
    )
