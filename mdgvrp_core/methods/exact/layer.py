"""One network's variables: its legs, the orders that it serves, its load and its waiting."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from mdgvrp_core.methods.exact.network import ROUNDING, ByArc, Network, RunningTotal
from mdgvrp_core.methods.exact.program import Program, Term, Values, each
from mdgvrp_core.model.costs import Amount, Usage, price
from mdgvrp_core.model.plan import Axis, Route

Arc = tuple[int, int]


class Layer:
    """All of a network's routes share these, so identical vehicles are counted, not numbered."""

    def __init__(self, program: Program, network: Network) -> None:
        self.network = network
        legs = [(int(origin), int(target)) for origin, target in np.argwhere(network.usable)]
        self.driven = {leg: program.variable(1, whole=True) for leg in legs}
        nodes = sorted({target for _, target in legs} - {0})
        self.serves = {node: program.variable(1, whole=True) for node in nodes}
        self.vehicles = program.variable(network.vehicle.count, whole=True)
        may_wait = (node for node in nodes if network.opens[node] > network.opens[0])
        self.waits = {node: program.variable() for node in may_wait}
        self._join_legs_into_routes(program)
        self._bound_totals(program)
        self.extra_load = follow(program, {self: network.load()})

    def figure(self, axis: Axis) -> list[Term]:
        """The layer's share of a plan's figure."""
        net, co2_kg = self.network, self.network.burn.fuel.co2_kg
        if axis == "km":
            return self._by_leg(net.km)
        if axis == "hours":
            return self._by_leg(net.hours) + each(self.waits.values(), 1 / 60)
        if axis == "co2":
            return self._laden(co2_kg * net.energy_empty, co2_kg * net.energy_per_kg)

        def cost(**usage: Amount) -> Amount:
            return sum(price(Usage(**usage), net.vehicle, net.burn.fuel, net.day.settings))

        per_leg = cost(km=net.km, hours=net.hours, tonnes=net.kg / 1000, energy=net.energy_empty)
        per_leg[0] += cost(routes=1)
        per_leg[:, 1:] += cost(stops=1)
        per_kg = cost(tonne_km=net.km / 1000, energy=net.energy_per_kg)
        return self._laden(per_leg, per_kg) + each(self.waits.values(), cost(hours=1 / 60))

    def routes(self, values: Values) -> list[Route]:
        net, routes = self.network, []
        legs = [leg for leg, driven in self.driven.items() if values[driven] > 0.5]
        successor = dict(legs)
        for node in (target for origin, target in legs if origin == 0):
            orders = []
            while node:
                orders.append(net.day.orders[node - 1].id)
                node = successor[node]
            routes.append(Route(net.vehicle.id, net.depot.id, tuple(orders), None, net.cruise_kmh))
        return routes

    def _by_leg(self, per_leg: ByArc) -> list[Term]:
        return [(driven, per_leg[leg]) for leg, driven in self.driven.items()]

    def _laden(self, per_leg: ByArc, per_kg: ByArc) -> list[Term]:
        least_kg = np.where(self.network.usable, self.network.load().low, 0.0)
        extra = [(load, per_kg[leg]) for leg, load in self.extra_load.items()]
        return self._by_leg(per_leg + per_kg * least_kg) + extra

    def _join_legs_into_routes(self, program: Program) -> None:
        for node, visits in {0: self.vehicles, **self.serves}.items():
            for end in (0, 1):
                legs = (driven for leg, driven in self.driven.items() if leg[end] == node)
                program.require([*each(legs), (visits, -1)], 0, 0)

    def _bound_totals(self, program: Program) -> None:
        """The layer waits only where it serves, and has no more of anything than its vehicles."""
        net = self.network
        for node, wait in self.waits.items():
            longest = net.opens[node] - net.opens[0]
            program.require([(wait, 1.0), (self.serves[node], -longest)], high=0)
        for allowance in net.allowances.values():
            if allowance is not net.weight and net.can_run_out(allowance):
                waits = each(self.waits.values()) if allowance.counts_waiting else []
                used = self._by_leg(allowance.use) + waits
                program.require([*used, (self.vehicles, -allowance.limit)], high=0)


def follow(
    program: Program, totals: Mapping[Layer, RunningTotal], *, with_waits: bool = False
) -> dict[Arc, int]:
    """Carry a running total along every route as a flow; gives each leg's above its least.

    A leg is driven in at most one layer, so several layers can share one flow.
    """
    headroom: dict[Arc, list[Term]] = defaultdict(list)
    balance: dict[int, list[Term]] = defaultdict(list)  # what reaches a node, less what leaves it
    for layer, (low, high, step) in totals.items():
        for leg, driven in layer.driven.items():
            balance[leg[0]].append((driven, -low[leg]))
            balance[leg[1]].append((driven, low[leg] + step[leg]))
            if high[leg] > low[leg] + ROUNDING:
                headroom[leg].append((driven, low[leg] - high[leg]))
        for node, wait in layer.waits.items() if with_waits else ():
            balance[node].append((wait, 1.0))
    above_least = {leg: program.variable() for leg in headroom}
    for leg, flow in above_least.items():
        program.require([(flow, 1.0), *headroom[leg]], high=0)
        balance[leg[0]].append((flow, -1.0))
        balance[leg[1]].append((flow, 1.0))
    for node, terms in balance.items():
        if node:
            program.require(terms, 0, 0)
    return above_least
