"""The ε-constraint method: serve the most, find both ends of the front, then walk between them.

Each step minimises the first axis with the second capped just below the last plan's, so it also
finds the plans that no weighted sum would.
"""

import time
from collections.abc import Callable, Sequence
from operator import methodcaller

from mdgvrp_core.methods.exact.first_plan import first_plan
from mdgvrp_core.methods.exact.formulation import Formulation
from mdgvrp_core.methods.exact.network import Network
from mdgvrp_core.methods.exact.proof import FINEST_STEP_PERCENT, Proof
from mdgvrp_core.methods.exact.solver import Constraint, Objective, Solver, tolerance
from mdgvrp_core.model.day import Order
from mdgvrp_core.model.front import pareto_front
from mdgvrp_core.model.plan import Axis, Plan
from mdgvrp_core.model.task import Outcome, Report, Task

REPORT_EVERY_S = 0.25
LEAST_STEP = 1e-4

# What leaving an order out loses, in the order of `model.front.shortfall`.
LOSSES: tuple[Callable[[Order], float], ...] = (
    lambda order: order.priority,
    lambda order: order.revenue,
    lambda order: float(order.priority == 0),
)


class EpsilonConstraint:
    def __init__(self, task: Task, step_percent: float) -> None:
        self.task = task
        self.reported = time.monotonic()
        self.model = Formulation(task.day)
        self.solver = Solver(task, self.model, self._report)
        self.objectives = {
            axis: Objective(self.model.figure(axis), methodcaller("figure", axis))
            for axis in task.axes
        }
        self.serving: list[Constraint] = []
        self.proof = Proof(task, step_percent, dict.fromkeys(task.axes, 0.0), set())
        self.walked = 0.0  # the share of the second axis that the walk has covered

    def run(self) -> Outcome:
        for axis in self.task.axes:
            self.solver.offer(first_plan(self.task.day, axis))
        self._report(now=True)
        proofs = [self._lose_least(loss) for loss in LOSSES]
        self.proof.serves_most = all(proofs)
        self._find_ends()
        if self.proof.serves_most and len(self.proof.ends) == len(self.objectives):
            self.proof.walked = len(self.objectives) == 1 or self._walk(*self.objectives.values())
        if any(_drives_free(layer.network, self.task.axes) for layer in self.model.layers):
            self._break_ties()
        return self._outcome()

    def _lose_least(self, loss: Callable[[Order], float]) -> bool:
        day, layers = self.task.day, self.model.layers
        objective = Objective(
            list(zip(self.model.left_out, map(loss, day.orders), strict=True)),
            lambda plan: sum(loss(day.order_by_id[entry.order]) for entry in plan.unassigned),
        )
        reached = {node for layer in layers for node in layer.serves}
        beyond_reach = sum(loss(o) for node, o in enumerate(day.orders, 1) if node not in reached)
        plan, proven = self.solver.best_known(objective, self.serving), True
        if objective.of(plan) > beyond_reach:
            plan, _, proven = self.solver.minimise(objective, self.serving, share=0.5)
        self.serving.append(
            Constraint(objective, objective.of(plan) + tolerance(objective.of(plan)))
        )
        return proven

    def _find_ends(self) -> None:
        """The first end leaves time for the second, and gets back what that does not need."""
        first, last = self.task.axes[0], self.task.axes[-1]
        for axis, share in ((first, 1 / len(self.objectives)), (last, 1.0), (first, 1.0)):
            if axis not in self.proof.ends:
                answer = self.solver.minimise(self.objectives[axis], self.serving, share)
                self.proof.bounds[axis] = max(self.proof.bounds[axis], answer.bound)
                if answer.proven:
                    self.proof.ends.add(axis)

    def _walk(self, first: Objective, second: Objective) -> bool:
        plan = self.solver.best_known(first, self.serving)
        top, floor = second.of(plan), second.of(self.solver.best_known(second, self.serving))
        step = self.proof.step_percent
        is_one_point = self._step_below(top, FINEST_STEP_PERCENT) <= floor
        self.proof.may_have_skipped = step > FINEST_STEP_PERCENT and not is_one_point
        while (cap := self._step_below(second.of(plan), step)) > floor:
            before = first.of(plan) + tolerance(first.of(plan))
            plan, _, proven = self.solver.minimise(first, [*self.serving, Constraint(second, cap)])
            if proven and first.of(plan) <= before:  # a tie, perhaps of many: go to its best
                plan, _, proven = self.solver.minimise(
                    second, [*self.serving, Constraint(first, before)]
                )
            if not proven:
                return False
            self.walked = (top - second.of(plan)) / (top - floor)
        return True

    def _break_ties(self) -> None:
        """For each plan of the front, look for the shortest that is as good."""
        km = Objective(self.model.figure("km"), methodcaller("figure", "km"))
        for plan in self._front():
            figures = ((objective, objective.of(plan)) for objective in self.objectives.values())
            caps = [
                Constraint(objective, figure + tolerance(figure)) for objective, figure in figures
            ]
            self.solver.minimise(km, [*self.serving, *caps])

    def _step_below(self, figure: float, percent: float) -> float:
        whole = figure + self.task.locked.get(self.task.axes[-1], 0.0)
        return figure - max(LEAST_STEP, percent / 100 * whole)

    def _front(self) -> Sequence[Plan]:
        return pareto_front(self.task.day, self.solver.plans.values(), self.task.axes)

    def _report(self, now: bool = False) -> None:
        task, clock = self.task, time.monotonic()
        if now or clock - self.reported >= REPORT_EVERY_S:
            self.reported = clock
            spent = self.solver.budget.spent()
            points = [(p.figure(task.axes[0]), p.figure(task.axes[-1])) for p in self._front()]
            task.report(Report(min(1.0, max(spent, self.walked)), points, self._outcome))

    def _outcome(self) -> Outcome:
        front = self._front()
        details = self.proof.details(front) | {"nodes": self.solver.budget.iterations}
        return Outcome([plan.routes for plan in front], details)


def _drives_free(network: Network, axes: Sequence[Axis]) -> bool:
    """Whether a vehicle could drive further and leave all of `axes` as they are."""
    fuel = network.burn.fuel
    per_km = {
        "km": 1.0,
        "cost": network.vehicle.cost_per_km + fuel.price,
        "co2": fuel.co2_kg,
    }
    return not any(per_km.get(axis) for axis in axes)
