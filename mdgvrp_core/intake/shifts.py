"""When the fleet works, and so which night a window in the small hours belongs to."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import ceil, floor, inf
from typing import Literal, NamedTuple

from mdgvrp_core.model.clock import DAY_MIN, clock
from mdgvrp_core.model.day import ANY, Depot, Order, Vehicle
from mdgvrp_core.model.rules.caps import can_carry

LONGEST_NIGHT_MIN = 14 * 60
EVENING = 17 * 60  # a shift from then on that has no end is a night shift
SOON_AFTER_MIN = 2 * 60  # a deadline this long after a night shift may still be meant for it
MORNING = 9 * 60  # a night's windows close by then
WITHIN_THE_SHIFT = ("latest_start", "lunch_earliest", "lunch_latest")  # columns of the vehicles

Night = Literal["as written", "next", "either"]


class Span(NamedTuple):
    start: float
    end: float

    def overlaps(self, other: "Span") -> bool:
        return self.start < other.end and other.start < self.end

    @property
    def next_day(self) -> "Span":
        return Span(self.start + DAY_MIN, self.end + DAY_MIN)

    @property
    def night(self) -> "Span | None":
        """These hours with an end, if they run into the next morning and no further."""
        if self.end == inf and self.start >= EVENING:
            return Span(self.start, self.start + LONGEST_NIGHT_MIN).night
        return self if DAY_MIN < self.end <= min(self.start, DAY_MIN) + DAY_MIN else None


def shift_of(vehicle: Vehicle) -> Span:
    return Span(vehicle.shift_start, vehicle.shift_end)


def based_at(depot: Depot, vehicles: Iterable[Vehicle]) -> list[Vehicle]:
    return [v for v in vehicles if v.count and depot.loads and v.depot in (None, depot.id)]


def calling_at(depot: Depot, vehicles: Iterable[Vehicle]) -> list[Vehicle]:
    """Those that may be based, start, reload or end there."""
    return [
        vehicle
        for vehicle in vehicles
        if based_at(depot, [vehicle])
        or (vehicle.count and depot.id in (vehicle.start_at, vehicle.end_at))
        or (vehicle.count and depot.loads and ANY in (vehicle.reload_at, vehicle.end_at))
    ]


def is_after_midnight(time: float, shift: Span) -> bool:
    """Whether a time of day falls in the shift only on the next date, as 02:00 in 22:00-06:00."""
    night = shift.night
    return night is not None and time < night.start and time + DAY_MIN <= night.end


def opens_next_night(depot: Depot, vehicles: Iterable[Vehicle]) -> bool:
    """Whether the depot's hours suit none of its vehicles as written, but do a day later."""
    hours, shifts = Span(depot.open, depot.close), set(map(shift_of, calling_at(depot, vehicles)))
    nights = [night for shift in shifts if shift.start <= DAY_MIN and (night := shift.night)]
    return any(map(hours.next_day.overlaps, nights)) and not any(map(hours.overlaps, shifts))


class Shifts:
    """The hours that each vehicle can work: its shift, within the hours of its depot."""

    def __init__(self, vehicles: Sequence[Vehicle], depots: Sequence[Depot]) -> None:
        self._working: dict[Span, list[Vehicle]] = defaultdict(list)
        self._nights: dict[Span, list[Vehicle]] = defaultdict(list)
        self._fleet = [vehicle for vehicle in vehicles if vehicle.count]
        for depot in depots:
            for vehicle in based_at(depot, vehicles):
                self._add(vehicle, depot)

    def night_of(self, order: Order, window: Span | None = None) -> Night:
        """On which night the vehicles able to take `order` can meet `window`, or its first."""
        window = window or Span(order.earliest, order.latest)
        if not (nights := [span for span in self._nights if span.overlaps(window.next_day)]):
            return "as written"
        able = self._able(order)
        if not (nights := [span for span in nights if _any_of(able, self._nights[span])]):
            return "as written"
        if not _worked(window, able, self._working):
            return "next"
        return "either" if any(_suits(window, night) for night in nights) else "as written"

    def is_ready_tonight(self, order: Order) -> bool:
        """Whether its `ready` is in the small hours for every shift that is able to take it."""
        if not self._nights:
            return False
        able = self._able(order)
        spans = [span for span, vehicles in self._working.items() if _any_of(able, vehicles)]
        closes = max(latest for _, latest in ((0, order.latest), *order.more_windows))
        tonight = any(is_after_midnight(order.ready, span) for span in spans)
        in_time = 0 < order.ready < closes - DAY_MIN
        return tonight and in_time and all(span.night for span in spans)

    def can_serve(self, order: Order, window: Span) -> bool:
        """Whether a vehicle that is able to take `order` works at some time in `window`."""
        return _worked(window, self._able(order), self._working)

    def _add(self, vehicle: Vehicle, depot: Depot) -> None:
        span = Span(*vehicle.time_window(depot))
        if span.start >= span.end:
            return
        self._working[span].append(vehicle)
        # On a horizon of several days, the second day's shift is no night shift.
        starts_today = span.start <= DAY_MIN or 0 < vehicle.shift_start <= DAY_MIN
        if starts_today and (night := span.night):
            self._nights[night].append(vehicle)

    def _able(self, order: Order) -> set[str]:
        """Every vehicle if none is able: the order's window is then not what keeps it out."""
        able = {vehicle.id for vehicle in self._fleet if can_carry(vehicle, order)}
        return able or {vehicle.id for vehicle in self._fleet}


def _any_of(able: set[str], vehicles: Iterable[Vehicle]) -> bool:
    return any(vehicle.id in able for vehicle in vehicles)


def _worked(window: Span, able: set[str], working: Mapping[Span, list[Vehicle]]) -> bool:
    return any(span.overlaps(window) and _any_of(able, each) for span, each in working.items())


def _suits(window: Span, night: Span) -> bool:
    """Whether the night shift may serve an order that another shift can serve as written."""
    order = Order(id="", x=0, y=0, earliest=window.start, latest=window.end, either_night=True)
    _, latest = order.window_for(*night)
    only_a_deadline = order.earliest == 0
    return latest > order.latest and not (only_a_deadline and latest > night.end + SOON_AFTER_MIN)


USUAL_DAY, USUAL_NIGHT = Span(6 * 60, 18 * 60), Span(22 * 60, 30 * 60)


def suggested_shift(orders: Sequence[Order], drives: Sequence[float]) -> str:
    """A guess for someone with no fleet yet: the usual shift, widened until all can be served.

    `drives` are the minutes from a depot to each order.
    """
    windows, usual = [Span(order.earliest, order.latest) for order in orders], USUAL_DAY
    if _are_a_night(windows):
        windows, usual = [w.next_day if w.end <= MORNING else w for w in windows], USUAL_NIGHT
    trips = list(zip(orders, windows, drives, strict=True))
    start = max(0, min([usual.start, *(window.end - drive for _, window, drive in trips)]))
    ends = (max(w.start, start + drive) + order.service_min + drive for order, w, drive in trips)
    end = 60 * ceil(max([usual.end, *(end + 60 for end in ends)]) / 60)
    start = 60 * floor(start / 60)
    by_the_clock = end > DAY_MIN and end - start <= LONGEST_NIGHT_MIN
    return f"{clock(start)}-{clock(end - DAY_MIN if by_the_clock else end)}"


def _are_a_night(windows: Sequence[Span]) -> bool:
    """Whether there are windows on both sides of midnight, and none in the daytime."""
    closing = [window for window in windows if window.end < inf]
    late = [window for window in closing if window.start >= EVENING]
    early = [window for window in closing if window.end <= MORNING]
    crosses = bool(early) or any(window.end > DAY_MIN for window in late)
    return bool(late) and crosses and len(late) + len(early) == len(closing)
