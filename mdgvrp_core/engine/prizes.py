"""More orders than room: orders are optional, and what a plan serves is priced like all else.

Each unit of priority or revenue that is served earns a prize. Once the search has settled one of
them, it becomes a floor instead: orders may be exchanged, but the plan never serves less.
"""

from mdgvrp_core.engine.jit import inline
from mdgvrp_core.engine.objective import SAME_PRIORITY, SAME_REVENUE
from mdgvrp_core.engine.records import SUPPLY, TIME, Goal, SiteRecord, Totals
from mdgvrp_core.engine.resources import load
from mdgvrp_core.engine.state import State

ROUNDING = 1e-6


@inline
def is_selecting(state: State) -> bool:
    """Whether orders are optional while the limits are soft."""
    return state.goal[0].optional and not state.goal[0].strict


@inline
def has_prizes(goal: Goal) -> bool:
    """They are given in degrees of temperature."""
    return goal.priority_prize + goal.revenue_prize > 0


@inline
def prize_of(goal: Goal, served: SiteRecord | Totals) -> float:
    """Of an order, or of a plan's totals."""
    return goal.priority_prize * served.priority + goal.revenue_prize * served.revenue


@inline
def room_price(state: State, served: SiteRecord | Totals) -> float:
    """A shadow price on what an order or a plan takes up of vehicles and depots.

    Without it, a route within its limits would gain nothing by making room for the others.
    """
    return load.shadow_price(state, served.load) + state.goal[0].penalty[SUPPLY] * served.supplies


@inline
def set_floor(state: State) -> None:
    """From now on serve no less than the working plan, of whatever earns no prize."""
    goal, totals = state.goal[0], state.totals[0]
    goal.least_priority = -1.0 if goal.priority_prize else totals.priority
    goal.least_revenue = -1.0 if goal.priority_prize or goal.revenue_prize else totals.revenue


@inline
def is_below_floor(goal: Goal, priority: float, revenue: float) -> bool:
    if abs(priority - goal.least_priority) > SAME_PRIORITY:
        return priority < goal.least_priority
    return revenue < goal.least_revenue - SAME_REVENUE


@inline
def serves_too_little(goal: Goal, totals: Totals) -> bool:
    return is_below_floor(goal, totals.priority, totals.revenue)


@inline
def overfills_fleet(state: State) -> bool:
    """Whether this iteration has chosen more load than the whole fleet holds, with no prize for it.

    Few choices of orders may reach the floor and fit, and the search would not find its way back.
    """
    problem, working, committed = state.problem, state.totals[0], state.totals[1]
    overfills = False
    for unit in range(problem.units):
        most = max(problem.fleet_capacity[unit], committed.load[unit] + ROUNDING)
        overfills |= working.load[unit] > most
    return overfills and not has_prizes(state.goal[0])


@inline
def worth_for_room(state: State, order: int) -> float:
    problem, goal, site = state.problem, state.goal[0], state.problem.sites[order]
    room = room_price(state, site) + goal.penalty[TIME] * (site.service + problem.edge_minutes)
    return (site.priority + goal.revenue_worth * site.revenue) / room
