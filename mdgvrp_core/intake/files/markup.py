"""Tables in HTML or in Excel's XML of 2003, which many systems export under the name .xls."""

import re
from html import unescape

from mdgvrp_core.intake import limits
from mdgvrp_core.intake.files.encoding import decoded
from mdgvrp_core.intake.problems import BadInput

OPENING = re.compile(rb"\s*<(\?xml|!doctype|html|head|meta|style|body|div|table)", re.IGNORECASE)
TAG = re.compile(r"<(/?)(?:\w+:)?([\w!?-]+)([^<>]*)>")


def is_markup(data: bytes) -> bool:
    head = data[:100_000].removeprefix("\ufeff".encode())
    return bool(OPENING.match(head)) and b"<table" in head.lower()


def markup_sheets(file: str, data: bytes) -> dict[str, list[list[str]]]:
    text = decoded(file, data)[0]
    sheets: dict[str, list[list[str]]] = {}
    rows: list[list[str]] = []
    name, cells, span, start = "", 0, 0, None  # `start` is where the open cell's text begins
    for tag in TAG.finditer(text):
        closing, word, attributes = tag[1], tag[2].lower(), tag[3]
        if word not in ("worksheet", "table", "tr", "row", "td", "th", "cell", "comment"):
            continue
        if start is not None:
            rows[-1] += [_plain(text[start : tag.start()]), *[""] * span]
            start = None
        if closing:
            continue
        if word == "worksheet":
            name = unescape(named[1]) if (named := re.search(r'Name="([^"]*)"', attributes)) else ""
        elif word == "table":
            rows = sheets.setdefault(name or str(len(sheets) + 1), [])
        elif word in ("tr", "row"):
            rows.append([])
        elif rows and word != "comment":
            skipped = max(0, _number("Index", attributes) - 1 - len(rows[-1]))
            span = max(_number("colspan", attributes) - 1, _number("MergeAcross", attributes))
            rows[-1] += [""] * skipped
            start, cells = tag.end(), cells + 1 + skipped + span
        if cells > limits.MOST_CELLS or len(sheets) > limits.MOST_FILES:
            raise BadInput([limits.too_many_cells(file, len(rows))])
    return sheets


def _plain(markup: str) -> str:
    text = unescape(TAG.sub(lambda tag: " " * (tag[2].lower() == "br"), markup[:100_000]))
    return " ".join(text.split())


def _number(attribute: str, attributes: str) -> int:
    found = attributes and re.search(rf"(?i)\b{attribute}=\W?(\d{{1,4}})", attributes)
    return int(found[1]) if found else 0
