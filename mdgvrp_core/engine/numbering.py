"""Between the model's routes and the engine's genomes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mdgvrp_core.engine.departure import TICKS_PER_MINUTE
from mdgvrp_core.engine.problem import Problem, build_problem, local_order
from mdgvrp_core.engine.records import NOBODY
from mdgvrp_core.engine.state import GENES_PER_ROUTE, Genome, empty_genome
from mdgvrp_core.model.day import Day, Vehicle
from mdgvrp_core.model.plan import Route, Step
from mdgvrp_core.model.rules.assignment import lacking_skills


class Tour(NamedTuple):
    """A route in the engine's numbers."""

    vehicle: int
    depot: int  # a site
    cruise: int
    depart_ticks: int
    orders: Sequence[int]
    reloads: Sequence[int]  # for each of them, the depot's site or NOBODY


def tours_of(problem: Problem, genome: Genome) -> dict[int, Tour]:
    """The genome's routes, by slot."""
    nodes = problem.orders + problem.slots
    successor = genome[:nodes].tolist()
    genes, reloads = _genes(problem, genome)
    tours = {}
    for slot in np.flatnonzero(genome[problem.orders : nodes] < problem.orders).tolist():
        orders, node = [], problem.orders + slot
        while (node := successor[node]) < problem.orders:
            orders.append(node)
        vehicle, depot, cruise, depart = genes[slot].tolist()
        marks = reloads[orders].tolist() if len(reloads) else [NOBODY] * len(orders)
        tours[slot] = Tour(vehicle, depot, cruise, depart, orders, marks)
    return tours


def genome_of(problem: Problem, tours: Sequence[Tour]) -> Genome:
    genome = empty_genome(problem)
    genes, reloads = _genes(problem, genome)
    for slot, tour in enumerate(tours):
        genes[slot] = tour[:GENES_PER_ROUTE]
        if len(reloads):
            reloads[tour.orders] = tour.reloads
        anchor = problem.orders + slot
        for node, following in pairwise([anchor, *tour.orders, anchor]):
            genome[node] = following
    return genome


def _genes(problem: Problem, genome: Genome) -> tuple[Genome, Genome]:
    """Views of the routes' genes by slot, and of the reloads."""
    nodes = problem.orders + problem.slots
    of_routes, reloads = np.split(genome[nodes:], [GENES_PER_ROUTE * problem.slots])
    return of_routes.reshape(-1, GENES_PER_ROUTE), reloads


class Numbering:
    """A day's `Problem`, and the translation to and from its numbers."""

    def __init__(self, day: Day) -> None:
        self.day = day
        self.orders = local_order(day)
        self.problem = build_problem(day, self.orders)
        self._steps = [Step("order", order.id) for order in self.orders]  # by node
        self._cruise_kmh = (None, *day.settings.cruise_options_kmh)

    def routes(self, genome: Genome) -> tuple[Route, ...]:
        """By depot and vehicle. The evaluator places the breaks, and picks the plain departures."""
        tours = tours_of(self.problem, genome).values()
        in_order = sorted(tours, key=lambda tour: (tour.depot, tour.vehicle, min(tour.orders)))
        return tuple(map(self._route, in_order))

    def genome(self, routes: Sequence[Route]) -> Genome:
        """`routes`, less the vehicles and orders that the day lacks or that lack skills."""
        return genome_of(self.problem, list(self._tours(routes)))

    def hold_in_place(self, genome: Genome) -> None:
        """From now on, plans rank by how few orders they move off their routes in `genome`."""
        sites = self.problem.sites
        for slot, tour in tours_of(self.problem, genome).items():
            sites.home_route[tour.orders] = slot
            sites.home_vehicle[tour.orders] = tour.vehicle
            sites.home_depot[tour.orders] = tour.depot

    def _route(self, tour: Tour) -> Route:
        day = self.day
        is_timed = day.traffic or (self.problem.is_working_day and tour.depart_ticks)
        return Route(
            vehicle=day.vehicles[tour.vehicle].id,
            depot=day.depots[tour.depot - len(self.orders)].id,
            orders=(),
            depart_min=tour.depart_ticks / TICKS_PER_MINUTE if is_timed else None,
            cruise_kmh=self._cruise_kmh[tour.cruise],
        ).with_steps(self._steps_of(tour))

    def _steps_of(self, tour: Tour) -> Iterator[Step]:
        for order, reload in zip(tour.orders, tour.reloads, strict=True):
            if reload != NOBODY:
                yield Step("reload", self.day.depots[reload - len(self.orders)].id)
            yield self._steps[order]

    def _tours(self, routes: Sequence[Route]) -> Iterator[Tour]:
        day = self.day
        waiting = {order.id: number for number, order in enumerate(self.orders)}
        vehicles = {vehicle.id: number for number, vehicle in enumerate(day.vehicles)}
        counts = dict(zip(vehicles, self.problem.vehicles["count"].tolist(), strict=True))
        depots = {depot.id: site for site, depot in enumerate(day.depots, len(self.orders))}
        used: Counter[str] = Counter()
        for route in routes:
            vehicle = day.vehicle_by_id.get(route.vehicle)
            if not vehicle or used[vehicle.id] == counts[vehicle.id] or route.depot not in depots:
                continue
            orders, reloads = list[int](), list[int]()
            for number, trip in enumerate(route.trips):
                names = [name for name in dict.fromkeys(trip.orders) if name in waiting]
                reload = depots.get(trip.depot, NOBODY) if number else NOBODY
                for index, name in enumerate(_servable(day, vehicle, names)):
                    orders.append(waiting.pop(name))
                    reloads.append(NOBODY if index else reload)
            if orders:
                used[vehicle.id] += 1
                offered = route.cruise_kmh in self._cruise_kmh
                yield Tour(
                    vehicle=vehicles[vehicle.id],
                    depot=depots[vehicle.depot or route.depot],
                    cruise=self._cruise_kmh.index(route.cruise_kmh) if offered else 0,
                    depart_ticks=round((route.depart_min or 0) * TICKS_PER_MINUTE),
                    orders=orders,
                    reloads=reloads,
                )


def _servable(day: Day, vehicle: Vehicle, trip: Sequence[str]) -> Iterator[str]:
    """The orders of a trip that the vehicle has the skills for, and whose pairs are whole."""
    for name in trip:
        pair = day.pair_of(day.order_by_id[name])
        if not any(lacking_skills(order, vehicle) for order in pair) and (
            len(pair) == 1 or all(order.id in trip for order in pair)
        ):
            yield name
