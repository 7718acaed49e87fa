"""Follows a remedy to the letter, from its words alone, as a planner would."""

import re
from dataclasses import replace
from math import nan

FEATURES = {
    r"a payload of ([\d,.]+) kg": "capacity_kg",
    r"room for ([\d,.]+) m³": "capacity_m3",
    r"a range of ([\d,.]+) km": "max_km",
    r"a working day of ([\d,.]+) h": "max_hours",
    r"a shift (?:from \S+ )?until ([\d:]+)": "shift_end",
    r"a shift from ([\d:]+)": "shift_start",
}


def after_remedy(day, entry):
    """What the remedy asks first for the order itself."""
    return after_steps(day, entry.order, re.split(r"\. |, or ", entry.remedy)[0])


def after_alternative(day, entry):
    """What it offers instead, to make room on a route; None if it offers nothing."""
    if not (found := re.search(r"(?:, or|\. Or) ((?:raise|move|keep) .*?)\.(?: |$)", entry.remedy)):
        return None
    return after_steps(day, entry.order, re.sub(", | and ", "; ", found[1]))


def after_steps(day, order, steps):
    steps = re.sub(r"(\d\d)(:\d\d) the next day", lambda t: f"{int(t[1]) + 24}{t[2]}", steps)
    for step in steps.removesuffix(".").split("; "):
        day = _after_step(day, order, step[0].lower() + step[1:])
    return day


def _after_step(day, order, step):
    if found := re.match(r"add (?:one more|a vehicle like) (\S+) at (\w+)(.*)", step):
        like = day.vehicle_by_id[found[1]]
        limits = {
            field: _number(feature[1])
            for pattern, field in FEATURES.items()
            if (feature := re.search(pattern, found[3]))
        }
        skills = like.skills | set(re.findall(r"the skill (\w+)", found[3]))
        extra = replace(like, id="extra", count=1, depot=found[2], skills=skills, **limits)
        return replace(day, vehicles=(*day.vehicles, extra))
    if found := re.fullmatch(r"keep the window (?:of (\w+) )?open until (\S+)", step):
        name, latest = found[1] or order, _number(found[2])
        next_night = day.order_by_id[name].either_night and latest > 1440
        return _changed(day, "orders", name, latest=latest - 1440 * next_night)
    if found := re.fullmatch(r"(?:raise|move) the (\w+) of (\S+) to (\S+)", step):
        return _changed(day, "vehicles", found[2], **{found[1]: _number(found[3])})
    if found := re.fullmatch(r"open (\w+) at (\S+)", step):
        return _changed(day, "depots", found[1], open=_number(found[2]))
    if found := re.fullmatch(r"keep (\w+) open until (\S+)", step):
        return _changed(day, "depots", found[1], close=_number(found[2]))
    if found := re.fullmatch(r"stock (\S+) more of (\w+) at (\w+)", step):
        stock = dict(day.depot_by_id[found[3]].stock)
        stock[found[2]] += _number(found[1])
        return _changed(day, "depots", found[3], stock=stock)
    if found := re.fullmatch(r"let (\w+) send out (\S+) kg more", step):
        capacity_kg = day.depot_by_id[found[1]].capacity_kg + _number(found[2])
        return _changed(day, "depots", found[1], capacity_kg=capacity_kg)
    if found := re.fullmatch(r"give a distance from (\w+) to (\w+)", step):
        table = day.road_table
        rows = table.depot_rows | table.order_rows
        km = table.km.copy()
        minutes = table.minutes.copy()
        km[rows[found[1]], rows[found[2]]] = minutes[rows[found[1]], rows[found[2]]] = nan
        return replace(day, road_table=replace(table, km=km, minutes=minutes))
    assert step.startswith("plan again"), f"no way to follow {step!r}"
    return day


def _changed(day, table, name, **values):
    rows = tuple(replace(row, **values) if row.id == name else row for row in getattr(day, table))
    return replace(day, **{table: rows})


def _number(text):
    hours, colon, minutes = text.partition(":")
    return 60 * int(hours) + int(minutes) if colon else float(text.replace(",", ""))
