"""The front so far: of the feasible plans that rank highest, those that none beats on both axes.

Of plans that are equal on both, it holds the shortest.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.engine.genome import save
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.objective import compare_rank, figure, is_feasible
from mdgvrp_core.engine.records import Table, row, table
from mdgvrp_core.engine.state import State

SAME_FIGURE = 1e-8  # relative

POINT = row("genome", "first second km")
SUMMARY = row("size moved", "priority revenue")  # the rank that all its plans share


class Archive(NamedTuple):
    summary: Table  # one row
    points: Table  # by rising first axis; the rows past `size` hold the free genomes
    genomes: NDArray[np.int32]

    @property
    def front(self) -> Table:
        return self.points[: self.summary["size"][0]]


def new_archive(state: State, capacity: int) -> Archive:
    summary, points = table(SUMMARY, 1), table(POINT, capacity + 1)
    summary.priority = -1.0  # below any plan's
    points.genome = np.arange(capacity + 1)
    return Archive(summary, points, np.zeros((capacity + 1, len(state.kept)), np.int32))


@kernel
def offer(state: State, archive: Archive) -> bool:
    """Add the working plan if it belongs on the front."""
    summary, totals, goal = archive.summary[0], state.totals[0], state.goal[0]
    rank = compare_rank(totals, summary)
    if rank < 0 or not is_feasible(state):
        return False
    if rank > 0:
        summary.size, summary.moved = 0, totals.moved
        summary.priority, summary.revenue = totals.priority, totals.revenue
    first, second = figure(state, goal.first_axis), figure(state, goal.second_axis)
    genome = admit(archive, first, second, totals.km)
    if genome >= 0:
        save(state, archive.genomes[genome])
    return genome >= 0


@kernel
def admit(archive: Archive, first: float, second: float, km: float) -> int:
    """Make room for a point, and give the row for its genome; -1 if it does not belong."""
    summary, points = archive.summary[0], archive.points
    index = _count_up_to(archive, first + SAME_FIGURE * (1 + first))
    if index and points[index - 1].second <= second + SAME_FIGURE * (1 + second):
        rival = points[index - 1]
        is_tie = _is_same(rival.first, first) and _is_same(rival.second, second)
        if not is_tie or km > rival.km or _is_same(rival.km, km):
            return -1
    index = _count_up_to(archive, first - SAME_FIGURE * (1 + first))
    while index < summary.size and points[index].second >= second - SAME_FIGURE * (1 + second):
        drop(archive, index)
    genome = points[summary.size].genome
    for later in range(summary.size, index, -1):
        points[later] = points[later - 1]
    points[index].genome, points[index].first, points[index].second = genome, first, second
    points[index].km = km
    summary.size += 1
    if summary.size == len(points):
        weakest = _least_useful(archive)
        drop(archive, weakest)
        return -1 if weakest == index else genome
    return genome


@inline
def _is_same(figure: float, other: float) -> bool:
    return abs(figure - other) < SAME_FIGURE * (1 + other)


@inline
def _count_up_to(archive: Archive, first: float) -> int:
    low, high = 0, archive.summary[0].size
    while low < high:
        middle = (low + high) >> 1
        if archive.points[middle].first <= first:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def drop(archive: Archive, index: int) -> None:
    summary, points = archive.summary[0], archive.points
    genome = points[index].genome
    summary.size -= 1
    for later in range(index, summary.size):
        points[later] = points[later + 1]
    points[summary.size].genome = genome


@inline
def _least_useful(archive: Archive) -> int:
    """The point, never an end of the front, that adds the least hypervolume."""
    points, weakest, least = archive.points, 1, np.inf
    for index in range(1, archive.summary[0].size - 1):
        width = points[index + 1].first - points[index].first
        area = width * (points[index - 1].second - points[index].second)
        if area < least:
            weakest, least = index, area
    return weakest
