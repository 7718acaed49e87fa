"""Score routes of your own on your own distances, and see which rules they break."""

from mdgvrp_core import Day, Depot, Order, RoadTable, Route, Vehicle, score_plan

roads = RoadTable(
    depots=("hub",),
    orders=("mill", "farm"),
    km=[[0, 10, 25], [12, 0, 9], [25, 30, 0]],  # from the row to the column
    minutes=[[0, 15, 30], [18, 0, 12], [30, 40, 0]],
)
day = Day(
    depots=(Depot(id="hub", x=-1.51, y=52.41),),
    orders=(
        Order(id="mill", x=-1.45, y=52.47, weight_kg=300),
        Order(id="farm", x=-1.36, y=52.52, weight_kg=200),
    ),
    vehicles=(Vehicle(id="van", max_km=60),),
    road_table=roads,
)

for orders in (("mill", "farm"), ("farm", "mill")):
    plan = score_plan(day, [Route("van", "hub", orders)])
    print(f"{' then '.join(orders)}: {plan.km:.0f} km.", *(fault.message for fault in plan.faults))
