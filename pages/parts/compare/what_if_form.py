"""The form in which a planner puts a what-if together."""

from collections.abc import Callable

import streamlit as st

from mdgvrp_core.facade.days import Day, UserError
from mdgvrp_core.facade.planning import (
    MOST_TRIPS,
    AllowTrips,
    CarbonPrice,
    CloseDepot,
    FuelPrice,
    GoElectric,
    ScaleDemand,
    WhatIf,
    WidenWindows,
)
from mdgvrp_core.facade.runs import Workspace
from pages.parts.state import remembered
from pages.parts.text import plain

DEARER = 1.25  # the fuel price that is first offered, against the day's
KINDS, TRIPS, RELOAD = "what-if.kinds", "what-if.trips", "what-if.reload"
SECOND_TRIPS = "Allow second trips"


def what_if_form(day: Day) -> list[WhatIf]:
    """The changes to make together."""
    names = st.pills("What if we…", FORMS, selection_mode="multi", **remembered(KINDS, [FIRST]))
    return [form(day) for name, form in FORMS.items() if name in names]


def fill_in_trips(workspace: Workspace, what_if: AllowTrips) -> None:
    """Have the form show just this."""
    workspace.remember(KINDS, [SECOND_TRIPS])
    workspace.remember(TRIPS, int(what_if.trips))
    workspace.remember(RELOAD, what_if.reload_min)


def changed_day(day: Day, changes: list[WhatIf]) -> Day | None:
    """The day after `changes`; if one does not apply to it, the page says why."""
    try:
        for change in changes:
            day = change.apply(day)
    except UserError as error:
        st.warning(plain(error))
        return None
    return day


def _electric(day: Day) -> WhatIf:
    usual = GoElectric()
    percent = st.slider("Share of diesels swapped", 5, 100, 100, step=5, format="%d%%")
    left, right = st.columns(2)
    range_km = left.number_input("Range (km)", 1.0, None, usual.range_km, 10.0, "%g")
    extra_cost = right.number_input(
        _in_currency(day, "Extra cost a day"),
        min_value=0.0,
        step=5.0,
        format="%g",
        help="What each electric vehicle costs more than its diesel, for a day that it goes out.",
    )
    return GoElectric(percent, range_km, extra_cost)


def _trips(day: Day) -> WhatIf:
    usual = AllowTrips()
    one_more = min(MOST_TRIPS, 1 + min((v.max_trips for v in day.vehicles if v.count), default=1))
    left, right = st.columns(2)
    trips = left.number_input("Most trips a day", 2, MOST_TRIPS, **remembered(TRIPS, one_more))
    minutes = right.number_input(
        "Minutes to reload",
        min_value=0.0,
        step=5.0,
        format="%g",
        help="On top of the loading time. A depot that has its own reload_min keeps it.",
        **remembered(RELOAD, usual.reload_min),
    )
    return AllowTrips(trips, minutes)


def _close_depot(day: Day) -> WhatIf:
    names = {d.id: f"{d.name} ({d.id})" if d.name else d.id for d in day.loading_depots}
    return CloseDepot(st.selectbox("Depot to close", names, format_func=names.__getitem__))


def _fuel_price(day: Day) -> WhatIf:
    left, right = st.columns(2)
    fuel = left.selectbox("Fuel", dict.fromkeys(vehicle.fuel for vehicle in day.vehicles))
    now = day.settings.fuels[fuel].price
    label = _in_currency(day, "Price a kWh" if fuel == "electric" else "Price a litre")
    price = right.number_input(
        label, 0.0, None, round(DEARER * now, 2), 0.05, help=f"Now {now:.2f}"
    )
    return FuelPrice(fuel, price)


def _carbon_price(day: Day) -> WhatIf:
    first = day.settings.carbon_price_per_tonne + 100.0
    label = _in_currency(day, "Carbon price a tonne")
    return CarbonPrice(st.number_input(label, 0.0, None, first, 10.0, "%g"))


def _demand(day: Day) -> WhatIf:
    return ScaleDemand(st.slider("Change in demand", -50, 100, 20, step=5, format="%+d%%"))


def _windows(day: Day) -> WhatIf:
    label = "Widen each window, on both sides, by"
    return WidenWindows(st.slider(label, 15, 240, 60, step=15, format="%d min"))


def _in_currency(day: Day, label: str) -> str:
    return plain(f"{label} ({day.settings.currency})" if day.settings.currency else label)


FORMS: dict[str, Callable[[Day], WhatIf]] = {
    "Go electric": _electric,
    SECOND_TRIPS: _trips,
    "Close a depot": _close_depot,
    "Change a fuel price": _fuel_price,
    "Price carbon": _carbon_price,
    "Scale demand": _demand,
    "Widen the windows": _windows,
}
FIRST = next(iter(FORMS))
