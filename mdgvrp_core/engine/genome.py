"""Moving between the working plan and genomes: commit, undo, save and load."""

from mdgvrp_core.engine.departure import TICKS_PER_MINUTE
from mdgvrp_core.engine.editing import assign_vehicle, empty_route, link_after
from mdgvrp_core.engine.jit import inline
from mdgvrp_core.engine.linking import separate
from mdgvrp_core.engine.records import NOBODY, RELOAD
from mdgvrp_core.engine.refresh import measure
from mdgvrp_core.engine.state import GENES_PER_ROUTE, Genome, State, anchor_of
from mdgvrp_core.engine.totals import clear_totals


@separate
def commit(state: State) -> None:
    """Accept the working plan's changes."""
    _write_touched(state, state.committed)
    state.totals[1] = state.totals[0]
    _forget_touched(state)


@separate
def undo(state: State) -> None:
    """Go back to the committed plan."""
    _read_touched(state, state.committed)
    state.totals[0] = state.totals[1]  # the same, but for rounding
    _forget_touched(state)


@separate
def save_plan(state: State, genome: Genome) -> None:
    """Write the working plan into `genome`."""
    copy_genome(state.committed, genome)
    _write_touched(state, genome)


@separate
def load_plan(state: State, genome: Genome) -> None:
    """Make `genome` the working and the committed plan, valued by the state's present goal."""
    copy_genome(genome, state.committed)
    for slot in range(state.problem.slots):
        empty_route(state, slot)
    clear_totals(state)
    _read_touched(state, state.committed)
    commit(state)


@inline
def copy_route(state: State, genome: Genome, source: int, slot: int) -> None:
    """Give the empty, touched `slot` the route that `genome` has in slot `source`."""
    genes = genes_of(state, source)
    assign_vehicle(state, slot, genome[genes], genome[genes + 1], genome[genes + 2])
    state.routes[slot].depart = genome[genes + 3] / TICKS_PER_MINUTE
    node, order = anchor_of(state, slot), genome[anchor_of(state, source)]
    while order < state.problem.orders:
        link_after(state, order, node)
        if state.problem.is_working_day:
            state.reloads[order] = genome[_reload_gene(state, order)]
        node, order = order, genome[order]


@inline
def copy_genome(source: Genome, target: Genome) -> None:
    for gene in range(len(source)):
        target[gene] = source[gene]


@inline
def genes_of(state: State, slot: int) -> int:
    return state.problem.orders + state.problem.slots + GENES_PER_ROUTE * slot


@inline
def _reload_gene(state: State, order: int) -> int:
    return genes_of(state, state.problem.slots) + order


@separate
def _write_touched(state: State, genome: Genome) -> None:
    for index in range(state.counters[0].touched):
        anchor = anchor_of(state, state.touched[index])
        order = genome[anchor]
        while order != anchor:
            following = genome[order]
            genome[order] = NOBODY
            if state.problem.is_working_day:
                genome[_reload_gene(state, order)] = NOBODY
            order = following
    for index in range(state.counters[0].touched):
        slot = state.touched[index]
        route, genes = state.routes[slot], genes_of(state, slot)
        genome[genes], genome[genes + 1] = route.vehicle, route.depot
        genome[genes + 2] = route.cruise
        genome[genes + 3] = int(route.depart * TICKS_PER_MINUTE + 0.5)
        node = anchor_of(state, slot)
        for _ in range(route.size + 1):
            genome[node] = state.visits[node].next
            node = state.visits[node].next
            if state.problem.is_working_day and node < state.problem.orders:
                before = state.steps[state.steps[node].previous]
                genome[_reload_gene(state, node)] = before.site if before.kind == RELOAD else NOBODY


@separate
def _read_touched(state: State, genome: Genome) -> None:
    for index in range(state.counters[0].touched):
        empty_route(state, state.touched[index])
    for index in range(state.counters[0].touched):
        slot = state.touched[index]
        if genome[anchor_of(state, slot)] == anchor_of(state, slot):
            state.routes[slot].size = 0
        else:
            copy_route(state, genome, slot, slot)
            measure(state, slot, False)


@inline
def _forget_touched(state: State) -> None:
    counters = state.counters[0]
    for index in range(counters.touched):
        state.routes[state.touched[index]].touched = False
    counters.touched = counters.removed = 0
