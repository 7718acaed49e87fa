"""Trying a move: copy one or two routes into drafts, edit those, screen them, and apply them."""

from math import inf

from mdgvrp_core.engine.editing import can_serve, empty_route, equip, fill_route, read_route
from mdgvrp_core.engine.genome import keep, undo
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.objective import deviation, objective
from mdgvrp_core.engine.records import BALANCE, NOBODY
from mdgvrp_core.engine.route_moves import append
from mdgvrp_core.methods.published.bench import UNUSED, Bench, note, worsening


@kernel
def draft_route(bench: Bench, side: int, order: int) -> int:
    """Copy the order's route into draft `side`, as the last draft. Gives the order's position."""
    state, draft, stops = bench.state, bench.drafts[side], bench.stops[side]
    bench.drafts[1].slot = UNUSED
    draft.slot = state.visits[order].route
    if draft.slot == NOBODY:
        stops[0], draft.length = order, 1
        return 0
    route = state.routes[draft.slot]
    draft.vehicle, draft.depot, draft.cruise = route.vehicle, route.depot, route.cruise
    draft.depart, draft.length = route.depart, read_route(state, draft.slot, stops)
    return position_of(bench, side, order)


@inline
def position_of(bench: Bench, side: int, order: int) -> int:
    position = 0
    while bench.stops[side, position] != order:
        position += 1
    return position


@kernel
def trade(bench: Bench, first: int, end: int, other_first: int, other_end: int) -> None:
    """Exchange a stretch of the first draft for one of the second. Either may be empty."""
    stops, other_stops, spare = bench.stops[0], bench.stops[1], bench.stops[2]
    draft, other_draft, given = bench.drafts[0], bench.drafts[1], end - first
    rest = append(spare, 0, stops, first, draft.length)
    length = append(stops, first, other_stops, other_first, other_end)
    draft.length = append(stops, length, spare, given, rest)
    rest = append(spare, given, other_stops, other_end, other_draft.length)
    other_draft.length = append(other_stops, other_first, spare, 0, rest)


@kernel
def attempt(bench: Bench, allowance: float) -> bool:
    """Make the drafted move, if it is feasible and worsens the plan by less than `allowance`."""
    state = bench.state
    if least_worsening(bench) >= allowance:
        return False
    before = objective(state)
    apply_drafts(bench)
    if worsening(state, before) >= allowance:
        undo(state)
        return False
    keep(state)
    note(bench)
    return True


@kernel
def apply_drafts(bench: Bench) -> None:
    state = bench.state
    for side in range(2):
        if bench.drafts[side].slot >= 0:
            empty_route(state, bench.drafts[side].slot)
    for side in range(2):
        draft = bench.drafts[side]
        if draft.slot >= 0:
            equip(state, draft.slot, draft.vehicle, draft.depot, draft.cruise)
            state.routes[draft.slot].depart = draft.depart
            fill_route(state, draft.slot, bench.stops[side], draft.length)


@kernel
def least_worsening(bench: Bench) -> float:
    """A quick bound from km and loads alone; infinite if the drafts plainly break a limit."""
    state, totals = bench.state, bench.state.totals[0]
    if max(bench.drafts[0].slot, bench.drafts[1].slot) < 0:
        return inf
    rise, routes, total_km, squares = 0.0, totals.routes, totals.km, totals.km_squared
    for side in range(2):
        draft = bench.drafts[side]
        if draft.slot < 0:
            continue
        value, km = _least_value(bench, side)
        if value == inf:
            return inf
        rise, routes = rise + value, routes + (draft.length > 0)
        total_km, squares = total_km + km, squares + km * km
        old = state.routes[draft.slot]
        if old.size:
            rise, routes = rise - old.value, routes - 1
            total_km, squares = total_km - old.km, squares - old.km * old.km
    if totals.moved or bench.drafts[0].slot == NOBODY or bench.drafts[1].slot == NOBODY:
        return -inf  # the plan's rank may rise
    if state.goal[0].weights[BALANCE]:
        present = deviation(totals.routes, totals.km, totals.km_squared)
        rise += state.goal[0].weights[BALANCE] * (deviation(routes, total_km, squares) - present)
    return rise


@inline
def _least_value(bench: Bench, side: int) -> tuple[float, float]:
    """The least that a drafted route can be worth, and its km."""
    state, problem, draft = bench.state, bench.state.problem, bench.drafts[side]
    if draft.length == 0:
        return 0.0, 0.0
    vehicle, tariff = problem.vehicles[draft.vehicle], state.tariffs[draft.vehicle]
    km = kg = m3 = service = 0.0
    here, able = draft.depot, True
    for index in range(draft.length):
        order = bench.stops[side, index]
        site = problem.sites[order]
        km, here = km + problem.km[here, order], order
        kg, m3, service = kg + site.kg, m3 + site.m3, service + site.service
        able &= can_serve(state, draft.vehicle, order)
    km += vehicle.returns * problem.km[here, draft.depot]
    if not able or kg > vehicle.max_kg or m3 > vehicle.max_m3 or km > vehicle.max_km:
        return inf, km
    rates = tariff.rates
    value = rates.fixed + rates.stop * draft.length + rates.kg * kg + tariff.floor * km
    return value + rates.minute * (service + km * problem.free_pace), km
