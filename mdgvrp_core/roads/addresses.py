"""What a geocoder found for an address, and whether that can be trusted."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import pairwise
from typing import Literal

from geopy.distance import great_circle

from mdgvrp_core.intake.notation.vocabulary import plain

LatLon = tuple[float, float]
Extent = Literal["building", "street", "area"]

RIVAL_KM = 0.5  # two matches further apart than this are different places


@dataclass(frozen=True, kw_only=True)
class AddressMatch:
    lat: float
    lon: float
    label: str
    extent: Extent
    house_number: str = ""
    street: str = ""
    name: str = ""
    localities: tuple[str, ...] = ()  # postcode, town, district and the like

    @property
    def place(self) -> LatLon:
        return self.lat, self.lon


@dataclass(frozen=True)
class Finding:
    """The candidates for an address, best first. Only one without a doubt may be used unseen."""

    candidates: tuple[AddressMatch, ...]
    doubt: str = ""


def judge(address: str, candidates: Sequence[AddressMatch]) -> Finding:
    if not candidates:
        return Finding((), "Nothing was found.")
    best, *others = sorted(candidates, key=lambda candidate: bool(_flaw(address, candidate)))
    doubt = _flaw(address, best)
    if not doubt and any(_rivals(best, other) and not _flaw(address, other) for other in others):
        doubt = "Several places have this address."
    return Finding((best, *others), doubt)


def _flaw(address: str, found: AddressMatch) -> str:
    """Geocoders offer their nearest miss as readily as a hit, so compare it with what was asked."""
    if found.extent == "area":
        return "Only the town or area was found."
    if not _mentions(address, found.street) and not _mentions(address, found.name):
        return "The match is in another street."
    if not any(_mentions(address, locality) for locality in found.localities):
        return "The match's town and postcode are not in the address."
    if found.extent == "street":
        return "The street was found, but not the house."
    if not _mentions(address, found.house_number) and not _mentions(address, found.name):
        return "The match has another house number."
    return ""


def _rivals(one: AddressMatch, other: AddressMatch) -> bool:
    return bool(great_circle(one.place, other.place).km > RIVAL_KM)


def _mentions(address: str, part: str) -> bool:
    """Whether every word of `part` stands in `address`, perhaps shortened or slightly misspelt."""
    given, wanted = _words(address), _words(part)
    given += [first + second for first, second in pairwise(given)]  # "12 a"
    if not wanted:
        return False
    if _among("".join(wanted), given):
        return True
    shortened = [word for word in wanted if not _among(word, given)]
    return len(shortened) < len(wanted) and all(_is_abbreviated(word, given) for word in shortened)


def _among(word: str, given: list[str]) -> bool:
    if word.isalpha():
        return bool(get_close_matches(word, given, cutoff=0.9))
    return word in given


def _is_abbreviated(word: str, given: list[str]) -> bool:
    """As "Street" is to "St", "Road" to "Rd" and "Avenue" to "Ave"."""
    return word.isalpha() and any(
        short in given for short in (word[:2], word[:3], word[0] + word[-1])
    )


def _words(text: str) -> list[str]:
    letters = re.sub(r"([aou])e", r"\1", plain(text))  # "ue" is also written for "ü"
    return re.findall(r"\w+", re.sub(r"strasse\b", "str", letters))
