"""Counts, amounts, lists and names as they stand in a sentence."""

from collections.abc import Container, Sequence
from math import ceil


def counted(number: int, noun: str) -> str:
    ending = "" if number == 1 else "es" if noun.endswith("ss") else "s"
    return f"{number:,} {noun}{ending}"


def listed(items: Sequence[str], joiner: str = "and") -> str:
    return f" {joiner} ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def unused_name(name: str, taken: Container[object], form: str = "{} {}") -> str:
    """`name`, or if that is taken, `name` with the first number from 2 on that makes it new."""
    unused, number = name, 1
    while unused in taken:
        number += 1
        unused = form.format(name, number)
    return unused


def quantity(amount: float) -> str:
    """A number for a sentence: thousands separated, and no more decimals than matter."""
    if abs(amount) < 1:
        return f"{amount:.2g}"
    return f"{amount:,.1f}".removesuffix(".0")


def rounded_up(amount: float) -> str:
    """For a remedy, which must be enough when it is followed to the letter."""
    return f"{ceil(10 * amount - 1e-7) / 10:,.1f}".removesuffix(".0")
