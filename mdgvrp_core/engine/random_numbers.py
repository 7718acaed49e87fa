"""Random numbers from the state's own xorshift* generator, so that threads stay repeatable."""

import numpy as np

from mdgvrp_core.engine.jit import inline
from mdgvrp_core.engine.state import State


@inline
def uniform(state: State) -> float:
    """A number from 0 up to, but not including, 1."""
    counters = state.counters[0]
    bits = counters.random
    bits ^= bits >> np.uint64(12)
    bits ^= bits << np.uint64(25)
    bits ^= bits >> np.uint64(27)
    counters.random = bits
    return float(np.int64(bits * np.uint64(0x2545F4914F6CDD1D) >> np.uint64(11))) * 2.0**-53


@inline
def random_below(state: State, count: int) -> int:
    return int(uniform(state) * count)


@inline
def with_probability(state: State, probability: float) -> bool:
    return uniform(state) < probability
