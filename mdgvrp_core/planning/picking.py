"""Pick a plan from the front by a carbon price or a CO2 cap. Like the weights, neither searches."""

from math import ceil, inf

from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.plan import Plan
from mdgvrp_core.model.result import Result


def pick_by_carbon_price(result: Result, price: float) -> Plan:
    """The cheapest plan if a tonne of CO2 cost `price`, in place of the day's own carbon price."""
    if not 0 <= price < inf:
        raise UserError(f"The carbon price must be 0 or more, not {price:g}.")
    per_kg = (price - result.day.settings.carbon_price_per_tonne) / 1000
    return min(result.plans, key=lambda plan: (plan.cost + per_kg * plan.co2_kg, plan.co2_kg))


def pick_under_cap(result: Result, cap_kg: float) -> Plan:
    """The cheapest plan that emits at most `cap_kg`."""
    within = [plan for plan in result.plans if plan.co2_kg <= cap_kg]
    if not within:
        least = ceil(10 * min(plan.co2_kg for plan in result.plans)) / 10
        raise UserError(
            f"No plan found keeps to {cap_kg:,.1f} kg of CO2. The greenest needs a cap of "
            f"{least:,.1f} kg."
        )
    return min(within, key=lambda plan: (plan.cost, plan.co2_kg))
