"""Users' text stays text: pass it through here wherever a page would interpret it."""

import html
import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds links, emoji codes, icons and arrows after escapes have been resolved.
_PATTERNS = re.compile(r":(?=\S)|@(?=\w)|(?<=www)\.|(?<=-)[->]|(?<=<)-|(?<=[<>~])=", re.IGNORECASE)
_CLOCK = re.compile(r"\d:\d")
WORD_JOINER = "\u2060"  # invisible


def plain(text: object) -> str:
    """For any call that renders Markdown: labels, captions, alerts, help, metrics."""
    one_line = " ".join(str(text).split())
    return _PUNCTUATION.sub(r"\\\g<0>", _PATTERNS.sub(_break_pattern, one_line))


def chart_text(text: object) -> str:
    """For plotly's names, titles and hover texts, which know HTML tags and `%{...}` fields."""
    escaped = html.escape(str(text), quote=False)
    return escaped.replace("%{", "&#37;{").replace("$", "&#36;")


def _break_pattern(match: re.Match[str]) -> str:
    if _CLOCK.match(match.string, max(0, match.start() - 1)):
        return match[0]
    return match[0] + WORD_JOINER if match[0] in ":@" else WORD_JOINER + match[0]
