"""Known distances and driving times, from the planner's own file or from a routing server."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False, kw_only=True)
class RoadTable:
    """Square tables, from row to column, over `depots` and then `orders`.

    NaN is a gap that gets estimated; infinite km means that there is no road. Sites are named by
    id, so the table stays valid when a day gains or loses some.
    """

    depots: tuple[str, ...]
    orders: tuple[str, ...]
    km: NDArray[np.float32]
    minutes: NDArray[np.float32]
    source: str  # in words for the user, such as "distances.csv"
    server: str = ""  # the routing server that filled the gaps, if one did
    # For each row, what that server measured: x, y, and the km from there to its nearest road.
    places: tuple[tuple[float, float, float], ...] = ()

    @cached_property
    def depot_rows(self) -> Mapping[str, int]:
        return {name: row for row, name in enumerate(self.depots)}

    @cached_property
    def order_rows(self) -> Mapping[str, int]:
        return {name: row for row, name in enumerate(self.orders, len(self.depots))}

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, RoadTable)
            and (self.depots, self.orders) == (other.depots, other.orders)
            and np.array_equal(self.km, other.km, equal_nan=True)
            and np.array_equal(self.minutes, other.minutes, equal_nan=True)
        )
