"""Bytes to text, whichever encoding they were saved in."""

import codecs
import re

from charset_normalizer import from_bytes

from mdgvrp_core.intake.problems import BadInput, InputProblem

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = {
    "cp1252": "Windows Western",
    "mac_roman": "Mac Roman",
    "cp850": "DOS Western",
    "cp1250": "Windows Central European",
    "cp1251": "Windows Cyrillic",
    "cp1253": "Windows Greek",
    "cp1254": "Windows Turkish",
    "cp932": "Windows Japanese",
    "gb18030": "Windows Chinese",
    "cp949": "Windows Korean",
}
WESTERN = ("cp1252", "mac_roman", "cp850")
LATIN = (*WESTERN, "cp1250", "cp1254")
WESTERN_LETTERS = "áàâãäçéèêëíîïñóôõöúùûüßœ"
WESTERN_SIGNS = "€£°ºª²³–—’‘“”„«»×½\xa0"
SAMPLE_BYTES = 200_000
STRAY_BYTE = re.compile(r"[\udc80-\udcff]+")


def decoded(name: str, data: bytes, code_page: str | None = None) -> tuple[str, list[str]]:
    """A file's text, and a note if it is not UTF-8. `code_page` overrules a guessed one."""
    encoding = detect_encoding(data)
    if code_page in CODE_PAGES and encoding in CODE_PAGES:
        encoding = str(code_page)
    text = data.decode(encoding, "replace")
    notes = [] if encoding.startswith("utf-8") else [CODE_PAGES.get(encoding, encoding.upper())]
    if not notes and "\ufffd" in text and not _is_utf8(data):  # lines added by another program
        text = STRAY_BYTE.sub(_as_western, data.decode(encoding, "surrogateescape"))
        notes = ["UTF-8, and where it is not, as Windows Western"]
    head = text[:2000].rstrip("\x00\x1a")
    unreadable = sum(char < "\t" or char == "\ufffd" for char in head)
    if head.startswith("%PDF") or unreadable > 2 + len(head) / 50:
        raise BadInput(
            [InputProblem(name, "This is not a table.", "Save it as CSV or as a workbook.")]
        )
    doubt = " If letters look wrong, save it as UTF-8." if encoding in CODE_PAGES else ""
    return text, [f"The text is read as {how}.{doubt}" for how in notes]


def detect_encoding(data: bytes) -> str:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if _is_utf8(data):
        return "utf-8"
    sample = data[:SAMPLE_BYTES].decode(errors="replace")
    sound = len(re.findall(r"[\xa0-\u017f€–’]", sample))
    return "utf-8" if sound and sound >= sample.count("\ufffd") / 4 else _code_page(data)


def _is_utf8(data: bytes) -> bool:
    try:
        return data.isascii() or bool(data.decode())
    except UnicodeDecodeError:
        return False


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def _code_page(data: bytes) -> str:
    """General detectors need more than the few accents of an order file, so try those first."""
    first = re.search(rb"[\x80-\xff]", data)
    start = max(0, data.rfind(b"\n", 0, first.start())) if first else 0
    sample = data[start : start + SAMPLE_BYTES]
    shares = {page: _western_share(sample.decode(page, "replace")) for page in WESTERN}
    best = max(WESTERN, key=shares.__getitem__)
    if shares[best] >= 0.75:
        return best
    # Only other alphabets write whole words beyond ASCII.
    words = b" ".join(re.findall(rb"[\x80-\xff]{4,}", sample))
    latin = len(words) < len(re.findall(rb"[\x80-\xff]", sample)) / 2
    pages = [page for page in CODE_PAGES if latin or page not in LATIN]
    guess = from_bytes(sample, cp_isolation=pages).best()
    return guess.encoding if guess and guess.encoding in CODE_PAGES else best


def _western_share(text: str) -> float:
    """How many of the characters beyond ASCII stand where a Western language would put them."""
    padded = f"  {text} "
    odd = [found.start() for found in re.finditer(r"[^\x00-\x7f]", padded)]
    return sum(_fits(padded[at - 2 : at + 2]) for at in odd) / max(1, len(odd))


def _fits(around: str) -> float:
    before, char, after = around[1], around[2], around[3]
    if not any(map(str.isascii, around[:3])):
        return 0  # a run of three is another alphabet
    if char in WESTERN_LETTERS:
        return 0.8 if after.isupper() or not (before.isalpha() or after.isalpha()) else 1
    if char.lower() in WESTERN_LETTERS:
        return 0 if before.islower() else 0.9
    if char in WESTERN_SIGNS:
        inside_word = before.isalpha() and after.isalpha()
        return (0.8 if char in "’–" else 0) if inside_word else 0.85
    return 0
