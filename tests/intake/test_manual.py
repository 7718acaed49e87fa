"""The manual's tables come from the code. To rewrite them: python -m tests.intake.test_manual"""

import json
import re
from pathlib import Path

import pytest

from mdgvrp_core.intake.answers import QUESTIONS, parse_answers
from mdgvrp_core.intake.columns.catalogue import TABLES
from mdgvrp_core.intake.columns.headers import candidates
from mdgvrp_core.intake.formats.settings_file import DEFAULTS, KEYS

MANUAL = Path(__file__).parents[2] / "docs" / "input-files.md"
GENERATED = re.compile(r"(<!-- generated: (\w+) -->\n)(?:\|.*\n)*")


def spellings(column):
    return [text.strip() for text in column.spellings.split(",") if text.strip()]


def table(name):
    if name == "settings":
        head = ("key", "meaning", "default")
        rows = [
            (f"`{key}`", about.help, _toml(getattr(DEFAULTS, key))) for key, about in KEYS.items()
        ]
    else:
        head = ("column", "unit", "meaning", "blank means", "also known as")
        rows = [
            (f"`{c.name}`", c.unit, c.help, c.default.strip(), _others(c)) for c in TABLES[name]
        ]
    return "".join(f"| {' | '.join(row)} |\n" for row in (head, ["---"] * len(head), *rows))


def _others(column):
    others = [text for text in spellings(column) if text != column.name.replace("_", " ")]
    needs_unit = " per km" if column.unit == "/km" else ""
    others = [text + needs_unit for text in others if text != "max"]
    if column.nth > 1:
        return ", ".join(f"{text} {column.nth}" for text in others[1:3])
    return "" if column.prefix else ", ".join(others[:3])


def _toml(value):
    return f"`{json.dumps(value)}`"


def current(manual):
    return GENERATED.sub(lambda found: found[1] + table(found[2]), manual)


def test_the_manuals_tables_are_current():
    manual = MANUAL.read_text("utf-8")
    assert {name for _, name in GENERATED.findall(manual)} == {*TABLES, "settings"}
    assert manual == current(manual)


def test_the_manual_has_every_question_and_a_sound_mapping_file():
    manual = MANUAL.read_text("utf-8")
    assert [key for key in QUESTIONS if f"| `{key}` |" not in manual] == []
    example = re.search(r"```toml\n(format.*?)```", manual, re.DOTALL)[1]
    assert parse_answers("mapping.toml", example.encode()).columns["customers"]


@pytest.mark.parametrize("kind", TABLES)
def test_the_spellings_in_the_manual_are_read(kind):
    for column in TABLES[kind]:
        for text in filter(None, _others(column).split(", ")):
            assert column.name in {match.name for match in candidates(kind, text)}, text


if __name__ == "__main__":
    MANUAL.write_text(current(MANUAL.read_text("utf-8")), "utf-8")
