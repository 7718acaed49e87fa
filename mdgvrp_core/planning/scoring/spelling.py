"""Recognise an id that a spreadsheet has respelt: 007 as 7, 1-2 as 02-Jan, true as TRUE."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from decimal import Decimal

from mdgvrp_core.intake.notation.times import MONTH

_NUMBER = re.compile(r"[+-]?\d{1,30}([.,]\d{1,30})?(e[+-]?\d{1,3})?", re.IGNORECASE | re.ASCII)
_SHORTENED = re.compile(r"\d([.,]\d+)?E\+\d\d")  # a long number, cut to six digits or fewer
_DATE = re.compile(
    rf"\d{{1,4}}([-/.:]\d{{1,4}}){{1,2}}|(\d\d?[-/. ]*)?{MONTH}[-/. ]*\d{{0,4}}", re.IGNORECASE
)


class Spellings:
    def __init__(self, ids: Iterable[str]) -> None:
        self.ids = tuple(ids)
        self._alike: dict[str | Decimal, list[str]] = defaultdict(list)
        for name in self.ids:
            self._alike[_essence(name)].append(name)
        self._dates = [name for name in self.ids if _DATE.fullmatch(name)]
        self._long = [name for name in self.ids if name.isdigit() and len(name) > 11]

    def find(self, text: str, agrees: Callable[[str], bool] = lambda name: False) -> list[str]:
        """The ids that `text` may stand for: none, one, or several if there is no telling.

        `agrees` says whether the rest of the row, such as its place, is that of an id. It decides
        between ids that are spelt alike, and alone can vouch for one whose digits were lost.
        """
        alike = self._alike.get(_essence(text), [])
        if alike == [text]:
            return alike
        lost = self._dates if _DATE.fullmatch(text) else []
        if _SHORTENED.fullmatch(text) or (text.isdigit() and len(text) > 15):
            lost = self._long
        vouched = [name for name in dict.fromkeys([*alike, *lost]) if agrees(name)]
        likely = vouched or alike
        return [text] if text in likely else likely


def _essence(text: str) -> str | Decimal:
    text = text.lstrip("'")
    return Decimal(text.replace(",", ".")) if _NUMBER.fullmatch(text) else text.casefold()
