"""Choosing orders as if the whole fleet were one vehicle, and all depots one. No plan beats it."""

import time
from threading import Event
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.engine.objective import SAME_PRIORITY
from mdgvrp_core.engine.problem import Problem

Amounts = NDArray[np.float64]  # by order
Mask = NDArray[np.bool_]

MOST_WHOLE = 1000  # orders; with more, branching takes long, and rounding down loses little
# Presolving a few dense rows takes longer than solving them.
OPTIONS: dict[str, float | str] = {"parallel": "off", "presolve": "off"}
TO_PROVE = {"mip_rel_gap": 0.0, "mip_max_nodes": 300}
ROUGHLY = {"mip_rel_gap": 0.01, "mip_max_nodes": 1}


class Choice(NamedTuple):
    orders: Mask
    is_proven: bool  # to be the best


class Knapsack:
    """Deadlines are on the clock of `time.monotonic`. Without one, the answers repeat exactly."""

    def __init__(self, problem: Problem, wanted: Mask, stop: Event) -> None:
        self._stop, orders = stop, problem.sites[: problem.orders]
        self._wanted, self._worths = wanted, (orders.priority * wanted, orders.revenue * wanted)
        uses = *orders.load.T[: problem.units], *problem.needs.T
        rooms = *problem.fleet_capacity, *problem.supplies.sum(axis=0)
        self._short = [
            (use, room) for use, room in zip(uses, rooms, strict=True) if use @ wanted > room
        ]

    @property
    def is_short(self) -> bool:
        return bool(self._short)

    @property
    def is_relaxed(self) -> bool:
        """Whether it takes parts of orders, and then drops them."""
        return len(self._wanted) > MOST_WHOLE

    def has_few_alike(self) -> bool:
        """Whether most orders differ in size or worth, so that few can stand in for another."""
        kinds = np.column_stack([*self._worths, *(use for use, _ in self._short)])[self._wanted]
        return len(np.unique(kinds, axis=0)) > len(kinds) / 2

    def most_priority(self) -> float:
        """A quick bound: each thing that is short by itself, taking parts of orders."""
        priority = self._worths[0]
        most = min((_greedy(priority, *each) for each in self._short), default=priority.sum())
        return float(np.floor(most + 1e-6) if np.all(priority % 1 == 0) else most)

    def best(self, deadline: float) -> Choice:
        """By priority, and then by revenue."""
        orders, is_proven = np.zeros_like(self._wanted), True
        for worth in filter(np.any, self._worths):
            orders, is_optimal = self._minimise(-worth, orders, TO_PROVE, deadline)
            is_proven &= is_optimal
        return Choice(orders, is_proven)

    def cheapest_like(self, chosen: Mask, prices: Amounts, deadline: float) -> Mask:
        """A choice that is worth as much, for about the least sum of `prices`."""
        return self._minimise(prices, chosen, ROUGHLY, deadline).orders

    def has_no_equal(self, chosen: Mask, deadline: float) -> bool:
        most_unlike = self._minimise(np.where(chosen, 1.0, -1.0), chosen, TO_PROVE, deadline)
        return most_unlike.is_proven and np.array_equal(most_unlike.orders, chosen)

    def _minimise(
        self, prices: Amounts, start: Mask, effort: dict[str, float], deadline: float
    ) -> Choice:
        """Among the choices that are worth no less than `start`."""
        solver, count = self._solver(effort, deadline), len(prices)
        every, is_whole = np.arange(count), not self.is_relaxed
        solver.addVars(count, np.zeros(count), self._wanted.astype(float))
        solver.changeColsCost(count, every, prices)
        floors = [(-worth, SAME_PRIORITY - worth @ start) for worth in self._worths]
        for amounts, most in (*self._short, *floors):
            solver.addRow(-highspy.kHighsInf, most, count, every, amounts)
        if is_whole:
            solver.changeColsIntegrality(count, every, np.ones(count, np.uint8))
            solver.setSolution(count, every, start.astype(float))
        solver.run()
        if solver.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
            return Choice(start, False)
        is_optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return Choice(np.array(solver.getSolution().col_value) > 1 - 1e-4, is_whole and is_optimal)

    def _solver(self, effort: dict[str, float], deadline: float) -> highspy.Highs:
        solver, seconds = highspy.Highs(), max(0.0, deadline - time.monotonic())
        solver.silent()
        for name, value in (OPTIONS | effort | {"time_limit": seconds}).items():
            solver.setOptionValue(name, value)
        solver.cbMipInterrupt.subscribe(lambda event: event.interrupt(self._stop.is_set()))
        return solver


def _greedy(worth: Amounts, use: Amounts, room: float) -> float:
    use = use + 1e-12
    best_first = np.argsort(-worth / use)
    return np.interp(room, [0, *use[best_first].cumsum()], [0, *worth[best_first].cumsum()]).item()
