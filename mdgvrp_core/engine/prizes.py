"""More orders than room: orders are optional, and what a plan serves is priced like all else.

Each unit of priority or revenue that is served earns a prize. Once the search has settled one of
them, it becomes a floor instead: orders may be exchanged, but the plan never serves less.
"""

from mdgvrp_core.engine.jit import inline
from mdgvrp_core.engine.objective import SAME_PRIORITY, SAME_REVENUE
from mdgvrp_core.engine.records import SUPPLY, TIME, VOLUME, WEIGHT, Record
from mdgvrp_core.engine.state import State

ROUNDING = 1e-6


@inline
def is_choosing(state: State) -> bool:
    """Whether orders are optional while the limits are soft."""
    return state.goal[0].optional and not state.goal[0].strict


@inline
def has_prizes(goal: Record) -> bool:
    """They are given in degrees of temperature."""
    return goal.priority_prize + goal.revenue_prize > 0


@inline
def prize_of(goal: Record, served: Record) -> float:
    """Of an order, or of a plan's totals."""
    return goal.priority_prize * served.priority + goal.revenue_prize * served.revenue


@inline
def room_price(goal: Record, load: Record) -> float:
    """A shadow price on what an order or a plan takes up. The penalties tell which room is tight.

    Without it, a route within its limits would gain nothing by making room for the others.
    """
    penalty = goal.penalty
    return penalty[WEIGHT] * load.kg + penalty[VOLUME] * load.m3 + penalty[SUPPLY] * load.supplies


@inline
def set_floor(state: State) -> None:
    """From now on serve no less than the working plan, of whatever earns no prize."""
    goal, totals = state.goal[0], state.totals[0]
    goal.least_priority = -1.0 if goal.priority_prize else totals.priority
    goal.least_revenue = -1.0 if goal.priority_prize or goal.revenue_prize else totals.revenue


@inline
def is_below_floor(goal: Record, priority: float, revenue: float) -> bool:
    if abs(priority - goal.least_priority) > SAME_PRIORITY:
        return priority < goal.least_priority
    return revenue < goal.least_revenue - SAME_REVENUE


@inline
def serves_too_little(goal: Record, totals: Record) -> bool:
    return is_below_floor(goal, totals.priority, totals.revenue)


@inline
def overfills_fleet(state: State) -> bool:
    """Whether this step has chosen more load than the whole fleet holds, with no prize for it.

    Few choices of orders may reach the floor and fit, and the search would not find its way back.
    """
    problem, working, kept = state.problem, state.totals[0], state.totals[1]
    too_heavy = working.kg > max(problem.fleet_kg, kept.kg + ROUNDING)
    too_bulky = working.m3 > max(problem.fleet_m3, kept.m3 + ROUNDING)
    return (too_heavy or too_bulky) and not has_prizes(state.goal[0])


@inline
def worth_for_room(state: State, order: int) -> float:
    problem, goal, site = state.problem, state.goal[0], state.problem.sites[order]
    room = room_price(goal, site) + goal.penalty[TIME] * (site.service + problem.edge_minutes)
    return (site.priority + goal.revenue_worth * site.revenue) / room
