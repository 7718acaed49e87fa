"""Generations of ants, and the pheromone that they lay.

In the improved colony each ant lays Q / (the best objective so far). In the plain one it lays
Q / (its own objective).
"""

from typing import NamedTuple

import numpy as np

from mdgvrp_core.engine.genome import load_plan, save_plan
from mdgvrp_core.engine.jit import entry, inline
from mdgvrp_core.engine.objective import compare_rank, is_feasible
from mdgvrp_core.engine.pointers import by_pointer
from mdgvrp_core.engine.records import NOBODY, Record, Records, new_records
from mdgvrp_core.engine.state import Genome, Indices, empty_genome
from mdgvrp_core.methods.published.iaco import PlainParameters
from mdgvrp_core.methods.published.iaco.ant import Ant, new_ant, walk
from mdgvrp_core.methods.published.iaco.metric import Metric, lp_metric, update_ideal
from mdgvrp_core.methods.published.iaco.trails import (
    CHOICES,
    Trails,
    lay,
    new_trails,
    trace,
    update,
)
from mdgvrp_core.methods.published.local_search import LocalSearch, Mark, mark_plan, note
from mdgvrp_core.methods.published.thread import PublishedThread, settings

LEAST_OBJECTIVE = 1.0  # to divide by, when a plan costs nothing


class ColonySettings(Record):
    """The parameters by name, and the search's counters."""

    improved: bool
    ants: int
    generations: int
    sent: int
    evaporation: float
    deposit: float
    least_trail: float
    best_share: float


class Colony(NamedTuple):
    local: LocalSearch
    settings: Records[ColonySettings]  # one row
    trails: Trails
    ant: Ant
    base: Genome  # what each ant builds on
    metric: Records[Metric]  # one row
    latest: Records[Mark]  # one row: the mark of the latest ant's plan
    leader: Records[Mark]  # one row: that of the colony's best
    leading: Genome  # that plan itself
    choices: Indices  # the latest plan's, then the best one's


def new_colony(thread: PublishedThread, parameters: PlainParameters, improved: bool) -> Colony:
    trails = new_trails(thread.problem, parameters.closeness_power, parameters.early_return)
    rules, metric = settings(ColonySettings, parameters), settings(Metric, parameters)
    rules.improved, metric.priority = improved, -1.0
    ant = new_ant(trails, parameters.trail_power)
    marks = (new_records(Mark, 1), new_records(Mark, 1))
    choices = np.full((2, thread.problem.orders, CHOICES), NOBODY, np.int64)
    leading = empty_genome(thread.problem)
    return Colony(thread.local, rules, trails, ant, thread.base, metric, *marks, leading, choices)


@entry
def send_ants(colony: Colony, ants: int) -> int:
    colony = by_pointer(colony)
    state, settings = colony.local.state, colony.settings[0]
    for done in range(ants):
        if settings.sent == settings.ants * settings.generations:
            return done
        load_plan(state, colony.base)
        walk(state, colony.ant)
        if is_feasible(state):
            note(colony.local)
            _record_ant(colony)
        settings.sent += 1
        if settings.sent % settings.ants == 0:
            _end_generation(colony)
    return ants


@inline
def _record_ant(colony: Colony) -> None:
    state, settings, metric = colony.local.state, colony.settings[0], colony.metric[0]
    latest, leader, weights = colony.latest[0], colony.leader[0], state.goal[0].weights
    mark_plan(state, latest)
    update_ideal(metric, latest)
    distance, rank = lp_metric(metric, weights, latest), compare_rank(latest, leader)
    metric.least = lp_metric(metric, weights, leader)
    if rank > 0 or (rank == 0 and distance < metric.least):
        colony.leader[0], metric.least = latest, distance
        save_plan(state, colony.leading)
        trace(state, colony.trails, colony.choices[1])
    trace(state, colony.trails, colony.choices[0])
    own = 1 / max(latest.objective, LEAST_OBJECTIVE)
    lay(
        colony.trails.laid, colony.choices[0], 1 - settings.best_share if settings.improved else own
    )


@inline
def _end_generation(colony: Colony) -> None:
    settings, trails = colony.settings[0], colony.trails
    best_deposit = settings.deposit / max(colony.leader[0].objective, LEAST_OBJECTIVE)
    lay(trails.laid, colony.choices[1], settings.best_share * settings.ants)
    strongest = settings.ants * best_deposit / settings.evaporation
    least = settings.least_trail * strongest / len(trails.laid)
    unit = best_deposit if settings.improved else settings.deposit
    update(trails.pheromone, trails.laid, settings.evaporation, unit, least)
