"""A day from pandas frames. They are read as CSV files would be, and so get the same checks."""

from collections.abc import Iterator, Mapping
from datetime import timedelta
from typing import Any

import numpy as np
import pandas as pd

from mdgvrp_core.intake.answers import load_answers
from mdgvrp_core.intake.files.containers import File
from mdgvrp_core.intake.formats.settings_file import settings_bytes
from mdgvrp_core.intake.notation.cells import csv_bytes
from mdgvrp_core.intake.notation.numbers import unambiguous
from mdgvrp_core.intake.read import read_sources
from mdgvrp_core.model.clock import clock
from mdgvrp_core.model.day import Day
from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.settings import Settings


def day_from_frames(
    depots: pd.DataFrame,
    orders: pd.DataFrame,
    vehicles: pd.DataFrame,
    *,
    products: pd.DataFrame | None = None,
    distances: pd.DataFrame | None = None,
    traffic: pd.DataFrame | None = None,
    settings: Settings | None = None,
    answers: Mapping[str, str] | None = None,
    name: str = "",
) -> Day:
    """Each frame has the columns of the file that it stands for; a named index is a column too.

    Raises a `UserError` with every problem. Rows are numbered as in a spreadsheet, so a frame's
    first is row 2. `answers` settle doubts by their names, as `--answer` does. A fuel that the
    `settings` leave out keeps its defaults.
    """
    frames = {"depots": depots, "customers": orders, "vehicles": vehicles}
    frames |= {"products": products, "distances": distances, "traffic": traffic}
    sources = {role: _file(role, frame) for role, frame in frames.items() if frame is not None}
    if settings is not None:
        if not isinstance(settings, Settings):
            raise UserError("Give the settings as a Settings, such as Settings(detour=1.4).")
        sources["settings"] = File("settings", settings_bytes(settings))
    pairs = [f"{question}={answer}" for question, answer in (answers or {}).items()]
    return read_sources(sources, load_answers(None, pairs), name).day_with_warnings()


def _file(role: str, frame: pd.DataFrame) -> File:
    name = "orders" if role == "customers" else role
    if not isinstance(frame, pd.DataFrame):
        raise UserError(f"Give the {name} as a pandas DataFrame, not as a {type(frame).__name__}.")
    columns = [*_index_columns(frame), *frame.items()]
    cells = ([_cell(header), *map(_cell, column.array)] for header, column in columns)
    return File(name, csv_bytes(zip(*cells, strict=True)))


def _index_columns(frame: pd.DataFrame) -> Iterator[tuple[Any, pd.Index]]:
    """The index's levels that hold data: named ones, and the labels of a matrix's rows."""
    for level, name in enumerate(frame.index.names):
        labels = frame.index.get_level_values(level)
        if name is not None and name not in frame.columns:
            yield name, labels
        elif name is None and {*map(_cell, labels)} & {*map(_cell, frame.columns)}:
            yield "id", labels


def _cell(value: Any) -> str:
    if isinstance(value, list | tuple | set | frozenset | np.ndarray):
        return ";".join(sorted(map(str, value)))
    if pd.isna(value):
        return ""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{clock(minutes)}:{seconds:02}"
    if isinstance(value, float | np.floating):
        return unambiguous(np.format_float_positional(value, trim="-"))
    return str(value)
