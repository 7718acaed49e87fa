"""One thread's annealing runs. The clock, stopping and progress live here, between kernel calls."""

import time
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from mdgvrp_core.engine.anneal import ANNEALING, Search, anneal, begin
from mdgvrp_core.engine.archive import new_archive
from mdgvrp_core.engine.found import Found, contents
from mdgvrp_core.engine.goal import set_axes, set_limits, set_weights
from mdgvrp_core.engine.pool import new_pool
from mdgvrp_core.engine.problem import Problem
from mdgvrp_core.engine.records import table
from mdgvrp_core.engine.state import Genome, empty_genome, new_state
from mdgvrp_core.methods.ruin_recreate.parameters import Parameters
from mdgvrp_core.model.plan import Axis
from mdgvrp_core.model.task import Task

SLICE_SECONDS = 0.03
SLICE_ITERATIONS = 2000  # when counting iterations
PUBLISH_SECONDS = 0.2
STEEPNESS = 4.0  # past a run's corner, an axis weighs this many times more


@dataclass(frozen=True, kw_only=True)
class Run:
    """One cooling, from `start`, that ends when the share `until` of the budget is spent."""

    weights: Mapping[Axis, float]
    start: Genome
    until: float
    hot: float
    cold: float
    corner: tuple[float, float] | None = None  # aim below this point on both axes
    strict: bool = False
    until_all_served: bool = False


class Worker:
    def __init__(self, problem: Problem, task: Task, parameters: Parameters, number: int) -> None:
        self.task = task
        self.state = state = new_state(problem, (task.seed, number))
        set_axes(state, task.axes)
        annealing = table(ANNEALING, 1)
        annealing.mean_removed = parameters.removed
        annealing.longest_string = parameters.longest_string
        annealing.blink = parameters.blink
        annealing.route_move_share = parameters.route_moves
        annealing.feasible_share = parameters.feasible_share
        archive = new_archive(state, 2 * task.most_plans if len(task.axes) > 1 else 2)
        annealing.focused = problem.orders
        self.search = Search(state, archive, annealing, empty_genome(problem), new_pool(), np.arange(problem.orders))
        self.published: list[Found] = []  # replaced whole, so other threads may read it
        self.iterations = 0
        self._began = self._published_at = time.monotonic()
        self._per_second = 2000.0

    def spent(self) -> float:
        """The share of the budget that is gone."""
        if self.task.stop.is_set():
            return 1.0
        if self.task.iterations:
            return self.iterations / self.task.iterations
        return (time.monotonic() - self._began) / max(1e-9, self.task.deadline - self._began)

    def run(self, run: Run) -> None:
        self._aim(run)
        begin(self.search, run.start, not run.strict)
        first = now = self.spent()
        annealing = self.search.annealing
        while now < run.until and not (run.until_all_served and self.serves_all()):
            iterations, share = self._next_slice(run.until - now, run.until - first)
            decay = np.log(run.cold / run.hot) / (run.until - first)
            annealing.temperature = run.hot * np.exp(decay * (now - first))
            annealing.cooling = np.exp(decay * share / iterations)
            self._anneal(iterations)
            now = self.spent()
        self.publish()

    def serves_all(self) -> bool:
        """Whether the archive's plans serve every order that any vehicle could."""
        archive, orders = self.search.archive, self.state.problem.orders
        if not len(archive.front):
            return False
        genome = archive.genomes[archive.points["genome"][0]]
        return bool(np.all((genome[:orders] >= 0) | self.state.hopeless))

    def publish(self) -> None:
        self.published, self._published_at = contents(self.search.archive), time.monotonic()

    def _aim(self, run: Run) -> None:
        scale, goal = set_weights(self.state, run.weights), self.state.goal
        set_limits(self.state, strict=run.strict)
        if run.corner:
            goal.first_cap, goal.second_cap = run.corner
            steepness = [STEEPNESS * scale * run.weights[axis] for axis in self.task.axes]
            goal.first_steepness, goal.second_steepness = steepness

    def _next_slice(self, left: float, whole: float) -> tuple[int, float]:
        """The iterations of the next slice, and the share of the budget that they should take."""
        if budget := self.task.iterations:
            iterations = max(1, min(SLICE_ITERATIONS, round(left * budget)))
            return iterations, min(left, iterations / budget)
        seconds = self.task.deadline - self._began
        share = min(left, whole / 4, SLICE_SECONDS / seconds)
        return max(1, round(share * seconds * self._per_second)), share

    def _anneal(self, iterations: int) -> None:
        started = time.monotonic()
        anneal(self.search, iterations)
        self.iterations += iterations
        ended = time.monotonic()
        measured = iterations / max(ended - started, 1e-6)
        self._per_second = min(4 * self._per_second, (self._per_second + measured) / 2)
        if ended > self._published_at + PUBLISH_SECONDS:
            self.publish()
