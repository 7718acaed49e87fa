"""What the server and its worker say to each other, pickled, beside `records.Live`."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from mdgvrp_core.model.day import Day
from mdgvrp_core.model.plan import Plan
from mdgvrp_core.runs.records import Request


class Solve(NamedTuple):
    run_id: str
    day: Day
    request: Request


class Stop(NamedTuple):
    run_id: str


class Ready(NamedTuple):
    """The default method is compiled."""


class FrontFound(NamedTuple):
    plans: tuple[Plan, ...]
    details: Mapping[str, Any]
    final: bool
    compromise: Plan | None = None


class Failed(NamedTuple):
    message: str
