"""The difference between two fronts, or a front and a plan, in plain words."""

from mdgvrp_core.export.words import BEST_ON_AXIS, change, served
from mdgvrp_core.model.plan import Axis, Plan
from mdgvrp_core.model.result import Result
from mdgvrp_core.model.wording import counted, listed


def front_difference(result: Result, baseline: Result, baseline_name: str) -> str:
    """End against end. Where the fronts serve unequal numbers of orders, also order for order."""
    ends = {axis: (_end(result, axis), _end(baseline, axis)) for axis in result.axes}
    clauses = [
        f"the {BEST_ON_AXIS[axis]} plan has {change(result.day, axis, *ends[axis])}"
        for axis in ends
    ]
    sentence = f"Against {baseline_name}, {listed(clauses)}."
    ours, theirs = served(result.plans[0]), served(baseline.plans[0])
    if ours == theirs:
        return sentence
    gap = f"{counted(abs(ours - theirs), 'order')} {'more' if ours > theirs else 'fewer'}"
    sentence += f" But it serves {gap}, so the totals are not like for like."
    each = [
        change(result.day, axis, total / ours, base / theirs, with_amount=False)
        for axis, (total, base) in ends.items()
        if ours and theirs and axis != "balance"
    ]
    return f"{sentence} For each order served, that is {listed(each)}." if each else sentence


def free_saving(result: Result, baseline: Plan, baseline_name: str) -> str:
    """How much CO2 the front saves on `baseline` without costing more."""
    affordable = [plan for plan in result.plans if plan.cost <= baseline.cost * (1 + 1e-9)]
    if not affordable:
        return f"Every plan found costs more than {baseline_name}."
    least_kg = min(plan.co2_kg for plan in affordable)
    saving = change(result.day, "co2", least_kg, baseline.co2_kg)
    return f"Of the plans that cost no more than {baseline_name}, the greenest has {saving}."


def _end(result: Result, axis: Axis) -> float:
    return min(plan.figure(axis) for plan in result.plans)
