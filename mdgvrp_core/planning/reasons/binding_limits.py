"""The words for the limits that keep an order off the routes of a plan, by their column names."""

from functools import lru_cache

from mdgvrp_core.model.day import Day, Order
from mdgvrp_core.model.rules import quantity
from mdgvrp_core.model.wording import counted, listed
from mdgvrp_core.planning.reasons.insertions import Limit
from mdgvrp_core.planning.reasons.remedies import LONG_WAIT_MIN, rounded_up, time_text, time_up
from mdgvrp_core.planning.reasons.room import Place, Room

NAMES = {
    Limit.WEIGHT: "capacity_kg",
    Limit.VOLUME: "capacity_m3",
    Limit.RANGE: "max_km",
    Limit.HOURS: "max_hours",
    Limit.SHIFT_END: "shift_end",
    Limit.CLOSE: "the depot's close",
    Limit.WINDOW: "its own window",
    Limit.OTHER_WINDOWS: "other stops' windows",
    Limit.ROAD: "closed roads",
    Limit.SUPPLY: "the depot's stock or capacity",
}
# Limits that no traffic changes.
LOADS = (Limit.WEIGHT, Limit.VOLUME, Limit.SUPPLY)


def binding_limits(day: Day, order: Order, room: Room) -> tuple[str, str]:
    """Sentences on what stops `order`, and the steps, if any do, that make room on a route."""
    overview = _overview(room.stopped, room.routes, room.untried, bool(day.traffic))
    if not (place := room.closest):
        return overview, ""
    breaches = [_breach(day, order, place, limit) for limit in _limits(place.broken)]
    facts, steps = zip(*breaches, strict=True)
    closest = (
        f"At the best place found, {where(place)}, {place.route.vehicle} {'; it '.join(facts)}."
    )
    return f"{overview} {closest}".lstrip(), listed(steps) if all(steps) else ""


def where(place: Place) -> str:
    stops = place.route.orders
    return f"after {stops[place.position - 1]}" if place.position else f"before {stops[0]}"


@lru_cache(maxsize=1024)
def _overview(stopped: tuple[int, ...], routes: int, untried: int, traffic: bool) -> str:
    counts = {limit: count for limit, count in zip(Limit, stopped, strict=True) if count}
    ranked = sorted(counts, key=lambda limit: -counts[limit])
    parts = [NAMES[limit] + _on(counts[limit], routes) for limit in ranked]
    estimated = traffic and any(limit not in LOADS for limit in counts)
    lead = "By an estimate of the traffic, it" if estimated else "It"
    sentences = [f"{lead} is stopped by {listed(parts)}."] if parts else []
    if untried:
        sentences.append(f"Not tried: {counted(untried, 'route')} farther away.")
    return " ".join(sentences)


def _on(count: int, routes: int) -> str:
    if count < routes:
        return f" on {counted(count, 'route')}"
    return " on every route" if routes > 1 else ""


def _breach(day: Day, order: Order, place: Place, limit: Limit) -> tuple[str, str]:
    """A clause about the vehicle, and the step that lifts `limit`, if one does."""
    vehicle, depot = day.vehicle_by_id[place.route.vehicle], day.depot_by_id[place.route.depot]
    figures = place.figures
    match limit:
        case Limit.WEIGHT:
            fact = _too_little(order.weight_kg, figures.weight_kg, vehicle.capacity_kg, "kg")
            return fact, _raise(vehicle.id, limit, figures.weight_kg)
        case Limit.VOLUME:
            fact = _too_little(order.volume_m3, figures.volume_m3, vehicle.capacity_m3, "m³")
            return fact, _raise(vehicle.id, limit, figures.volume_m3)
        case Limit.RANGE:
            km = rounded_up(figures.km)
            fact = f"would drive {km} km with a max_km of {quantity(vehicle.max_km)}"
            return fact, _raise(vehicle.id, limit, figures.km)
        case Limit.HOURS:
            hours = rounded_up(figures.hours)
            fact = f"would work {hours} h with a max_hours of {vehicle.max_hours:g}"
            return fact, _raise(vehicle.id, limit, figures.hours)
        case Limit.SHIFT_END:
            step = f"move the shift_end of {vehicle.id} to"
            return _late("finish", figures.end, "its shift_end is", vehicle.shift_end, step)
        case Limit.CLOSE:
            step = f"keep {depot.id} open until"
            return _late("be back", figures.end, f"{depot.id} closes at", depot.close, step)
        case Limit.WINDOW:
            step = "keep the window open until"
            return _late("be there", figures.start, "the window closes at", figures.latest, step)
        case Limit.OTHER_WINDOWS:
            return f"would miss another window by {rounded_up(figures.others_late)} min", ""
        case Limit.ROAD:
            return "would need a road that is closed", ""
    return f"loads at {depot.id}, which cannot supply it", ""


@lru_cache(maxsize=1 << len(Limit))
def _limits(broken: int) -> tuple[Limit, ...]:
    return tuple(Limit(broken))


def _too_little(needed: float, load: float, capacity: float, unit: str) -> str:
    free, short = quantity(max(0.0, round(capacity - load + needed, 9))), quantity(load - capacity)
    return f"has {free} {unit} free, {short} {unit} too little, of {quantity(capacity)} {unit}"


def _raise(vehicle: str, limit: Limit, amount: float) -> str:
    return f"raise the {NAMES[limit]} of {vehicle} to {rounded_up(amount)}"


def _late(verb: str, time: float, bound: str, latest: float, step: str) -> tuple[str, str]:
    fact = f"would {verb} at {time_up(time)}, and {bound} {time_text(latest)}"
    return fact, f"{step} {time_up(time)}" if time - latest <= LONG_WAIT_MIN else ""
