"""One child at a time: two tournaments, one-point crossover, mutation, VNS, replacement."""

from math import inf
from typing import NamedTuple

from mdgvrp_core.engine.borrow import borrow
from mdgvrp_core.engine.chance import below
from mdgvrp_core.engine.editing import free_slot
from mdgvrp_core.engine.genome import keep, load
from mdgvrp_core.engine.jit import entry, inline, kernel
from mdgvrp_core.engine.objective import is_feasible
from mdgvrp_core.engine.records import NOBODY, Table, row
from mdgvrp_core.engine.state import Genome, empty_genome
from mdgvrp_core.methods.published.bench import UNUSED, Bench, is_better, note
from mdgvrp_core.methods.published.building import fill_in
from mdgvrp_core.methods.published.cbga_vns import Parameters
from mdgvrp_core.methods.published.cbga_vns.descent import (
    FLEET,
    INTER_INSERTION,
    descend,
    draft_random_move,
)
from mdgvrp_core.methods.published.cbga_vns.population import (
    Population,
    admit_child,
    encode_child,
    new_population,
    tournament,
)
from mdgvrp_core.methods.published.drafts import attempt
from mdgvrp_core.methods.published.lane import Lane, settings

MUTATION_TRIES = 10  # to find a feasible one
RANDOM_ROUTES = 8  # a founder begins with up to this many, on vehicles drawn at random

# While `adopts` is set, the next child is the best plan so far.
SETTINGS = row(
    "tournament vns_iterations patience fleet_moves adopts born idle", "least_difference"
)


class Breeding(NamedTuple):
    bench: Bench
    settings: Table  # one row
    population: Population
    base: Genome  # what a founder is built on
    empty: Genome


def new_breeding(lane: Lane, parameters: Parameters) -> Breeding:
    population = new_population(parameters.population, lane.problem.orders)
    rules = settings(SETTINGS, parameters)
    return Breeding(lane.bench, rules, population, lane.base, empty_genome(lane.problem))


@entry
def breed(search: Breeding, children: int) -> int:
    search = borrow(search)
    bench, settings, marks = search.bench, search.settings[0], search.population.marks
    for _ in range(children):
        if settings.patience and settings.idle >= settings.patience:
            settings.born = settings.idle = 0
            for member in range(len(marks)):
                marks[member].priority = -1.0
        _conceive(search)
        settings.born, settings.idle, settings.adopts = settings.born + 1, settings.idle + 1, False
        if not is_feasible(bench.state):
            continue
        note(bench)
        descend(bench, settings.vns_iterations, settings.fleet_moves)
        encode_child(bench.state, search.population)
        if _leads(marks):
            settings.idle = 0
        admit_child(search.population, settings.least_difference)
    return children


@inline
def _conceive(search: Breeding) -> None:
    """Make the child the working plan. Until the population is full, it is a random one."""
    bench, state, settings = search.bench, search.bench.state, search.settings[0]
    marks, genes = search.population.marks, search.population.genes
    is_founder = settings.born < len(marks) - 1
    load(state, bench.best if settings.adopts else search.base if is_founder else search.empty)
    if settings.adopts:
        return
    if is_founder:
        for _ in range(below(state, RANDOM_ROUTES) if settings.fleet_moves else 0):
            _mutate(bench, FLEET, 1)
    else:
        first = tournament(state, marks, settings.tournament, NOBODY)
        second = tournament(state, marks, settings.tournament, first)
        cut = below(state, state.problem.orders)
        inherit(bench, genes[first], 0, cut)
        inherit(bench, genes[second], cut, state.problem.orders)
    fill_in(state)
    keep(state)
    _mutate(bench, INTER_INSERTION, MUTATION_TRIES)


@kernel
def inherit(bench: Bench, genes: Table, first: int, end: int) -> None:
    """Add the routes in a part of a chromosome, less the stops that the child has already."""
    state, draft = bench.state, bench.drafts[0]
    draft.length, bench.drafts[1].slot = 0, UNUSED
    for position in range(first, end):
        gene = genes[position]
        if gene.order == NOBODY:
            return
        if state.visits[gene.order].route == NOBODY:
            bench.stops[0, draft.length], draft.length = gene.order, draft.length + 1
        following = genes[min(position + 1, end - 1)]
        if position + 1 < end and following.order != NOBODY and following.slot == gene.slot:
            continue
        draft.slot = free_slot(state) if state.routes[gene.slot].size else gene.slot
        draft.vehicle, draft.depot, draft.cruise = gene.vehicle, gene.depot, gene.cruise
        draft.depart = gene.depart
        if draft.length and state.spare[gene.vehicle] > 0:
            attempt(bench, inf)
        draft.length = 0


@inline
def _mutate(bench: Bench, neighbourhood: int, tries: int) -> None:
    for _ in range(tries):
        if draft_random_move(bench, neighbourhood) and attempt(bench, inf):
            return


@inline
def _leads(marks: Table) -> bool:
    """Whether the child beats every member."""
    leads = True
    for member in range(len(marks) - 1):
        leads &= is_better(marks[-1], marks[member])
    return leads
