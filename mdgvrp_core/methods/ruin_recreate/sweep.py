"""A whole front: cool towards its two ends and a few points between, then breed along it.

A goal is a ratio: what one unit of the second axis is worth in units of the first. Every feasible
plan met on the way is offered to the archive. Weighted sums alone find only the front's convex
hull, so some children aim instead at the corner of a gap between two neighbouring plans.
"""

from functools import partial
from math import ceil

import numpy as np

from mdgvrp_core.engine.archive import SAME_FIGURE
from mdgvrp_core.engine.found import Found, contents, merge
from mdgvrp_core.engine.goal import set_corner, set_weights
from mdgvrp_core.engine.state import Genome
from mdgvrp_core.methods.ruin_recreate.crew import Crew
from mdgvrp_core.methods.ruin_recreate.worker import Worker

# Shares of the budget.
ENDS_SHARE = 0.3
MIDDLE_SHARE = 0.2
TIGHT_ENDS_SHARE = 0.7  # when there is too little for the middle

COOLING_STEPS = 150  # iterations for each order, below which a cooling is not worth starting
MOST_COOLINGS = 6  # in each of the two stages
MIDDLE_RATIOS = (1, 0.4, 2.5, 0.65, 1.6, 0.15, 6)  # times that of the line between the ends
TIE_BREAK = 1e-3  # at an end, 1% on the other axis is worth this many % on its own
BALANCE_WORTH = 2.0  # at most; more buys long routes that are merely equal

ROUNDS = 40
END_CHANCE = 0.3
CORNER_CHANCE = 0.4
ELDER_CHANCE = 0.35
PROBE_CHANCE = 0.25
NEARBY = 4  # plans along the front
SLOPE, WALL = 4.0, 1e3  # how much more an axis weighs past a corner: to aim at it, and to stay


def sweep(crew: Crew) -> None:
    Sweep(crew).run()


class Sweep:
    def __init__(self, crew: Crew) -> None:
        self.crew = crew
        self.least_ratio, self.most_ratio = _end_ratios(crew)
        self.elders: list[Genome] = []  # each cooling's best, which the archive may since have lost

    def run(self) -> None:
        crew, steps = self.crew, self.crew.steps_per_order() / COOLING_STEPS
        middles = min(int(MIDDLE_SHARE * steps), MOST_COOLINGS)
        ends = 2 * min(max(1, int(ENDS_SHARE * steps / 4)), MOST_COOLINGS // 2)
        ends_share = max(ENDS_SHARE, min(TIGHT_ENDS_SHARE, 4 / steps))
        self._cool_towards([self.least_ratio, self.most_ratio], ends, ends_share)
        across = self._ratio_between(crew.front(), 0, -1)
        self._cool_towards([across * ratio for ratio in MIDDLE_RATIOS], middles, MIDDLE_SHARE)
        for until in np.linspace(crew.spent(), 1, ROUNDS + 1)[1:].tolist():
            crew.round(partial(self._breed, crew.front(), until))

    def _cool_towards(self, ratios: list[float], count: int, share: float) -> None:
        """Spend `share` of the budget on at least `count` coolings, with the ratios in turn."""
        crew, threads = self.crew, len(self.crew.workers)
        rounds, began = ceil(count / threads), crew.spent()
        for number in range(rounds):
            goals = [ratios[(number * threads + at) % len(ratios)] for at in range(threads)]
            until = min(1.0, began + share * (number + 1) / rounds)
            self.elders += crew.round(partial(self._cool, crew.front(), goals, until))

    def _cool(
        self, front: list[Found], ratios: list[float], until: float, worker: Worker, number: int
    ) -> Genome:
        ratio = self._aim(worker, ratios[number])
        return worker.improve(
            front[_best_at(front, ratio)].genome, worker.parameters.hot, until
        ).genome

    def _breed(self, shared: list[Found], until: float, worker: Worker, _: int) -> None:
        random = worker.random
        while worker.spent() < until:
            front = merge([*shared, *contents(worker.search.archive)])
            mother = self._aim_somewhere(worker, front)
            if random.random() < PROBE_CHANCE:
                plan = front[random.integers(len(front))]
                set_corner(worker.state, plan.first, plan.second, steepness=WALL)
                worker.probe(plan.genome)
                continue
            if random.random() < ELDER_CHANCE and self.elders:
                father = self.elders[random.integers(len(self.elders))]
            else:
                spread = max(NEARBY, len(front) / 5)
                father = front[_within(front, mother + round(random.normal(0, spread)))].genome
            worker.breed(front[mother].genome, father)

    def _aim_somewhere(self, worker: Worker, front: list[Found]) -> int:
        """Give the worker a goal, and say which plan of the front is nearest to it."""
        random = worker.random
        if len(front) == 1 or random.random() < END_CHANCE:
            ratio = self._aim(worker, (self.least_ratio, self.most_ratio)[random.integers(2)])
            return _best_at(front, ratio)
        gap, reach = _pick_gap(front, random), int(random.integers(NEARBY))
        ratio = self._ratio_between(
            front, _within(front, gap - reach), _within(front, gap + 1 + reach)
        )
        ratio = self._aim(worker, ratio * random.lognormal(0, 0.2))
        if random.random() > CORNER_CHANCE:
            return _best_at(front, ratio)
        left, right, inward = front[gap], front[gap + 1], random.uniform(0.1, 0.9)
        first = right.first - inward * (right.first - left.first)
        second = left.second - (1 - inward) * (left.second - right.second)
        set_corner(worker.state, first, second, steepness=SLOPE)
        return gap + int(random.integers(2))

    def _aim(self, worker: Worker, ratio: float) -> float:
        ratio, (first, second) = (
            min(max(ratio, self.least_ratio), self.most_ratio),
            worker.task.axes,
        )
        set_weights(worker.state, {first: 1.0, second: ratio})
        return ratio

    def _ratio_between(self, front: list[Found], left: int, right: int) -> float:
        """The ratio at which two plans are equally good."""
        rise, fall = (
            front[right].first - front[left].first,
            front[left].second - front[right].second,
        )
        return rise / fall if fall > 0 else (self.least_ratio * self.most_ratio) ** 0.5


def _end_ratios(crew: Crew) -> tuple[float, float]:
    plan, (first_axis, second_axis) = crew.front()[0], crew.task.axes
    first, second = plan.first or 1.0, plan.second or 1.0
    if first_axis == "balance":
        even = _mean_route_km(crew, plan.genome) / second
        return even / BALANCE_WORTH, even / TIE_BREAK
    if second_axis == "balance":
        even = first / _mean_route_km(crew, plan.genome)
        return even * TIE_BREAK, even * BALANCE_WORTH
    return first / second * TIE_BREAK, first / second / TIE_BREAK


def _mean_route_km(crew: Crew, plan: Genome) -> float:
    worker = crew.workers[0]
    worker.begin(plan)
    totals = worker.state.totals[0]
    return float(totals.km / totals.routes) if totals.km > 0 else 1.0


def _best_at(front: list[Found], ratio: float) -> int:
    return min(range(len(front)), key=lambda at: front[at].first + ratio * front[at].second)


def _pick_gap(front: list[Found], random: np.random.Generator) -> int:
    """The plan before a gap in the front; a wide one is more likely."""
    steps = np.abs(np.diff([(plan.first, plan.second) for plan in front], axis=0))
    widths = np.cumsum(np.hypot(*(steps / (steps.sum(axis=0) + SAME_FIGURE)).T))
    return min(int(np.searchsorted(widths, random.random() * widths[-1])), len(front) - 2)


def _within(front: list[Found], position: int) -> int:
    return min(max(position, 0), len(front) - 1)
