"""The menus in the Data page's top bar: other days to open, and files to take away."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from mdgvrp_core.facade.files import (
    MAPPING_FILE,
    SAMPLES,
    TABLES,
    Draft,
    answers_bytes,
    template_csv,
    template_workbook,
)
from mdgvrp_core.facade.runs import DayEditor, is_unfinished, safe_name, zipped
from pages.parts.data.session import TITLES
from pages.parts.text import plain


def day_menu(editor: DayEditor) -> None:
    days: dict[str, Callable[[], None]] = {
        f"**{name}** · {about}": partial(editor.open_sample, name)
        for name, about in SAMPLES.items()
    }
    if editor.has_own:
        days["**My own day**, as I left it"] = editor.open_own
        days["**An empty day**, without my remembered depots and fleet"] = editor.start_afresh
    if is_unfinished(editor.workspace):
        days[f"**{plain(editor.workspace.day.name)}**, as the Plan page has it"] = editor.set_aside
    st.menu_button(
        "Open a day" if editor.has_own else "Sample days",
        list(days),
        key="open day",
        icon=":material/folder_open:",
        on_click=lambda: days[st.session_state["open day"]](),
    )


def template_menu() -> None:
    with st.popover("Templates", icon=":material/table_view:"), st.container(width=330):
        file_button("Orders, depots and fleet (Excel)", "day.xlsx", template_workbook)
        st.caption("Or a CSV file for each table. An export with other headers works as well.")
        with st.container(horizontal=True, gap="xsmall"):
            for kind in TABLES:
                file_button(TITLES[kind], f"{kind}.csv", partial(template_csv, kind))


def download_menu(draft: Draft) -> None:
    set_up = draft.without("customers").without("distances")
    with st.popover("Download", icon=":material/download:"), st.container(width=330, gap="xsmall"):
        file_button("The whole day", f"{safe_name(draft.name)}.zip", partial(_zip_of, draft))
        st.caption("With your changes. `mdgvrp solve` reads it, and so does this page.")
        file_button("Depots, fleet and settings", "set-up.zip", partial(_zip_of, set_up))
        st.caption("They are remembered for this browser only. A colleague can upload these.")
        file_button("Column mapping", MAPPING_FILE, lambda: answers_bytes(draft.answers))
        st.caption("Your corrections and answers, for `mdgvrp solve --mapping`.")


def file_button(label: str, name: str, make: Callable[[], bytes]) -> None:
    st.download_button(label, make, name, on_click="ignore", icon=":material/download:")


def _zip_of(draft: Draft) -> bytes:
    return zipped(draft.as_day_files())
