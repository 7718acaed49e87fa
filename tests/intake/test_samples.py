from mdgvrp_core import solve
from mdgvrp_core.intake.samples import DEFAULT_SAMPLE, SAMPLES, read_sample, sample_folder


def test_the_first_sample_offers_a_real_trade_off_between_full_working_days():
    plans = solve(read_sample(DEFAULT_SAMPLE), iterations=20_000, threads=1).plans
    assert len(plans) >= 10
    assert not any(plan.unassigned for plan in plans)
    assert plans[-1].co2_kg < 0.7 * plans[0].co2_kg
    routes = plans[0].routes
    assert plans[0].hours > 7 * len(routes)
    assert sum(len(route.trips) > 1 for route in routes) > len(routes) / 2


def test_every_sample_folder_is_offered():
    folders = sample_folder(DEFAULT_SAMPLE).parent.iterdir()
    assert {folder.name for folder in folders if folder.is_dir()} == set(SAMPLES)
