"""Minimise one objective under caps on others, and keep every plan that turns up on the way."""

import time
from collections.abc import Callable, Sequence
from math import inf
from typing import Any, NamedTuple

import highspy
import numpy as np

from mdgvrp_core.methods.budget import Budget
from mdgvrp_core.methods.exact.cuts import broken_rows
from mdgvrp_core.methods.exact.formulation import Formulation
from mdgvrp_core.methods.exact.program import Row, Term, Values, add_rows
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import Plan, Route
from mdgvrp_core.model.task import Task

MOST_CUT_ROUNDS = 30
MOST_NODES = 2**31 - 1
FINISHED = (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)

# The model is small and already pruned. On it, HiGHS's presolve, sub-MIPs and strong branching
# take several times longer than the nodes that they save.
OPTIONS: dict[str, Any] = {
    "mip_rel_gap": 0.0,
    "parallel": "off",
    "presolve": "off",
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}


class Objective(NamedTuple):
    """A figure that is never negative, as the model sums it and as the evaluator finds it."""

    terms: list[Term]
    of: Callable[[Plan], float]


class Constraint(NamedTuple):
    objective: Objective
    most: float


class Answer(NamedTuple):
    plan: Plan
    bound: float  # no plan within the caps is better
    proven: bool


def tolerance(figure: float) -> float:
    """Figures this close are equal as far as the solver can tell."""
    return 1e-6 + 1e-7 * abs(figure)


class Solver:
    """`task.iterations` counts the nodes of all branch-and-bound trees together."""

    def __init__(self, task: Task, model: Formulation, on_step: Callable[[], None]) -> None:
        self.task, self.model, self.on_step = task, model, on_step
        self.plans: dict[tuple[Route, ...], Plan] = {}
        self.budget = Budget(task)
        self._cuts: list[Row] = []

    @property
    def is_over(self) -> bool:
        return self.budget.spent() >= 1

    def offer(self, routes: tuple[Route, ...]) -> None:
        if routes not in self.plans and not (plan := evaluate_plan(self.task.day, routes)).faults:
            self.plans[routes] = plan

    def best_known(self, objective: Objective, caps: Sequence[Constraint]) -> Plan:
        def within_caps(plan: Plan) -> bool:
            return all(cap.objective.of(plan) <= cap.most for cap in caps)

        return min(filter(within_caps, self.plans.values()), key=objective.of)

    def minimise(
        self, objective: Objective, caps: Sequence[Constraint], share: float = 1.0
    ) -> Answer:
        """Spend at most `share` of the remaining budget. Some known plan must keep the caps."""
        deadline = time.monotonic() + share * (self.task.deadline - time.monotonic())
        rows = [Row(cap.objective.terms, high=cap.most) for cap in caps]
        bound = self._tighten(objective, rows, deadline)
        while True:
            plan = self.best_known(objective, caps)
            to_beat = objective.of(plan) - tolerance(objective.of(plan))
            if bound >= to_beat:
                return Answer(plan, objective.of(plan), proven=True)
            if self.is_over or time.monotonic() >= deadline:
                return Answer(plan, bound, proven=False)
            solver = self._branch(objective, rows, to_beat, deadline, share)
            info = solver.getInfo()
            if solver.getModelStatus() not in FINISHED:
                bound = max(bound, min(info.mip_dual_bound, to_beat))
                plan = self.best_known(objective, caps)
                return Answer(plan, min(bound, objective.of(plan)), proven=False)
            if not solver.getSolution().value_valid or info.objective_function_value >= to_beat:
                bound = to_beat
            else:
                # If the evaluator finds this optimum just over a limit, the loop looks again.
                bound = info.objective_function_value
                rows.append(self.model.excluding(_values(solver)))

    def _tighten(self, objective: Objective, rows: list[Row], deadline: float) -> float:
        """Cut the linear relaxation, keep the cuts that then bind, and return its bound."""
        if self.is_over:
            return 0.0
        cuts, bound = list(self._cuts), 0.0
        solver = self.model.program.minimiser(objective.terms, [*rows, *cuts], relaxed=True)
        for _ in range(MOST_CUT_ROUNDS):
            seconds = max(0.0, deadline - time.monotonic())
            solver.setOptionValue("time_limit", solver.getRunTime() + seconds)
            solver.run()
            if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                break
            bound, values = max(0.0, solver.getInfo().objective_function_value), _values(solver)
            self._cuts = [cut for cut in cuts if cut.spare(values) < 1e-6]
            self.on_step()
            if self.is_over or not (broken := broken_rows(self.model, values)):
                break
            add_rows(solver, broken)
            cuts += broken
        return bound

    def _branch(
        self, objective: Objective, rows: list[Row], to_beat: float, deadline: float, share: float
    ) -> highspy.Highs:
        def on_solution(event: Any) -> None:
            self.offer(self.model.routes(np.asarray(event.data_out.mip_solution)))

        def on_pause(event: Any) -> None:
            self.on_step()
            event.interrupt(self.task.stop.is_set())

        solver = self.model.program.minimiser(objective.terms, [*rows, *self._cuts])
        nodes_left = min(MOST_NODES, (self.task.iterations or inf) - self.budget.iterations)
        limits = {
            "objective_bound": to_beat,
            "time_limit": max(0.0, deadline - time.monotonic()),
            "mip_max_nodes": max(1, int(share * nodes_left)),
        }
        for name, value in (OPTIONS | limits).items():
            solver.setOptionValue(name, value)
        solver.cbMipSolution.subscribe(on_solution)
        solver.cbMipInterrupt.subscribe(on_pause)
        solver.run()
        if solver.getSolution().value_valid:
            self.offer(self.model.routes(_values(solver)))
        self.budget.iterations += max(1, solver.getInfo().mip_node_count)
        return solver


def _values(solver: highspy.Highs) -> Values:
    return np.array(solver.getSolution().col_value)
