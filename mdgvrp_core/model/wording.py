"""Counts, lists and names as they stand in a sentence."""

from collections.abc import Container, Sequence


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
