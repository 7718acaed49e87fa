"""What the exact method has proven so far, as figures and in words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mdgvrp_core.model.plan import Axis, Plan
from mdgvrp_core.model.task import Task

FINEST_STEP_PERCENT = 0.001  # figures this close count as equal
AXIS_WORDS = {"cost": "cost", "co2": "CO2", "km": "distance", "hours": "working time"}


@dataclass
class Proof:
    task: Task
    step_percent: float
    bounds: dict[Axis, float]  # of the task's day, and so without any locked routes
    ends: set[Axis]  # the axes whose best plan is proven
    serves_most: bool = False
    walked: bool = False  # from one end of the front to the other
    may_have_skipped: bool = False

    @property
    def is_complete(self) -> bool:
        return self.walked and not self.may_have_skipped

    def details(self, front: Sequence[Plan]) -> dict[str, Any]:
        """Bounds and gaps are of whole plans, as the user sees them, with locked routes."""
        bounds, gaps = {}, {}
        for axis, bound in self.bounds.items():
            best, locked = min(plan.figure(axis) for plan in front), self.task.locked.get(axis, 0.0)
            bounds[axis] = locked + min(best, bound)
            gaps[axis] = 1 - bounds[axis] / (locked + best) if locked + best else 0.0
        claim = self._claim(self._limits(bounds, gaps))
        note = f"With the locked routes as they are, {claim}" if self.task.locked else claim
        note = note[0].upper() + note[1:]
        return {"proven": self.is_complete, "bound": bounds, "gap": gaps, "note": note}

    def _claim(self, limits: str) -> str:
        step = f"{self.step_percent:g}% in {AXIS_WORDS[self.task.axes[-1]]}"
        if self.is_complete and len(self.bounds) == 1:
            return f"proven optimal: {limits}."
        if self.is_complete:
            return f"proven optimal: this is the whole front; {limits}."
        if self.walked:
            return (
                f"both ends are proven, but steps of {step} may have skipped plans between them: "
                f"{limits}. Leave step_percent at {FINEST_STEP_PERCENT:g} to find them all."
            )
        if not self.serves_most:
            status = "not proven: another plan may serve more orders"
        elif len(self.ends) == len(self.bounds):
            status = f"both ends are proven, but plans between them may be missing: {limits}"
        else:
            status = f"not proven optimal: {limits or 'there is no bound yet'}"
        return f"{status}. Allow more time for a proof."

    def _limits(self, bounds: Mapping[Axis, float], gaps: Mapping[Axis, float]) -> str:
        return " and ".join(
            f"{AXIS_WORDS[axis]} cannot go below {self._amount(axis, bound)} (gap {gaps[axis]:.1%})"
            for axis, bound in bounds.items()
            if self.bounds[axis] or axis in self.ends
        )

    def _amount(self, axis: Axis, amount: float) -> str:
        units = {"cost": self.task.day.settings.currency, "co2": "kg", "km": "km", "hours": "h"}
        return f"{amount:,.2f} {units[axis]}".rstrip()
