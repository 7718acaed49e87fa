"""A plan's routes as a table."""

from base64 import b64encode

import pandas as pd
import streamlit as st

from mdgvrp_core.facade.days import Day, clock, fullness
from mdgvrp_core.facade.outputs import Handout, RouteSheet, axis_label, route_colour, route_sheet
from pages.parts.state import schedules_of

MOST_ROWS_SHOWN = 24
ROW_PX = 35
MOST_ROOMY_COLUMNS = 15
NARROW_BAR_PX = 96


def routes_table(handout: Handout) -> None:
    day, number = handout.day, st.column_config.NumberColumn
    schedules = schedules_of(day, handout.plan)
    rows = [_route_row(day, route_sheet(day, *each, {})) for each in enumerate(schedules)]
    table = pd.DataFrame(rows).dropna(axis="columns", how="all")
    if rows and table["Trips"].max() == 1:
        del table["Trips"]
    st.dataframe(
        table,
        hide_index=True,
        height=ROW_PX * (min(len(rows), MOST_ROWS_SHOWN) + 1) + 2,
        row_height=ROW_PX,
        placeholder="",
        column_config={
            "colour": st.column_config.ImageColumn("", width=36),
            "Route": number(width=56, alignment="left"),
            "Load (kg)": number(format="%,.0f", help="From depots, on all its trips"),
            "Collects (kg)": number(format="%,.0f"),
            "Overtime (h)": number(format="%.1f"),
            "Full": st.column_config.ProgressColumn(
                width=NARROW_BAR_PX if len(table.columns) > MOST_ROOMY_COLUMNS else None,
                format="%.0f%%",
                min_value=0,
                max_value=100,
                help="At its fullest, in the unit that is tightest",
            ),
            "km": number(axis_label(day, "km"), format="%,.1f"),
            "hours": number(axis_label(day, "hours"), format="%.1f"),
            "cost": number(axis_label(day, "cost"), format="%,.2f"),
            "co2": number(axis_label(day, "co2"), format="%,.1f"),
        },
    )


def _route_row(day: Day, sheet: RouteSheet) -> dict[str, object]:
    schedule, route, vehicle = sheet.schedule, sheet.schedule.route, sheet.vehicle
    return {
        "colour": _swatch(route_colour(sheet.number - 1)),
        "Route": sheet.number,
        "Vehicle": vehicle.id,
        "Fuel": vehicle.fuel,
        "Depot": day.depot_by_id[route.depot].name or route.depot,
        "Leaves": clock(schedule.depart),
        "Ends": clock(schedule.end),
        "Cruise (km/h)": route.cruise_kmh,
        "Trips": len(sheet.loaded_trips),
        "Stops": len(route.orders),
        "Load (kg)": schedule.weight_kg,
        "Collects (kg)": sheet.pickup_kg or None,
        "Full": 100 * fullness(schedule, vehicle) or None,
        "km": schedule.km,
        "hours": schedule.hours,
        "Breaks (min)": round(sheet.break_min) or None,
        "Overtime (h)": round(sheet.overtime_hours, 1) or None,
        "cost": schedule.cost,
        "co2": schedule.co2_kg,
    }


def _swatch(colour: str) -> str:
    circle = f'<circle cx="14" cy="14" r="8" fill="{colour}"/>'
    picture = f'<svg xmlns="http://www.w3.org/2000/svg" width="28" height="28">{circle}</svg>'
    return f"data:image/svg+xml;base64,{b64encode(picture.encode()).decode()}"
