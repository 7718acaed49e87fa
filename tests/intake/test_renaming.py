from mdgvrp_core.intake.edit import with_cells
from mdgvrp_core.intake.read import read_sources
from mdgvrp_core.intake.renaming import left_without_sender, with_edited_table
from mdgvrp_core.model.legs import road
from tests.intake.reading import column, orders_with, read

TABLES = {
    "depots": "id,lat,lon\nnorth,52.6,-1.5\nsouth,52.4,-1.5\n",
    "customers": orders_with("pickup_kg,deliver_to,depot", "5,o1,north;south", ",,North"),
    "vehicles": "id,depot,start_at,end_at\nvan,north,south,any\nbike,south,NORTH,north\n",
    "distances": "from,to,km\nnorth,o1,17\n",
}


def edit(kind, cells, **tables):
    reading = read(**TABLES | tables)
    table = with_cells(reading.mapped_tables[kind].table, cells)
    return read_sources({**reading.sources, **with_edited_table(reading, kind, table)})


def deletion(row):
    return {(row, header): "" for header in ("id", "lat", "lon")}


def test_a_renamed_depot_keeps_its_vehicles_its_orders_and_its_distances():
    day = edit("depots", {(2, "id"): "hub"}).require_day()
    assert [(v.depot, v.start_at, v.end_at) for v in day.vehicles] == [
        ("hub", "south", "any"),
        ("south", "hub", "hub"),
    ]
    assert column(day.orders, "depots") == [{"hub", "south"}, {"hub"}]
    assert road(day, day.depot_by_id["hub"], day.order_by_id["o1"])[0] == 17


def test_a_renamed_order_keeps_its_pair_and_its_place_in_a_square_table():
    square = "km,north,o0,o1\nnorth,0,15,17\no0,15,0,3\no1,18,3,0\n"
    day = edit("customers", {(3, "id"): "shop"}, distances=square).require_day()
    assert day.orders[0].deliver_to == "shop"
    assert road(day, day.order_by_id["shop"], day.depot_by_id["north"])[0] == 18


def test_an_id_that_is_taken_does_not_get_the_others_references():
    reading = edit("depots", {(2, "id"): "south"})
    assert reading.sources["vehicles"].data == TABLES["vehicles"].encode()
    assert any("repeated" in problem.message for problem in reading.problems)


def test_a_deleted_depot_leaves_lists_and_is_asked_about_where_it_stood_alone():
    reading = edit("depots", deletion(2), distances=None)
    assert {(problem.file, problem.row, problem.column) for problem in reading.problems} == {
        ("customers.csv", 3, "depot"),
        ("vehicles.csv", 2, "depot"),
        ("vehicles.csv", 3, "start_at"),
        ("vehicles.csv", 3, "end_at"),
    }


def test_deleting_half_a_pair_does_not_go_unnoticed():
    (problem,) = edit("customers", deletion(3) | {(3, "depot"): ""}, distances=None).problems
    assert (problem.row, problem.column) == (2, "deliver_to")
    reading = read(**TABLES)
    table = reading.mapped_tables["customers"].table
    without_sender = with_cells(table, {(2, header): "" for header in table.header})
    assert left_without_sender(reading, without_sender) == ["o1"]
