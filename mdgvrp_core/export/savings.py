"""The savings on nearest neighbour, and those of a mixed fleet, in plain words."""

from mdgvrp_core.export.words import BEST_ON_AXIS, axis_name, percent
from mdgvrp_core.model.plan import Axis
from mdgvrp_core.planning.fleet_mix import FleetMix
from mdgvrp_core.planning.savings import NearestSavings

SAME_SHARE = 1e-7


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
