"""What reading the files brought up: questions to answer, problems to mend, and interpretations."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from mdgvrp_core.intake.columns import REQUIRED_TABLES
from mdgvrp_core.intake.draft import Draft
from mdgvrp_core.intake.places import FIND_THEM
from mdgvrp_core.intake.problems import Problem
from mdgvrp_core.intake.read import Reading
from mdgvrp_core.model.wording import counted
from pages.parts.data.session import change
from pages.parts.state import showing
from pages.parts.text import plain

SERVICE = "service_min"
MOST_BUTTONS = 4
MOST_SPELT_OUT = 4  # more problems than this go into a table


def open_points(draft: Draft, reading: Reading) -> None:
    """All that stands between the files and a plan, and then what is merely worth a look."""
    missing = [role for role in REQUIRED_TABLES if role not in draft.parts]
    problems = [each for each in reading.problems if draft.role_of(each.file) or not missing]
    _problems([each for each in problems if not each.doubt and not _is_unplaced(each, reading)])
    for doubt in (each for each in (*problems, *reading.warnings) if each.doubt):
        _question(draft, doubt, blocking=doubt in problems)
    if warnings := [each for each in reading.warnings if not each.doubt]:
        _listing(warnings, "thing", "to check", st.warning, "visibility")


def stop_time(draft: Draft, reading: Reading) -> None:
    """Many exports say nothing of the time at a stop, and a plan without it cannot be driven."""
    sheet = reading.sheets.get("customers")
    if not sheet or not draft.own:
        return
    filled = draft.parts["customers"].fills.get(SERVICE)
    if SERVICE in sheet.headers and not filled:
        return

    def fill() -> None:
        change(Draft.with_fill, "customers", SERVICE, str(st.session_state[SERVICE] or 0))

    with st.container(horizontal=True, vertical_alignment="center", key="stop_time"):
        st.markdown(":material/timer: Your file has no time at the stops. Each stop takes")
        st.number_input(
            "Minutes at each stop",
            min_value=0,
            max_value=600,
            key=showing(SERVICE, int(filled or 0)),
            on_change=fill,
            label_visibility="collapsed",
            width=130,
        )
        st.markdown("minutes.")


def interpretations(draft: Draft, reading: Reading) -> None:
    for problem in reading.settled:
        _question(draft, problem, blocking=False, answered=True)
    notes = [note.partition(": ") for note in dict.fromkeys([*draft.notes, *reading.notes])]
    if not notes:
        st.caption("Everything was read exactly as it is written.")
    for file in dict.fromkeys(file for file, _, _ in notes):
        lines = "\n".join(f"- {plain(note)}" for name, _, note in notes if name == file)
        st.markdown(f"**{plain(file)}**\n{lines}")


def _is_unplaced(problem: Problem, reading: Reading) -> bool:
    """The address panel stands for these."""
    return bool(reading.unplaced) and problem.remedy == FIND_THEM


def _problems(problems: Sequence[Problem]) -> None:
    if problems:
        _listing(
            problems, "problem", "to mend, in the tables below or in your file", st.error, "error"
        )


def _listing(problems: Sequence[Problem], noun: str, task: str, alert: Any, icon: str) -> None:
    title = f"**{counted(len(problems), noun)} {task}**"
    if len(problems) <= MOST_SPELT_OUT:
        lines = "\n".join(f"- {plain(each)}" for each in problems)
        alert(f"{title}\n{lines}", icon=f":material/{icon}:")
        return
    alert(title, icon=f":material/{icon}:")
    rows = [
        {
            "File": each.file,
            "Row": each.row,
            "Column": each.column,
            "What is wrong": each.message,
            "What to do": each.remedy,
        }
        for each in problems
    ]
    frame = pd.DataFrame(rows).astype({"Row": "Int64"})
    st.dataframe(frame, hide_index=True, height=180, row_height=29, placeholder="")


def _question(draft: Draft, problem: Problem, blocking: bool, answered: bool = False) -> None:
    assert problem.doubt
    question, choices = problem.doubt.key, problem.doubt.choices
    role = draft.role_of(problem.file)
    chosen = draft.answers.choices.get(question) if answered else None
    key = f"{'answered' if answered else 'question'}_{question}_{role}_{problem.column}"
    with st.container(key=key, border=True, gap="xsmall"):
        optional = "" if blocking or answered else " Without an answer, it is planned as written."
        st.markdown(
            f":material/help: **{plain(problem.place)}:** "
            + plain(f"{problem.message} {problem.remedy}{optional}")
        )
        labels = {answer: effect[:1].upper() + effect[1:] for answer, effect in choices.items()}
        if len(labels) > MOST_BUTTONS:
            st.selectbox(
                "Choose one",
                list(labels),
                index=list(labels).index(chosen) if chosen else None,
                format_func=labels.__getitem__,
                key=(key := f"{key} {chosen}"),
                width=420,
                label_visibility="collapsed",
                on_change=lambda: change(Draft.with_choice, role, question, st.session_state[key]),
            )
            return
        with st.container(horizontal=True):
            for answer, label in labels.items():
                st.button(
                    plain(label),
                    key=f"{key} {answer}",
                    icon=":material/check:" if answer == chosen else None,
                    type="primary" if answer == chosen else "secondary",
                    on_click=change,
                    args=(Draft.with_choice, role, question, answer),
                )
