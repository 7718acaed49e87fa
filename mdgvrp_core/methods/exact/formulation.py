"""The whole day as one arc model.

There is a layer of binary legs for each choice of vehicle, depot and cruise speed. What a single
route must keep to travels along its legs as a flow (Gavish and Graves 1978), with

    least × driven  ≤  flow  ≤  most × driven

Each layer has its own flow of load, which makes fuel linear. The other caps and the clock
have one flow each for all layers, and none where they cannot bind.
"""

from mdgvrp_core.methods.exact.layer import Layer, follow
from mdgvrp_core.methods.exact.network import LEG_COUNT, Network, starts
from mdgvrp_core.methods.exact.program import Program, Row, Term, Values, each
from mdgvrp_core.model.day import Day
from mdgvrp_core.model.plan import Axis, Route
from mdgvrp_core.model.rules.caps import caps_of

# A loop that skips the depot breaks the flow of load only if its orders weigh something.
NEGLIGIBLE_SHARE = 1e-4


class Formulation:
    def __init__(self, day: Day) -> None:
        self.day, self.program = day, Program()
        networks = (Network(day, *start) for start in starts(day))
        self.layers = [Layer(self.program, net) for net in networks if net.usable.any()]
        self.left_out = [self.program.variable(1, whole=True) for _ in day.orders]
        for node, left_out in enumerate(self.left_out, 1):
            serving = (layer.serves[node] for layer in self.layers if node in layer.serves)
            self.program.require(each([*serving, left_out]), 1, 1)
        for vehicle in day.vehicles:
            used = (layer.vehicles for layer in self.layers if layer.network.vehicle is vehicle)
            self.program.require(each(used), high=vehicle.count)
        for depot in day.depots:
            self._limit_supply(depot.id, [o.weight_kg for o in day.orders], depot.capacity_kg)
            for product, stock in depot.stock.items():
                units = [order.quantities.get(product, 0.0) for order in day.orders]
                self._limit_supply(depot.id, units, stock)
        self._limit_routes()

    def figure(self, axis: Axis) -> list[Term]:
        return [term for layer in self.layers for term in layer.figure(axis)]

    def routes(self, values: Values) -> tuple[Route, ...]:
        return tuple(route for layer in self.layers for route in layer.routes(values))

    def excluding(self, values: Values) -> Row:
        """A row that forbids this solution's set of legs, and no other."""
        legs = [driven for layer in self.layers for driven in layer.driven.values()]
        terms = [(leg, 1.0 if values[leg] > 0.5 else -1.0) for leg in legs]
        return Row(terms, high=sum(sign > 0 for _, sign in terms) - 1)

    def _limit_supply(self, depot: str, amounts: list[float], supply: float) -> None:
        if supply < sum(amounts):
            layers = [layer for layer in self.layers if layer.network.depot.id == depot]
            sent = [(v, amounts[node - 1]) for layer in layers for node, v in layer.serves.items()]
            self.program.require(sent, high=supply)

    def _limit_routes(self) -> None:
        nets = {layer: layer.network for layer in self.layers}
        _, *other_caps = caps_of(self.day)
        counts_waiting = {
            cap.name: cap.per_hour > 0
            for cap in other_caps
            if any(net.can_run_out(net.allowances[cap.name]) for net in nets.values())
        }
        weights = [order.weight_kg for order in self.day.orders]
        if min(weights) <= NEGLIGIBLE_SHARE * max(1.0, sum(weights)):
            counts_waiting[LEG_COUNT] = False
        for name, with_waits in counts_waiting.items():
            totals = {layer: net.used(net.allowances[name]) for layer, net in nets.items()}
            follow(self.program, totals, with_waits=with_waits)
        if any(net.clock_matters for net in nets.values()):
            clocks = {layer: net.clock() for layer, net in nets.items()}
            follow(self.program, clocks, with_waits=True)
