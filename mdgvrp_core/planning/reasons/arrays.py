"""Helpers for judging many vehicles, depots or routes at once."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.planning.reasons.driving_times import Floats

Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]


class Columns:
    """Many vehicles or depots that read like one: each attribute is an array."""

    def __init__(self, rows: Sequence[object]) -> None:
        self._rows = rows

    def __getattr__(self, name: str) -> Floats:
        setattr(self, name, column := np.array([getattr(r, name) for r in self._rows], np.float64))
        return column

    def of(self, indices: slice | Indices) -> Any:
        return self if isinstance(indices, slice) else _Picked(self, indices)


class _Picked:
    def __init__(self, columns: Columns, indices: Indices) -> None:
        self._columns, self._indices = columns, indices

    def __getattr__(self, name: str) -> Floats:
        column: Floats = getattr(self._columns, name)
        return column[self._indices]


def miss(excess: Floats, slack: float) -> Floats | float:
    """0 within the limit; beyond it 1, and a little more the larger the excess."""
    if not (over := excess > slack).any():
        return 0.0
    return over * (1.1 - 10 / (100 + np.maximum(excess, 0.0)))
