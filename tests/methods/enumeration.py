"""The true front of a very small day: every plan there is, through the evaluator."""

from itertools import combinations, permutations, product

from mdgvrp_core.model.evaluate import assemble_plan, evaluate_route
from mdgvrp_core.model.plan import Route


def every_plan(day):
    """Every legal plan, bar those with a route that another sequence beats on every figure."""
    names = tuple(day.order_by_id)
    groups = (group for size in range(len(names)) for group in combinations(names, size + 1))
    routes = {group: list(_routes(day, group)) for group in groups}
    for parts in _partitions(names):
        for schedules in product(*(routes[part] for part in parts)):
            if not (plan := assemble_plan(day, schedules)).faults:
                yield plan


def _partitions(names):
    """Every way to split some of `names` into routes."""
    if not names:
        yield []
        return
    first = names[0]
    for parts in _partitions(names[1:]):
        yield parts
        yield [(first,), *parts]
        for index, part in enumerate(parts):
            yield [*parts[:index], (first, *part), *parts[index + 1 :]]


def _routes(day, group):
    speeds = (None, *day.settings.cruise_options_kmh)
    for vehicle in day.vehicles:
        for depot in day.depots_of(vehicle):
            driven = (
                evaluate_route(day, Route(vehicle.id, depot.id, sequence, cruise_kmh=speed))
                for sequence, speed in product(permutations(group), speeds)
            )
            legal = {(s.cost, s.co2_kg, s.km, s.hours): s for s in driven if not s.faults}
            for figures, schedule in legal.items():
                if not any(_beats(other, figures) for other in legal):
                    yield schedule


def _beats(figures, others):
    return figures != others and all(a <= b for a, b in zip(figures, others, strict=True))
