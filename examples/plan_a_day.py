"""Plan a day from its files, pick a plan from the front, and print a route's timetable."""

from pathlib import Path

from mdgvrp_core import read_day, schedule_route, solve

day = read_day(Path(__file__).parents[1] / "sample_data" / "lisbon")
result = solve(day, iterations=5_000, threads=1)
plan = result.pick(alpha=0.3, beta=0.7)
print(
    f"Of {len(result.plans)} plans, this one costs {plan.cost:.0f} and emits {plan.co2_kg:.0f} kg."
)

for step in schedule_route(day, plan.routes[0]).steps:
    hours, minutes = divmod(round(step.start), 60)
    print(f"{hours:02}:{minutes:02}  {step.label:30} {step.load_kg:5.0f} kg on board")
