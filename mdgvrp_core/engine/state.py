"""One thread's working plan.

Each route is a ring of visits through its anchor. Kernels change the rings; `genome.keep` makes
the changes the kept plan, and `genome.undo` takes them back by restoring only the routes touched.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.engine.problem import Problem
from mdgvrp_core.engine.records import (
    COUNTERS,
    ESTIMATE,
    GOAL,
    NOBODY,
    ROUTE,
    TARIFF,
    TOTALS,
    VISIT,
    Table,
    table,
)

# A whole plan in one array: each node's successor (NOBODY for an unassigned order), and then
# for each route slot its vehicle, depot, cruise option and departure in hundredths of a minute.
Genome = NDArray[np.int32]
GENES_PER_ROUTE = 4

Indices = NDArray[np.int64]


class State(NamedTuple):
    problem: Problem
    visits: Table  # by node
    routes: Table  # by slot, and a last one on which to price a route that does not exist yet
    totals: Table  # the working plan's, then the kept plan's
    goal: Table  # one row
    tariffs: Table  # by vehicle
    counters: Table  # one row
    spare: Indices  # by vehicle: how many are at home
    stock: NDArray[np.float64]  # by depot and resource: what is left
    kept: Genome
    touched: Indices  # the routes changed since the plan was kept
    removed: Indices  # the orders that wait to be inserted
    broken: Indices  # the routes that break a limit
    hopeless: NDArray[np.bool_]  # by order: no plan could serve it
    queued_at: Indices  # by order that is left out: the last step that queued it
    sequences: Indices  # three rows to build routes in
    keys: NDArray[np.float64]  # by order, to sort on
    candidates: Indices  # the routes in which to try an order
    estimates: Table  # by place in one of those


def new_state(problem: Problem, seed: int | tuple[int, ...]) -> State:
    """A state with no routes. Give it a goal and load a genome before anything else."""
    orders, slots = problem.orders, problem.slots + 1
    visits, routes, counters = table(VISIT, orders + slots), table(ROUTE, slots), table(COUNTERS, 1)
    visits.site[:orders] = np.arange(orders)
    visits.next[orders:] = visits.previous[orders:] = np.arange(orders, orders + slots)
    visits.route[:orders], visits.route[orders:] = NOBODY, np.arange(slots)
    visits.rig = routes.broken_at = NOBODY
    counters.random = np.random.SeedSequence(seed).generate_state(1, np.uint64) | np.uint64(1)
    return State(
        problem=problem,
        visits=visits,
        routes=routes,
        totals=table(TOTALS, 2),
        goal=table(GOAL, 1),
        tariffs=table(TARIFF, len(problem.vehicles)),
        counters=counters,
        spare=problem.vehicles["count"].copy(),
        stock=problem.supplies.copy(),
        kept=empty_genome(problem),
        touched=np.zeros(slots, np.int64),
        removed=np.zeros(orders, np.int64),
        broken=np.zeros(slots, np.int64),
        hopeless=np.zeros(orders, np.bool_),
        queued_at=np.zeros(orders, np.int64),
        sequences=np.zeros((3, orders), np.int64),
        keys=np.zeros(orders),
        candidates=np.zeros(slots, np.int64),
        estimates=table(ESTIMATE, orders + 1),
    )


def empty_genome(problem: Problem) -> Genome:
    nodes = problem.orders + problem.slots
    genome = np.zeros(nodes + GENES_PER_ROUTE * problem.slots, np.int32)
    genome[: problem.orders] = NOBODY
    genome[problem.orders : nodes] = np.arange(problem.orders, nodes)
    return genome
