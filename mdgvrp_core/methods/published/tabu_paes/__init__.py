"""Tabu search with a PAES archive (Azuero-Ortiz et al. 2023), and its nearest-neighbour start."""

from dataclasses import dataclass

from mdgvrp_core.methods.method import ON_A_FRONT, parameter
from mdgvrp_core.methods.published.declare import declare, fleet_moves_switch, make_room_switch


@dataclass(frozen=True)
class Parameters:
    tabu_length: int = parameter(
        25, "Tabu list length", "For how many iterations a move may not be taken back.", 0, 200
    )
    patience: int = parameter(
        110,
        "Iterations without gain",
        "A run ends after this many iterations that find nothing better.",
        1,
        2000,
    )
    archive_size: int = parameter(
        15,
        "Archive size",
        "The most plans on the front. The most crowded one makes way.",
        2,
        100,
        only=ON_A_FRONT,
    )
    restarts: int = parameter(
        10,
        "Restarts",
        "Each weighting is run again until this many runs in a row find nothing better. "
        "The paper runs once.",
        0,
        100,
        published=0,
    )
    relocate: bool = parameter(
        True,
        "Move single stops",
        "Also move one stop to another place. The paper's swaps never change a route's length.",
        published=False,
    )
    fleet_moves: bool = fleet_moves_switch()
    make_room: bool = make_room_switch()


@dataclass(frozen=True)
class NearestParameters:
    make_room: bool = make_room_switch()


TABU_PAES = declare(
    name="tabu-paes",
    title="Tabu search with PAES (Azuero-Ortiz)",
    summary="Swaps pairs of stops, never straight back, and keeps an evenly spread front.",
    defaults=Parameters(),
    search="tabu_paes.search:tabu_paes",
)
NEAREST = declare(
    name="nearest",
    title="Nearest neighbour",
    summary="Fills one vehicle after another, always driving on to the nearest order that fits.",
    defaults=NearestParameters(),
    search="tabu_paes.search:nearest",
    baseline_of="tabu-paes",
)
