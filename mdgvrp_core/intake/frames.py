"""A day from pandas frames. They are read as CSV files would be, and so get the same checks."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import timedelta
from typing import Any

import numpy as np
import pandas as pd

from mdgvrp_core.intake.answers import load_answers
from mdgvrp_core.intake.files.containers import File
from mdgvrp_core.intake.notation.cells import csv_bytes
from mdgvrp_core.intake.notation.numbers import unambiguous
from mdgvrp_core.intake.read import read_sources
from mdgvrp_core.model.clock import clock
from mdgvrp_core.model.day import Day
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
    first is row 2. `answers` settle doubts by their names, as `--answer` does.
    """
    frames = {"depots": depots, "customers": orders, "vehicles": vehicles}
    frames |= {"products": products, "distances": distances, "traffic": traffic}
    sources = {
        role: File("orders" if role == "customers" else role, _csv(frame))
        for role, frame in frames.items()
        if frame is not None
    }
    pairs = [f"{question}={answer}" for question, answer in (answers or {}).items()]
    day = read_sources(sources, load_answers(None, pairs), name).day_with_warnings()
    return replace(day, settings=settings) if settings else day


def _csv(frame: pd.DataFrame) -> bytes:
    if any(frame.index.names) or frame.index.dtype.kind == "O":  # such as the ids of a matrix
        frame = frame.reset_index(drop=any(n in frame.columns for n in frame.index.names))
    columns = ([str(header), *map(_cell, column.array)] for header, column in frame.items())
    return csv_bytes(zip(*columns, strict=True))


def _cell(value: Any) -> str:
    if isinstance(value, list | tuple | set | frozenset):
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
