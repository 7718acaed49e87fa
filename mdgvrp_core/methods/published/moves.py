"""The classic neighbourhoods. Each proposes one move, for `proposals.attempt` to try."""

from mdgvrp_core.engine.departure import TICKS_PER_MINUTE
from mdgvrp_core.engine.editing import free_slot, reverse
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.random_numbers import random_below, uniform, with_probability
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.recreate import random_depot, random_vehicle
from mdgvrp_core.engine.route_moves import LONGEST_SHIFT_MIN
from mdgvrp_core.engine.state import State
from mdgvrp_core.engine.working_day.trip_moves import nearest_reload
from mdgvrp_core.methods.published.local_search import LocalSearch
from mdgvrp_core.methods.published.proposals import position_of, propose_route, trade

PARTNERS = 30  # an order is paired with one of this many nearest
SHORT_STRETCH = 3
SHORT_CHANCE, WHOLE_CHANCE = 0.7, 0.4  # that a stretch is short, and that it ends its route
TRIPS_CHANCE = 0.4  # that a fleet move changes trips, where vehicles may reload
REVERSE_CHANCE = 0.3  # that a route with another vehicle runs backwards


@inline
def random_partner(state: State, order: int) -> int:
    """An order near this one, more likely a very near one. Itself only if there is no other."""
    others = min(PARTNERS, state.problem.near.shape[1] - 1)
    return state.problem.near[order, min(others, 1 + int(others * uniform(state) ** 2))]


@inline
def share_route(state: State, order: int, other: int) -> bool:
    return state.visits[order].route == state.visits[other].route != NOBODY


@kernel
def propose_swap(local: LocalSearch, order: int, other: int) -> None:
    """Two orders change places, within a route or between two."""
    here, side, there = _propose_both(local, order, other)
    local.stops[0, here], local.stops[side, there] = other, order


@kernel
def propose_relocation(local: LocalSearch, order: int, other: int, behind: bool) -> None:
    """`order` moves to just behind `other`, or just ahead of it."""
    here, side, there = _propose_both(local, order, other)
    if side:
        trade(local, here, here + 1, there + behind, there + behind)
    else:
        _move_stretch(local, here, here + 1, there + behind)


@kernel
def propose_two_opt(local: LocalSearch, order: int, other: int) -> None:
    """A reversal makes neighbours of two orders of one route."""
    here, _, there = _propose_both(local, order, other)
    shift = random_below(local.state, 2)
    reverse(local.stops[0], min(here, there) + shift, max(here, there) + shift - 1)


@kernel
def propose_stretch_move(local: LocalSearch, order: int, other: int) -> None:
    """A stretch that ends at `other` comes to follow `order`, reversed if need be.

    Within a route this is a 3-opt move. Between routes, a stretch goes the other way in exchange;
    if both reach the end of their routes, that is 2-opt between the two.
    """
    state, proposals = local.state, local.proposals
    here, side, there = _propose_both(local, order, other)
    backwards, whole = with_probability(state, 0.5), with_probability(state, WHOLE_CHANCE)
    room = there + 1 if backwards else proposals[side].length - there
    if side == 0 and backwards == (here < there):
        room = max(1, abs(there - here))  # stop short of `order`
    length = room if whole else 1 + _stretch_length(state, room - 1)
    first = there + 1 - length if backwards else there
    if backwards:
        reverse(local.stops[side], first, there)
    if side == 0:
        _move_stretch(local, first, first + length, here + 1)
        return
    rest = proposals[0].length - here - 1
    given = rest if whole else _stretch_length(state, rest)
    if backwards:
        reverse(local.stops[0], here + 1, here + given)
    trade(local, here + 1, here + 1 + given, first, first + length)


@kernel
def propose_fleet_move(local: LocalSearch, order: int) -> bool:
    """Change how the order's route is driven, or begin a new one with it. False if none can."""
    state, problem, proposal = local.state, local.state.problem, local.proposals[0]
    here = propose_route(local, 0, order)
    paced = len(problem.traffic) > 0 or len(problem.cruise_paces) > 1
    if problem.has_trips and proposal.slot != NOBODY and with_probability(state, TRIPS_CHANCE):
        return _change_trips(local, order)
    move = 0 if proposal.slot == NOBODY else random_below(state, 4 if paced else 3)
    if move == 0:
        return _split_off(local, here)
    if move == 1:
        return _change_vehicle(local, here)
    if move == 2:
        return _swap_vehicles(local)
    if with_probability(state, 0.5) or not len(problem.traffic):
        proposal.cruise = random_below(state, len(problem.cruise_paces))
    else:
        ticks = (
            proposal.depart + LONGEST_SHIFT_MIN * (2 * uniform(state) - 1) ** 3
        ) * TICKS_PER_MINUTE
        proposal.depart = int(ticks) / TICKS_PER_MINUTE
    return True


@kernel
def _propose_both(local: LocalSearch, order: int, other: int) -> tuple[int, int, int]:
    """Gives the position of `order`, and the side and position of `other`."""
    here = propose_route(local, 0, order)
    if order == other or share_route(local.state, order, other):
        return here, 0, position_of(local, 0, other)
    return here, 1, propose_route(local, 1, other)


@kernel
def _move_stretch(local: LocalSearch, first: int, end: int, gap: int) -> None:
    """Move a stretch of the first proposal into the gap before the stop at position `gap`."""
    left, middle, right = (gap, first, end) if gap <= first else (first, end, max(gap, end))
    reverse(local.stops[0], left, middle - 1)
    reverse(local.stops[0], middle, right - 1)
    reverse(local.stops[0], left, right - 1)


@inline
def _stretch_length(state: State, most: int) -> int:
    return random_below(
        state, 1 + (min(most, SHORT_STRETCH) if with_probability(state, SHORT_CHANCE) else most)
    )


@inline
def _change_trips(local: LocalSearch, order: int) -> bool:
    """Add or drop a reload before the order; or drive another route afterwards as well."""
    state, first, second = local.state, local.proposals[0], local.proposals[1]
    if with_probability(state, 0.5):
        has_one = state.reloads[order] != NOBODY
        first.opener, first.reload = order, NOBODY if has_one else nearest_reload(state, order)
        return True
    propose_route(local, 1, random_below(state, state.problem.orders))
    if second.slot == NOBODY or second.slot == first.slot:
        return False
    first.opener, first.reload = local.stops[1, 0], state.steps[local.stops[1, 0]].depot
    trade(local, first.length, first.length, 0, second.length)
    return True


@inline
def _split_off(local: LocalSearch, here: int) -> bool:
    state, new, order = local.state, local.proposals[1], local.stops[0, here]
    new.vehicle, new.slot = random_vehicle(state, order), free_slot(state)
    new.depot, new.cruise = random_depot(state, new.vehicle, order), 0
    new.length, new.depart = 0, 0.0
    trade(
        local, here, here + 1 if with_probability(state, 0.5) else local.proposals[0].length, 0, 0
    )
    return new.slot != NOBODY and state.spare[new.vehicle] > 0


@inline
def _change_vehicle(local: LocalSearch, here: int) -> bool:
    """Another vehicle or depot, from which the round may begin at `here` or run backwards."""
    state, proposal, order = local.state, local.proposals[0], local.stops[0, here]
    vehicle = random_vehicle(state, order)
    available = vehicle == proposal.vehicle or state.spare[vehicle] > 0
    proposal.vehicle, proposal.depot = vehicle, random_depot(state, vehicle, order)
    if with_probability(state, 0.5):
        _move_stretch(local, here, proposal.length, 0)
    if with_probability(state, REVERSE_CHANCE):
        reverse(local.stops[0], 0, proposal.length - 1)
    return available


@inline
def _swap_vehicles(local: LocalSearch) -> bool:
    state, first, second = local.state, local.proposals[0], local.proposals[1]
    propose_route(local, 1, random_below(state, state.problem.orders))
    if second.slot == NOBODY or second.slot == first.slot:
        return False
    first.vehicle, second.vehicle = second.vehicle, first.vehicle
    for side in range(2):
        home = state.problem.vehicles[local.proposals[side].vehicle].depot
        if home != NOBODY:
            local.proposals[side].depot = home
    return True
