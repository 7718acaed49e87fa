"""A mixed-integer linear programme, written row by row and handed to HiGHS in one piece."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import accumulate
from math import inf
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.model.errors import UserError

Term = tuple[int, float]  # a variable and its coefficient
Values = NDArray[np.float64]  # a number for each variable


class Row(NamedTuple):
    """`low` ≤ the sum of `terms` ≤ `high`. No variable may occur twice."""

    terms: list[Term]
    low: float = -inf
    high: float = inf

    def spare(self, values: Values) -> float:
        """How far `values` are from breaking the row."""
        total = sum(values[variable] * coefficient for variable, coefficient in self.terms)
        return min(total - self.low, self.high - total)


def each(variables: Iterable[int], coefficient: float = 1.0) -> list[Term]:
    return [(variable, coefficient) for variable in variables]


@dataclass
class Program:
    """Variables are numbered as they are made, and none is negative."""

    ceilings: list[float] = field(default_factory=list)
    whole: list[bool] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)

    def variable(self, ceiling: float = inf, *, whole: bool = False) -> int:
        self.ceilings.append(ceiling)
        self.whole.append(whole)
        return len(self.whole) - 1

    def require(self, terms: list[Term], low: float = -inf, high: float = inf) -> None:
        self.rows.append(Row(terms, low, high))

    def minimiser(
        self, objective: list[Term], also: Iterable[Row] = (), *, relaxed: bool = False
    ) -> highspy.Highs:
        """A silent solver, ready to run, for the programme and the rows in `also`."""
        lp = highspy.HighsLp()
        lp.num_col_ = len(self.whole)
        costs = np.zeros(lp.num_col_)
        costs[[variable for variable, _ in objective]] = [weight for _, weight in objective]
        lp.col_cost_, lp.col_lower_, lp.col_upper_ = costs, np.zeros(lp.num_col_), self.ceilings
        if not relaxed:
            kinds = highspy.HighsVarType
            lp.integrality_ = [kinds.kInteger if w else kinds.kContinuous for w in self.whole]
        solver = highspy.Highs()
        solver.silent()
        solver.passModel(lp)
        add_rows(solver, [*self.rows, *also])
        return solver


def add_rows(solver: highspy.Highs, rows: list[Row]) -> None:
    terms = [term for row in rows for term in row.terms]
    starts = list(accumulate((len(row.terms) for row in rows), initial=0))
    status = solver.addRows(
        len(rows),
        np.array([row.low for row in rows], np.float64),
        np.array([row.high for row in rows], np.float64),
        len(terms),
        np.array(starts[:-1], np.int32),
        np.array([variable for variable, _ in terms], np.int32),
        np.array([coefficient for _, coefficient in terms], np.float64),
    )
    if status == highspy.HighsStatus.kError:
        raise UserError("This day has amounts too large for the exact method. Choose another.")
