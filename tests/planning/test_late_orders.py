from dataclasses import replace

import pytest

from mdgvrp_core.intake.answers import Answers
from mdgvrp_core.intake.files.containers import File
from mdgvrp_core.planning.changes.late_orders import (
    order_cells,
    order_file,
    read_late_orders,
    with_free_ids,
)
from tests.days import plain_day, rules_day

DAY = rules_day(8)


@pytest.mark.parametrize("geographic", [True, False])
def test_an_order_put_through_the_form_unchanged_is_the_same_order(geographic):
    day = replace(DAY, geographic=geographic)
    for order in (*day.orders, replace(day.orders[0], name="=1+1", notes='"a"; b, c')):
        reading = read_late_orders(day, order_file(order_cells(day, order)))
        assert (reading.day.orders, reading.warnings) == ((order,), ())


def test_a_late_file_is_read_with_the_days_products_and_skills():
    text = "Auftrag;Breite;Länge;Gewicht (t);qty_crate;Skills\n007;52,5;-1,5;0,25;2;FRIDGE"
    (order,) = read_late_orders(DAY, File("vehicles.csv", text.encode())).day.orders
    assert (order.id, order.weight_kg, order.revenue, order.skills) == ("007", 260, 24, {"fridge"})


def test_a_doubt_is_raised_and_can_be_answered():
    file = order_file({"id": "X", "lat": "-1.5", "lon": "52.5"})
    (problem,) = read_late_orders(DAY, file).problems
    answers = Answers(choices={problem.doubt.key: "swap"})
    (order,) = read_late_orders(DAY, file, lambda orders: answers).day.orders
    assert (order.y, order.x) == (52.5, -1.5)


@pytest.mark.parametrize("data", [b"", b"PK\x03\x04broken", b"id,x,y\nA,300,400"])
def test_a_file_that_does_not_fit_the_day_gives_problems(data):
    reading = read_late_orders(DAY, File("late.csv", data))
    assert reading.day is None and reading.problems


def test_an_id_that_is_taken_gets_a_free_number():
    orders = plain_day(2).orders
    assert [order.id for order in with_free_ids(orders, {"C0", "C0-2"})] == ["C0-3", "C1"]
