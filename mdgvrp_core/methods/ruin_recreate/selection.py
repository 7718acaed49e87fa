"""More orders than room: settle the priority that can be served, and then the revenue.

Both come before cost, so here a plan is valued by its hours, which are room for further orders.
"""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.engine.construct import construct
from mdgvrp_core.engine.goal import set_prizes, set_weights
from mdgvrp_core.engine.objective import SAME_PRIORITY
from mdgvrp_core.engine.problem import Problem
from mdgvrp_core.engine.state import Genome, Indices, empty_genome
from mdgvrp_core.methods.ruin_recreate.crew import Crew
from mdgvrp_core.methods.ruin_recreate.population import USUAL, evolve
from mdgvrp_core.methods.ruin_recreate.worker import Worker
from mdgvrp_core.model.plan import Axis

Worth = Literal["priority", "revenue"]

# Of the budget that is left: for first plans at most, and for each of priority and revenue.
CONSTRUCTION_SHARE, SHARE, SMALL_SHARE = 0.1, 0.5, 0.3
# The small share will do if few are left out, or if most vehicles are full: their choice of
# orders is soon made, and it is their cost that then takes long.
FEW_LEFT_OUT = 0.03  # of the orders

PRIZE = 10.0  # of a typical order that is left out, in degrees of temperature
# That prize in stops' worth of hours: when hours are short, and when no order is too far away.
SHORT_OF_HOURS, SHORT_OF_PAYLOAD = 3.0, 30.0
STOPS_SHARING_A_TRIP = 5
MOST_SEQUENCES = 5

MANY_WORTHS = 25  # with more different ones, two choices of orders are seldom worth the same
LEAST_STEPS_TO_REPLAN = 200  # in the whole budget, for each order
LAST_CHOICE_SHARE, REPLAN_SHARE = 0.3, 0.2  # of the budget that is left


def select_orders(crew: Crew) -> None:
    """Leaves the best rank that it finds in the workers' archives."""
    _construct_by_worth(crew)
    most, orders = _most_priority(crew), crew.problem.sites[: crew.problem.orders]
    _maximise(crew, "priority", lambda: crew.front()[0].rank[0] >= most - 10 * SAME_PRIORITY)
    follows_priority = np.allclose(
        orders.revenue * orders.priority.sum(), orders.priority * orders.revenue.sum()
    )
    if orders.revenue[crew.left_out()].any() and not (most and follows_priority):
        _maximise(crew, "revenue", crew.serves_all)


def is_choice_pinned(crew: Crew) -> bool:
    """Whether vehicles are full, and hardly any other choice of orders is worth as much."""
    if crew.task.steady or crew.serves_all() or crew.steps_per_order() < LEAST_STEPS_TO_REPLAN:
        return False
    orders, first = crew.problem.sites[: crew.problem.orders], crew.workers[0]
    first.begin(crew.front()[0].genome)
    worths = set(zip(orders.priority, orders.revenue, strict=True))
    return len(worths) > MANY_WORTHS and _share_full(first) > 0.5


def fix_choice(crew: Crew, weights: Mapping[Axis, float]) -> None:
    """Try once more for a better choice; then plan it from scratch, as a day of its own.

    The plan that first fitted those orders in was packed with little regard for their places.
    """
    _cool_from(crew, crew.front()[0].genome, _after(crew, LAST_CHOICE_SHARE))
    left_out = crew.left_out()
    for worker in crew.workers:
        worker.state.hopeless[left_out] = True
    crew.set_limits(strict=False)
    crew.aim(weights)
    _cool_from(crew, empty_genome(crew.problem), _after(crew, REPLAN_SHARE))


def _cool_from(crew: Crew, start: Genome, until: float) -> None:
    crew.round(lambda worker, _: worker.improve(start, crew.parameters.hot, until))


def _maximise(crew: Crew, figure: Worth, is_done: Callable[[], bool]) -> None:
    if is_done():
        return
    full = _price(crew, figure)
    is_quick = full > 0.5 or crew.left_out().mean() <= FEW_LEFT_OUT
    until = _after(crew, SMALL_SHARE if is_quick else SHARE)
    if not evolve(crew, USUAL, until, is_done):
        _cool_from(crew, crew.front()[0].genome, until)


def _after(crew: Crew, share: float) -> float:
    return crew.spent() + share * max(0.0, 1 - crew.spent())


def _construct_by_worth(crew: Crew) -> None:
    """First plans that take the orders by their worth for each thing that may run short."""
    sequences, empty = _sequences(crew.problem), empty_genome(crew.problem)
    until = _after(crew, CONSTRUCTION_SHARE)

    def build(worker: Worker, number: int) -> None:
        for sequence in sequences[number :: len(crew.workers)]:
            if worker.spent() < until:
                construct(worker.state, worker.search.archive, empty, sequence)

    crew.set_limits(strict=True)
    crew.round(build)


def _sequences(problem: Problem) -> list[Indices]:
    sites = problem.sites[: problem.orders]
    minutes = sites.service + problem.edge_minutes
    minutes += problem.free_pace * sites.depot_km / STOPS_SHARING_A_TRIP
    uses = [u / u.mean() for u in (minutes, sites.kg, sites.m3, *problem.needs.T) if u.any()]
    return [
        np.lexsort((sites.depot_km, -sites.revenue, -sites.priority / (use + 1e-9)))
        for use in [sum(uses), *uses][:MOST_SEQUENCES]
    ]


def _most_priority(crew: Crew) -> float:
    """No plan serves more: each load by itself, as one knapsack that takes parts of orders."""
    problem, wanted = crew.problem, ~crew.workers[0].state.hopeless
    orders = problem.sites[: problem.orders][wanted]
    uses = orders.kg, orders.m3, *problem.needs[wanted].T
    rooms = problem.fleet_kg, problem.fleet_m3, *problem.supplies.sum(0)
    most = min(map(partial(_knapsack, orders.priority), uses, rooms))
    return float(np.floor(most + 1e-6) if np.all(orders.priority % 1 == 0) else most)


def _knapsack(worth: NDArray[np.float64], use: NDArray[np.float64], room: float) -> float:
    use = use + 1e-12
    best_first = np.argsort(-worth / use)
    return np.interp(room, [0, *use[best_first].cumsum()], [0, *worth[best_first].cumsum()]).item()


def _price(crew: Crew, figure: Worth) -> float:
    """Give every worker the goal of serving more of `figure`. Gives the share of full routes."""
    first, start, orders = crew.workers[0], crew.front()[0].genome, crew.problem.orders
    crew.set_limits(strict=False, optional=True)
    set_weights(first.state, {"hours": 1.0})
    first.begin(start)
    totals, worth = first.state.totals[0], crew.problem.sites[figure][:orders]
    per_stop = max(1.0, totals.value / max(1, totals.served))
    full = _share_full(first)
    stops = SHORT_OF_HOURS * (SHORT_OF_PAYLOAD / SHORT_OF_HOURS) ** full
    at_stake = worth[crew.left_out() & (worth > 0)]
    typical = np.exp(np.log(at_stake).mean()) if at_stake.size else max(worth.mean(), 1e-3)
    for worker in crew.workers:
        set_weights(worker.state, {"hours": 1.0}, edge=PRIZE / stops / per_stop)
        set_prizes(worker.state, **{figure: PRIZE / typical})
    return full


def _share_full(worker: Worker) -> float:
    """The share of the working plan's routes that could not load another typical order."""
    state, problem = worker.state, worker.state.problem
    orders, routes = problem.sites[: problem.orders], state.routes[state.routes["size"] > 0]
    vehicles, stock = problem.vehicles[routes.vehicle], state.stock[routes.depot - problem.orders]
    full = routes.kg + orders.kg.mean() > vehicles.max_kg
    full |= routes.m3 + orders.m3.mean() > vehicles.max_m3
    full |= (stock < 1).any(axis=1)
    return float(full.mean()) if len(routes) else 1.0
