"""Which column was read as what, to correct."""

from itertools import islice
from typing import Any

import streamlit as st

from mdgvrp_core.facade.files import (
    PRODUCT,
    TABLES,
    UNIT,
    Draft,
    MappedTable,
    Reading,
    explained,
    from_label,
)
from pages.parts.data.add_column import units_on_offer
from pages.parts.data.session import TITLES, change
from pages.parts.text import plain

CARRIED = "Not planned with"
OTHER_UNITS = {
    "kg": ("lb", "t", "g"),
    "m³": ("litres", "ft3"),
    "min": ("hours", "seconds"),
    "h": ("minutes",),
    "km": ("miles",),
    "m": ("feet",),
    "km/h": ("mph",),
    "/km": ("mile",),
}
IN_A_ROW, MOST_SHOWN = 4, 60


def column_form(draft: Draft, reading: Reading) -> None:
    roles = [role for role in TITLES if role in reading.mapped_tables]
    if not roles:
        st.caption("Upload a table to see how its columns are read.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        role = st.segmented_control(
            "Table",
            roles,
            format_func=TITLES.__getitem__,
            default=roles[0],
            required=True,
            label_visibility="collapsed",
        )
        st.caption("A correction is remembered for every file with these headers.")
        if draft.parts[role].columns:
            st.button("Forget my corrections", on_click=change, args=(Draft.with_columns, role, {}))
    mapped = reading.mapped_tables[role]
    headers = mapped.table.header
    if len(headers) > MOST_SHOWN:
        page = st.pagination(-(-len(headers) // MOST_SHOWN)) - 1
        headers = headers[page * MOST_SHOWN :][:MOST_SHOWN]
    for start in range(0, len(headers), IN_A_ROW):
        for header, place in zip(headers[start:], st.columns(IN_A_ROW), strict=False):
            with (
                place,
                st.container(gap="xxsmall", key=f"column_{mapped.table.header.index(header)}"),
            ):
                column_choice(reading, mapped, header, "column")
                values = islice(filter(None, dict.fromkeys(mapped.table.column(header))), 3)
                st.caption(plain(" · ".join(text[:40] for text in values) or "empty"))


def column_choice(
    reading: Reading, mapped: MappedTable, header: str, key: str, **style: Any
) -> None:
    match, current = mapped.matches.get(header), current_label(mapped, header)
    options = list(dict.fromkeys([CARRIED, *_labels(reading, mapped.kind), current]))
    key = f"{key} {mapped.kind} {header} {current}"
    st.selectbox(
        f"**{plain(header)}** is read as",
        options,
        options.index(current),
        key=key,
        help=plain(explained(match.column)) if match else "It is carried through to the sheets.",
        on_change=lambda: change(with_label, mapped.kind, header, st.session_state[key]),
        **style,
    )


def header_choice(mapped: MappedTable, name: str, key: str) -> None:
    """For a column that no header is read as."""
    key = f"{key} {mapped.kind} {name}"
    st.selectbox(
        label := f"Which header is {name}?",
        mapped.table.header,
        index=None,
        placeholder=label,
        label_visibility="collapsed",
        width=240,
        key=key,
        on_change=lambda: change(with_label, mapped.kind, st.session_state[key], name),
    )


def current_label(mapped: MappedTable, header: str) -> str:
    return mapped.matches[header].label if header in mapped.matches else CARRIED


def with_label(draft: Draft, role: str, header: str, label: str) -> Draft:
    """No two headers are one column, so another that was chosen for it gives way."""

    def name(label: str) -> str | None:
        return match.name if (match := from_label(role, label)) else None

    label = "" if label == CARRIED else label
    chosen = draft.answers.columns.get(role, {})
    rivals = {other: "" for other in chosen if label and name(chosen[other]) == name(label)}
    return draft.with_columns(role, {**draft.parts[role].columns, **rivals, header: label})


def _labels(reading: Reading, role: str) -> list[str]:
    listed = (
        reading.mapped_tables["products"].records if "products" in reading.mapped_tables else []
    )
    products = [record.values["id"] for record in listed if "id" in record.values]
    labels = []
    for column in TABLES[role]:
        if PRODUCT in column.name:
            labels += [column.name.replace(PRODUCT, product) for product in products]
        elif UNIT in column.name:
            labels += [column.name.replace(UNIT, unit) for unit in units_on_offer(reading)]
        else:
            units = () if column.name in ("x", "y") else OTHER_UNITS.get(column.unit, ())
            labels += [column.name, *(f"{column.name} in {unit}" for unit in units)]
    return labels
