"""Each route's colour, and where things go in the SVG maps and charts that templates draw."""

from collections.abc import Iterable, Sequence
from colorsys import hls_to_rgb
from dataclasses import dataclass
from math import ceil, cos, dist, floor, log10, radians, sin

import numpy as np

from mdgvrp_core.model.day import Site
from mdgvrp_core.model.legs import EARTH_RADIUS_KM

KM_PER_DEGREE = radians(EARTH_RADIUS_KM)
MAP_MARGIN = 26
SMALLEST_MAP_KM = 0.5
BADGE_WIDTH = 16

Point = tuple[float, float]

# A place itself, and then rings around it.
_NEARBY = [(0.0, 0.0)] + [
    (reach * cos(radians(angle)), -reach * sin(radians(angle)))
    for reach in (9, 17, 26, 35)
    for angle in range(0, 360, 30)
]
# Dark enough to carry white figures. Pure red is left for broken rules and unassigned orders.
FIRST_COLOURS = (
    "#1f6fc5", "#d9730d", "#16875a", "#8a4fc7", "#c43d8b", "#0b8fa3",
    "#8c6239", "#6b8e14", "#3b3f9e", "#a68500", "#55687a", "#7d2450",
)  # fmt: skip
GOLDEN_TURN = 0.618034  # each further hue falls into the widest gap that is left
# The lengths of dash and gap that tell a route's trips apart. The first is a solid line.
TRIP_DASHES = ((), (7, 4), (2, 4), (9, 4, 2, 4))


class MapFrame:
    """Fits `sites` into a picture, north up and at one scale both ways."""

    def __init__(self, sites: Sequence[Site], geographic: bool, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._geographic, self._origin = geographic, sites[0]
        self._shrink = cos(radians(sum(site.y for site in sites) / len(sites)))
        east, north = zip(*map(self._km, sites), strict=True)
        self._centre = (min(east) + max(east)) / 2, (min(north) + max(north)) / 2
        self._per_km = min(
            (size - 2 * MAP_MARGIN) / max(max(km) - min(km), SMALLEST_MAP_KM)
            for size, km in ((width, east), (height, north))
        )
        self.bar_km = round_step(width / 10 / self._per_km)
        self.bar_length = round(self.bar_km * self._per_km, 1)

    def place(self, site: Site) -> Point:
        east, north = self._km(site)
        x = self.width / 2 + (east - self._centre[0]) * self._per_km
        y = self.height / 2 - (north - self._centre[1]) * self._per_km
        return round(x, 1), round(y, 1)

    def line(self, sites: Sequence[Site]) -> str:
        return " ".join("{},{}".format(*self.place(site)) for site in sites)

    def badges(self, sites: Sequence[Site], clear_of: Sequence[Site] = ()) -> list[Point]:
        """Where to write each site's number: on it if there is room, or else close by."""
        taken = [self.place(site) for site in clear_of]
        for site in sites:
            x, y = self.place(site)
            spots = ((round(x + dx, 1), round(y + dy, 1)) for dx, dy in _NEARBY)
            taken.append(next((spot for spot in spots if self._is_free(spot, taken)), (x, y)))
        return taken[len(clear_of) :]

    def tips(self, routes: Iterable[Sequence[Site]]) -> list[Site]:
        """The site of each route that is farthest from its first."""
        return [
            max(sites, key=lambda site: dist(self._km(site), self._km(sites[0])))
            for sites in routes
        ]

    def _is_free(self, spot: Point, taken: Sequence[Point]) -> bool:
        x, y = spot
        inside = min(x, y, self.width - x, self.height - y) >= BADGE_WIDTH / 2
        return inside and all(dist(spot, other) >= BADGE_WIDTH for other in taken)

    def _km(self, site: Site) -> Point:
        if not self._geographic:
            return site.x, site.y
        east = (site.x - self._origin.x + 180) % 360 - 180  # the short way over the date line
        return east * KM_PER_DEGREE * self._shrink, site.y * KM_PER_DEGREE


@dataclass(frozen=True)
class Scale:
    """An axis of a chart, with round ticks that enclose its values."""

    ticks: tuple[float, ...]
    start: float
    end: float

    @classmethod
    def over(cls, values: Sequence[float], start: float, end: float, most_steps: float) -> "Scale":
        low, high = min(values), max(values)
        room = 0.04 * (high - low) or 0.05 * abs(high) or 1.0
        low, high = max(0.0, low - room), high + room
        step = round_step((high - low) / most_steps)
        steps = range(floor(low / step), ceil(high / step) + 1)
        return cls(tuple(step * number for number in steps), start, end)

    def place(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(self.start + share * (self.end - self.start), 1)

    def label(self, tick: float) -> str:
        decimals = max(0, -floor(log10(self.ticks[1] - self.ticks[0]) + 1e-6))
        return f"{tick:,.{decimals}f}"


def round_step(least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is at least `least`."""
    power = 10.0 ** floor(log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)


def route_colour(index: int) -> str:
    """The colour, as `#rrggbb`, of the route at `index` in its plan."""
    if index < len(FIRST_COLOURS):
        return FIRST_COLOURS[index]
    hue = 0.06 + 0.86 * (index * GOLDEN_TURN % 1)
    red, green, blue = hls_to_rgb(hue, (0.30, 0.37, 0.44)[index % 3], 0.62)
    return f"#{round(255 * red):02x}{round(255 * green):02x}{round(255 * blue):02x}"


def trip_dashes(number: int | None) -> tuple[int, ...]:
    """The empty drive to a first loading, which has no number, is drawn like the first trip."""
    return TRIP_DASHES[((number or 1) - 1) % len(TRIP_DASHES)]


def passing_points(line: Sequence[Point], places: Sequence[Point]) -> list[int]:
    """The index at which `line` passes each of `places` in turn, though it may pass one twice."""
    points, totals = np.array(line), [np.zeros(len(line))]
    for place in places:  # the least sum of distances, with this place at each point
        totals.append(np.minimum.accumulate(totals[-1]) + np.hypot(*(points - place).T))
    indices = [len(line) - 1]
    for total in reversed(totals[1:]):
        indices.append(int(total[: indices[-1] + 1].argmin()))
    return indices[:0:-1]
