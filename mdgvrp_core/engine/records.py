"""The rows of the engine's arrays, in km, minutes and kg. "Value" is the weighted objective."""

from typing import Any

import numpy as np

Record = Any  # one row; its fields read as attributes
Table = Any  # an array of rows

NOBODY = -1  # in place of a node, a route, a vehicle or a depot

# The limits that the search may break for a penalty.
WEIGHT, VOLUME, RANGE, TIME, ROAD, SUPPLY = range(6)
LIMITS = 6

# A plan's figures, in the order of `model.plan.AXES`.
COST, CO2, KM, HOURS, BALANCE = range(5)
FIGURES = 5


def row(whole: str = "", real: str = "", **others: Any) -> np.dtype[np.void]:
    """A row type from the names of its integer fields, its float fields and any others."""
    fields = dict.fromkeys(whole.split(), "i8") | dict.fromkeys(real.split(), "f8") | others
    return np.dtype(list(fields.items()), align=True)


def table(dtype: np.dtype[np.void], rows: int) -> Table:
    return np.zeros(rows, dtype).view(np.recarray)


# An order or a depot; a depot's opening hours are its window. `by_day` is, for an order, that it
# expects the daytime, and for a depot, that it opens by day.
SITE = row(
    "skill_group home_route home_vehicle home_depot either_night by_day",
    "kg m3 supplies service earliest latest elevation priority revenue depot_km loading_per_kg",
)

VEHICLE = row(
    "count depot returns states_a_start",
    "max_kg max_m3 max_km max_minutes shift_start shift_end least_pace co2_per_energy",
    burn=row(real="per_km per_kg_km per_minute per_drag per_lift per_kg_lift"),
    cost=(RATES := row(real="fixed km minute stop kg kg_km energy")),
)

# What a vehicle's work is worth under the goal. `floor` is about the least for a km of detour.
TARIFF = row(real="floor", rates=RATES)

# An order's shortest ways from and to any depot, and its neighbours on the quickest of them.
WAY = row("before after", "km_out minutes_out km_back minutes_back")

PIECE = row(real="start end factor slope")  # of the traffic curve

SEGMENT = row(real="duration warp earliest latest")

# An order's place in its route, or a route's anchor at its depot, with the leg that leaves it.
VISIT = row(
    "next site next_site previous route rig",
    "km minutes energy energy_per_kg leave dropped_kg km_before energy_per_kg_before",
    head=SEGMENT,  # from the depot up to and including this visit
    tail=SEGMENT,  # from this visit to the end
)

ROUTE = row(
    # A rig numbers the vehicle and cruise speed together: all that a leg's figures depend on.
    "size vehicle depot cruise rig end_site moved seen touched booked frozen broken_at",
    "least_pace start end depart kg m3 km minutes waiting warp value cost co2",
    excess=np.dtype((np.float64, SUPPLY)),
)

# Sums over all routes. `served_sum` adds up the orders' numbers, to tell one choice from another.
TOTALS = row(
    "routes served served_sum moved broken overdrawn",
    "value cost co2 km km_squared minutes kg m3 supplies priority revenue",
    excess=np.dtype((np.float64, LIMITS)),
)

GOAL = row(
    "first_axis second_axis untangle strict optional",
    # Past a cap on an axis, each unit of it adds that axis's steepness to the objective.
    "first_cap second_cap first_steepness second_steepness least_opening least_floor "
    # With optional orders: see `prizes`. A unit of revenue weighs `revenue_worth` of priority.
    "priority_prize revenue_prize least_priority least_revenue revenue_worth",
    weights=np.dtype((np.float64, FIGURES)),
    penalty=np.dtype((np.float64, LIMITS)),
    least_penalty=np.dtype((np.float64, LIMITS)),
)

ESTIMATE = row("after", "price")  # of inserting an order after a node

# The running search's counters.
COUNTERS = row("touched removed stamp step scanned refitting overfilling", random=np.uint64)
