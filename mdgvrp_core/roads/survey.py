"""Fill the gaps of a table of places from the cache, and then from a server, block by block."""

from collections.abc import Callable
from itertools import product

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.model.road_table import Matrix
from mdgvrp_core.roads import cache
from mdgvrp_core.roads.osrm import Block, Osrm, Point, RefusedError

Indices = NDArray[np.intp]

BLOCK_SIDE = 100  # what osrm-routed accepts unless it is told otherwise
DECIMALS = 6  # of a degree: OSRM's own precision


class Survey:
    """Works in place on `km` and `minutes`, in which NaN is a gap, and on `off_road_km`."""

    def __init__(
        self,
        server: Osrm,
        points: list[Point],
        km: Matrix,
        minutes: Matrix,
        off_road_km: NDArray[np.float32],
    ) -> None:
        self._server, self._points = server, points
        self._km, self._minutes, self._off_road_km = km, minutes, off_road_km
        # One number for each place, so that sets of places can be stored, sorted and searched.
        self._keys = np.array([complex(*point) for point in points]).round(DECIMALS)
        self._side = BLOCK_SIDE

    def fill(self, on_progress: Callable[[float], None]) -> None:
        self._recall()
        gaps = np.isnan(self._km)
        # New places stand together in this order, so that few blocks cover their rows and columns.
        order = np.argsort(gaps.sum(axis=0) + gaps.sum(axis=1), kind="stable")
        total, done = int(gaps.sum()), 0
        for rows, columns in product(_pieces(order, BLOCK_SIDE), repeat=2):
            if count := int(gaps[np.ix_(rows, columns)].sum()):
                on_progress(done / total)
                self._fetch(rows, columns)
                done += count

    def _fetch(self, rows: Indices, columns: Indices) -> None:
        gaps = np.isnan(self._km[np.ix_(rows, columns)])
        rows, columns = rows[gaps.any(axis=1)], columns[gaps.any(axis=0)]
        if max(len(rows), len(columns)) > self._side:
            for part in product(_pieces(rows, self._side), _pieces(columns, self._side)):
                self._fetch(*part)
        elif gaps.any():
            try:
                self._keep(rows, columns, self._ask(rows, columns))
            except RefusedError as refusal:
                if not self._adapt(refusal.code, rows, columns):
                    raise
                self._fetch(rows, columns)

    def _adapt(self, code: str, rows: Indices, columns: Indices) -> bool:
        """Remove the cause of a refusal; False if that cannot be done."""
        if code == "TooBig":
            self._side = max(len(rows), len(columns)) // 2
            return self._side > 0
        if code == "NoSegment":
            lost = [place for place in np.union1d(rows, columns)[:, None] if self._is_lost(place)]
            everywhere = np.arange(len(self._points))
            for place in lost:
                self._keep(place, everywhere, self._no_roads(place, everywhere, lost=place))
                self._keep(everywhere, place, self._no_roads(everywhere, place, lost=place))
            return bool(lost)
        return False

    def _is_lost(self, place: Indices) -> bool:
        """Whether the server finds no road within its search radius of this one place."""
        if not np.isnan(self._off_road_km[place]).all():
            return bool(np.isinf(self._off_road_km[place]).all())
        try:
            self._keep(place, place, self._ask(place, place))
        except RefusedError as refusal:
            if refusal.code != "NoSegment":
                raise
            return True
        return False

    def _no_roads(self, rows: Indices, columns: Indices, lost: Indices) -> Block:
        block = Block.without_roads(len(rows), len(columns), off_road_km=np.nan)
        block.off_road_km[np.concatenate([rows, columns]) == lost] = np.inf
        return block

    def _ask(self, rows: Indices, columns: Indices) -> Block:
        origins, targets = ([self._points[index] for index in side] for side in (rows, columns))
        return self._server.table(origins, targets)

    def _keep(self, rows: Indices, columns: Indices, block: Block) -> None:
        self._enter(rows, columns, block)
        question = np.concatenate([[len(rows)], self._keys[rows], self._keys[columns]])
        answer = b"".join(part.tobytes() for part in block)
        cache.keep(self._server.name, "table", question.tobytes(), answer)

    def _recall(self) -> None:
        """Take what any earlier block says about these places, whichever day it was asked for."""
        for question in cache.questions(self._server.name, "table"):
            size, origins, targets = _read_question(question)
            rows, from_rows = _matches(self._keys, origins)
            columns, from_columns = _matches(self._keys, targets)
            if not np.isnan(self._km[np.ix_(rows, columns)]).any():
                continue
            values = np.frombuffer(cache.recall(self._server.name, "table", question) or b"", "f4")
            if len(values) == 2 * size + len(origins) + len(targets):
                tables = values[: 2 * size].reshape(2, len(origins), len(targets))
                km, minutes = tables[:, from_rows][:, :, from_columns]
                off_road_km = values[2 * size :][np.r_[from_rows, from_columns + len(origins)]]
                self._enter(rows, columns, Block(km, minutes, off_road_km))

    def _enter(self, rows: Indices, columns: Indices, block: Block) -> None:
        cells, places = np.ix_(rows, columns), np.concatenate([rows, columns])
        gaps = np.isnan(self._km[cells])
        self._km[cells] = np.where(gaps, block.km, self._km[cells])
        self._minutes[cells] = np.where(gaps, block.minutes, self._minutes[cells])
        np.fmax.at(self._off_road_km, places, block.off_road_km)


def _pieces(indices: Indices, size: int) -> list[Indices]:
    return [indices[first : first + size] for first in range(0, len(indices), size)]


def _read_question(question: bytes) -> tuple[int, NDArray[np.complex128], NDArray[np.complex128]]:
    """A stored block's number of cells, its origins and its targets."""
    numbers = np.frombuffer(question, np.complex128)
    origins, targets = np.split(numbers[1:], [int(numbers[0].real)])
    return len(origins) * len(targets), origins, targets


def _matches(
    keys: NDArray[np.complex128], stored: NDArray[np.complex128]
) -> tuple[Indices, Indices]:
    """Which of `keys` are among `stored`, and where."""
    order = np.argsort(stored)
    nearest = order[np.searchsorted(stored, keys, sorter=order).clip(max=len(stored) - 1)]
    found = np.flatnonzero(stored[nearest] == keys)
    return found, nearest[found]
