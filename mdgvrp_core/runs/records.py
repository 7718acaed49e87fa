"""What is known about a run: what was asked, how it stands, and what the planner made of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import datetime
from typing import Any, Literal, NamedTuple

from mdgvrp_core.methods.catalogue import DEFAULT_METHOD
from mdgvrp_core.model.plan import Axis, Plan, Route
from mdgvrp_core.planning.choice import Choice

Status = Literal["queued", "running", "finished", "stopped", "interrupted", "failed"]

# Seconds into the search, and the best figure so far on each axis.
Trace = Sequence[tuple[float, float, float]]


@dataclass(frozen=True, kw_only=True)
class Request:
    """The arguments of one call to `solve`."""

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    threads: int | None = None
    axes: Sequence[Axis] = ("cost", "co2")
    method: str = DEFAULT_METHOD
    parameters: Mapping[str, object] = field(default_factory=dict)
    start: Sequence[Route] = ()
    steady: bool = False
    keep: Sequence[Route] = ()

    def keywords(self) -> dict[str, Any]:
        return {spec.name: value for spec in fields(self) if (value := getattr(self, spec.name))}


@dataclass(frozen=True, kw_only=True)
class Figures:
    """A run's chosen plan in brief, so that a list of runs need not open any."""

    plans: int  # on the front
    cost: float
    co2_kg: float
    km: float
    routes: int
    unassigned: int
    edits: int


@dataclass(frozen=True, kw_only=True)
class Run:
    id: str
    name: str
    created: datetime
    owner: str  # the workspace that asked for it
    day_name: str
    orders: int
    currency: str
    request: Request
    listed: bool = True  # False for a trial, which History does not show
    parent: str | None = None  # the run that was in the workspace before
    status: Status = "queued"
    message: str = ""  # why it was interrupted, or failed
    choice: Choice = field(default_factory=Choice)
    figures: Figures | None = None  # None until there is a plan

    @property
    def active(self) -> bool:
        return self.status in ("queued", "running")


@dataclass(frozen=True, kw_only=True)
class Live:
    """How a queued or running solve stands."""

    place: int = 0  # in the queue, from 1; 0 once it runs
    compiling: bool = False
    stopping: bool = False
    fraction: float = 0.0
    seconds: float = 0.0
    points: Sequence[tuple[float, float]] = ()


class Edit(NamedTuple):
    """One change by hand, in words, and the plan that it led to."""

    label: str
    plan: Plan
