"""Each rule of the working day has its reason and its remedy, with amounts worked out by hand."""

import re
from dataclasses import replace

import pytest

from mdgvrp_core.model.day import ANY, Day, Depot, Order, Vehicle
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import Route, Trip
from mdgvrp_core.model.settings import Settings
from mdgvrp_core.planning.reasons.explain import Reasons
from mdgvrp_core.planning.reasons.precheck import precheck
from tests.days import with_roads_closed
from tests.planning.remedy_reader import after_alternative, after_remedy

VAN = Vehicle(id="van", depot="D", capacity_kg=1000, capacities={"pallets": 4}, shift_start=480)
LUNCH = {"lunch_min": 45, "lunch_earliest": 510, "lunch_latest": 570}
FROM_E = frozenset({"E"})


def line_day(van=None, a=None, e=None, **x):
    """A km takes a minute. From D, the order A is 10 km away, the depot E 20 and the order X 60."""
    return Day(
        depots=(
            Depot(id="D", x=0, y=0, reload_min=15),
            Depot(id="E", x=20, y=0, **e or {}),
            Depot(id="home", x=-40, y=0, loads=False),
        ),
        orders=(Order(id="A", x=10, y=0, **a or {}), Order(id="X", x=60, y=0, **x)),
        vehicles=(replace(VAN, **van or {}),),
        geographic=False,
        settings=Settings(town_kmh=60, open_kmh=60),
    )


def left_out(day, *trips):
    route = Route("van", "D", ()).with_trips(Trip("D", tuple(names)) for names in trips)
    plan = evaluate_plan(day, [route])
    assert not plan.faults
    return Reasons(day).explained(plan).unassigned[-1]


IMPOSSIBLE = [
    (
        line_day(loads={"pallets": 5}),
        "Too many pallets: it takes 5 pallets, and the largest vehicle carries 4 pallets.",
        "Add a vehicle like van at D, with room for 5 pallets.",
    ),
    (
        line_day(pickup_kg=1200),
        "Too heavy: its pick-up weighs 1,200 kg, and the largest vehicle carries 1,000 kg.",
        "Add a vehicle like van at D, with a payload of 1,200 kg.",
    ),
    (
        line_day(ready=600, latest=630),
        "Not ready in time: .* X is not ready until 10:00; it would be there at 11:00",
        "Have X ready by 09:30.",
    ),
    (
        line_day(depots=FROM_E),
        "Wrong depot: it comes from E, where no vehicle loads.",
        "Let X come from D. Or add a vehicle like van at E.",
    ),
    (
        line_day({"reload_at": ANY}, e={"stock": {"keg": 3}}, depots=FROM_E, quantities={"keg": 5}),
        "Out of stock: no depot that it may come from can supply all of it. .* E has 3.",
        "Stock 2 more of keg at E.",
    ),
    (
        line_day({"max_drive_h": 1.5}),
        "Out of driving hours: .* it would drive for 2 h with a limit of 1.5 h.",
        "Add a vehicle like van at D, with a max_drive_h of 2.",
    ),
    (
        line_day({"shift_end": 630, **LUNCH}),
        "No time with breaks: .* must take 45 min of breaks; it would finish at 10:45",
        "Add a vehicle like van at D, with a shift until 10:45.",
    ),
    (
        line_day({"work_break_after_h": 3, "work_break_min": 30}, service_min=200),
        "No time with breaks: .* the call at X takes 200 min and a break is due after 3 h.",
        "Split X into calls of at most 3 h.",
    ),
    (
        line_day({"latest_start": 540, "max_hours": 4}, earliest=900),
        "Latest start too early: .* latest_start of 09:00; it would work 7 h with a limit of 4 h.",
        "Add a vehicle like van at D, with a latest_start of 14:00.",
    ),
    (
        line_day(earliest=420, latest=450, more_windows=((480, 520),)),
        "Window out of reach: .* there at 09:00 and the last window closes at 08:40.",
        "Keep the last window open until 09:00.",
    ),
    (
        line_day({"shift_end": 960}, earliest=420, latest=510, more_windows=((960, 1020),)),
        "Window out of reach: .* closes at 08:30, and the next opens at 16:00; .* finish at 17:00",
        "Add a vehicle like van at D, with a shift until 17:00.",
    ),
    (
        line_day({"start_at": "home", "end_at": "home", "max_km": 150}),
        "Too far from home: .* it starts at home and ends at home; it would drive 200 km",
        "Add a vehicle like van at D, with a range of 200 km.",
    ),
    (
        line_day(setup_min=20, latest=550),
        "Window out of reach: .* it would be there at 09:20 and the window closes at 09:10.",
        "Keep the window open until 09:20.",
    ),
]


@pytest.mark.parametrize(("day", "reason", "remedy"), IMPOSSIBLE, ids=lambda each: str(each)[:24])
def test_an_impossible_order_gets_its_reason_and_a_remedy_that_works(day, reason, remedy):
    (entry,) = precheck(day).impossible
    assert re.match(reason, entry.reason), entry.reason
    assert (entry.order, entry.remedy) == ("X", remedy)
    assert left_out(day) == entry
    assert left_out(after_remedy(day, entry)).reason.startswith("Not placed yet: an idle")


@pytest.mark.parametrize("case", [2, 3, 5])
def test_a_table_of_roads_does_not_hide_what_is_certain(case):
    day, reason, remedy = IMPOSSIBLE[case]
    (entry,) = precheck(with_roads_closed(day, [])).impossible
    assert (entry.reason.split(":")[0], entry.remedy) == (reason.split(":")[0], remedy)


POSSIBLE = {
    r"from D \(setting out empty, to load at E\)": line_day({"reload_at": ANY}, depots=FROM_E),
    r"from D \(setting out empty, to load at D\)": line_day(
        {"start_at": "home", "latest_start": 540}, ready=660
    ),
    r"from D\.": line_day(earliest=420, latest=450, more_windows=((700, 800),)),
    r"from E\.": line_day({"depot": None}, depots=FROM_E),
    r"it from D\.": line_day({"end_at": ANY, "max_km": 100}),
}


@pytest.mark.parametrize("way", POSSIBLE)
def test_no_order_is_called_impossible_if_another_depot_or_window_will_do(way):
    assert precheck(POSSIBLE[way]).warnings == ()
    assert re.match(f"Not placed yet: an idle van .*{way}", left_out(POSSIBLE[way]).reason)


def test_a_neighbour_can_spare_the_set_up():
    day = line_day(setup_min=20, latest=550)
    day = replace(day, orders=(replace(day.orders[0], x=60), day.orders[1]))
    assert precheck(day).warnings == ()
    assert left_out(day).reason.endswith("could take it from D by way of A.")


def test_a_pair_is_left_out_whole_and_the_order_at_fault_is_named():
    day = line_day(a={"pickup_kg": 50, "deliver_to": "X"}, latest=530)
    sender, receiver = precheck(day).impossible
    assert sender.reason.startswith("Paired with X, which is left out. For X – Window out of")
    assert receiver.reason.endswith("closes at 08:50. Its pair A is left out with it.")
    assert sender.remedy == receiver.remedy == "Keep the window of X open until 09:00."


def test_a_pair_needs_room_for_the_load_between_them_and_the_receivers_own():
    day = line_day(a={"pickup_kg": 600, "deliver_to": "X"}, weight_kg=500)
    sender, _ = precheck(day).impossible
    assert sender.remedy == "Add a vehicle like van at D, with a payload of 1,100 kg."


def test_half_a_pair_on_a_route_is_named():
    day = line_day(a={"pickup_kg": 50, "deliver_to": "X"})
    (entry,) = Reasons(day).explained(evaluate_plan(day, [Route("van", "D", ("A",))])).unassigned
    assert entry.reason == "Parted from its pair: A is on the route of van."


def two_full_trips(**van):
    day = line_day({"max_trips": 2} | van, a={"loads": {"pallets": 4}}, loads={"pallets": 1})
    return replace(day, orders=(replace(day.orders[0], id="B"), *day.orders))


def test_without_trips_left_the_remedy_is_one_more():
    entry = left_out(day := two_full_trips(), "A", "B")
    assert "stopped by capacity_pallets and max_trips." in entry.reason
    assert entry.reason.endswith("it would make 3 trips with a max_trips of 2.")
    assert entry.remedy == "Add one more van at D, or give van a max_trips of 3."
    again = left_out(after_alternative(day, entry), "A", "B").reason
    assert again.startswith("Not placed yet: it fits on the route of van, on one more trip from D")


def test_one_more_trip_is_not_offered_without_the_time_for_it():
    entry = left_out(two_full_trips(shift_end=660), "A", "B")  # 20 + 15 + 20 + 15 + 120 minutes
    assert entry.remedy == "Add one more van at D, or give van room for 5 pallets."


def test_a_pick_up_fits_after_the_deliveries_and_not_on_top_of_another():
    day = line_day(a={"weight_kg": 900}, pickup_kg=800)
    assert left_out(day, "A").reason == "Not placed yet: it fits on the route of van, after A."
    entry = left_out(line_day(a={"pickup_kg": 900}, pickup_kg=800), "A")
    assert entry.remedy == "Add one more van at D, or give van a payload of 1,700 kg."


def test_a_route_that_has_the_time_but_for_its_breaks_says_so():
    rest = {"work_break_after_h": 3, "work_break_min": 30, "shift_end": 690}
    entry = left_out(line_day(rest, a={"service_min": 80}), "A")  # 200 min of work
    assert "must take 30 min of breaks; it would finish at 11:50" in entry.reason
    assert entry.remedy == "Add one more van at D, or give van a shift until 11:50."


def test_shortages_count_all_trips_and_the_pick_ups_and_a_depots_own_orders():
    heavy = {"weight_kg": 900}
    assert precheck(line_day({"max_trips": 2}, a=heavy, **heavy)).warnings == ()
    (trips,) = precheck(two_full_trips()).warnings
    assert "come to 9 pallets and on all trips the fleet can carry 8 pallets" in trips
    assert trips.endswith("which is 1 pallet short.")
    (returns,) = precheck(line_day(a={"pickup_kg": 900}, pickup_kg=800)).warnings
    assert "the pick-ups of the orders come to 1,700 kg" in returns
    tied = {"depots": FROM_E, "quantities": {"keg": 4}}
    (kegs,) = precheck(line_day({"depot": "E"}, tied, {"stock": {"keg": 5}}, **tied)).warnings
    assert "the orders from E come to 8 of keg and E holds 5 of keg" in kegs
