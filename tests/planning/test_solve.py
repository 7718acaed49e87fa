"""What `solve` does about a method that cannot plan a day, or plans it wrongly."""

from dataclasses import replace

import pytest

from mdgvrp_core.methods.catalogue import METHODS
from mdgvrp_core.model.errors import RejectedRouteWarning, UserError
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.rules import rules_used
from mdgvrp_core.model.task import Outcome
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


@pytest.mark.parametrize("count, served", [(2, 1), (1, 0)])
def test_a_route_that_the_evaluator_rejects_is_reported_as_our_bug(monkeypatch, count, served):
    """With one vehicle, the legal routes together are one too many as well."""
    day = plain_day(4)
    first, second, *others = (order.id for order in day.orders)
    van = replace(day.vehicles[0], count=count, capacity_kg=10)
    day = replace(day, orders=tuple(replace(o, weight_kg=10) for o in day.orders), vehicles=(van,))
    loads = [(first,), tuple(others), *([(second,)] if count == 1 else [])]
    routes = [Route(van.id, van.depot or "west", orders) for orders in loads]
    declare(monkeypatch, search=lambda task, parameters: Outcome([routes]))
    with pytest.warns(RejectedRouteWarning, match="10 kg over its limit"):
        result = solve(day, method="trial")
    assert "That is a bug in mdgvrp" in result.details["warning"]
    assert (len(result.pick().routes), result.pick().faults) == (served, ())
