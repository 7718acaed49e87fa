"""Improved adaptive large neighbourhood search (Alinaghian et al. 2022), and its two rivals."""

from dataclasses import dataclass

from mdgvrp_core.methods.method import Condition, parameter
from mdgvrp_core.methods.published.declare import declare, fleet_moves_switch, make_room_switch

ADAPTING = Condition("with a reaction factor above 0", lambda _, given: given.reaction > 0)
SCALED = Condition("with a scaled start", lambda _, given: given.scaled_start)


@dataclass(frozen=True)
class Parameters:
    removal_share: float = parameter(
        0.1, "Removal share", "The share of the orders that one step takes out.", 0.01, 0.5
    )
    best_score: float = parameter(
        0.5,
        "Score for a best plan (σ1)",
        "What an operator earns for a new best plan.",
        only=ADAPTING,
    )
    better_score: float = parameter(
        0.25,
        "Score for a better plan (σ2)",
        "What it earns for improving the working plan.",
        only=ADAPTING,
    )
    worse_score: float = parameter(
        0.25,
        "Score for a worse plan (σ3)",
        "What it earns for a worse plan that is accepted.",
        only=ADAPTING,
    )
    reaction: float = parameter(
        0.13,
        "Reaction factor (λ)",
        "How fast the operators' weights follow their scores. At 0 they never change.",
    )
    segment: int = parameter(
        10,
        "Steps between updates",
        "The weights are updated after this many steps.",
        1,
        500,
        only=ADAPTING,
    )
    cooling: float = parameter(
        0.999, "Cooling", "Each step's temperature is this share of the last one's.", 0.9, 0.9999
    )
    hot: float = parameter(
        0.5,
        "Starting temperature",
        "How much worse a plan may get early on, in units of what one order costs on average.",
        0.01,
        20,
        only=SCALED,
    )
    noise: float = parameter(
        0.1, "Noise (μ)", "What noise may add to a place's price, as a share of the longest leg."
    )
    small_day_removals: int = parameter(
        5,
        "Removals on a small day",
        "A step may take out up to this many orders, even where the share comes to fewer. "
        "The paper's is 1.",
        1,
        20,
        published=1,
    )
    scaled_start: bool = parameter(
        True,
        "Scaled start",
        "Begin at the starting temperature. The paper begins at the whole objective, at which "
        "nearly every plan is accepted.",
        published=False,
    )
    reheats: bool = parameter(
        True,
        "Reheat",
        "At 1% of the first temperature, by default after 4,600 steps, cool again from the best "
        "plan. The paper cools once.",
        published=False,
    )
    fleet_moves: bool = fleet_moves_switch()
    make_room: bool = make_room_switch()


@dataclass(frozen=True)
class VnsParameters:
    shakes: int = parameter(
        5,
        "Shakes without gain",
        "After this many that find nothing better, the next stronger shake is used.",
        1,
        100,
    )
    fleet_moves: bool = fleet_moves_switch()
    make_room: bool = make_room_switch()


IALNS = declare(
    name="ialns",
    title="Improved ALNS (Alinaghian)",
    summary="Removes and reinserts stops in thirteen ways, and learns which of them work best.",
    defaults=Parameters(),
    search="ialns.search:improved_alns",
)
ALNS = declare(
    name="alns",
    title="Plain ALNS",
    summary="The same as ialns, but a stop may be removed twice in a row.",
    defaults=Parameters(),
    search="ialns.search:plain_alns",
    baseline_of="ialns",
)
VNS = declare(
    name="vns",
    title="Variable neighbourhood search",
    summary="Shakes the plan ever harder, tidies the changed routes, and keeps what is better.",
    defaults=VnsParameters(),
    search="ialns.search:vns",
    baseline_of="ialns",
)
