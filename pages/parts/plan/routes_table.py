"""A plan's routes as a table."""

from base64 import b64encode

import pandas as pd
import streamlit as st

from mdgvrp_core.facade.days import Day, Schedule, clock, fullness
from mdgvrp_core.facade.outputs import Handout, axis_label, route_colour
from pages.parts.state import schedules_of

MOST_ROWS_SHOWN = 24
ROW_PX = 35


def routes_table(handout: Handout) -> None:
    day, number = handout.day, st.column_config.NumberColumn
    schedules = schedules_of(day, handout.plan)
    rows = [_route_row(day, index, schedule) for index, schedule in enumerate(schedules)]
    st.dataframe(
        pd.DataFrame(rows).dropna(axis="columns", how="all"),
        hide_index=True,
        height=ROW_PX * (min(len(rows), MOST_ROWS_SHOWN) + 1) + 2,
        row_height=ROW_PX,
        placeholder="",
        column_config={
            "colour": st.column_config.ImageColumn("", width=36),
            "Route": number(width=56, alignment="left"),
            "Load (kg)": number(format="%,.0f"),
            "Full": st.column_config.ProgressColumn(
                format="%.0f%%", min_value=0, max_value=100, help="By weight or by volume"
            ),
            "km": number(axis_label(day, "km"), format="%,.1f"),
            "hours": number(axis_label(day, "hours"), format="%.1f"),
            "cost": number(axis_label(day, "cost"), format="%,.2f"),
            "co2": number(axis_label(day, "co2"), format="%,.1f"),
        },
    )


def _route_row(day: Day, index: int, schedule: Schedule) -> dict[str, object]:
    route = schedule.route
    vehicle = day.vehicle_by_id[route.vehicle]
    return {
        "colour": _swatch(route_colour(index)),
        "Route": index + 1,
        "Vehicle": vehicle.id,
        "Fuel": vehicle.fuel,
        "Depot": day.depot_by_id[route.depot].name or route.depot,
        "Leaves": clock(schedule.depart),
        "Ends": clock(schedule.end),
        "Cruise (km/h)": route.cruise_kmh,
        "Stops": len(route.orders),
        "Load (kg)": schedule.weight_kg,
        "Full": 100 * fullness(schedule, vehicle) or None,
        "km": schedule.km,
        "hours": schedule.hours,
        "cost": schedule.cost,
        "co2": schedule.co2_kg,
    }


def _swatch(colour: str) -> str:
    circle = f'<circle cx="14" cy="14" r="8" fill="{colour}"/>'
    picture = f'<svg xmlns="http://www.w3.org/2000/svg" width="28" height="28">{circle}</svg>'
    return f"data:image/svg+xml;base64,{b64encode(picture.encode()).decode()}"
