"""Which night a window means, by the shifts that could serve it."""

import random
from dataclasses import replace
from math import inf

import pytest

from mdgvrp_core.intake.read import read_files
from mdgvrp_core.intake.shifts import suggested_shift
from mdgvrp_core.intake.write import day_files
from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.planning.changes.late_orders import order_cells, order_file, read_late_orders
from tests.intake.reading import orders_with, read

NIGHT, RUN_ON, EARLY, DAY = "22:00-06:00", "22:00-30:00", "00:00-08:00", "06:00-14:00"


def night_day(window, *shifts, hours=""):
    """A shift may go on with its vehicle's skills, capacity and count. The order needs cold."""
    rows = [f"{shift},cold,100,1" if "," not in shift else shift for shift in shifts]
    return read(
        customers=orders_with("window,skills,weight_kg", f"{window},Cold,50"),
        vehicles="id,shift,skills,capacity_kg,count\n"
        + "".join(f"v{number},{row}\n" for number, row in enumerate(rows)),
        depots=f"id,lat,lon,hours\nnorth,52.6,-1.5,{hours}\n",
    )


def in_hours(*minutes):
    return tuple(round(each / 60, 2) if each < inf else inf for each in minutes)


# The window, the shifts and the depot's hours; then the window in hours, and `either_night`.
WINDOWS = [
    ("00:00-24:00", [NIGHT], "", (0, inf, False)),
    ("0:00-23:59", [DAY], "", (0, inf, False)),
    ("03:00-07:00", [NIGHT], "", (27, 31, False)),
    ("03:00-07:00", [RUN_ON], "", (27, 31, False)),
    ("03:00-07:00", [""], NIGHT, (27, 31, False)),
    ("03:00-07:00", ["from 21:00"], "", (27, 31, False)),
    ("03:00-07:00", [NIGHT], "00:00-24:00", (27, 31, False)),
    ("03:00-07:00", [NIGHT, f"{DAY},,100,1"], "", (27, 31, False)),
    ("03:00-07:00", [NIGHT, f"{DAY},cold,10,1"], "", (27, 31, False)),
    ("03:00-07:00", [NIGHT, f"{DAY},cold,100,0"], "", (27, 31, False)),
    ("03:00-06:00", [NIGHT, DAY], "", (27, 30, False)),
    ("03:00-07:00", [NIGHT, DAY], "", (3, 7, True)),
    ("03:00-07:00", [NIGHT, ""], "", (3, 7, True)),
    ("03:00-07:00", [RUN_ON, DAY], "", (3, 7, False)),
    ("03:00-07:00", [f"{NIGHT},,100,1", DAY], "", (3, 7, False)),
    ("03:00-07:00", ["26:00-34:00"], "", (3, 7, False)),
    ("09:00-11:00", ["32:00-40:00"], "", (9, 11, False)),
    ("09:00-11:00", [NIGHT], "", (9, 11, False)),
    ("by 05:00", [NIGHT, EARLY], "", (0, 5, True)),
    ("by 12:00", [NIGHT, DAY], "", (0, 12, False)),
    ("by 12:00", [NIGHT], "", (0, 36, False)),
    ("23:00-02:00", [NIGHT, EARLY], "", (23, 26, False)),
    ("23:00-02:00", ["00:00-24:00"], "", (23, 26, False)),
    ("23:00-02:00", [EARLY], "", (0, 2, False)),
    ("23:00-02:00", ["from 00:00"], "", (0, 2, False)),
    ("23:00-02:00", [f"{NIGHT},,100,1", EARLY], "", (0, 2, False)),
    ("02:00-04:00", [NIGHT], "01:00-05:00", (26, 28, False)),
    ("00:30-01:30", ["18:00-02:00"], "06:00-02:00", (24.5, 25.5, False)),
]


@pytest.mark.parametrize(("window", "shifts", "hours", "expected"), WINDOWS)
def test_a_window_goes_to_the_shifts_that_cover_it(window, shifts, hours, expected):
    reading = night_day(window, *shifts, hours=hours)
    day = reading.require_day()
    (order,) = day.orders
    assert (*in_hours(order.earliest, order.latest), order.either_night) == expected
    if order.either_night or order.latest > 1440:
        assert any(note.startswith("customers") and "o0" in note for note in reading.notes)
    assert read_files(day_files(day)).day == day

    cells = order_cells(day, order)
    assert read_late_orders(day, order_file(cells)).day.orders == (order,)
    typed = {k: v for k, v in cells.items() if k not in ("earliest", "latest", "either_night")}
    if "00:00-24:00" not in shifts:  # a day does not record that its blank shift was written out
        assert read_late_orders(day, order_file(typed | {"window": window})).day.orders == (order,)


@pytest.mark.parametrize(
    ("hours", "shift", "expected"),
    [
        ("00:00-24:00", NIGHT, (0, inf)),
        ("01:00-05:00", NIGHT, (25, 29)),
        ("01:00-05:00", EARLY, (1, 5)),
        ("06:00-02:00", NIGHT, (6, 26)),
        (NIGHT, "", (22, 30)),
        (NIGHT, EARLY, (0, 6)),
    ],
)
def test_a_depots_hours_follow_its_vehicles(hours, shift, expected):
    (depot,) = night_day("", shift, hours=hours).require_day().depots
    assert in_hours(depot.open, depot.close) == expected


@pytest.mark.parametrize(
    ("window", "hours", "file"),
    [("20:00-08:00", "", "customers"), ("", "08:00-04:00", "depots"), ("", NIGHT, "depots")],
)
def test_backward_hours_are_a_fault_when_nobody_works_at_night(window, hours, file):
    (problem,) = night_day(window, DAY, hours=hours).problems
    assert (problem.file, problem.row) == (f"{file}.csv", 2)


def test_a_vehicle_that_its_depots_night_shuts_out_gets_a_warning():
    (warning,) = night_day("", NIGHT, EARLY, hours="01:00-05:00").warnings
    assert (warning.file, warning.row) == ("vehicles.csv", 2)


def test_only_a_written_midnight_starts_a_shift():
    fleet = night_day("", EARLY, "by 08:00", "00:00-24:00").require_day().vehicles
    assert [(v.from_midnight, v.shift_end) for v in fleet] == [
        (True, 480),
        (False, 480),
        (False, inf),
    ]


def test_a_window_from_midnight_does_not_open_the_evening_before():
    day = night_day("00:00-05:00", NIGHT, EARLY).require_day()
    assert in_hours(*day.orders[0].window_for(22 * 60, 30 * 60)) == (24, 29)
    assert read_files(day_files(day)).day == day


def test_the_lines_of_one_order_are_merged_on_one_night():
    lines = "id,lat,lon,window\nA,52.5,-1.4,23:00-02:00\nA,52.5,-1.4,01:00-03:00\n"
    day = read({"repeats": "merge"}, customers=lines, vehicles=f"id,shift\nv,{NIGHT}\n").day
    assert in_hours(day.orders[0].earliest, day.orders[0].latest) == (25, 26)


def test_any_hours_set_in_python_read_back_as_they_are():
    rng = random.Random(0)
    spans = [(0, inf), (0, 1440), (0, 1439), (0, 300), (60, 300), (360, 840), (1320, 1800)]

    def hours(*names):
        return dict(zip(names, rng.choice(spans), strict=True))

    for _ in range(60):
        fleet = [Vehicle(id=f"v{n}", **hours("shift_start", "shift_end")) for n in range(2)]
        day = Day(
            depots=(Depot(id="D", x=0, y=0, **hours("open", "close")),),
            vehicles=tuple(
                replace(v, from_midnight=not v.shift_start and rng.random() < 0.5) for v in fleet
            ),
            orders=tuple(
                Order(id=f"o{n}", x=n, y=1, **hours("earliest", "latest"), either_night=n > 3)
                for n in range(rng.randint(3, 6))
            ),
            geographic=False,
        )
        assert read_files(day_files(day)).day == day


@pytest.mark.parametrize(
    ("windows", "shift"),
    [(["09:00-12:00"], "06:00-18:00"), (["23:00-01:00", "02:00-04:00"], NIGHT)],
)
def test_the_shift_suggested_for_orders_alone_covers_them(windows, shift):
    sheet = read(customers=orders_with("window", *windows), vehicles=None).mapped_tables[
        "customers"
    ]
    orders = [
        Order(id="", x=0, y=0, earliest=r.values["earliest"], latest=r.values["latest"])
        for r in sheet.records
    ]
    assert suggested_shift(orders, [20] * len(orders)) == shift
