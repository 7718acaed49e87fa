"""The ε-constraint method: serve the most, find both ends of the front, then walk between them.

Each step minimises the first axis with the second capped just below the last plan's, so it also
finds the plans that no weighted sum would.
"""

import time
from collections.abc import Callable, Sequence
from operator import methodcaller

from mdgvrp_core.methods.exact.first_plan import first_plan
from mdgvrp_core.methods.exact.formulation import Formulation
from mdgvrp_core.methods.exact.prover import Cap, Goal, Prover, tolerance
from mdgvrp_core.model.day import Order
from mdgvrp_core.model.front import pareto_front
from mdgvrp_core.model.plan import Axis, Plan
from mdgvrp_core.model.task import Outcome, Report, Task

REPORT_EVERY_S = 0.25
LEAST_STEP = 1e-4
AXIS_WORDS = {"cost": "cost", "co2": "CO2", "km": "distance", "hours": "working time"}

# What leaving an order out loses, in the order of `model.front.shortfall`.
LOSSES: tuple[Callable[[Order], float], ...] = (
    lambda order: order.priority,
    lambda order: order.revenue,
    lambda order: float(order.priority == 0),
)


class Sweep:
    def __init__(self, task: Task, step_share: float) -> None:
        self.task, self.step_share = task, step_share
        self.began = self.reported = time.monotonic()
        self.model = Formulation(task.day)
        self.prover = Prover(task, self.model, self._report)
        self.goals = {
            axis: Goal(self.model.figure(axis), methodcaller("figure", axis)) for axis in task.axes
        }
        self.serving: list[Cap] = []
        self.bounds = dict.fromkeys(task.axes, 0.0)
        self.proven_ends: set[Axis] = set()
        self.serves_most = self.complete = False
        self.walked = 0.0  # the share of the second axis that the walk has covered

    def run(self) -> Outcome:
        for axis in self.task.axes:
            self.prover.offer(first_plan(self.task.day, axis))
        self._report(now=True)
        proofs = [self._lose_least(loss) for loss in LOSSES]
        self.serves_most = all(proofs)
        self._find_ends()
        if self.serves_most and len(self.proven_ends) == len(self.goals):
            self.complete = len(self.goals) == 1 or self._walk(*self.goals.values())
        return self._outcome()

    def _lose_least(self, loss: Callable[[Order], float]) -> bool:
        day, layers = self.task.day, self.model.layers
        goal = Goal(
            list(zip(self.model.left_out, map(loss, day.orders), strict=True)),
            lambda plan: sum(loss(day.order_by_id[entry.order]) for entry in plan.unassigned),
        )
        reached = {node for layer in layers for node in layer.serves}
        beyond_reach = sum(loss(o) for node, o in enumerate(day.orders, 1) if node not in reached)
        plan, proven = self.prover.best_known(goal, self.serving), True
        if goal.of(plan) > beyond_reach:
            plan, _, proven = self.prover.minimise(goal, self.serving, share=0.5)
        self.serving.append(Cap(goal, goal.of(plan) + tolerance(goal.of(plan))))
        return proven

    def _find_ends(self) -> None:
        """The first end leaves time for the second, and gets back what that does not need."""
        first, last = self.task.axes[0], self.task.axes[-1]
        for axis, share in ((first, 1 / len(self.goals)), (last, 1.0), (first, 1.0)):
            if axis not in self.proven_ends:
                answer = self.prover.minimise(self.goals[axis], self.serving, share)
                self.bounds[axis] = max(self.bounds[axis], answer.bound)
                if answer.proven:
                    self.proven_ends.add(axis)

    def _walk(self, first: Goal, second: Goal) -> bool:
        plan = self.prover.best_known(first, self.serving)
        top, floor = second.of(plan), second.of(self.prover.best_known(second, self.serving))
        while (cap := second.of(plan) - max(LEAST_STEP, self.step_share * second.of(plan))) > floor:
            before = first.of(plan) + tolerance(first.of(plan))
            plan, _, proven = self.prover.minimise(first, [*self.serving, Cap(second, cap)])
            if proven and first.of(plan) <= before:  # a tie, perhaps of many: go to its best
                plan, _, proven = self.prover.minimise(second, [*self.serving, Cap(first, before)])
            if not proven:
                return False
            self.walked = (top - second.of(plan)) / (top - floor)
        return True

    def _front(self) -> Sequence[Plan]:
        return pareto_front(self.task.day, self.prover.plans.values(), self.task.axes)

    def _report(self, now: bool = False) -> None:
        task, clock = self.task, time.monotonic()
        if now or clock - self.reported >= REPORT_EVERY_S:
            self.reported = clock
            if task.iterations:
                spent = self.prover.nodes / task.iterations
            else:
                spent = (clock - self.began) / max(task.deadline - self.began, 1e-9)
            points = [(p.figure(task.axes[0]), p.figure(task.axes[-1])) for p in self._front()]
            task.report(Report(min(1.0, max(spent, self.walked)), points, self._outcome))

    def _outcome(self) -> Outcome:
        front = self._front()
        best = {axis: min(plan.figure(axis) for plan in front) for axis in self.goals}
        bounds = {axis: min(best[axis], self.bounds[axis]) for axis in best}
        gaps = {axis: 1 - bounds[axis] / best[axis] if best[axis] else 0.0 for axis in best}
        details = {
            "proven": self.complete,
            "bound": bounds,
            "gap": gaps,
            "nodes": self.prover.nodes,
            "note": self._note(bounds, gaps),
        }
        return Outcome([plan.routes for plan in front], details)

    def _note(self, bounds: dict[Axis, float], gaps: dict[Axis, float]) -> str:
        limits = " and ".join(
            f"{AXIS_WORDS[axis]} cannot go below {self._amount(axis, bound)} (gap {gaps[axis]:.1%})"
            for axis, bound in bounds.items()
            if bound or axis in self.proven_ends
        )
        if self.complete:
            whole = "this is the whole front; " if len(bounds) > 1 else ""
            return f"Proven optimal: {whole}{limits}."
        if not self.serves_most:
            status = "Not proven: another plan may serve more orders"
        elif len(self.proven_ends) == len(bounds):
            status = f"Both ends are proven, but plans between them may be missing: {limits}"
        else:
            status = f"Not proven optimal: {limits or 'there is no bound yet'}"
        return f"{status}. Allow more time for a proof."

    def _amount(self, axis: Axis, amount: float) -> str:
        units = {"cost": self.task.day.settings.currency, "co2": "kg", "km": "km", "hours": "h"}
        return f"{amount:,.2f} {units[axis]}".rstrip()
