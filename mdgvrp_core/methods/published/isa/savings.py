"""Clusters by nearest depot, and in each the parallel savings of Clarke and Wright."""

from math import inf

import numpy as np

from mdgvrp_core.engine.borrow import borrow
from mdgvrp_core.engine.editing import free_slot
from mdgvrp_core.engine.genome import keep, undo
from mdgvrp_core.engine.jit import entry, inline, kernel
from mdgvrp_core.engine.objective import objective
from mdgvrp_core.engine.problem import Problem
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.route_moves import reverse
from mdgvrp_core.engine.state import Indices, State
from mdgvrp_core.methods.published.bench import Bench, worsening
from mdgvrp_core.methods.published.drafts import apply_drafts, draft_route, least_worsening, trade
from mdgvrp_core.methods.published.lane import Lane
from mdgvrp_core.methods.published.moves import share_route

NEAREST = 40  # an order is joined only to one of these
PASSES = 3  # a join can free the vehicle that an earlier pair lacked


def build_by_savings(lane: Lane) -> None:
    pairs = savings_list(lane.problem)
    for _ in range(PASSES):
        if not _join_pairs(lane.bench, pairs):
            break


def savings_list(problem: Problem) -> Indices:
    """Rows of two orders and the nearest depot of both, by the km that joining them saves."""
    homes = problem.vehicles.depot[problem.vehicles["count"] > 0]
    has_vehicles = np.isin(problem.near_depots, homes) | (NOBODY in homes)
    cluster = problem.near_depots[np.arange(problem.orders), has_vehicles.argmax(axis=1)]
    others = problem.near[:, 1 : 1 + NEAREST]
    first, second = np.repeat(np.arange(problem.orders), others.shape[1]), others.ravel()
    pairs = np.column_stack([first, second, cluster[first]])[cluster[first] == cluster[second]]
    first, second, depot = pairs.T
    saved = problem.km[first, depot] + problem.km[depot, second] - problem.km[first, second]
    return np.ascontiguousarray(pairs[np.argsort(-saved, kind="stable")], np.int64)


@entry
def _join_pairs(bench: Bench, pairs: Indices) -> int:
    """Join the routes that each pair ends, where some vehicle can drive both. Gives how many."""
    bench = borrow(bench)
    state, joined = bench.state, 0
    for index in range(len(pairs)):
        order, other, depot = pairs[index, 0], pairs[index, 1], pairs[index, 2]
        if _is_end(state, order) and _is_end(state, other) and not share_route(state, order, other):
            _draft_join(bench, order, other, depot)
            joined += _drive_at_best(bench)
    return joined


@inline
def _is_end(state: State, order: int) -> bool:
    visit = state.visits[order]
    return visit.route == NOBODY or max(visit.next, visit.previous) >= state.problem.orders


@inline
def _draft_join(bench: Bench, order: int, other: int, depot: int) -> None:
    """The first draft becomes the joined route, in a slot of either or in a free one."""
    first, second = bench.drafts[0], bench.drafts[1]
    if draft_route(bench, 0, order) < first.length - 1:
        reverse(bench.stops[0], 0, first.length - 1)
    if draft_route(bench, 1, other) > 0:
        reverse(bench.stops[1], 0, second.length - 1)
    trade(bench, first.length, first.length, 0, second.length)
    if first.slot == NOBODY:
        first.slot, second.slot = second.slot, NOBODY
    if first.slot == NOBODY:
        first.slot = free_slot(bench.state)
    first.depot, first.cruise, first.depart = depot, 0, 0.0


@kernel
def _drive_at_best(bench: Bench) -> bool:
    """Apply the drafts with the vehicle that suits them best, if any can drive them."""
    state, draft = bench.state, bench.drafts[0]
    best, least = NOBODY, inf
    for vehicle in range(len(state.problem.vehicles) if draft.slot != NOBODY else 0):
        draft.vehicle = vehicle
        if _is_available(bench, vehicle) and least_worsening(bench) < inf:
            apply_drafts(bench)
            if worsening(state, 0.0) < inf and objective(state) < least:
                best, least = vehicle, objective(state)
            undo(state)
    if best != NOBODY:
        draft.vehicle = best
        apply_drafts(bench)
        keep(state)
    return best != NOBODY


@inline
def _is_available(bench: Bench, vehicle: int) -> bool:
    state, home = bench.state, bench.state.problem.vehicles[vehicle].depot
    spare = state.spare[vehicle]
    for side in range(2):
        slot = bench.drafts[side].slot
        spare += slot >= 0 and state.routes[slot].size > 0 and state.routes[slot].vehicle == vehicle
    return spare > 0 and home in (NOBODY, bench.drafts[0].depot)
