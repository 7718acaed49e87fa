"""Word stems that hint at a column, in a header that has no known spelling.

For a time of day, a stem and cells that are clock times are enough to read the column. For anything
else the unit would be a guess, so a stem only leads to a warning.
"""

import re

STARTS = (
    r"\b(start|begin|from|open|earl|after|ready|min\b|von\b|ab\b|fruh|desde|inici|debut|ouvert)"
)
ENDS = r"\b(end|finish|to\b|until|clos|late|before|due|max\b|bis\b|spat|hasta|fin|fim|ate\b|ferm)"
OTHER_EVENTS = re.compile(
    r"pick|collect|\bload|break|lunch|creat|order|actual|updat|depart|abhol|pause|recog|colet|enlev"
)
WEIGHT = r"weight|\bwt\b|gew(icht|\b)|peso|poids"
STEMS = {
    name: re.compile(stems)
    for names, stems in {
        "earliest open shift_start": STARTS,
        "latest close shift_end": ENDS,
        "weight_kg": WEIGHT,
        "volume_m3": r"\bvol|\bcub",
        "service_min": r"serv|svc|unload|dwell|dura|dauer|descarga|\b(temps|tempo|tiempo)\b",
        "capacity_kg": rf"capa|kapaz|payload|{WEIGHT}",
        "count": r"\b(count|qty|quanti|cantidad|anzahl)",
        "cost_per_km": r"(cost|kost|cout|custo|rate|tarif|price).*\b(km|mi|mile)\b",
        "cost_per_hour": r"(cost|kost|cout|custo|rate|tarif|wage).*\b(h|hr|hour|hora|heure|std)\b",
        "fixed_cost": r"\bfi[xj]|daily|\bday\b|rental",
        "max_hours": r"^(?!.*(cost|rate)).*(hours|stunden|horas|heures)",
        "per_100km_empty": r"consum|consom|verbrauch|mpg|kmpl|efficien|economy",
        "co2_g_per_km": r"co2|emis",
    }.items()
    for name in names.split()
}


def hints_at(name: str, words: str) -> bool:
    """`words` are a header's, in lower case and without accents."""
    stems = STEMS.get(name)
    if stems and stems.pattern in (STARTS, ENDS) and OTHER_EVENTS.search(words):
        return False
    return bool(stems and stems.search(words))
