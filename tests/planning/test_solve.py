"""What `solve` does about a method that cannot plan a day, or plans it wrongly."""

from dataclasses import replace

import pytest

from mdgvrp_core.methods.catalogue import METHODS
from mdgvrp_core.model import rules
from mdgvrp_core.model.errors import RejectedRouteWarning, UserError
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.plan import Fault, Route
from mdgvrp_core.model.rules import rules_used
from mdgvrp_core.model.rules.rule import Rule
from mdgvrp_core.model.task import Outcome
from mdgvrp_core.planning.reasons.explain import Reasons
from mdgvrp_core.planning.solve import solve
from tests.days import plain_day, rules_day, with_cruise_options, with_one_way_roads, with_traffic

EVERY_RULE = with_one_way_roads(with_traffic(with_cruise_options(rules_day())), closed=0.1)


def declare(monkeypatch, **changes):
    monkeypatch.setitem(METHODS, "trial", replace(METHODS["exact"], name="trial", **changes))


@pytest.mark.parametrize("rule", rules_used(EVERY_RULE), ids=lambda rule: rule.name)
def test_a_rule_that_a_method_lacks_is_refused_by_name(monkeypatch, rule):
    declare(monkeypatch, supports=METHODS["ruin-recreate"].supports - {rule.name})
    with pytest.raises(UserError, match=f"trial method cannot plan a day with {rule.words}\\."):
        solve(EVERY_RULE, method="trial")


def test_a_rule_that_the_day_does_not_use_is_no_obstacle(monkeypatch):
    declare(monkeypatch, supports=METHODS["exact"].supports - {"supply"})
    assert not solve(plain_day(2), method="trial").pick().unassigned


@pytest.mark.parametrize(
    "loads, fault",
    [([("C1", "C2")], "10 kg over its limit"), ([("C1",), ("C2",)], "the fleet has only 1")],
)
def test_a_route_that_the_evaluator_rejects_is_reported_as_our_bug(monkeypatch, loads, fault):
    day = plain_day(3)
    fleet = tuple(replace(v, count=1, capacity_kg=10) for v in day.vehicles)
    day = replace(day, orders=tuple(replace(o, weight_kg=10) for o in day.orders), vehicles=fleet)
    routes = [Route("e-van", "west", ("C0",)), *(Route("van", "west", load) for load in loads)]
    declare(monkeypatch, search=lambda task, parameters: Outcome([routes]))
    with pytest.warns(RejectedRouteWarning, match=fault):
        result = solve(day, method="trial")
    assert "That is a bug in mdgvrp" in result.details["warning"]
    assert ([route.orders for route in result.pick().routes], result.pick().faults) == (
        [("C0",)],
        (),
    )


def test_a_reason_heeds_a_rule_that_only_the_evaluator_knows(monkeypatch):
    class Apart(Rule):
        name = words = "apart"

        def faults(self, day, schedule):
            return [Fault("apart", "They may not share a van.")] if schedule.stops[1:] else []

    known = rules.route_rules
    monkeypatch.setattr(rules, "route_rules", lambda day: (*known(day), Apart()))
    day = plain_day(2)
    plan = evaluate_plan(day, [Route("van", "west", ("C0",))])
    (left_out,) = Reasons(day).explained(plan).unassigned
    assert left_out.reason.endswith("but breaks a rule. They may not share a van.")
    assert left_out.remedy == "Add one more van at west."
