"""The evaluator against an independent checker, on good plans and bad ones."""

import runpy
from dataclasses import asdict, replace

import pytest

from mdgvrp_core.intake.read import read_day
from mdgvrp_core.intake.write import day_files
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import AXES
from tests.days import (
    random_routes,
    rules_day,
    with_cruise_options,
    with_one_way_roads,
    with_traffic,
)

CHECKERS_WORDS = {
    "late at": "window",
    "leaves early": "start",
    "shift overrun": "end",
    "depot closed": "end",
    "over max_hours": "hours",
    "over max_km": "range",
    "overweight": "weight",
    "over volume": "volume",
    "over max_stops": "stops",
    "lacks a skill": "skills",
    "times": "fleet",
    "over capacity_kg": "depot_capacity",
    "out of": "stock",
}
DAYS = {
    "rules": rules_day(40),
    "cruise": with_cruise_options(rules_day(40, seed=1)),
    "table": with_one_way_roads(rules_day(40, seed=2), closed=0),
    "traffic": with_cruise_options(with_traffic(rules_day(12, seed=3))),
}


@pytest.fixture(scope="module")
def checker(reference):
    return runpy.run_path(str(reference / "tools" / "check_plans.py"))["Day"]


def compare(day, checked_day, routes):
    """Assert the same figures and the same broken rules, and return those rules."""
    plan = evaluate_plan(day, routes)
    figures, faults = checked_day.score(asdict(plan))
    own = {name: getattr(plan, name) for name in AXES.values()}
    assert own == pytest.approx(figures, rel=1e-5, abs=1e-4)
    rules = {rule for words, rule in CHECKERS_WORDS.items() for fault in faults if words in fault}
    assert {fault.rule for fault in plan.faults} == rules
    return rules


@pytest.mark.parametrize("kind", DAYS)
def test_figures_and_faults_agree_route_by_route(kind, checker, tmp_path):
    day = DAYS[kind]
    for name, data in day_files(day).items():
        (tmp_path / name).write_bytes(data)
    checked_day, verdicts = checker(tmp_path), []
    speeds = (None, *day.settings.cruise_options_kmh)
    for seed in range(4):
        routes = [
            replace(route, cruise_kmh=speeds[i % len(speeds)], depart_min=(None, 350, 800)[i % 3])
            for i, route in enumerate(random_routes(day, seed, longest=3 + 3 * seed))
        ]
        compare(day, checked_day, routes)
        verdicts += [compare(day, checked_day, [route]) for route in routes]
    assert set() in verdicts
    assert len(set().union(*verdicts)) >= 5


@pytest.mark.parametrize("name", ["tiny", "heavy-150", "mixed-200", "rules-120", "traffic-150"])
def test_figures_and_faults_agree_on_the_reference_days(name, checker, reference):
    folder = reference / "days" / name
    day = read_day(folder)
    compare(day, checker(folder), random_routes(day)[:15])
