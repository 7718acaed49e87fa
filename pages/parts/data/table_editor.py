"""A table as it stands in its file, to mend in place. Rows with a problem come first."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

import pandas as pd
import streamlit as st

from mdgvrp_core.facade.files import (
    File,
    MappedTable,
    Reading,
    Table,
    explained,
    left_without_sender,
    next_row,
    some_of,
    with_cells,
    with_edited_table,
    with_table,
)
from mdgvrp_core.facade.runs import DayEditor
from pages.parts.data.add_column import add_column
from pages.parts.text import plain

ROW, MARKS = "row", "marks"  # the user's columns go by their position
ROW_PX, LETTER_PX, WIDEST_MARKS_PX = 30, 6, 400
FEW_ROWS = 10
_serial = count()

Marks = dict[int, dict[str, str]]  # by row: each message, and its colour


@dataclass
class Shown:
    """What an editor was given. It stays so through the edits, or the grid would scroll back."""

    key: str
    table: Table
    frame: pd.DataFrame
    marks: Marks
    file: File  # as the edits so far have left it


def table_editor(editor: DayEditor, role: str) -> None:
    reading = editor.reading
    mapped, marks = reading.mapped_tables[role], _marks(reading, role)
    shown: Shown | None = st.session_state.get(f"shown {role}")
    file = reading.sources[role]
    if not shown or (shown.file, shown.marks) != (file, marks) or shown.key not in st.session_state:
        frame = _frame(mapped.table, marks)
        shown = Shown(f"table_{role}_{next(_serial)}", mapped.table, frame, marks, file)
        st.session_state[f"shown {role}"] = shown

    def save() -> None:
        if editor.draft.sources.get(role) != shown.file:
            st.toast("This table was changed in another tab. Please make your edit again.")
            return
        table = edited(shown.table, list(shown.frame[ROW]), st.session_state[shown.key])
        _save(editor, role, table)
        shown.file = with_table({}, role, table)[role]  # if other cells followed, it is drawn anew

    is_long = len(shown.frame) > FEW_ROWS
    with st.container(key="long_table" if is_long else None):
        st.data_editor(
            shown.frame,
            column_config=_columns(mapped, marks),
            disabled=[ROW, MARKS],
            num_rows="dynamic",
            hide_index=True,
            height="stretch" if is_long else "content",
            row_height=ROW_PX,
            placeholder="",
            key=shown.key,
            on_change=save,
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            "Double-click a cell to change it. Add rows at the end; tick rows to delete them."
        )
        add_column(editor, mapped)


def edited(table: Table, numbers: list[int], edits: Mapping[str, Any]) -> Table:
    """`table` after a data editor's `edits`. `numbers` are those of the rows in the order shown."""
    rows = {numbers[int(at)]: cells for at, cells in edits["edited_rows"].items()}
    rows |= dict(enumerate(edits["added_rows"], next_row(table)))
    cleared = dict.fromkeys(map(str, range(len(table.header))))
    rows |= {numbers[at]: cleared for at in edits["deleted_rows"]}
    cells = {
        (number, table.header[int(column)]): str(text or "")
        for number, changes in rows.items()
        for column, text in changes.items()
        if column.isdigit()
    }
    return with_cells(table, cells)


def _save(editor: DayEditor, role: str, table: Table) -> None:
    reading = editor.reading
    sources = with_edited_table(reading, role, table)
    editor.save(editor.draft.with_sources(sources))
    if others := [file.name for kind, file in sources.items() if kind != role]:
        st.toast(plain(f"The cells that name it were changed too, in {some_of(others)}."))
    if role == "customers" and (alone := left_without_sender(reading, table)):
        st.toast(
            plain(f"Still visited, but without the load of the deleted row: {some_of(alone)}.")
        )


def _marks(reading: Reading, role: str) -> Marks:
    table = reading.mapped_tables[role].table
    marks: Marks = defaultdict(dict)
    for problem in (*reading.problems, *reading.warnings):
        if problem.file != table.file or problem.row in (None, table.header_number):
            continue
        colour = "orange" if problem.doubt or problem in reading.warnings else "red"
        if problem.doubt or problem.other_rows:
            text = f"{problem.column}: see above"
        else:
            text = f"{problem.column}: {problem.message}".removeprefix(": ")
        for row in (problem.row or 0, *problem.other_rows):
            marks[row][text] = colour
    return dict(marks)


def _frame(table: Table, marks: Marks) -> pd.DataFrame:
    frame = pd.DataFrame(table.rows, columns=list(map(str, range(len(table.header)))), dtype="str")
    frame.insert(0, ROW, pd.Series(table.numbers, dtype="int64"))
    if not marks:
        return frame
    frame.insert(1, MARKS, [list(marks.get(number, ())) for number in table.numbers])
    urgency = [
        ("red" not in marks.get(number, {}).values(), number not in marks)
        for number in table.numbers
    ]
    return frame.iloc[sorted(range(len(frame)), key=urgency.__getitem__)].reset_index(drop=True)


def _columns(mapped: MappedTable, marks: Marks) -> dict[str, Any]:
    colours = {text: colour for row in marks.values() for text, colour in row.items()}
    columns: dict[str, Any] = {ROW: st.column_config.NumberColumn("Row", pinned=True, width=52)}
    if colours:
        longest = max(sum(len(text) + 4 for text in row) for row in marks.values())
        columns[MARKS] = st.column_config.MultiselectColumn(
            "Problem",
            options=list(colours),
            color=list(colours.values()),
            pinned=True,
            width=min(WIDEST_MARKS_PX, 20 + LETTER_PX * longest),
        )
    for at, header in enumerate(mapped.table.header):
        match = mapped.matches.get(header)
        about = f"Read as {match.label}. {explained(match.column)}" if match else "Carried along."
        columns[str(at)] = st.column_config.TextColumn(header, help=plain(about))
    return columns
