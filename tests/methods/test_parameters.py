"""The papers' own parameters, and the parameters that do nothing in some searches."""

from dataclasses import asdict

import pytest

from benchmarks.methods import gap
from mdgvrp_core.methods.catalogue import METHODS
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.planning.solve import solve
from tests.days import plain_day

FRONT, ONE = ("cost", "co2"), ("km",)
FLEET = {"fleet_moves": False, "make_room": False}
SCORES = {"best_score", "better_score", "worse_score", "segment"}
TRAILS = {"evaporation", "first_trail", "deposit", "least_trail", "best_share"}


@pytest.mark.parametrize(
    ("name", "departures"),
    [
        ("tabu-paes", {"restarts": 0, "relocate": False, **FLEET}),
        ("ialns", {"small_day_removals": 1, "scaled_start": False, "reheats": False, **FLEET}),
        ("iaco", {"least_trail": 0, "early_return": False, "best_share": 0, "make_room": False}),
        ("isa", {"reheats": False, "between_routes": False, **FLEET}),
        ("cbga-vns", {"least_difference": 0, "patience": 0, **FLEET}),
    ],
)
def test_as_published_undoes_each_addition(name, departures):
    method = METHODS[name]
    assert asdict(method.configure({"as_published": True})) == asdict(method.defaults) | departures


def test_a_value_that_is_set_overrides_the_papers():
    configured = METHODS["tabu-paes"].configure({"as_published": "yes", "restarts": "3"})
    assert (configured.restarts, configured.relocate) == (3, False)


def test_a_method_without_a_paper_says_so():
    with pytest.raises(UserError, match="exact has no published parameters"):
        METHODS["exact"].configure({"as_published": True})


@pytest.mark.parametrize(
    ("name", "axes", "given", "unused"),
    [
        ("ruin-recreate", FRONT, {}, {"population"}),
        ("ruin-recreate", ONE, {}, set()),
        ("ruin-recreate", ONE, {"population": 3}, {"inherited", "child_steps", "reheat"}),
        ("tabu-paes", ONE, {}, {"archive_size"}),
        ("ialns", FRONT, {"reaction": 0, "as_published": True}, {"hot", *SCORES}),
        ("iaco", ONE, {"trail_power": 0}, {"p", *TRAILS}),
        ("iaco", FRONT, {"evaporation": 1, "ants": 10}, {"first_trail", "deposit"}),
        ("isa", ONE, {"reheats": False, "moves": 1}, {"warm"}),
        ("cbga-vns", ("cost", "balance"), {"vns_iterations": 1}, {"most_balance"}),
        ("cbga-vns", ("balance", "km"), {"vns_iterations": 1}, set()),
    ],
)
def test_what_is_said_to_be_unused_changes_no_plan(name, axes, given, unused):
    def plans(parameters):
        request = {"method": name, "axes": axes, "iterations": 400, "threads": 1}
        return solve(plain_day(25), parameters=parameters, **request).plans

    method = METHODS[name]
    assert set(method.unused(axes, given)) == unused
    changed = {spec.name: spec.high for spec in method.parameters if spec.name in unused}
    assert plans(given | changed) == plans(given)


def test_the_benchmark_fails_on_a_plan_beneath_a_proven_optimum():
    assert (gap(110, 100), gap(100 - 1e-9, 100)) == (pytest.approx(0.1), 0)
    with pytest.raises(SystemExit, match="beneath the proven optimum"):
        gap(99.9, 100)
