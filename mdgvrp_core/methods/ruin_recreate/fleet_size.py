"""Where vehicles cost far more than driving them, their number is settled first.

Soft limits cannot do that: any penalty that lets the search move is less than a vehicle saves.
"""

import numpy as np

from mdgvrp_core.engine.fewer_routes import spare_vehicles
from mdgvrp_core.engine.fleet import day_capacity
from mdgvrp_core.methods.budget import Pace
from mdgvrp_core.methods.ruin_recreate.annealer import Annealer
from mdgvrp_core.methods.ruin_recreate.pool import AnnealerPool

MOSTLY_FIXED = 0.85  # of a plan's value
SHARE = 0.6  # of the budget that is left, at most
SLICE_ITERATIONS = 200


def settle_fleet_size(pool: AnnealerPool) -> None:
    """Afterwards, no thread takes a plan with fewer routes unless that keeps every limit."""
    first = pool.threads[0]
    if pool.task.steady or not pool.serves_all() or _fixed_share(pool) < MOSTLY_FIXED:
        return
    start, until, fewest = pool.front()[0].genome, pool.after(SHARE), _fewest_for_the_load(pool)

    def spare(annealer: Annealer, _: int) -> None:
        state, absences, pace = annealer.state, np.zeros(pool.problem.orders, np.int64), Pace()
        annealer.begin(start)
        while annealer.spent() < until and state.goal["most_routes"][0] >= fewest:
            done = annealer.run_slice(
                lambda: spare_vehicles(state, annealer.archive, absences, SLICE_ITERATIONS), pace
            )
            annealer.budget.iterations += done
            if done < SLICE_ITERATIONS:
                break
        state.goal.most_routes = pool.problem.slots

    pool.set_limits(strict=True)
    pool.round(spare)
    first.begin(pool.front()[0].genome)
    for annealer in pool.threads:
        annealer.state.goal.least_routes = first.state.totals[0].routes
    pool.set_limits(strict=False)


def _fixed_share(pool: AnnealerPool) -> float:
    state = pool.threads[0].state
    pool.threads[0].begin(pool.front()[0].genome)
    routes = state.routes[state.routes["size"] > 0]
    fixed = state.weighted_rates.rates.fixed[routes.vehicle].sum()
    return float(fixed / routes.value.sum()) if fixed else 0.0


def _fewest_for_the_load(pool: AnnealerPool) -> int:
    problem = pool.problem
    wanted = problem.sites.load[: problem.orders][~pool.threads[0].state.hopeless]
    room = day_capacity(problem.vehicles, problem.trip_units)
    shares = wanted.sum(axis=0)[: problem.units] / room.max(axis=0)[: problem.units]
    return int(np.ceil(shares.max()))
