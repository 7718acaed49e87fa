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
    r"a max_trips of (\d+)": "max_trips",
    r"a max_stops of (\d+)": "max_stops",
    r"a max_drive_h of ([\d.]+)": "max_drive_h",
    r"a latest_start of ([\d:]+)": "latest_start",
}


def after_remedy(day, entry):
    """What the remedy asks first for the order itself."""
    return after_steps(day, entry.order, re.split(r"\. |, or ", entry.remedy)[0])


def after_alternative(day, entry):
    """What it offers instead, to make room on a route; None if it offers nothing."""
    offer = r"(?:, or|\. Or) ((?:raise|move|keep|give|let) .*?)\.(?: |$)"
    if not (found := re.search(offer, entry.remedy)):
        return None
    steps = re.sub("(?:, | and )(?=raise|move|keep)", "; ", found[1])
    return after_steps(day, entry.order, steps)


def after_steps(day, order, steps):
    steps = re.sub(r"(\d\d)(:\d\d) the next day", lambda t: f"{int(t[1]) + 24}{t[2]}", steps)
    for step in steps.removesuffix(".").split("; "):
        day = _after_step(day, order, step[0].lower() + step[1:])
    return day


def _after_step(day, order, step):
    if found := re.match(r"add (?:one more|a vehicle like) (\S+) at (\w+)(.*)", step):
        like = day.vehicle_by_id[found[1]]
        extra = replace(like, id="extra", count=1, depot=found[2], **_features(like, found[3]))
        return replace(day, vehicles=(*day.vehicles, extra))
    if found := re.fullmatch(r"give (\S+) ((?:a|room) .*)", step):
        if found[1] in day.vehicle_by_id:
            features = _features(day.vehicle_by_id[found[1]], found[2])
            return _changed(day, "vehicles", found[1], **features)
    if found := re.fullmatch(r"keep the (last )?window (?:of (\w+) )?open until (\S+)", step):
        name, latest = found[2] or order, _number(found[3])
        if found[1]:
            *others, (opens, _) = day.order_by_id[name].more_windows
            return _changed(day, "orders", name, more_windows=(*others, (opens, latest)))
        next_night = day.order_by_id[name].either_night and latest > 1440
        return _changed(day, "orders", name, latest=latest - 1440 * next_night)
    if found := re.fullmatch(r"have (.*) ready by (\S+)", step):
        for name in re.split(", | and ", found[1]):
            day = _changed(day, "orders", name, ready=_number(found[2]))
        return day
    if found := re.fullmatch(r"let (\w+) come from (\w+)", step):
        depots = day.order_by_id[found[1]].depots | {found[2]}
        return _changed(day, "orders", found[1], depots=depots)
    if found := re.fullmatch(r"split (\w+) into calls of at most (\S+) h", step):
        service_min = 60 * _number(found[2]) - day.order_by_id[found[1]].setup_min
        return _changed(day, "orders", found[1], service_min=service_min)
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


def _features(vehicle, words):
    features = {
        field: _number(found[1])
        for pattern, field in FEATURES.items()
        if (found := re.search(pattern, words))
    }
    if found := re.search(r"room for ([\d.]+) pallets", words):
        features["capacities"] = {"pallets": _number(found[1])}
    return features | {"skills": vehicle.skills | set(re.findall(r"the skill (\w+)", words))}


def _changed(day, table, name, **values):
    rows = tuple(replace(row, **values) if row.id == name else row for row in getattr(day, table))
    return replace(day, **{table: rows})


def _number(text):
    hours, colon, minutes = text.partition(":")
    return 60 * int(hours) + int(minutes) if colon else float(text.replace(",", ""))
