"""What depots can send out: their capacity and their stock. All their routes share it."""

from mdgvrp_core.engine.jit import inline, kernel, unsigned
from mdgvrp_core.engine.problem import Problem
from mdgvrp_core.engine.records import ORDER, SUPPLY, RouteRecord, Visit
from mdgvrp_core.engine.state import State


@inline
def reset(state: State) -> None:
    for depot in range(state.stock.shape[0]):
        for supply in range(state.stock.shape[1]):
            state.stock[depot, supply] = state.problem.supplies[depot, supply]


@inline
def depot_of(state: State, route: RouteRecord, order: int) -> int:
    """Where an order on `route` is loaded."""
    return state.steps[unsigned(order)].depot if state.problem.is_working_day else route.depot


@kernel
def draw(state: State, route: RouteRecord, anchor: Visit, sign: int) -> None:
    """Take a route's needs from its depots; with a `sign` of -1, give them back."""
    totals, first = state.totals[0], state.visits[unsigned(anchor.next)]
    while first.kind == ORDER:  # once for each run of orders from one depot
        site, visit = depot_of(state, route, first.site), first
        depot = site - state.problem.orders
        for supply in range(state.stock.shape[1]):
            before = after = state.stock[depot, supply]
            visit = first
            while visit.kind == ORDER and depot_of(state, route, visit.site) == site:
                after -= sign * state.problem.needs[unsigned(visit.site), supply]
                visit = state.visits[unsigned(visit.next)]
            state.stock[depot, supply] = after
            totals.overdrawn += int(after < 0) - int(before < 0)
            totals.excess[SUPPLY] += max(0.0, -after) - max(0.0, -before)
        first = visit


@inline
def could_supply(problem: Problem, depot: int, order: int) -> bool:
    """Whether the depot has enough for the order, if it sent out nothing else."""
    enough = True
    for supply in range(problem.needs.shape[1]):
        enough &= problem.needs[order, supply] <= problem.supplies[depot - problem.orders, supply]
    return enough


@inline
def shortfall(state: State, route: RouteRecord, order: int) -> float:
    """How much of what an order on `route` takes is overdrawn."""
    short = 0.0
    for supply in range(state.stock.shape[1]):
        left = state.stock[depot_of(state, route, order) - state.problem.orders, supply]
        short += min(state.problem.needs[order, supply], max(0.0, -left))
    return short


@inline
def insertion_penalty(state: State, depot: int, order: int) -> float:
    short = 0.0
    for supply in range(state.stock.shape[1]):
        need = state.problem.needs[order, supply]
        left = state.stock[depot - state.problem.orders, supply]
        short += min(need, max(0.0, need - left))
    return state.goal[0].penalty[SUPPLY] * short


@inline
def removal_saving(state: State, route: RouteRecord, order: int) -> float:
    return state.goal[0].penalty[SUPPLY] * shortfall(state, route, order)
