"""Which plan of the front is handed out: by weights, by a carbon price or by a CO2 cap."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf
from typing import TYPE_CHECKING, Annotated, NamedTuple

from typer import Option

from mdgvrp_core.model.errors import UserError

if TYPE_CHECKING:
    from mdgvrp_core.model.plan import Plan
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


class Pick(NamedTuple):
    plan: Plan
    how: str
    shortfall: str = ""  # how the plan misses what was asked for


@dataclass(frozen=True)
class Choice:
    """The options as given. It checks them at once, so that no search is wasted on a slip."""

    alpha: float | None
    beta: float | None
    p: float | None
    carbon_price: float | None
    co2_cap: float | None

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
        if by_weights + (self.carbon_price is not None) + (self.co2_cap is not None) > 1:
            raise UserError(
                "Pick the plan in one way: by --alpha, --beta and --p, by --carbon-price or by "
                "--co2-cap."
            )

    @property
    def weights(self) -> tuple[float, float]:
        """A weight that is not given is what the other leaves of 1."""
        alpha = self.alpha
        if alpha is None:
            alpha = 0.5 if self.beta is None else max(0.0, 1 - self.beta)
        return alpha, max(0.0, 1 - alpha) if self.beta is None else self.beta

    def pick(self, result: Result) -> Pick:
        from mdgvrp_core.export.words import money
        from mdgvrp_core.planning.picking import pick_by_carbon_price, pick_under_cap

        if self.carbon_price is not None:
            how = f"the cheapest at {money(result.day, self.carbon_price)} a tonne of CO2"
            return Pick(pick_by_carbon_price(result, self.carbon_price), how)
        if self.co2_cap is not None:
            how = f"the cheapest within {self.co2_cap:,g} kg of CO2"
            try:
                return Pick(pick_under_cap(result, self.co2_cap), how)
            except UserError as error:  # the search is not thrown away for it
                greenest = min(result.plans, key=lambda plan: plan.co2_kg)
                return Pick(
                    greenest, "the nearest to the cap", f"{error} The files hold that plan."
                )
        alpha, beta = self.weights
        how = f"picked by alpha {alpha:g} and beta {beta:g}"
        return Pick(result.pick(alpha, beta, self.p or inf), how)
