"""Days and runs as JSON, exactly. A field that a later version adds takes its default."""

import io
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, is_dataclass, replace
from datetime import datetime
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

import numpy as np

from mdgvrp_core.intake.files.containers import Files
from mdgvrp_core.model.day import Day
from mdgvrp_core.model.road_table import RoadTable

Reader = Callable[[Any], Any]

MATRICES = ("km", "minutes")


def to_json(value: object) -> str:
    return json.dumps(value, default=_plain, separators=(",", ":"))


def day_to_files(day: Day) -> dict[str, bytes]:
    files = {"day.json": to_json(replace(day, road_table=None)).encode()}
    if day.road_table:
        table = _fields(day.road_table)
        files |= {f"{name}.npy": _array_bytes(table.pop(name)) for name in MATRICES}
        files["roads.json"] = to_json(table).encode()
    return files


def day_from_files(files: Files) -> Day:
    day = reader(Day)(json.loads(files["day.json"]))
    if "roads.json" in files:
        matrices = {name: np.load(io.BytesIO(files[f"{name}.npy"])) for name in MATRICES}
        table = reader(RoadTable)(json.loads(files["roads.json"]) | matrices)
        day = replace(day, road_table=table)
    return day


@cache
def reader(kind: Any) -> Reader:
    """The function that turns parsed JSON back into the annotated type `kind`."""
    origin, arguments = get_origin(kind), get_args(kind)
    if kind is datetime:
        return datetime.fromisoformat
    if is_dataclass(kind):
        return _record_reader(kind)
    if origin in (Union, UnionType):
        present = reader(next(option for option in arguments if option is not NoneType))
        return lambda value: None if value is None else present(value)
    if origin is frozenset:
        return frozenset
    if origin is Mapping:
        entry = reader(arguments[1])
        return lambda entries: {key: entry(value) for key, value in entries.items()}
    if origin in (tuple, Sequence):  # every tuple in the model holds one type
        item = reader(arguments[0])
        return lambda items: tuple(map(item, items))
    return lambda value: value


def _record_reader(kind: Any) -> Reader:
    readers = {name: reader(hint) for name, hint in get_type_hints(kind).items()}
    return lambda given: kind(**{name: readers[name](value) for name, value in given.items()})


def _plain(value: Any) -> object:
    if is_dataclass(value):
        return _fields(value)
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, np.generic):
        return value.item()
    return sorted(value) if isinstance(value, frozenset | set) else dict(value)


def _fields(record: Any) -> dict[str, Any]:
    return {spec.name: getattr(record, spec.name) for spec in fields(record)}


def _array_bytes(array: np.ndarray) -> bytes:
    buffer = io.BytesIO()
    np.save(buffer, array)
    return buffer.getvalue()
