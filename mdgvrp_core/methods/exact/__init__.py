"""The exact method: one mixed-integer arc model of the whole day, solved by HiGHS.

It shares no search code with the other methods, so it can serve as their oracle. `network` prices
the legs, `layer` and `formulation` write the model, `cuts` tightens it, `solver` minimises one
objective, `epsilon_constraint` turns such solves into a front, and `proof` says what they prove.
"""

from dataclasses import dataclass

from mdgvrp_core.methods.exact.network import starts
from mdgvrp_core.methods.exact.proof import FINEST_STEP_PERCENT
from mdgvrp_core.methods.method import EXACT_RULES, ON_A_FRONT, Method, parameter
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.task import Outcome, Task

MOST_LEGS = 20_000
LEAST_LEGS_A_LAYER = 100  # a layer takes as long to write as this many legs, however few it has


@dataclass(frozen=True)
class Parameters:
    most_orders: int = parameter(
        20,
        "Most orders",
        "A larger day is refused. Proofs take seconds for 8 orders and may take hours for 20; "
        "short of a proof you get the best plans found, and how far they can be from the best.",
        1,
        40,
    )
    step_percent: float = parameter(
        FINEST_STEP_PERCENT,
        "Step along the front (%)",
        "Each next plan must improve the second axis by at least this much. A larger step ends "
        "sooner, but skips plans, so that only the ends of the front are proven.",
        FINEST_STEP_PERCENT,
        20,
        only=ON_A_FRONT,
    )


def search(task: Task, parameters: Parameters) -> Outcome:
    # Imported here, so that HiGHS loads only when it is needed.
    from mdgvrp_core.methods.exact.epsilon_constraint import EpsilonConstraint

    if obstacle := _obstacle(task, parameters):
        raise UserError(f"The exact method {obstacle}, or choose another method.")
    return EpsilonConstraint(task, parameters.step_percent).run()


def _obstacle(task: Task, parameters: Parameters) -> str | None:
    day, orders = task.day, len(task.day.orders)
    if "balance" in task.axes:
        return "cannot optimise balance, which is not linear. Use cost, co2, km or hours"
    if task.steady:
        return "cannot keep changes small. Re-plan freely"
    if orders > parameters.most_orders:
        size = f"at most {parameters.most_orders} orders (most_orders), and this day has {orders:,}"
        return f"is for small days: it takes {size}. Plan a part of the day"
    most_ways = MOST_LEGS // max(orders**2, LEAST_LEGS_A_LAYER)
    if (ways := sum(1 for _ in starts(day))) > most_ways:
        choices = f"{most_ways} choices of vehicle, depot and cruise speed"
        return f"is for small days: it takes {choices} here, and this day has {ways:,}. Remove some"
    return None


METHOD = Method(
    name="exact",
    title="Exact (small days)",
    summary="Proves the best plans of a small day without traffic, or says how close it came.",
    defaults=Parameters(),
    search=search,
    compile=lambda: None,
    supports=EXACT_RULES,
    usual_seconds=240,
)
