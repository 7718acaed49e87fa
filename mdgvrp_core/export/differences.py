"""In plain words: how a front differs from another, from a plan, and from other fleets."""

from mdgvrp_core.export.summaries import BEST_ON_AXIS, axis_name, change, percent, served
from mdgvrp_core.model.plan import Axis, Plan
from mdgvrp_core.model.result import Result
from mdgvrp_core.model.wording import counted, listed
from mdgvrp_core.planning.fleet_mix import FleetMix
from mdgvrp_core.planning.savings import NearestSavings

SAME_SHARE = 1e-7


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


def nearest_sentences(saved: NearestSavings) -> list[str]:
    return [
        f"Against nearest neighbour, the greenest plan has {_saved(saved.co2, 'co2')}.",
        f"It covers {_saved(saved.km_at_least_co2, 'km')}; the rest of the difference comes from "
        "its vehicles, loads and speeds.",
        f"The cheapest plan has {_saved(saved.cost, 'cost')} and "
        f"{_saved(saved.co2_at_least_cost, 'co2')}.",
    ]


def mix_sentence(mix: FleetMix, axis: Axis) -> str:
    if not (best := mix.best_single(axis)):
        return "No single kind serves as much as the mix."
    kind, share = best
    single = f"The {BEST_ON_AXIS[axis]} single kind is {kind}."
    if share < SAME_SHARE:
        return f"{single} No mix was found that beats it."
    return f"{single} A mix has {_saved(share, axis)}."


def _saved(share: float, axis: Axis) -> str:
    noun = "CO2" if axis == "co2" else axis_name(axis).lower()
    if abs(share) < SAME_SHARE:
        return f"the same {noun}"
    return f"{percent(share)} {'less' if share > 0 else 'more'} {noun}"
