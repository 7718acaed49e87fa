"""One thread's annealing. The clock, stopping and progress live here, between kernel calls."""

import time
from collections.abc import Callable
from math import exp, log
from typing import NamedTuple

import numpy as np

from mdgvrp_core.engine.anneal import ANNEALING, Search, anneal, begin
from mdgvrp_core.engine.archive import new_archive
from mdgvrp_core.engine.crossover import cross
from mdgvrp_core.engine.found import Found, Rank, contents, rank_of
from mdgvrp_core.engine.goal import set_axes
from mdgvrp_core.engine.problem import Problem
from mdgvrp_core.engine.records import table
from mdgvrp_core.engine.reseed import scatter
from mdgvrp_core.engine.state import Genome, empty_genome, new_state
from mdgvrp_core.methods.ruin_recreate.parameters import Parameters
from mdgvrp_core.model.task import Task

SLICE_SECONDS = 0.03
SLICE_ITERATIONS = 2000  # when counting iterations
PUBLISH_SECONDS = 0.2
LEAST_FOCUS = 20  # a child is annealed for at least so many orders
SHAKE = 0.5  # of the starting temperature
PROBING = Parameters(removed=2, longest_string=2, route_moves=0.8)
PROBE_ITERATIONS = 300


class Member(NamedTuple):
    """A plan and its merit under the present goal: the greater, the better."""

    merit: tuple[Rank, float]
    genome: Genome


class Worker:
    def __init__(self, problem: Problem, task: Task, parameters: Parameters, number: int) -> None:
        self.task, self.parameters = task, parameters
        self.state = state = new_state(problem, (task.seed, number))
        self.random = np.random.default_rng((task.seed, number))
        set_axes(state, task.axes)
        annealing = table(ANNEALING, 1)
        annealing.blink = parameters.blink
        annealing.exchanging = 1.0
        annealing.refit_share = parameters.refits
        annealing.feasible_share = parameters.feasible_share
        archive = new_archive(state, 2 * task.most_plans if len(task.axes) > 1 else 2)
        focus = np.zeros(problem.orders, np.int64)
        self.search = Search(state, archive, annealing, empty_genome(problem), focus)
        self.published: list[Found] = []  # replaced whole, so other threads may read it
        self.iterations = 0
        self.reserve = 0.0  # a share of the budget that is held back, and not counted in it
        self._annealing = annealing.view(np.ndarray)[0]  # quicker to read and set than a recarray
        self._began = self._published_at = time.monotonic()
        self._per_second = 2000.0
        self._set_steps(parameters)

    def spent(self) -> float:
        """The share of the budget that is gone."""
        if self.task.stop.is_set():
            return 1.0
        if self.task.iterations:
            return self.iterations / self.budget()
        return (time.monotonic() - self._began) / self._seconds()

    def budget(self) -> float:
        """The iterations of the whole budget: as given, or else at the pace so far."""
        if self.task.iterations:
            return self.task.iterations * (1 - self.reserve)
        return self._per_second * self._seconds()

    def begin(self, start: Genome) -> None:
        goal = self.state.goal
        begin(self.search, start, not (goal["strict"][0] or goal["optional"][0]))

    def cool(
        self, hot: float, cold: float, until: float, is_done: Callable[[], bool] = lambda: False
    ) -> None:
        """Anneal from `hot` to `cold`, ending when the share `until` of the budget is spent."""
        first = now = self.spent()
        while now < until and not is_done():
            iterations, share = self._next_slice(until - now, until - first)
            decay = log(cold / hot) / (until - first)
            self._annealing["temperature"] = hot * exp(decay * (now - first))
            self._annealing["cooling"] = exp(decay * share / iterations)
            self.anneal(iterations)
            now = self.spent()

    def improve(self, start: Genome, hot: float, until: float) -> Member:
        self.begin(start)
        self.cool(hot, self.parameters.cold, until)
        return self.best()

    def scattered(self, plan: Genome) -> Genome:
        scatter(self.state, plan)
        return self.state.kept.copy()

    def breed(self, mother: Genome, father: Genome) -> Member:
        """A child, annealed where it is new; one that is just its mother is shaken up instead."""
        parameters = self.parameters
        new_legs = cross(self.search, mother, father, parameters.inherited)
        hot = parameters.hot * (parameters.reheat if new_legs else SHAKE)
        left = parameters.child_steps * max(LEAST_FOCUS, int(self._annealing["focused"]))
        self._annealing["temperature"] = hot
        self._annealing["cooling"] = (parameters.cold / hot) ** (1 / left)
        while left and self.spent() < 1:
            iterations = min(left, self._next_slice(1 - self.spent(), 1)[0])
            self.anneal(iterations)
            left -= iterations
        return self.best()

    def probe(self, plan: Genome) -> None:
        """Offer the archive a plan's near neighbours, which ruins of the usual size leap over."""
        self.begin(plan)
        strict, was_strict = self.state.goal["strict"], int(self.state.goal["strict"][0])
        strict[0], self._annealing["temperature"] = True, 0.0  # so that it stays by the plan
        self._set_steps(PROBING)
        self.anneal(PROBE_ITERATIONS)
        strict[0] = was_strict
        self._set_steps(self.parameters)

    def anneal(self, iterations: int) -> None:
        started = time.monotonic()
        anneal(self.search, iterations)
        self.iterations += iterations
        ended = time.monotonic()
        trust = min(0.5, 0.05 + (ended - started) / SLICE_SECONDS / 4)
        measured = min(iterations / max(ended - started, 1e-6), 20 * self._per_second)
        self._per_second += trust * (measured - self._per_second)
        if ended > self._published_at + PUBLISH_SECONDS:
            self.publish()

    def best(self) -> Member:
        """The best feasible plan since the last beginning; without one, it ranks below any."""
        best = self._annealing["best"]
        return Member((rank_of(best), -round(best["objective"], 6)), self.search.best.copy())

    def serves_all(self) -> bool:
        """Whether the archive's plans serve every order that any vehicle could."""
        archive, orders = self.search.archive, self.state.problem.orders
        if not len(archive.front):
            return False
        genome = archive.genomes[archive.points["genome"][0]]
        return bool(np.all((genome[:orders] >= 0) | self.state.hopeless))

    def publish(self) -> None:
        self.published, self._published_at = contents(self.search.archive), time.monotonic()

    def _set_steps(self, parameters: Parameters) -> None:
        self._annealing["mean_removed"] = parameters.removed
        self._annealing["longest_string"] = parameters.longest_string
        self._annealing["route_move_share"] = parameters.route_moves

    def _seconds(self) -> float:
        return max(1e-9, self.task.deadline - self._began) * (1 - self.reserve)

    def _next_slice(self, left: float, whole: float) -> tuple[int, float]:
        """The iterations of the next slice, and the share of the budget that they should take."""
        if self.task.iterations:
            budget = self.budget()
            iterations = max(1, min(SLICE_ITERATIONS, round(left * budget)))
            return iterations, min(left, iterations / budget)
        seconds = self._seconds()
        share = min(left, whole / 4, SLICE_SECONDS / seconds)
        return max(1, round(share * seconds * self._per_second)), share
