"""Vehicles that stand idle for much of the day, because they cannot come back for another load."""

from collections.abc import Sequence
from math import inf
from statistics import fmean
from typing import NamedTuple

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.schedule import Schedule
from mdgvrp_core.model.wording import quantity
from mdgvrp_core.planning.what_if import AllowTrips

USUAL_DAY_H = 8.0  # for a vehicle whose hours have no limit
LONGEST_DAY_H = 13.0  # a depot's opening hours are no driver's shift
IDLE_BELOW = 0.5  # the share of its day, and of its range, that leaves room for the same again
MOST_TRIPS_SUGGESTED = 3


class IdleTime(NamedTuple):
    sentence: str
    what_if: AllowTrips


def idle_time(day: Day, schedules: Sequence[Schedule], left_out: int = 0) -> IdleTime | None:
    """If most routes could be driven twice, and that might spare a vehicle or serve more."""
    idle = [schedule for schedule in schedules if _could_go_again(day, schedule)]
    if len(idle) < max(1 if left_out else 2, len(schedules) / 2):
        return None
    hours = fmean(schedule.hours for schedule in idle)
    available = fmean(_available_hours(day, schedule) for schedule in idle)
    per_trip = hours + AllowTrips().reload_min / 60
    trips = min(MOST_TRIPS_SUGGESTED, max(2, int(available / per_trip)))
    if len(idle) == 1:
        sentence = f"One vehicle is out for only {quantity(hours)} h, and cannot reload."
    else:
        out = f"are out for only {quantity(hours)} h on average"
        sentence = f"{len(idle):,} vehicles {out}, and cannot reload."
    return IdleTime(sentence, AllowTrips(trips))


def _could_go_again(day: Day, schedule: Schedule) -> bool:
    vehicle = day.vehicle_by_id[schedule.route.vehicle]
    shares = (
        (schedule.hours, _available_hours(day, schedule)),
        (schedule.km, vehicle.max_km),
        (schedule.driving_min / 60, vehicle.most_driving_h),
    )
    has_stops_left = len(schedule.route.orders) < vehicle.max_stops
    has_time = all(used <= IDLE_BELOW * limit for used, limit in shares)
    return vehicle.max_trips == 1 and has_stops_left and has_time


def _available_hours(day: Day, schedule: Schedule) -> float:
    vehicle, depot = day.vehicle_and_depot(schedule.route)
    first, last = day.time_window(vehicle, depot)
    hours = min(vehicle.max_hours, (last - first) / 60)
    return USUAL_DAY_H if hours == inf else min(hours, LONGEST_DAY_H)
