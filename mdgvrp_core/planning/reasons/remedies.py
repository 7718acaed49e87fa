"""Sentences made of what the rules say: which limits bind, and what would make room."""

from collections.abc import Sequence
from functools import lru_cache
from math import ceil

from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.plan import Route
from mdgvrp_core.model.rules import limits_of
from mdgvrp_core.model.rules.caps import order_caps
from mdgvrp_core.model.rules.rule import Limit, Obstacle
from mdgvrp_core.model.rules.supply import combined, supply_obstacles
from mdgvrp_core.model.wording import counted, listed
from mdgvrp_core.planning.reasons.room import Place, Room


def remedy(obstacles: Sequence[Obstacle], trip: Route, *, all_out: bool, instead: str = "") -> str:
    """One sentence that clears all `obstacles`; `all_out` if no such vehicle is idle."""
    actions = [obstacle.action for obstacle in obstacles if obstacle.action]
    vehicle = f"{trip.vehicle} at {trip.depot}"
    if features := [obstacle.feature for obstacle in obstacles if obstacle.feature]:
        actions.insert(0, f"add a vehicle like {vehicle}, with {listed(features)}")
    elif all_out:
        actions.append(f"add one more {vehicle}" + (" if no route has room" if actions else ""))
    sentence = "; ".join(actions)
    if instead:
        sentence += f". Or {instead}" if obstacles else f", or {instead}"
    return f"{sentence[0].upper()}{sentence[1:]}."


def joint_supply(orders: Sequence[Order], depot: Depot) -> str:
    """What `depot` lacks for all of `orders` together."""
    actions = "; ".join(each.action for each in supply_obstacles(combined(orders), depot, ""))
    return f"For all {len(orders):,} orders that wait there: {actions}."


def joint_room(day: Day, orders: Sequence[Order], vehicle: Vehicle) -> str:
    """How many more of `vehicle` all of `orders` would fill."""
    needs = ((cap.of_orders(orders), cap.limit(vehicle)) for cap in order_caps(day))
    filled = ceil(max((need / room for need, room in needs if room), default=0))
    waiting = f"{len(orders):,} orders wait for such a vehicle"
    return f"{waiting}, and would fill {filled:,} of them." if filled > 1 else f"{waiting}."


def binding_limits(day: Day, order: Order, room: Room) -> tuple[str, str]:
    """What stops `order` on the plan's routes, and the actions, if any do, that make room."""
    overview = _overview(limits_of(day), room.stopped, room.routes, room.untried, bool(day.traffic))
    if not (place := room.closest):
        return overview, ""
    vehicle, depot = day.vehicle_and_depot(place.route)
    breaches = [limit.breach(place.figures, vehicle, depot, order) for limit in place.broken]
    facts, actions = zip(*breaches, strict=True)
    closest = f"At the best place found, {where(place)}, {vehicle.id} {'; it '.join(facts)}."
    return f"{overview} {closest}".lstrip(), listed(actions) if all(actions) else ""


def where(place: Place) -> str:
    stops = place.route.orders
    return f"after {stops[place.position - 1]}" if place.position else f"before {stops[0]}"


@lru_cache(maxsize=1024)
def _overview(
    limits: tuple[Limit, ...], stopped: tuple[int, ...], routes: int, untried: int, traffic: bool
) -> str:
    counts = {limit: count for limit, count in zip(limits, stopped, strict=False) if count}
    ranked = sorted(counts, key=lambda limit: -counts[limit])
    parts = [limit.words + _on(counts[limit], routes) for limit in ranked]
    estimated = traffic and not all(limit.ignores_sequence for limit in counts)
    lead = "By an estimate of the traffic, it" if estimated else "It"
    sentences = [f"{lead} is stopped by {listed(parts)}."] if parts else []
    if untried:
        sentences.append(f"Not tried: {counted(untried, 'route')} farther away.")
    return " ".join(sentences)


def _on(count: int, routes: int) -> str:
    if count < routes:
        return f" on {counted(count, 'route')}"
    return " on every route" if routes > 1 else ""
