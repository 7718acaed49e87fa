"""Chromosomes, tournaments and the Chu-Beasley replacement rule.

A chromosome lists the routes' stops one after the other, depot by depot.
"""

from typing import NamedTuple

import numpy as np

from mdgvrp_core.engine.jit import inline, kernel, spliced
from mdgvrp_core.engine.random_numbers import random_below
from mdgvrp_core.engine.records import NOBODY, Record, Records, new_records
from mdgvrp_core.engine.state import Indices, State, anchor_of
from mdgvrp_core.methods.published.local_search import Mark, is_better, mark_plan


class Gene(Record):
    order: int
    slot: int
    vehicle: int
    depot: int
    cruise: int
    reload: int
    depart: float


PREVIOUS, NEXT, VEHICLE = range(3)


class Population(NamedTuple):
    """Each array has a place for each member, and a last one for the child."""

    marks: Records[Mark]  # an empty place has a priority below 0
    genes: Records[Gene]  # see `chromosome`
    links: Indices  # by order: the sites before and after it, and its vehicle


def new_population(size: int, orders: int) -> Population:
    marks, genes = new_records(Mark, size + 1), new_records(Gene, (size + 1) * orders)
    marks.priority, genes.order = -1.0, NOBODY
    return Population(marks, genes, np.full((size + 1, orders, 3), NOBODY, np.int64))


@spliced  # a compiled kernel could not return a new view
def chromosome(population: Population, member: int) -> Records[Gene]:
    """A gene for each position. Past the last stop, its `order` is NOBODY."""
    orders = population.links.shape[1]
    return population.genes[member * orders : (member + 1) * orders]


@kernel
def encode_child(state: State, population: Population) -> None:
    """Write the working plan into the last row. Neighbouring routes get neighbouring positions."""
    problem, links = state.problem, population.links[-1]
    genes = chromosome(population, len(population.marks) - 1)
    mark_plan(state, population.marks[-1])
    for order in range(problem.orders):
        genes[order].order = NOBODY
        links[order, PREVIOUS] = links[order, NEXT] = links[order, VEHICLE] = NOBODY
    position = 0
    for depot in range(problem.orders, len(problem.sites) - 1):
        for order in range(problem.orders):
            slot = state.visits[order].route
            is_here = slot != NOBODY and state.routes[slot].depot == depot
            if is_here and links[order, NEXT] == NOBODY:
                position = _encode_route(state, slot, genes, links, position)


@inline
def _encode_route(
    state: State, slot: int, genes: Records[Gene], links: Indices, position: int
) -> int:
    route, visit = state.routes[slot], state.visits[anchor_of(state, slot)]
    for index in range(position, position + route.size):
        order, gene = visit.next, genes[index]
        gene.order, gene.slot, gene.vehicle, gene.depot = order, slot, route.vehicle, route.depot
        gene.cruise, gene.depart, gene.reload = route.cruise, route.depart, state.reloads[order]
        links[order, PREVIOUS], links[order, VEHICLE] = visit.site, route.vehicle
        visit = state.visits[order]
        links[order, NEXT] = state.visits[visit.next].site
    return position + route.size


@kernel
def tournament(state: State, marks: Records[Mark], entrants: int, excluded: int) -> int:
    """The best of some random members, none of which is `excluded`."""
    size, winner = len(marks) - 1, NOBODY
    for _ in range(entrants):
        member = (excluded + 1 + random_below(state, size - (excluded != NOBODY))) % size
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
        chromosome(population, replaced)[order] = chromosome(population, child)[order]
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
