"""A day handed to PyVRP as well as it can be, and its plans scored by our evaluator.

PyVRP prices a vehicle by the km and the minute, whatever its load. So each vehicle gets the fuel
and CO2 of a typical leg at 40% load, and a front is five runs at different carbon prices.
"""

from math import inf

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from mdgvrp_core import Day, Plan, Route, Vehicle
from mdgvrp_core.model.evaluate import evaluate_plan
from mdgvrp_core.model.fuel import consumption
from mdgvrp_core.model.traffic import drive
from mdgvrp_core.roads.matrix import road_matrices

FRONT_WEIGHTS = ((1, 0), (1, 0.7), (1, 1.9), (1, 5), (0, 5))  # of cost and of a kg of CO2
TYPICAL_LOAD = 0.4
METRES = 1000
NO_LIMIT = 10**5  # of minutes, km or m³


class Peer:
    def __init__(self, day: Day) -> None:
        self.day, self.sites = day, [*day.depots, *day.orders]
        self.km, self.minutes = (m.astype(float) for m in road_matrices(day, self.sites))
        # PyVRP counts in whole numbers: so many for a unit of money, a minute and a kg.
        self.coins, self.ticks, self.grains = (100_000, 60, 10) if day.geographic else (1000,) * 3

    def front(self, seconds: float, seed: int) -> list[Plan]:
        plans = [self.solve(seconds / len(FRONT_WEIGHTS), seed, *pair) for pair in FRONT_WEIGHTS]
        return [plan for plan in plans if plan]

    def solve(self, seconds: float, seed: int, cost: float = 1, co2: float = 0) -> Plan | None:
        """The plan with the least weighted cost and CO2, or None if it found no feasible one."""
        day = self.day
        params = pyvrp.SolveParams(penalty=pyvrp.PenaltyParams(max_penalty=self._max_penalty()))
        data = self._data(cost, co2)
        best = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False, params=params).best
        if not best.is_feasible():
            return None
        routes = []
        for route in best.routes():
            vehicle = day.vehicles[route.vehicle_type()]
            orders = tuple(day.orders[visit.idx].id for visit in route if visit.is_client())
            routes.append(Route(vehicle.id, vehicle.depot, orders))
        plan = evaluate_plan(day, routes)
        return None if plan.faults or plan.unassigned else plan

    def _max_penalty(self) -> float:
        """The default ceiling serves it badly on most days, so each kind gets one that suits it."""
        if self.day.geographic:
            return 1e4
        if any(vehicle.fixed_cost or vehicle.cost_per_km != 1 for vehicle in self.day.vehicles):
            return pyvrp.PenaltyParams().max_penalty
        return 10 if any(order.latest < inf for order in self.day.orders) else 20

    def _data(self, cost: float, co2: float) -> pyvrp.ProblemData:
        day = self.day
        whole = np.ceil if day.geographic else np.rint
        clients = [
            pyvrp.Client(
                location,
                delivery=self._amounts(order.weight_kg, order.volume_m3),
                service_duration=self._time(order.service_min),
                tw_early=self._time(order.earliest),
                tw_late=self._time(order.latest),
            )
            for location, order in enumerate(day.orders, len(day.depots))
        ]
        return pyvrp.ProblemData(
            [pyvrp.Location(site.x, site.y) for site in self.sites],
            clients,
            [pyvrp.Depot(location) for location in range(len(day.depots))],
            [self._vehicle_type(vehicle, cost, co2) for vehicle in day.vehicles],
            [whole(METRES * self.km).astype(np.int64)],
            [whole(self.ticks * self.minutes).astype(np.int64)],
        )

    def _vehicle_type(self, vehicle: Vehicle, cost: float, co2: float) -> pyvrp.VehicleType:
        depot = list(self.day.depot_by_id).index(vehicle.depot)
        start, end = vehicle.time_window(self.day.depots[depot])
        fuel_per_km, co2_per_km = self._per_km(vehicle)
        per_km = cost * (vehicle.cost_per_km + fuel_per_km) + co2 * co2_per_km
        return pyvrp.VehicleType(
            vehicle.count,
            self._amounts(vehicle.capacity_kg, vehicle.capacity_m3),
            start_depot=depot,
            end_depot=depot,
            fixed_cost=round(self.coins * cost * vehicle.fixed_cost),
            tw_early=self._time(start),
            tw_late=self._time(end),
            shift_duration=self._time(60 * vehicle.max_hours),
            max_distance=round(METRES * min(vehicle.max_km, 10 * NO_LIMIT)),
            unit_distance_cost=round(self.coins * per_km / METRES),
            unit_duration_cost=round(self.coins * cost * vehicle.cost_per_hour / 60 / self.ticks),
        )

    def _per_km(self, vehicle: Vehicle) -> tuple[float, float]:
        km = max(10.0, 4 * float(np.sort(self.km)[:, 1:6].mean()))
        free_minutes = float(np.interp(km, np.sort(self.km[0]), np.sort(self.minutes[0])))
        minutes, drag = drive(None, km, free_minutes, vehicle.max_speed_kmh, 0.0)
        burn = consumption(vehicle, self.day.settings)
        energy = burn.energy(km, minutes, drag, 0.0, TYPICAL_LOAD * vehicle.capacity_kg) / km
        return energy * burn.fuel.price, energy * (burn.fuel.tailpipe_kg + burn.fuel.upstream_kg)

    def _amounts(self, kg: float, m3: float) -> list[int]:
        litres = [round(1000 * min(m3, NO_LIMIT))] if self.day.geographic else []
        return [round(self.grains * kg), *litres]

    def _time(self, minutes: float) -> int:
        return round(self.ticks * min(minutes, NO_LIMIT))
