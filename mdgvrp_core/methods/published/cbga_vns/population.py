"""Chromosomes, tournaments and the Chu-Beasley replacement rule.

A chromosome lists the routes' stops one after the other, depot by depot.
"""

from typing import NamedTuple

import numpy as np

from mdgvrp_core.engine.books import anchor_of
from mdgvrp_core.engine.chance import below
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.records import NOBODY, Table, row, table
from mdgvrp_core.engine.state import Indices, State
from mdgvrp_core.methods.published.bench import MARK, is_better, mark_plan

GENE = row("order slot vehicle depot cruise", "depart")
PREVIOUS, NEXT, VEHICLE = range(3)


class Population(NamedTuple):
    """Each array has a row for each member, and a last one for the child."""

    marks: Table  # an empty place has a priority below 0
    genes: Table  # by position; past the last stop, `order` is NOBODY
    links: Indices  # by order: the sites before and after it, and its vehicle


def new_population(size: int, orders: int) -> Population:
    marks, genes = table(MARK, size + 1), table(GENE, (size + 1) * orders).reshape(size + 1, orders)
    marks.priority, genes.order = -1.0, NOBODY
    return Population(marks, genes, np.full((size + 1, orders, 3), NOBODY, np.int64))


@kernel
def encode_child(state: State, population: Population) -> None:
    """Write the working plan into the last row. Neighbouring routes get neighbouring positions."""
    problem, genes, links = state.problem, population.genes[-1], population.links[-1]
    mark_plan(state, population.marks[-1])
    for order in range(problem.orders):
        genes[order].order = NOBODY
        links[order, PREVIOUS] = links[order, NEXT] = links[order, VEHICLE] = NOBODY
    position = 0
    for depot in range(problem.orders, len(problem.sites) - 1):
        for order in range(problem.orders):
            slot = state.visits[order].route
            if (
                slot != NOBODY
                and state.routes[slot].depot == depot
                and links[order, NEXT] == NOBODY
            ):
                position = _encode_route(state, slot, genes, links, position)


@inline
def _encode_route(state: State, slot: int, genes: Table, links: Indices, position: int) -> int:
    route, visit = state.routes[slot], state.visits[anchor_of(state, slot)]
    for index in range(position, position + route.size):
        order, gene = visit.next, genes[index]
        gene.order, gene.slot, gene.vehicle, gene.depot = order, slot, route.vehicle, route.depot
        gene.cruise, gene.depart = route.cruise, route.depart
        links[order, PREVIOUS], links[order, VEHICLE] = visit.site, route.vehicle
        visit = state.visits[order]
        links[order, NEXT] = state.visits[visit.next].site
    return position + route.size


@kernel
def tournament(state: State, marks: Table, entrants: int, excluded: int) -> int:
    """The best of some random members, none of which is `excluded`."""
    size, winner = len(marks) - 1, NOBODY
    for _ in range(entrants):
        member = (excluded + 1 + below(state, size - (excluded != NOBODY))) % size
        if winner == NOBODY or is_better(marks[member], marks[winner]):
            winner = member
    return winner


@kernel
def admit_child(population: Population, least_difference: float) -> int:
    """Replace at most one member by the child, and give which, or NOBODY.

    A child that differs enough from all must beat the worst. One that resembles some members must
    beat them all, and takes the place of one of those.
    """
    marks, worst, twin = population.marks, 0, NOBODY
    child, alike = len(marks) - 1, least_difference * population.links.shape[1]
    for member in range(child):
        worst = member if is_better(marks[worst], marks[member]) else worst
        if marks[member].priority < 0 or _differences(population.links, member, child) > alike:
            continue
        if not is_better(marks[child], marks[member]):
            return NOBODY
        twin = member
    replaced = worst if twin == NOBODY else twin
    if not is_better(marks[child], marks[replaced]):
        return NOBODY
    marks[replaced] = marks[child]
    for order in range(population.links.shape[1]):
        population.genes[replaced, order] = population.genes[child, order]
        for link in range(3):
            population.links[replaced, order, link] = population.links[child, order, link]
    return replaced


@inline
def _differences(links: Indices, first: int, second: int) -> int:
    """How many orders have another vehicle, or a next stop that is no longer a neighbour."""
    count = 0
    for order in range(links.shape[1]):
        following = links[first, order, NEXT]
        parted = (
            following != links[second, order, NEXT] and following != links[second, order, PREVIOUS]
        )
        count += parted or links[first, order, VEHICLE] != links[second, order, VEHICLE]
    return count
