"""Build a day from pandas frames, with your own diesel price, and find its cheapest plan."""

import pandas as pd

from mdgvrp_core import Fuel, Settings, day_from_frames, solve

depots = pd.DataFrame({"id": ["hub"], "lat": [52.41], "lon": [-1.51]})
orders = pd.DataFrame(
    {
        "id": ["bakery", "school", "garage"],
        "lat": [52.37, 52.52, 52.29],
        "lon": [-1.26, -1.47, -1.53],
        "weight_kg": [420, 350, 510],
        "latest": ["09:00", "12:00", None],
    }
)
vehicles = pd.DataFrame({"id": ["van"], "count": [2], "capacity_kg": [900], "fixed_cost": [60]})
diesel = Fuel(price=1.45, tailpipe_kg=2.58, upstream_kg=0.61)
settings = Settings(currency="£", fuels={"diesel": diesel})

day = day_from_frames(depots, orders, vehicles, settings=settings)
plan = solve(day, axes=["cost"], iterations=2_000, threads=1).pick()
for route in plan.routes:
    print(f"{route.vehicle}: {', '.join(route.orders)}")
print(f"{plan.km:.0f} km for £{plan.cost:.2f}")
