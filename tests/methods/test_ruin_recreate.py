"""The default search as a whole, through `solve`."""

import json
import runpy
from dataclasses import asdict, replace
from threading import Event

import pytest

from mdgvrp_core import Day, Depot, Order, Vehicle, read_day, solve
from mdgvrp_core.model.front import pareto_front
from tests.days import plain_day, rules_day, with_cruise_options, with_one_way_roads, with_traffic
from tests.methods.enumeration import every_plan


def points(plans, axes=("cost", "co2")):
    return [round(plan.figure(axis), 3) for plan in plans for axis in axes]


@pytest.mark.parametrize(
    ("day", "axes"),
    [
        (plain_day(5, seed=1), ("cost", "co2")),
        (rules_day(4, seed=2), ("cost", "co2")),
        (with_cruise_options(plain_day(4, seed=3)), ("hours", "co2")),
        (with_one_way_roads(plain_day(5, seed=4), closed=0.2), ("km", "cost")),
    ],
)
def test_a_very_small_days_front_is_the_true_one(day, axes):
    found = solve(day, iterations=30_000, threads=1, axes=axes).plans
    assert points(found, axes) == pytest.approx(
        points(pareto_front(day, every_plan(day), axes), axes)
    )


def test_the_reference_front_is_found_whole_with_its_non_convex_points(reference):
    folder = reference / "days" / "tiny"
    true_front = json.loads((folder / "true_front.json").read_text())["plans"]
    found = solve(read_day(folder), iterations=60_000, threads=2).plans
    expected = [plan[figure] for plan in true_front for figure in ("cost", "co2_kg")]
    assert points(found) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("name", ["mixed-200", "heavy-150", "rules-120", "traffic-150"])
def test_the_independent_checker_finds_no_fault(reference, name):
    checker = runpy.run_path(str(reference / "tools" / "check_plans.py"))["Day"](
        reference / "days" / name
    )
    plans = solve(read_day(reference / "days" / name), iterations=15_000, threads=1).plans
    assert len(plans) >= 10
    for plan in plans[::5]:
        figures, faults = checker.score(asdict(plan))
        assert not faults and not plan.unassigned
        assert (plan.cost, plan.co2_kg) == pytest.approx(
            (figures["cost"], figures["co2_kg"]), rel=1e-4
        )


@pytest.mark.parametrize(
    ("orders", "axes"),
    [(40, ["cost", "co2"]), (30, ["cost"]), (200, ["cost"])],
    ids=["a front", "a population", "regions"],
)
def test_two_threads_repeat_exactly_and_another_seed_does_not(orders, axes):
    day = with_traffic(rules_day(orders))
    first, again, other = (
        solve(day, iterations=5000, threads=2, axes=axes, seed=seed).plans for seed in (1, 1, 2)
    )
    assert first == again != other


def test_regions_fit_together_within_the_fleet_and_the_stock():
    day = rules_day(300)
    begun, shared_out, alone = (
        solve(day, iterations=iterations, threads=threads, axes=["cost"]).plans[0]
        for iterations, threads in ((400, 1), (8000, 3), (8000, 1))
    )
    assert not shared_out.unassigned
    assert shared_out.cost < alone.cost < begun.cost


def test_when_not_all_fits_priority_comes_first_and_then_revenue():
    orders = [
        ("big", 10, 3, 0),
        ("a", 5, 2, 1),
        ("b", 5, 2, 1),
        ("rich", 5, 2, 50),
        ("low", 1, 0.5, 999),
    ]
    day = Day(
        depots=(Depot(id="depot", x=0, y=0),),
        orders=tuple(
            Order(id=name, x=at, y=1, weight_kg=kg, priority=priority, revenue=revenue)
            for at, (name, kg, priority, revenue) in enumerate(orders)
        ),
        vehicles=(Vehicle(id="van", capacity_kg=10, cost_per_km=1),),
        geographic=False,
    )
    (plan,) = solve(day, iterations=3000, threads=1, axes=["cost"]).plans
    assert set(plan.routes[0].orders) in ({"a", "rich"}, {"b", "rich"})


def test_a_fleet_that_only_just_fits_serves_every_order():
    weights = [70, 30, 55, 45, 61, 22, 17, 48, 39, 13, 26, 26, 48, 9, 91]  # six loads of 100
    day = plain_day(len(weights))
    day = replace(
        day,
        orders=tuple(replace(o, weight_kg=kg) for o, kg in zip(day.orders, weights, strict=True)),
        vehicles=(Vehicle(id="van", count=6, capacity_kg=100),),
    )
    assert not solve(day, iterations=20_000, threads=1, axes=["km"]).plans[0].unassigned


def test_a_cruise_speed_is_taken_for_co2_and_left_for_hours():
    day = with_cruise_options(plain_day(12))
    quickest, *_, greenest = solve(day, iterations=8000, threads=1, axes=["hours", "co2"]).plans
    assert {route.cruise_kmh for route in quickest.routes} == {None}
    assert 45.0 in {route.cruise_kmh for route in greenest.routes}


def test_stopping_gives_the_front_that_was_last_reported_or_a_better_one():
    stop, seen = Event(), []

    def watch(progress):
        if progress.points:
            seen.append(progress.points[0][0])
            stop.set()

    plans = solve(plain_day(60), seconds=3600, stop=stop, on_progress=watch).plans
    assert not plans[0].unassigned
    assert plans[0].cost <= seen[0] + 1e-3


def test_an_error_in_the_callback_ends_the_search():
    def fail(progress):
        if progress.points:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve(plain_day(60), seconds=3600, on_progress=fail)
