"""Trips: how many a vehicle makes, where and when each is loaded, and the pairs that share one."""

from collections.abc import Iterator

from mdgvrp_core.model.clock import clock, time_text
from mdgvrp_core.model.day import ANY, Day, Order
from mdgvrp_core.model.plan import Fault, trip_count
from mdgvrp_core.model.rules.rule import SLACK_MIN, Obstacle, Rule
from mdgvrp_core.model.schedule import Schedule
from mdgvrp_core.model.wording import counted, listed, quantity


class Trips(Rule):
    name, words = "trips", "second trips (max_trips, reload_at)"
    limit_words = "max_trips"

    def is_used(self, day: Day) -> bool:
        return any(v.max_trips > 1 or v.reload_at == ANY for v in day.vehicles)

    def faults(self, day: Day, schedule: Schedule) -> Iterator[Fault]:
        if schedule.route.only_serves_orders:
            return
        vehicle, home = day.vehicle_and_depot(schedule.route)
        made = _trips_made(schedule)
        if made > vehicle.max_trips:
            limit = f"with a max_trips of {vehicle.max_trips}"
            message = f"{vehicle.id} makes {counted(made, 'trip')}, {limit}."
            yield Fault(self.name, message, made - vehicle.max_trips)
        for trip in schedule.trips[1:]:
            if vehicle.reload_at != ANY and trip.depot.id != home.id:
                only = f"but may do so only at {home.id}"
                yield Fault(self.name, f"{vehicle.id} reloads at {trip.depot.id}, {only}.", 1)

    def obstacles(self, day: Day, trip: Schedule, fault: Fault, order: Order) -> Iterator[Obstacle]:
        vehicle, made = day.vehicle_by_id[trip.route.vehicle], _trips_made(trip)
        if made > vehicle.max_trips:
            fact = f"it would make {made} trips with a max_trips of {vehicle.max_trips}"
            yield Obstacle("No trips left", fact, feature=f"a max_trips of {made}")


class LoadingPlaces(Rule):
    name, words = "loads", "places that load nothing"
    ignores_sequence = True

    def is_used(self, day: Day) -> bool:
        return len(day.loading_depots) < len(day.depots)

    def faults(self, day: Day, schedule: Schedule) -> Iterator[Fault]:
        for name in dict.fromkeys(trip.depot for trip in schedule.route.trips):
            if not day.depot_by_id[name].loads:
                yield Fault(self.name, f"A trip is loaded at {name}, which loads nothing.", 1)

    def obstacles(self, day: Day, trip: Schedule, fault: Fault, order: Order) -> Iterator[Obstacle]:
        action = f"base {trip.route.vehicle} at a depot that loads"
        yield Obstacle("Wrong depot", f"{trip.depot.id} loads nothing", action)


class OrderDepot(Rule):
    name, words = "order_depot", "orders that are tied to a depot"
    limit_words, label = "the depot that it comes from", "Wrong depot"
    ignores_sequence = True

    def is_used(self, day: Day) -> bool:
        return any(order.depots for order in day.orders)

    def faults(self, day: Day, schedule: Schedule) -> Iterator[Fault]:
        for depot, names in schedule.route.trips:
            for order in map(day.order_by_id.__getitem__, names):
                if order.depots and depot not in order.depots:
                    where = f"at {depot}, but comes from {_depots_of(order)}"
                    yield Fault(self.name, f"Order {order.id} is loaded {where}.", 1, order.id)

    def obstacles(self, day: Day, trip: Schedule, fault: Fault, order: Order) -> Iterator[Obstacle]:
        tied = day.order_by_id[fault.order or order.id]
        depot = next(depot for depot, names in trip.route.trips if tied.id in names)
        fact = f"it loads at {depot} and {tied.id} comes from {_depots_of(tied)}"
        yield Obstacle(self.label, fact, f"let {tied.id} come from {depot}")


class Ready(Rule):
    """A reload waits for its goods, so only the first departure can be too early."""

    name, words = "ready", "orders that are ready later"
    label = "Not ready in time"

    def is_used(self, day: Day) -> bool:
        return any(order.ready > 0 for order in day.orders)

    def faults(self, day: Day, schedule: Schedule) -> Iterator[Fault]:
        for order in map(day.order_by_id.__getitem__, schedule.route.trips[0].orders):
            if order.ready and (early := order.ready - schedule.depart) > SLACK_MIN:
                when = f"{quantity(early)} min before it is ready at {clock(order.ready)}"
                yield Fault(self.name, f"Order {order.id} leaves {when}.", early, order.id)

    def obstacles(self, day: Day, trip: Schedule, fault: Fault, order: Order) -> Iterator[Obstacle]:
        late, leaves = day.order_by_id[fault.order or order.id], time_text(trip.depart // 1)
        fact = f"it leaves at {leaves} and {late.id} is ready at {time_text(late.ready)}"
        yield Obstacle(self.label, fact, f"have {late.id} ready by {leaves}")


class Pairs(Rule):
    name, words = "pair", "loads from one stop to another (deliver_to)"

    def is_used(self, day: Day) -> bool:
        return bool(day.sender_of)

    def faults(self, day: Day, schedule: Schedule) -> Iterator[Fault]:
        for _, names in schedule.route.trips if day.sender_of else ():
            for index, name in enumerate(names):
                receiver, sender = day.order_by_id[name].deliver_to, day.sender_of.get(name)
                if receiver and receiver not in names[index + 1 :]:
                    fact = f"goes to {receiver}, which does not follow on the same trip"
                    yield Fault(self.name, f"What is collected at {name} {fact}.", 1, name)
                elif sender and sender.id not in names:
                    fact = f"gets a load from {sender.id}, which is not on the same trip"
                    yield Fault(self.name, f"Order {name} {fact}.", 1, name)


TRIPS, LOADING_PLACES, ORDER_DEPOT = Trips(), LoadingPlaces(), OrderDepot()
READY, PAIRS = Ready(), Pairs()


def _trips_made(schedule: Schedule) -> int:
    return trip_count(schedule.route.trips)


def _depots_of(order: Order) -> str:
    return listed(sorted(order.depots), "or")
