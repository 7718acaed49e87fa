"""What a rule provides. Rules judge schedules; limits screen many places for an order at once."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from mdgvrp_core.model.costs import Amount
from mdgvrp_core.model.day import Day, Depot, Order, Vehicle
from mdgvrp_core.model.plan import Fault, Route
from mdgvrp_core.model.schedule import Schedule

# What rounding may add before a limit counts as broken.
SLACK_MIN = 0.01
SLACK_KM = 5e-4
SLACK_AMOUNT = 5e-7


class Obstacle(NamedTuple):
    """Why a trip that is made for one order fails, in parts of a reason and a remedy."""

    label: str
    fact: str  # a clause about the vehicle or the depot
    action: str = ""  # what the planner can change
    feature: str = ""  # or else what another vehicle would need


class SharedFault(NamedTuple):
    fault: Fault
    routes: Sequence[int]  # the indices of those that break the rule together


class Rule:
    name: str  # as in `Fault.rule`
    words: str  # as a planner calls it
    ignores_sequence = False  # the sequence of the stops cannot mend its fault

    @property
    def limit_words(self) -> str:
        """What an order that it keeps off a route "is stopped by"."""
        return self.words

    @property
    def kind(self) -> str:
        """Its name among those that a method supports."""
        return self.name

    def is_used(self, day: Day) -> bool:
        """False if no plan for `day` could break it."""
        return True

    def faults(self, day: Day, schedule: Schedule) -> Iterable[Fault]:
        return ()

    def obstacles(self, day: Day, trip: Schedule, fault: Fault, order: Order) -> Iterable[Obstacle]:
        """One of its faults, as it keeps `order` out."""
        return ()


class SharedRule(Rule, ABC):
    """Routes break it together, by drawing too much on one vehicle row or depot."""

    @abstractmethod
    def draws_on(self, day: Day, route: Route) -> Iterable[str]:
        """The ids of what `route` draws on, bar what cannot run out."""

    @abstractmethod
    def faults_of_group(self, day: Day, name: str, routes: Sequence[Route]) -> Iterable[Fault]:
        """The faults of `routes`, all of which draw on `name`."""

    def shared_faults(self, day: Day, routes: Sequence[Route]) -> Iterator[SharedFault]:
        groups = defaultdict(list)
        for index, route in enumerate(routes):
            for name in self.draws_on(day, route):
                groups[name].append(index)
        for name, group in groups.items():
            for fault in self.faults_of_group(day, name, [routes[index] for index in group]):
                yield SharedFault(fault, group)


class Candidate(NamedTuple):
    """The figures of a route with one more order on it: numbers, or arrays of many candidates."""

    km: Amount
    depart: Amount
    end: Amount
    start: Amount  # of the order's service
    latest: Amount  # of its window
    others_late: Amount  # the most minutes by which another stop misses its window
    totals: Mapping[str, Amount]  # by the name of a cap


class Breach(NamedTuple):
    fact: str  # a clause about the vehicle
    action: str = ""  # what would lift the limit, if anything sensible does


class Limit(ABC):
    words: str
    ignores_sequence = False
    slack = SLACK_MIN
    typical_excess = 60.0  # the scale on which near misses of different limits are compared
    rigidity = 1  # greater for a limit that a planner cannot simply raise

    @property
    def limit_words(self) -> str:
        return self.words

    def excess(self, candidate: Candidate, vehicle: Vehicle, depot: Depot) -> Amount:
        """By how much it is broken; 0 for a limit that a candidate's figures do not show."""
        return 0.0

    @abstractmethod
    def breach(self, candidate: Candidate, vehicle: Vehicle, depot: Depot, order: Order) -> Breach:
        """The words for one candidate that breaks it."""
