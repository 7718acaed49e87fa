"""A desk's day while it is uploaded and mended, and what is remembered of it for tomorrow.

A draft that reads as a day goes onto the desk at once. One that does not is kept beside it.
"""

import hashlib
import re
from collections.abc import Hashable
from dataclasses import dataclass, replace
from datetime import date

from mdgvrp_core.intake.answers import Answers, answers_bytes
from mdgvrp_core.intake.columns import REQUIRED_TABLES, TABLES
from mdgvrp_core.intake.containers import File, load_files
from mdgvrp_core.intake.draft import Draft, Files, Part, lasting, mapping_in
from mdgvrp_core.intake.problems import BadInput, Findings, Problem
from mdgvrp_core.intake.read import Reading, read_sources
from mdgvrp_core.intake.roles import BY_NAME, named_role
from mdgvrp_core.intake.samples import sample_folder
from mdgvrp_core.intake.sources import Sources, sort_files
from mdgvrp_core.intake.table import text_table
from mdgvrp_core.runs.desk import Desk

# Drafts that the desk keeps: one that is no day yet, the user's latest, and the one to undo to.
UNFINISHED, OWN, BEFORE = "unfinished draft", "own draft", "draft before"
LAYOUTS = "layouts"
MOST_LAYOUTS = 100


@dataclass(frozen=True)
class Receipt:
    """What became of an upload."""

    taken: Sources
    unused: tuple[str, ...] = ()  # names of files that are no part of a day
    refused: tuple[Problem, ...] = ()
    let_go: str = ""  # the file of distances between the earlier orders


class Drafting:
    """Keep one for a session: it reads the files again only when they have changed."""

    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self._version: Hashable = None
        self._draft, self._reading = Draft(), Reading()

    @property
    def draft(self) -> Draft:
        self._refresh()
        return self._draft

    @property
    def reading(self) -> Reading:
        self._refresh()
        return self._reading

    @property
    def can_undo(self) -> bool:
        return self.desk.keeps(BEFORE)

    @property
    def has_own(self) -> bool:
        return self.desk.keeps(OWN)

    def save(self, draft: Draft) -> None:
        if draft == self.draft:
            return
        files, reading = draft.stored(), draft.read()
        self.desk.keep_files(BEFORE, self.draft.stored())
        if draft.own:
            self.desk.keep_files(OWN, files)
            self._learn_layouts(draft, reading)
        self.desk.keep_files(UNFINISHED, {} if reading.day else files)
        if reading.day:
            self.desk.set_day(reading.day, files)
        self._draft, self._reading = draft, reading
        self._version = self.desk.version(UNFINISHED)

    def undo(self) -> None:
        """Undoing twice does it again."""
        self.save(self._kept(BEFORE) or self.draft)

    def open_sample(self, name: str) -> None:
        self.save(Draft.of_files(name, load_files(sample_folder(name))))

    def open_own(self) -> None:
        self.save(self._kept(OWN) or self.draft)

    def start_afresh(self) -> None:
        self.save(Draft(own=True))

    def upload(self, files: Files, role: str = "") -> Receipt:
        """`role` is for a single file whose name does not say that it is something else."""
        findings = Findings()
        if len(files) > 1 or any(named_role(name)[1] == BY_NAME for name in files):
            role = ""
        sources = sort_files(files, findings, role)
        if "benchmark" in sources and "customers" not in sources:
            return self._open_benchmark(sources["benchmark"])
        sources = {role: file for role, file in sources.items() if role != "benchmark"}
        draft, let_go = self._base_for(sources), ""
        if "customers" in sources and "customers" in draft.parts and self._was_a_day(draft):
            stale = None if "distances" in sources else draft.parts.get("distances")
            draft, let_go = _for_other_orders(draft), stale.file.name if stale else ""
        if sources:
            self.save(replace(self._with(draft, sources), notes=tuple(findings.notes)))
        used = [file.name for file in (*sources.values(),)] + [p.file for p in findings.problems]
        unused = tuple(name for name in files if not any(each.startswith(name) for each in used))
        return Receipt(sources, unused, tuple(findings.problems), let_go)

    def _refresh(self) -> None:
        if (version := self.desk.version(UNFINISHED)) != self._version:
            on_desk = self._kept(UNFINISHED) or Draft.restored(self.desk.files)
            self._draft = on_desk or self._draft_of_desk_day()
            self._reading, self._version = self._draft.read(), version

    def _draft_of_desk_day(self) -> Draft:
        day = self.desk.day
        if self.desk.has_sample_day and sample_folder(day.name).is_dir():
            return Draft.of_files(day.name, load_files(sample_folder(day.name)))
        return Draft.of_day(day)

    def _kept(self, key: str) -> Draft | None:
        return Draft.restored(self.desk.kept_files(key))

    def _was_a_day(self, draft: Draft) -> bool:
        return draft != self.draft or self.reading.day is not None

    def _base_for(self, sources: Sources) -> Draft:
        """The user's tables join the user's other tables, and never a sample's."""
        shown = self.draft
        if not sources.keys() & {*REQUIRED_TABLES}:
            return shown
        if shown.own:  # perhaps an old day from History: new orders go with the latest fleet
            return (self._kept(OWN) if "customers" in sources else None) or shown
        own = self._kept(OWN) or Draft(own=True)
        given = {role: part for role, part in shown.parts.items() if part.given}
        return replace(own, parts={**own.parts, **given})

    def _with(self, draft: Draft, sources: Sources) -> Draft:
        layouts, today = self.desk.recall(LAYOUTS, {}), date.today()
        for role, file in sources.items():
            if draft.role_of(file.name) not in ("", role):
                file = replace(file, name=f"{file.name} ({role})")
            columns, choices = layouts.get(_layout(role, _header(role, file)), ({}, {}))
            draft = draft.with_part(role, Part(file, columns, choices, today.isoformat()))
        if "customers" in sources:
            draft = replace(draft, name=_day_name(sources["customers"], today))
        return draft.forgetting(mapping_in(sources))

    def _open_benchmark(self, file: File) -> Receipt:
        reading = read_sources({"benchmark": file}, name=_day_name(file, date.today()))
        if reading.day is None:
            return Receipt({}, refused=reading.problems)
        self.save(replace(Draft.of_day(reading.day), notes=reading.notes))
        return Receipt({"benchmark": file})

    def _learn_layouts(self, draft: Draft, reading: Reading) -> None:
        layouts = self.desk.recall(LAYOUTS, {})
        for role, sheet in reading.sheets.items():
            part, layout = draft.parts[role], _layout(role, sheet.table.header)
            layouts.pop(layout, None)
            if part.columns or lasting(part.choices):
                layouts[layout] = part.columns, lasting(part.choices)
        self.desk.remember(LAYOUTS, dict(list(layouts.items())[-MOST_LAYOUTS:]))


def is_unfinished(desk: Desk) -> bool:
    """Whether the desk's day is still the one from before the user's last change."""
    return desk.keeps(UNFINISHED)


def learnt_answers(desk: Desk, orders: File) -> Answers:
    """What the user decided about earlier orders with the same headers."""
    layout = _layout("customers", _header("customers", orders))
    columns, choices = desk.recall(LAYOUTS, {}).get(layout, ({}, {}))
    return Answers({"customers": columns}, choices)


def _for_other_orders(draft: Draft) -> Draft:
    """Without what held for its orders alone: other orders may well reuse their ids."""
    if part := draft.parts.get("mapping"):
        answers = mapping_in(draft.sources)
        data = answers_bytes(replace(answers, choices=lasting(answers.choices)))
        draft = draft.with_part("mapping", replace(part, file=replace(part.file, data=data)))
    return draft.without("distances")


def _header(role: str, file: File) -> tuple[str, ...]:
    try:
        return text_table(file.name, file.data).header if role in {*TABLES} - {"distances"} else ()
    except BadInput:
        return ()


def _layout(role: str, header: tuple[str, ...]) -> str:
    return hashlib.sha256(repr((role, sorted(header))).encode()).hexdigest()[:16]


def _day_name(orders: File, today: date) -> str:
    """The name of the upload, unless that says no more than "orders"."""
    stem = re.sub(r"\.\w{2,4}(, .*)?$", "", orders.name)
    return f"Orders of {today.day} {today:%b}" if named_role(stem)[1] == BY_NAME else stem
