"""Night work: hours that run over midnight, and windows that mean the next morning."""

from collections.abc import Mapping, Sequence
from math import inf

from mdgvrp_core.intake import build
from mdgvrp_core.intake.notation.times import IN_MINUTES
from mdgvrp_core.intake.shifts import (
    LONGEST_NIGHT_MIN,
    WITHIN_THE_SHIFT,
    Shifts,
    Span,
    based_at,
    calling_at,
    is_after_midnight,
    opens_next_night,
    shift_of,
)
from mdgvrp_core.intake.values.mapped_table import (
    ORDER_WINDOWS,
    PARTS,
    WINDOWS,
    MappedTable,
    Record,
    labels,
)
from mdgvrp_core.intake.values.windows import ALWAYS, LITERAL, window_of
from mdgvrp_core.model.clock import DAY_MIN, SMALL_HOURS_END, clock
from mdgvrp_core.model.day import Depot, Order, Product, Vehicle

Ends = tuple[str, str]  # the columns of a window


class Nights:
    """Settles the shifts, then the depots' hours by the shifts, then the windows by both.

    Hours that end before they start are a mistake, unless vehicles work at that time.
    """

    def __init__(
        self,
        depots: MappedTable | None,
        vehicles: MappedTable | None,
        products: Mapping[str, Product],
        by_the_clock: bool = False,
    ) -> None:
        self._products = products
        self._by_the_clock = by_the_clock  # night hours are written 22:00-06:00, not 22:00-30:00
        self._always = {
            mapped.kind: _ids(mapped, ALWAYS) for mapped in (depots, vehicles) if mapped
        }
        if vehicles:
            self._settle_shifts(vehicles)
        self._fleet = [build.vehicle(record) for record in _named(vehicles)]
        if depots:
            self._settle_depots(depots)
        self._depots = list(map(_depot, _named(depots)))
        self._shifts = Shifts(self._fleet, self._depots)
        if vehicles:
            self._warn_of_closed_depots(vehicles)

    def join_over_midnight(self, customers: MappedTable) -> None:
        """Settle the windows that end before they start."""
        for ends in ORDER_WINDOWS:
            self._join(customers, ends)

    def _join(self, customers: MappedTable, ends: Ends) -> None:
        late, early = [], []
        spans = self._stated_hours() if (backwards := _backwards(customers, ends)) else set()
        for record in backwards:
            start, end = window_of(customers, record, ends)
            tonight, morning = Span(start, end + DAY_MIN), Span(0, end)
            is_late = not self._fleet or _worked_tonight(tonight, spans)
            is_early = _worked_this_morning(morning, spans)
            if end == 0 and start < DAY_MIN:
                late.append(record)
            elif not (_is_a_night(tonight) and (is_late or is_early)):
                _refuse(customers, record, ends)
            elif is_late and not (is_early and self._only_early(record, tonight, morning)):
                late.append(record)
            else:
                early.append(record)
        _end_next_day(customers, late, ends)
        _start_at_midnight(customers, early, ends)

    def choose_night(self, customers: MappedTable) -> None:
        """Give each window to the shifts that cover it. It takes the orders' final loads."""
        by_the_clock = self._by_the_clock or bool(_ids(customers, "either_night"))
        free = [r for r in _named(customers) if not r.values.keys() & {"either_night", LITERAL}]
        for ends in ORDER_WINDOWS:
            moved = []
            for record in (record for record in free if ends[1] in record.values):
                window = window_of(customers, record, ends)
                if (night := self._shifts.night_of(self._order(record), window)) == "next":
                    moved.append(record)
                elif night == "either" and by_the_clock:
                    record.values["either_night"] = True
            _move_a_day_on(customers, moved, ends)
        waiting = (
            record for record in _named(customers) if _is_a_clock(customers, record, "ready")
        )
        late = [record for record in waiting if self._shifts.is_ready_tonight(self._order(record))]
        _move_a_day_on(customers, late, ["ready"])
        either = [record for record in free if "either_night" in record.values]
        if either:
            customers.note(
                "Read as either this morning or, on a night shift, the next, since vehicles work "
                f"at both times: {labels(either)}."
            )

    def _settle_shifts(self, vehicles: MappedTable) -> None:
        late = []
        for record in _backwards(vehicles):
            start, end = window_of(vehicles, record)
            if _is_a_night(Span(start, end + DAY_MIN)) or (end == 0 and start < DAY_MIN):
                late.append(record)
                self._by_the_clock |= end > 0
            else:
                _refuse(vehicles, record)
        _end_next_day(vehicles, late)
        for record in vehicles.records:
            if record.values.get("shift_start") == 0:
                record.values["from_midnight"] = True
        for name in WITHIN_THE_SHIFT:
            timed = (record for record in vehicles.records if _is_a_clock(vehicles, record, name))
            late = [r for r in timed if is_after_midnight(r.values[name], window_of(vehicles, r))]
            _move_a_day_on(vehicles, late, [name])

    def _settle_depots(self, depots: MappedTable) -> None:
        late, early = [], []
        for record in _backwards(depots):
            start, end = window_of(depots, record)
            tonight = Span(start, end + DAY_MIN)
            if (end == 0 and start < DAY_MIN) or self._keeps_open(record, tonight):
                late.append(record)
                self._by_the_clock |= end > 0
            elif _is_a_night(tonight) and _worked_this_morning(Span(0, end), self._own(record)):
                early.append(record)
            else:
                _refuse(depots, record)
        _end_next_day(depots, late)
        _start_at_midnight(depots, early)
        free = (record for record in _named(depots) if LITERAL not in record.values)
        moved = [record for record in free if opens_next_night(_depot(record), self._fleet)]
        _move_a_day_on(depots, moved, PARTS["hours"])

    def _own(self, depot: Record) -> set[Span]:
        """The shifts that are stated for the depot's vehicles, or if it has none, for any."""
        fleet = calling_at(_depot(depot), self._fleet) or self._fleet
        return {_bounded(v, shift_of(v)) for v in fleet if self._has_a_shift(v)}

    def _keeps_open(self, depot: Record, tonight: Span) -> bool:
        """Whether the depot's vehicles bear out that it closes after midnight."""
        if not _is_a_night(tonight):
            shifts = self._own(depot)
            past_midnight = any(shift.night or shift == (0, inf) for shift in shifts)
            return tonight.start < tonight.end and (past_midnight or not self._fleet)
        fleet = calling_at(_depot(depot), self._fleet) or self._fleet
        endless = any(v.shift_end == inf and not _is_early(v) for v in fleet)
        return not fleet or endless or _worked_tonight(tonight, self._own(depot))

    def _has_a_shift(self, vehicle: Vehicle) -> bool:
        stated = vehicle.from_midnight or shift_of(vehicle) != (0, inf)
        return stated or vehicle.id in self._always.get("vehicles", ())

    def _stated_hours(self) -> set[Span]:
        """The working hours that someone has written down: a blank bears nothing out."""
        always = self._always.get("depots", ())
        return {
            _bounded(vehicle, Span(*vehicle.time_window(depot)))
            for depot in self._depots or [Depot(id="", x=0, y=0)]
            for vehicle in (based_at(depot, self._fleet) if self._depots else self._fleet)
            if self._has_a_shift(vehicle) or depot.open or depot.close < inf or depot.id in always
        }

    def _only_early(self, record: Record, tonight: Span, morning: Span) -> bool:
        order, shifts = self._order(record), self._shifts
        return shifts.can_serve(order, morning) and not shifts.can_serve(order, tonight)

    def _order(self, record: Record) -> Order:
        return build.order(_placed(record), self._products)

    def _warn_of_closed_depots(self, vehicles: MappedTable) -> None:
        """A depot has one span of hours, so it cannot serve both this morning and the next."""
        for record, vehicle in zip(_named(vehicles), self._fleet, strict=True):
            shift = shift_of(vehicle)
            hours = [Span(d.open, d.close) for d in self._depots if based_at(d, [vehicle])]
            a_day_apart = (h.next_day.overlaps(shift) or h.overlaps(shift.next_day) for h in hours)
            if any(a_day_apart) and not any(map(shift.overlaps, hours)):
                message = f"{record.label} cannot work: its depot's hours are read a day apart."
                remedy = "Give it a depot row of its own, with the hours that it needs."
                name = "shift_start" if "shift_start" in vehicles.headers else "shift_end"
                vehicles.warn(name, message, remedy, record)


def _named(mapped: MappedTable | None) -> list[Record]:
    return [record for record in mapped.records if "id" in record.values] if mapped else []


def _placed(record: Record) -> Record:
    """A copy that can be built even if its id or its place is faulty."""
    return Record(record.row, record.cells, {"id": "", "x": 0.0, "y": 0.0} | record.values)


def _depot(record: Record) -> Depot:
    return build.depot(_placed(record))


def _ids(mapped: MappedTable, flag: str) -> set[str]:
    return {record.values["id"] for record in _named(mapped) if record.values.get(flag)}


def _is_early(vehicle: Vehicle) -> bool:
    return vehicle.from_midnight or 0 < vehicle.shift_start < SMALL_HOURS_END


def _bounded(vehicle: Vehicle, hours: Span) -> Span:
    """An early shift without an end is still an early shift, and not one that works always."""
    endless = _is_early(vehicle) and hours.end == inf
    return Span(hours.start, hours.start + LONGEST_NIGHT_MIN) if endless else hours


def _is_a_night(span: Span) -> bool:
    return 0 < span.end - span.start <= LONGEST_NIGHT_MIN


def _worked_tonight(tonight: Span, spans: set[Span]) -> bool:
    """A shift that ends by midnight bears out only a window that ends in the small hours."""
    until = tonight.start if tonight.end <= DAY_MIN + SMALL_HOURS_END else DAY_MIN
    return any(
        max(tonight.start, until) < span.end < inf or span == (0, inf) or bool(span.night)
        for span in spans
    )


def _worked_this_morning(morning: Span, spans: set[Span]) -> bool:
    return any(span.start < SMALL_HOURS_END and span.overlaps(morning) for span in spans)


def _is_a_clock(mapped: MappedTable, record: Record, name: str) -> bool:
    """Whether there is a time, and not one in minutes, which is never reinterpreted."""
    return name in record.values and not IN_MINUTES.fullmatch(mapped.text(record, name))


def _backwards(mapped: MappedTable, ends: Ends | None = None) -> list[Record]:
    return [r for r in mapped.records if (span := window_of(mapped, r, ends)).start > span.end]


def _refuse(mapped: MappedTable, record: Record, ends: Ends | None = None) -> None:
    start_name, end_name = ends or PARTS[WINDOWS[mapped.kind]]
    start = clock(window_of(mapped, record, ends).start)
    message = f"{{}} ends before it starts at {start}."
    if mapped.headers.get(start_name) != mapped.headers[end_name]:
        message = f"{{}} is before the start at {start}."
    remedy = "Correct or swap the times. For the next morning, add 24 hours: 02:00 is 26:00."
    mapped.complain(record, end_name, message, remedy)


def _end_next_day(mapped: MappedTable, records: Sequence[Record], ends: Ends | None = None) -> None:
    for record in records:
        record.values[(ends or PARTS[WINDOWS[mapped.kind]])[1]] += DAY_MIN
    if records:
        mapped.note(f"Read as ending at or after midnight: {labels(records)}.")


def _start_at_midnight(
    mapped: MappedTable, records: Sequence[Record], ends: Ends | None = None
) -> None:
    for record in records:
        record.values[(ends or PARTS[WINDOWS[mapped.kind]])[0]] = 0.0
    if records:
        mapped.note(f"Read as from 00:00, since only an early shift works then: {labels(records)}.")


def _move_a_day_on(mapped: MappedTable, records: Sequence[Record], names: Sequence[str]) -> None:
    for record in records:
        for name in record.values.keys() & names:
            record.values[name] += DAY_MIN
    if records:
        mapped.note(f"Read as after midnight, when the vehicles work: {labels(records)}.")
