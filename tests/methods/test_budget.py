"""A budget's share only ever rises, as every loop that waits for a share relies on."""

import time
from threading import Event

import pytest

from mdgvrp_core.methods.budget import Budget
from mdgvrp_core.model.task import Task
from tests.days import plain_day


@pytest.mark.parametrize("seconds_left", [-1, 1000])
def test_a_stop_ends_the_budget_and_never_lowers_its_share(seconds_left):
    stop = Event()
    budget = Budget(Task(day=plain_day(2), deadline=time.monotonic() + seconds_left, stop=stop))
    before = budget.spent()
    stop.set()
    assert budget.spent() >= max(before, 1)
