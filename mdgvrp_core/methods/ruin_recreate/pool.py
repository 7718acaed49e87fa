"""The annealers together, under one goal."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.engine.goal import set_limits, set_weights
from mdgvrp_core.methods.harness import SearchPool
from mdgvrp_core.methods.ruin_recreate.annealer import Annealer
from mdgvrp_core.methods.ruin_recreate.parameters import Parameters
from mdgvrp_core.model.plan import Axis
from mdgvrp_core.model.task import Task


class AnnealerPool(SearchPool[Annealer]):
    def __init__(self, task: Task, parameters: Parameters) -> None:
        super().__init__(task, partial(Annealer, parameters=parameters))
        self.parameters = parameters
        self.leaves_out = True  # orders may stay unassigned

    def aim(self, weights: Mapping[Axis, float]) -> None:
        for annealer in self.threads:
            set_weights(annealer.state, weights)

    def set_limits(self, *, strict: bool, optional: bool = False) -> None:
        self.leaves_out = strict or optional
        for annealer in self.threads:
            set_limits(annealer.state, strict=strict, optional=optional)

    def hold_back(self, share: float) -> None:
        """Keep `share` of the budget out of reach, until this is called again."""
        for annealer in self.threads:
            annealer.budget.reserve = share

    def after(self, share: float) -> float:
        """The share of the budget that will be spent after `share` of what is left."""
        return self.spent() + share * max(0.0, 1 - self.spent())

    def give_up_left_out(self) -> None:
        """From now on they count as hopeless, and no thread tries to serve them."""
        left_out = self.left_out()
        for annealer in self.threads:
            annealer.state.hopeless[left_out] = True

    def left_out(self) -> NDArray[np.bool_]:
        """By order, whether the front's first plan leaves it out though it is not hopeless."""
        unassigned = self.front()[0].genome[: self.problem.orders] < 0
        return unassigned & ~self.threads[0].state.hopeless

    def serves_all(self) -> bool:
        return any(annealer.serves_all() for annealer in self.threads)

    def iterations_per_order(self) -> float:
        """The iterations that the whole budget has for each order, on all threads together."""
        return sum(annealer.most_iterations() for annealer in self.threads) / self.problem.orders
