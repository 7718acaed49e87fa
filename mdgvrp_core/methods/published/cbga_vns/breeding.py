"""One child at a time: two tournaments, one-point crossover, mutation, VNS, replacement."""

from math import inf
from typing import NamedTuple

from mdgvrp_core.engine.editing import free_slot
from mdgvrp_core.engine.genome import commit, load_plan
from mdgvrp_core.engine.jit import entry, inline, kernel
from mdgvrp_core.engine.objective import is_feasible
from mdgvrp_core.engine.pointers import by_pointer
from mdgvrp_core.engine.random_numbers import random_below
from mdgvrp_core.engine.records import NOBODY, Record, Records
from mdgvrp_core.engine.state import Genome, empty_genome
from mdgvrp_core.methods.published.building import fill_in
from mdgvrp_core.methods.published.cbga_vns import Parameters
from mdgvrp_core.methods.published.cbga_vns.descent import (
    FLEET,
    INTER_INSERTION,
    descend,
    proposal_random_move,
)
from mdgvrp_core.methods.published.cbga_vns.population import (
    Gene,
    Population,
    admit_child,
    chromosome,
    encode_child,
    new_population,
    tournament,
)
from mdgvrp_core.methods.published.local_search import UNUSED, LocalSearch, Mark, is_better, note
from mdgvrp_core.methods.published.proposals import attempt
from mdgvrp_core.methods.published.thread import PublishedThread, settings

MUTATION_TRIES = 10  # to find a feasible one
RANDOM_ROUTES = 8  # a founder begins with up to this many, on vehicles drawn at random

# While `adopts` is set, the next child is the best plan so far.


class BreedingSettings(Record):
    """The parameters by name, and the search's counters."""

    fleet_moves: bool
    adopts: bool
    tournament: int
    vns_iterations: int
    patience: int
    born: int
    idle: int
    least_difference: float


class Breeding(NamedTuple):
    local: LocalSearch
    settings: Records[BreedingSettings]  # one row
    population: Population
    base: Genome  # what a founder is built on
    empty: Genome


def new_breeding(thread: PublishedThread, parameters: Parameters) -> Breeding:
    population = new_population(parameters.population, thread.problem.orders)
    rules = settings(BreedingSettings, parameters)
    return Breeding(thread.local, rules, population, thread.base, empty_genome(thread.problem))


@entry
def breed(search: Breeding, children: int) -> int:
    search = by_pointer(search)
    local, settings, marks = search.local, search.settings[0], search.population.marks
    for _ in range(children):
        if settings.patience and settings.idle >= settings.patience:
            settings.born = settings.idle = 0
            for member in range(len(marks)):
                marks[member].priority = -1.0
        _conceive(search)
        settings.born, settings.idle, settings.adopts = settings.born + 1, settings.idle + 1, False
        if not is_feasible(local.state):
            continue
        note(local)
        descend(local, settings.vns_iterations, settings.fleet_moves)
        encode_child(local.state, search.population)
        if _leads(marks):
            settings.idle = 0
        admit_child(search.population, settings.least_difference)
    return children


@inline
def _conceive(search: Breeding) -> None:
    """Make the child the working plan. Until the population is full, it is a random one."""
    local, state, settings = search.local, search.local.state, search.settings[0]
    population, marks = search.population, search.population.marks
    is_founder = settings.born < len(marks) - 1
    load_plan(state, local.best if settings.adopts else search.base if is_founder else search.empty)
    if settings.adopts:
        return
    if is_founder:
        for _ in range(random_below(state, RANDOM_ROUTES) if settings.fleet_moves else 0):
            _mutate(local, FLEET, 1)
    else:
        first = tournament(state, marks, settings.tournament, NOBODY)
        second = tournament(state, marks, settings.tournament, first)
        cut = random_below(state, state.problem.orders)
        inherit(local, chromosome(population, first), 0, cut)
        inherit(local, chromosome(population, second), cut, state.problem.orders)
    fill_in(state)
    commit(state)
    _mutate(local, INTER_INSERTION, MUTATION_TRIES)


@kernel
def inherit(local: LocalSearch, genes: Records[Gene], first: int, end: int) -> None:
    """Add the routes in a part of a chromosome, less the stops that the child has already."""
    state, proposal = local.state, local.proposals[0]
    proposal.length, proposal.opener, local.proposals[1].slot = 0, NOBODY, UNUSED
    for position in range(first, end):
        gene = genes[position]
        if gene.order == NOBODY:
            return
        if state.visits[gene.order].route == NOBODY:
            local.stops[0, proposal.length], proposal.length = gene.order, proposal.length + 1
            state.reloads[gene.order] = gene.reload
        following = genes[min(position + 1, end - 1)]
        if position + 1 < end and following.order != NOBODY and following.slot == gene.slot:
            continue
        proposal.slot = free_slot(state) if state.routes[gene.slot].size else gene.slot
        proposal.vehicle, proposal.depot, proposal.cruise = gene.vehicle, gene.depot, gene.cruise
        proposal.depart = gene.depart
        if proposal.length and state.spare[gene.vehicle] > 0:
            attempt(local, inf)
        proposal.length = 0


@inline
def _mutate(local: LocalSearch, neighbourhood: int, tries: int) -> None:
    for _ in range(tries):
        if proposal_random_move(local, neighbourhood) and attempt(local, inf):
            return


@inline
def _leads(marks: Records[Mark]) -> bool:
    """Whether the child beats every member."""
    leads = True
    for member in range(len(marks) - 1):
        leads &= is_better(marks[-1], marks[member])
    return leads
