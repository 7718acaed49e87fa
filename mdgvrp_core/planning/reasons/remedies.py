"""Sentences made of what the rules say: which limits bind, and what would make room."""

from collections.abc import Sequence
from functools import lru_cache
from math import ceil, fsum

from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.plan import Fault, Route
from mdgvrp_core.model.rules import BREAKS, DRIVING_HOURS, END, PAIRS, ROAD, WINDOW, obstacles_to
from mdgvrp_core.model.rules.caps import Cap, Capacity, order_caps
from mdgvrp_core.model.rules.rule import Obstacle
from mdgvrp_core.model.rules.supply import combined, supply_obstacles
from mdgvrp_core.model.rules.times import LONGEST_STRETCH_MIN
from mdgvrp_core.model.wording import counted, listed
from mdgvrp_core.planning.reasons.causes import delays
from mdgvrp_core.planning.reasons.room import Attempt, Place, Room

MOST_FACTS = MOST_LIMITS = 4  # in one sentence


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
    needs = ((most_at_once(cap, orders), day_limit(cap, vehicle)) for cap in order_caps(day))
    filled = ceil(max((need / room for need, room in needs if room), default=0))
    waiting = f"{len(orders):,} orders wait for such a vehicle"
    each = f", at {vehicle.max_trips} trips each" if vehicle.max_trips > 1 else ""
    return f"{waiting}, and would fill {filled:,} of them{each}." if filled > 1 else f"{waiting}."


def most_at_once(cap: Cap, orders: Sequence[Order]) -> float:
    """What `orders` take of a cap: as they leave the depots, or as their pick-ups come back."""
    return max(cap.of_orders(orders), collected(cap, orders))


def collected(cap: Cap, orders: Sequence[Order]) -> float:
    """The pick-ups that are carried to the end of a trip."""
    if not isinstance(cap, Capacity):
        return 0.0
    return fsum(cap.unit.pickup(order) for order in orders if not order.deliver_to)


def day_limit(cap: Cap, vehicle: Vehicle) -> float:
    """Over all of its trips."""
    return float(cap.limit(vehicle) * (vehicle.max_trips if isinstance(cap, Capacity) else 1))


def binding_limits(day: Day, order: Order, room: Room) -> tuple[str, str]:
    """What stops `order` on the plan's routes, and the actions, if any do, that make room."""
    overview = _overview(room._replace(closest=None) if room.closest else room, bool(day.traffic))
    if not (place := room.closest):
        return overview, ""
    if isinstance(place, Attempt):
        closest, instead = _near_miss(day, order, place)
        return f"{overview} {closest}".lstrip(), instead
    vehicle, depot = day.vehicle_and_depot(place.route)
    breaches = [limit.breach(place.figures, vehicle, depot, order) for limit in place.broken]
    facts, actions = zip(*breaches, strict=True)
    closest = f"At the best place found, {where(place)}, {vehicle.id} {'; it '.join(facts)}."
    return f"{overview} {closest}".lstrip(), listed(actions) if all(actions) else ""


def where(place: Place) -> str:
    stops = place.route.orders
    return f"after {stops[place.position - 1]}" if place.position else f"before {stops[0]}"


def _near_miss(day: Day, order: Order, attempt: Attempt) -> tuple[str, str]:
    schedule, group = attempt.schedule, day.pair_of(order)
    vehicle, obstacles = schedule.route.vehicle, obstacles_to(day, schedule, order)
    facts = [*delays(day, schedule, group), *(each.fact for each in obstacles)]
    if not attempt.is_supplied:
        facts.append(f"{attempt.depot} cannot supply it")
    if facts[MOST_FACTS:]:
        facts[MOST_FACTS - 1 :] = [f"and {len(facts) - MOST_FACTS + 1} more"]
    closest = f"The best place found is with {vehicle}, {attempt.where}, but {'; '.join(facts)}."
    if not (
        facts and attempt.is_supplied and all(_can_be_lifted(f, group) for f in schedule.faults)
    ):
        return closest if facts else "", ""
    features = [each.feature for each in obstacles if each.feature]
    actions = [f"give {vehicle} {listed(features)}"] if features else []
    return closest, "; ".join([*actions, *(each.action for each in obstacles if each.action)])


def _can_be_lifted(fault: Fault, group: Sequence[Order]) -> bool:
    """Whether it is sensible to ask for that: not of other customers, nor against the law."""
    if fault.rule in (WINDOW.name, END.name) and fault.amount > LONGEST_STRETCH_MIN:
        return False
    if fault.order and all(order.id != fault.order for order in group):
        return False
    return fault.rule not in (BREAKS.name, DRIVING_HOURS.name, ROAD.name, PAIRS.name)


@lru_cache(maxsize=1024)
def _overview(room: Room, traffic: bool) -> str:
    ranked = sorted(room.stopped, key=lambda each: -each[1])
    parts = [limit.limit_words + _on(count, room.routes) for limit, count in ranked]
    if parts[MOST_LIMITS:]:
        parts[MOST_LIMITS - 1 :] = [f"{len(parts) - MOST_LIMITS + 1} other limits"]
    estimated = traffic and not all(limit.ignores_sequence for limit, _ in ranked)
    lead = "By an estimate of the traffic, it" if estimated else "It"
    sentences = [f"{lead} is stopped by {listed(parts)}."] if parts else []
    if room.undecided:
        sentences.append(f"Not every place was tried on {counted(room.undecided, 'route')}.")
    if room.untried:
        sentences.append(f"Not tried: {counted(room.untried, 'route')} farther away.")
    return " ".join(sentences)


def _on(count: int, routes: int) -> str:
    if count < routes:
        return f" on {counted(count, 'route')}"
    return " on every route" if routes > 1 else ""
