"""The choice of orders for the fleet as a whole, against trying every choice."""

import random
from itertools import product
from math import inf
from threading import Event

import numpy as np
import pytest

from benchmarks.oversubscribed import oversubscribed_day
from mdgvrp_core import Day, Depot, Order, Vehicle
from mdgvrp_core.engine.numbering import Numbering
from mdgvrp_core.methods.ruin_recreate.knapsack import MOST_WHOLE, Knapsack

ORDERS = 10


def small_day(seed):
    rng = random.Random(seed)
    orders = tuple(
        Order(
            id=f"C{n}",
            x=rng.uniform(-9, 9),
            y=rng.uniform(-9, 9),
            weight_kg=rng.randint(1, 6),
            volume_m3=rng.randint(1, 4),
            quantities={"crate": rng.randint(0, 3)},
            priority=rng.randint(1, 2),
            revenue=rng.randint(0, 2) * (seed % 2),
        )
        for n in range(ORDERS)
    )
    depots = tuple(Depot(id=name, x=0, y=0, stock={"crate": 4}) for name in "AB")
    vans = (Vehicle(id="van", count=2, capacity_kg=8, capacity_m3=6),)
    return Day(depots=depots, orders=orders, vehicles=vans, geographic=False)


def worth(orders, mask):
    """None if the choice does not fit."""
    chosen = [order for order, is_taken in zip(orders, mask, strict=True) if is_taken]
    rows = [
        (o.weight_kg, o.volume_m3, o.quantities["crate"], o.priority, o.revenue) for o in chosen
    ]
    kg, m3, crates, *rank = np.reshape(rows, (-1, 5)).sum(axis=0)
    return tuple(rank) if kg <= 16 and m3 <= 12 and crates <= 8 else None


@pytest.mark.parametrize("seed", range(12))
def test_it_finds_the_best_choice_and_knows_its_equals(seed):
    numbering, wanted = Numbering(small_day(seed)), np.arange(ORDERS) > 0
    masks = [(False, *rest) for rest in product([False, True], repeat=ORDERS - 1)]
    worths = {mask: rank for mask in masks if (rank := worth(numbering.orders, mask))}
    most = max(worths.values())
    equals = [mask for mask, rank in worths.items() if rank == most]

    knapsack = Knapsack(numbering.problem, wanted, Event())
    chosen, is_proven = knapsack.best(inf)
    assert is_proven and tuple(chosen) in equals
    assert knapsack.most_priority() >= most[0]
    assert knapsack.has_no_equal(chosen, inf) == (len(equals) == 1)
    prices = np.arange(ORDERS, dtype=float)
    cheapest = knapsack.cheapest_like(chosen, prices, inf)
    assert tuple(cheapest) in equals
    assert prices @ cheapest == min(prices @ mask for mask in equals)


def test_without_time_nothing_is_claimed():
    problem = Numbering(oversubscribed_day("space and payload", "both", 200, 0)).problem
    knapsack = Knapsack(problem, np.ones(200, bool), Event())
    chosen, is_proven = knapsack.best(deadline=0.0)
    assert not is_proven and not knapsack.has_no_equal(chosen, deadline=0.0)


def test_a_large_day_gets_a_choice_that_fits_and_is_near_the_bound():
    count = MOST_WHOLE + 1
    day = oversubscribed_day("volume", "priority", count, 0)
    numbering = Numbering(day)
    knapsack = Knapsack(numbering.problem, np.ones(count, bool), Event())
    mask, is_proven = knapsack.best(inf)
    chosen = [numbering.orders[number] for number in np.flatnonzero(mask)]
    assert not is_proven
    assert sum(o.volume_m3 for o in chosen) <= sum(v.count * v.capacity_m3 for v in day.vehicles)
    assert sum(o.priority for o in chosen) >= knapsack.most_priority() - 5
