"""The classic neighbourhoods. Each drafts one move, for `drafts.attempt` to try."""

from mdgvrp_core.engine.chance import below, chance, uniform
from mdgvrp_core.engine.editing import free_slot
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.recreate import random_depot, random_vehicle
from mdgvrp_core.engine.route_moves import LONGEST_SHIFT_MIN, reverse
from mdgvrp_core.engine.state import State
from mdgvrp_core.engine.timing import TICKS_PER_MINUTE
from mdgvrp_core.methods.published.bench import Bench
from mdgvrp_core.methods.published.drafts import draft_route, position_of, trade

PARTNERS = 30  # an order is paired with one of this many nearest
SHORT_STRETCH = 3


@inline
def random_partner(state: State, order: int) -> int:
    """An order near this one, more likely a very near one. Itself only if there is no other."""
    others = min(PARTNERS, state.problem.near.shape[1] - 1)
    return state.problem.near[order, min(others, 1 + int(others * uniform(state) ** 2))]


@inline
def share_route(state: State, order: int, other: int) -> bool:
    return state.visits[order].route == state.visits[other].route != NOBODY


@kernel
def draft_swap(bench: Bench, order: int, other: int) -> None:
    """Two orders change places, within a route or between two."""
    here, side, there = _draft_both(bench, order, other)
    bench.stops[0, here], bench.stops[side, there] = other, order


@kernel
def draft_relocation(bench: Bench, order: int, other: int, behind: bool) -> None:
    """`order` moves to just behind `other`, or just ahead of it."""
    here, side, there = _draft_both(bench, order, other)
    if side:
        trade(bench, here, here + 1, there + behind, there + behind)
    else:
        _move_stretch(bench, here, here + 1, there + behind)


@kernel
def draft_two_opt(bench: Bench, order: int, other: int) -> None:
    """A reversal makes neighbours of two orders of one route."""
    here, _, there = _draft_both(bench, order, other)
    shift = below(bench.state, 2)
    reverse(bench.stops[0], min(here, there) + shift, max(here, there) + shift - 1)


@kernel
def draft_stretch_move(bench: Bench, order: int, other: int) -> None:
    """A stretch that ends at `other` comes to follow `order`, reversed if need be.

    Within a route this is a 3-opt move. Between routes, a stretch goes the other way in exchange;
    if both reach the end of their routes, that is 2-opt between the two.
    """
    state, drafts = bench.state, bench.drafts
    here, side, there = _draft_both(bench, order, other)
    backwards, whole = chance(state, 0.5), chance(state, 0.4)
    room = there + 1 if backwards else drafts[side].length - there
    if side == 0 and backwards == (here < there):
        room = max(1, abs(there - here))  # stop short of `order`
    length = room if whole else 1 + _stretch_length(state, room - 1)
    first = there + 1 - length if backwards else there
    if backwards:
        reverse(bench.stops[side], first, there)
    if side == 0:
        _move_stretch(bench, first, first + length, here + 1)
        return
    rest = drafts[0].length - here - 1
    given = rest if whole else _stretch_length(state, rest)
    if backwards:
        reverse(bench.stops[0], here + 1, here + given)
    trade(bench, here + 1, here + 1 + given, first, first + length)


@kernel
def draft_fleet_move(bench: Bench, order: int) -> bool:
    """Change how the order's route is driven, or begin a new one with it. False if none can."""
    state, problem, draft = bench.state, bench.state.problem, bench.drafts[0]
    here = draft_route(bench, 0, order)
    paced = len(problem.traffic) > 0 or len(problem.cruise_paces) > 1
    move = 0 if draft.slot == NOBODY else below(state, 4 if paced else 3)
    if move == 0:
        return _split_off(bench, here)
    if move == 1:
        return _change_vehicle(bench, here)
    if move == 2:
        return _swap_vehicles(bench)
    if chance(state, 0.5) or not len(problem.traffic):
        draft.cruise = below(state, len(problem.cruise_paces))
    else:
        ticks = (
            draft.depart + LONGEST_SHIFT_MIN * (2 * uniform(state) - 1) ** 3
        ) * TICKS_PER_MINUTE
        draft.depart = int(ticks) / TICKS_PER_MINUTE
    return True


@kernel
def _draft_both(bench: Bench, order: int, other: int) -> tuple[int, int, int]:
    """Gives the position of `order`, and the side and position of `other`."""
    here = draft_route(bench, 0, order)
    if order == other or share_route(bench.state, order, other):
        return here, 0, position_of(bench, 0, other)
    return here, 1, draft_route(bench, 1, other)


@kernel
def _move_stretch(bench: Bench, first: int, end: int, gap: int) -> None:
    """Move a stretch of the first draft into the gap before the stop at position `gap`."""
    left, middle, right = (gap, first, end) if gap <= first else (first, end, max(gap, end))
    reverse(bench.stops[0], left, middle - 1)
    reverse(bench.stops[0], middle, right - 1)
    reverse(bench.stops[0], left, right - 1)


@inline
def _stretch_length(state: State, most: int) -> int:
    return below(state, 1 + (min(most, SHORT_STRETCH) if chance(state, 0.7) else most))


@inline
def _split_off(bench: Bench, here: int) -> bool:
    state, new, order = bench.state, bench.drafts[1], bench.stops[0, here]
    new.vehicle, new.slot = random_vehicle(state, order), free_slot(state)
    new.depot, new.cruise = random_depot(state, new.vehicle, order), 0
    new.length, new.depart = 0, 0.0
    trade(bench, here, here + 1 if chance(state, 0.5) else bench.drafts[0].length, 0, 0)
    return new.slot != NOBODY and state.spare[new.vehicle] > 0


@inline
def _change_vehicle(bench: Bench, here: int) -> bool:
    """Another vehicle or depot, from which the round may begin at `here` or run backwards."""
    state, draft, order = bench.state, bench.drafts[0], bench.stops[0, here]
    vehicle = random_vehicle(state, order)
    available = vehicle == draft.vehicle or state.spare[vehicle] > 0
    draft.vehicle, draft.depot = vehicle, random_depot(state, vehicle, order)
    if chance(state, 0.5):
        _move_stretch(bench, here, draft.length, 0)
    if chance(state, 0.3):
        reverse(bench.stops[0], 0, draft.length - 1)
    return available


@inline
def _swap_vehicles(bench: Bench) -> bool:
    state, first, second = bench.state, bench.drafts[0], bench.drafts[1]
    draft_route(bench, 1, below(state, state.problem.orders))
    if second.slot == NOBODY or second.slot == first.slot:
        return False
    first.vehicle, second.vehicle = second.vehicle, first.vehicle
    for side in range(2):
        home = state.problem.vehicles[bench.drafts[side].vehicle].depot
        if home != NOBODY:
            bench.drafts[side].depot = home
    return True
