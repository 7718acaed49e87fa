"""One thread's search: its budget, its sweep of weights, and its plans between kernel calls."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict
from math import ceil
from typing import Any, NamedTuple, TypeVar

import numpy as np

from mdgvrp_core.engine.archive import new_archive
from mdgvrp_core.engine.coding import Coding
from mdgvrp_core.engine.construct import construct
from mdgvrp_core.engine.found import Found, contents, rank_of
from mdgvrp_core.engine.goal import set_axes, set_limits, set_weights
from mdgvrp_core.engine.records import Table, table
from mdgvrp_core.engine.state import Genome, empty_genome, new_state
from mdgvrp_core.methods.published.bench import begin, new_bench
from mdgvrp_core.methods.published.building import make_room
from mdgvrp_core.model.plan import Axis
from mdgvrp_core.model.task import Task

Search = TypeVar("Search")
Step = Callable[[Search, int], int]  # runs so many iterations, or fewer if done; gives the number
Weights = Mapping[Axis, float]

SLICE_SECONDS = 0.02
PUBLISH_SECONDS = 0.2
ROOM_TRIES = 1000  # for as long as so many serve more
ROOM_SHARE = 0.3  # of a leg's seconds, at most
TIE_BREAK = 1e-4
LEAST_BESIDE_BALANCE = 0.05  # balance alone would be as content with any length


class Leg(NamedTuple):
    """A part of the sweep. Efforts are relative to each other."""

    second_share: float  # the weight of the second axis, from 0 to 1
    effort: float


SWEEP = (Leg(0, 3), Leg(1, 3), Leg(0.5, 2), Leg(0.25, 1), Leg(0.75, 1))


def settings(dtype: np.dtype[np.void], parameters: Any) -> Table:
    """One row for kernels to read, in which each parameter fills the field of its name."""
    row = table(dtype, 1)
    for name, value in asdict(parameters).items():
        if name in (dtype.names or ()):
            row[name] = value
    return row


class Lane:
    def __init__(self, coding: Coding, task: Task, number: int, makes_room: bool) -> None:
        self.coding, self.task, self._makes_room = coding, task, makes_room
        self.problem = problem = coding.problem
        self.state = new_state(problem, (task.seed, number))
        self.bench = new_bench(self.state, 2 * task.most_plans + 2)
        self.random = np.random.default_rng((task.seed, number))
        self.base = empty_genome(problem)  # what a plan is built on
        self.published: list[Found] = []  # replaced whole, so other threads may read it
        self.details: dict[str, Any] = {}  # likewise
        self.off_front: list[Genome] = []  # likewise; candidates for a compromise
        self.iterations = 0
        self._began = self._published_at = time.monotonic()
        self._slices: dict[object, int] = {}
        orders = problem.sites[: problem.orders]
        self._important_first = np.lexsort((-orders.depot_km, -orders.priority))
        set_axes(self.state, task.axes)
        set_limits(self.state, strict=True)
        self.state.goal.untangle = False

    def adopt(self, start: Genome) -> None:
        """Learn which orders no vehicle can serve, and complete the task's start plan, if any."""
        self.aim(self.weights(0))
        construct(self.state, new_archive(self.state, 1), start, self._important_first[:0])
        if self.task.steady:
            self.base = self.state.kept.copy()
        if self.task.start:
            self.complete()

    def spent(self) -> float:
        """The share of the budget that is gone."""
        if self.task.stop.is_set():
            return 1.0
        if self.task.iterations:
            return self.iterations / self.task.iterations
        return (time.monotonic() - self._began) / max(1e-9, self.task.deadline - self._began)

    def sweep(self, end: float = 1.0) -> Iterator[float]:
        """Aim at each leg's weights in turn, and give the share of the budget at which it ends."""
        legs = SWEEP if len(self.task.axes) > 1 else [Leg(0, 1)]
        for leg, until in zip(legs, self.split([leg.effort for leg in legs], end), strict=False):
            self.aim(self.weights(leg.second_share))
            yield until

    def split(self, efforts: Sequence[float], until: float) -> Iterator[float]:
        """Where each part of the budget up to `until` ends. What one leaves, the others get."""
        left = sum(efforts)
        for index, effort in enumerate(efforts):
            spent = self.spent()
            if index and spent >= until:
                return
            yield min(until, spent + (until - spent) * effort / left)
            left -= effort

    def weights(self, second_share: float) -> Weights:
        """Weights that give the second axis this share, with each scaled by its span on the front.

        Balance always counts as the second axis, so that a sweep begins with a sensible plan.
        """
        axes, front = self.task.axes, self.bench.archive.front
        main, *others = sorted(axes, key=lambda axis: axis == "balance")
        if not (others and len(front)):
            return {main: 1.0}
        figures = dict(zip(axes, (front["first"], front["second"]), strict=True))
        spans = {axis: max(np.ptp(f), 0.01 * f.max(), 0.01) for axis, f in figures.items()}
        least = LEAST_BESIDE_BALANCE if "balance" in axes else TIE_BREAK
        shares = {main: max(1 - second_share, least), others[0]: max(second_share, TIE_BREAK)}
        return {axis: share / spans[axis] for axis, share in shares.items()}

    def aim(self, weights: Weights) -> None:
        set_weights(self.state, weights)

    def begin(self, genome: Genome) -> None:
        begin(self.bench, genome)

    def build(self, constructor: Callable[["Lane"], None], until: float) -> None:
        """Begin from a new plan: the constructor's, with as many of the other orders as fit."""
        self.begin(self.base)
        constructor(self)
        self.complete()
        self._make_room(until)

    def resume(self, constructor: Callable[["Lane"], None], until: float) -> None:
        """Begin from the front's best plan for the present weights; from a new one at first."""
        if self.published:
            self.begin(self.best_known())
            self._make_room(until)
        else:
            self.build(constructor, until)

    def complete(self, *, shuffled: bool = False) -> None:
        """Give each unassigned order its cheapest place, if it has one, and begin from there."""
        orders = self._important_first
        sequence = self.random.permutation(orders) if shuffled else orders
        construct(self.state, self.bench.archive, self.state.kept.copy(), sequence)
        self.begin(self.state.kept.copy())
        self.publish()

    def best_known(self) -> Genome:
        archive, goal = self.bench.archive, self.state.goal[0]
        first, second = goal.weights[[goal.first_axis, goal.second_axis]]
        best = np.argmin(first * archive.front["first"] + second * archive.front["second"])
        return np.copy(archive.genomes[archive.front["genome"][best]])

    def advance(self, step: Step[Search], search: Search, until: float, most: int = 2**62) -> bool:
        """Run a kernel until the share `until` of the budget is spent. False if it ends sooner."""
        while (spent := self.spent()) < until:
            budget = self.task.iterations
            left = max(1, ceil((until - spent) * budget - 1e-6)) if budget else most
            asked, done = self._slice(step, search, min(left, most))
            self.iterations, most = self.iterations + done, most - done
            if done < asked or not most:
                return False
        return True

    def publish(self) -> None:
        self.published, self._published_at = contents(self.bench.archive), time.monotonic()

    def _slice(self, step: Step[Search], search: Search, most: int) -> tuple[int, int]:
        """One short call. Kernels keep all their state, so its length never changes a result."""
        size, started = self._slices.get(step, 1), time.monotonic()
        asked = min(most, size)
        done = step(search, asked)
        ended = time.monotonic()
        if done:
            fitting = int(done * SLICE_SECONDS / max(ended - started, 1e-6))
            self._slices[step] = max(1, min(4 * size, fitting))
        if ended > self._published_at + PUBLISH_SECONDS:
            self.publish()
        return asked, done

    def _make_room(self, until: float) -> None:
        """This counts as no iteration, so that a small budget serves as many as a large one."""
        spent, mark, rank = self.spent(), self.bench.best_mark[0], None
        until = 1.0 if self.task.iterations else spent + ROOM_SHARE * (until - spent)
        while self._makes_room and rank != rank_of(mark):
            rank, left = rank_of(mark), ROOM_TRIES
            while left and self.spent() < until:
                asked, done = self._slice(make_room, self.bench, left)
                left = left - done if done == asked else 0
        self.begin(self.bench.best.copy())
