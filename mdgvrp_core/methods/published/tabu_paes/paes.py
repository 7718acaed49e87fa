"""The Pareto archive of Knowles and Corne, which keeps to its size by crowding distance."""

from math import inf

from mdgvrp_core.engine.archive import Archive, Point, drop, offer
from mdgvrp_core.engine.jit import inline, kernel
from mdgvrp_core.engine.objective import figure
from mdgvrp_core.engine.records import Records
from mdgvrp_core.engine.state import State


@inline
def crowding(points: Records[Point], count: int, index: int) -> float:
    """The gap between a point's two neighbours, summed over both axes as shares of their spans."""
    if index == 0 or index == count - 1:
        return inf
    before, after, left, right = points[index - 1], points[index + 1], points[0], points[count - 1]
    across = (after.first - before.first) / (right.first - left.first)
    return across + (before.second - after.second) / (left.second - right.second)


@kernel
def file_plan(state: State, archive: Archive, most: int) -> bool:
    """Add the working plan, unless it is dominated or the most crowded of too many."""
    if not offer(state, archive):
        return False
    first, stays = figure(state, state.goal[0].first_axis), True
    while archive.summary[0].size > most:
        index = _most_crowded(archive)
        stays &= archive.points[index].first != first
        drop(archive, index)
    return stays


@inline
def _most_crowded(archive: Archive) -> int:
    count, most_crowded, least = archive.summary[0].size, 1, inf
    for index in range(count):
        distance = crowding(archive.points, count, index)
        if distance < least:
            most_crowded, least = index, distance
    return most_crowded
