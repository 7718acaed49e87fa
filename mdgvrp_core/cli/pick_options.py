"""The options that say which plan is handed out: weights, a carbon price or a CO2 cap."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

from typer import Option

from mdgvrp_core.model.errors import UserError

if TYPE_CHECKING:
    from mdgvrp_core.methods.method import Method
    from mdgvrp_core.model.plan import Axis, Plan
    from mdgvrp_core.model.result import Result

Alpha = Annotated[float | None, Option(metavar="X", help="Weight of the first axis. Default 0.5.")]
Beta = Annotated[float | None, Option(metavar="Y", help="Weight of the second axis. Default 0.5.")]
Power = Annotated[
    float | None,
    Option("--p", metavar="P", help="How the weights combine: 1 sums them. Default inf."),
]
CarbonPrice = Annotated[
    float | None,
    Option(metavar="PRICE", help="Pick the cheapest plan at this price for a tonne of CO2."),
]
Co2Cap = Annotated[
    float | None, Option(metavar="KG", help="Pick the cheapest plan that emits at most this.")
]
Compromise = Annotated[
    bool,
    Option("--compromise", help="Pick iaco's compromise over revenue, cost, time and CO2."),
]


class Pick(NamedTuple):
    plan: Plan
    how: str
    shortfall: str = ""  # how the plan misses what was asked for


@dataclass(frozen=True)
class PickOptions:
    """The options as given. It checks them at once, so that no search is wasted on a slip."""

    alpha: float | None
    beta: float | None
    p: float | None
    carbon_price: float | None
    co2_cap: float | None
    compromise: bool = False

    def __post_init__(self) -> None:
        amounts = {"--alpha": self.alpha, "--beta": self.beta}
        amounts |= {"--carbon-price": self.carbon_price, "--co2-cap": self.co2_cap}
        for option, amount in amounts.items():
            if amount is not None and not 0 <= amount < inf:
                raise UserError(f"{option} must be a number, 0 or more, not {amount:g}.")
        if self.p is not None and not self.p >= 1:
            raise UserError(f"--p must be 1 or more, or inf, not {self.p:g}.")
        if self.weights == (0, 0):
            raise UserError("--alpha and --beta cannot both be 0.")
        by_weights = (self.alpha, self.beta, self.p) != (None, None, None)
        others = self.carbon_price is not None, self.co2_cap is not None, self.compromise
        if by_weights + sum(others) > 1:
            raise UserError(
                "Pick the plan in one way: by --alpha, --beta and --p, by --carbon-price, by "
                "--co2-cap or by --compromise."
            )

    def check_search(self, method: Method[Any], axes: Sequence[Axis]) -> None:
        if self.compromise and not method.compromise_p:
            raise UserError(f"{method.name} seeks no compromise. Add --method iaco.")
        if self.compromise and len(axes) == 1:
            raise UserError("Give --compromise or --objective, not both.")

    @property
    def weights(self) -> tuple[float, float]:
        """A weight that is not given is what the other leaves of 1."""
        alpha = self.alpha
        if alpha is None:
            alpha = 0.5 if self.beta is None else max(0.0, 1 - self.beta)
        return alpha, max(0.0, 1 - alpha) if self.beta is None else self.beta

    def pick(self, result: Result) -> Pick:
        from mdgvrp_core.export.summaries import money
        from mdgvrp_core.planning.choice import Choice

        alpha, beta = self.weights
        choice = Choice(alpha=alpha, beta=beta, p=self.p or inf)
        how = f"picked by alpha {alpha:g} and beta {beta:g}"
        if self.compromise and result.compromise:
            choice, how = Choice(by="compromise"), "the compromise"
        elif self.carbon_price is not None:
            choice = Choice(by="carbon_price", carbon_price=self.carbon_price)
            how = f"the cheapest at {money(result.day, self.carbon_price)} a tonne of CO2"
        elif self.co2_cap is not None:
            choice = Choice(by="co2_cap", co2_cap_kg=self.co2_cap)
            how = f"the cheapest within {self.co2_cap:,g} kg of CO2"
        plan = choice.plan_in(result)
        if miss := choice.miss_in(result):
            return Pick(plan, "the nearest to the cap", f"{miss} The files hold that plan.")
        return Pick(plan, how)
