"""Everyday words in cells, in English, German, Spanish, French and Portuguese."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import TypeVar

Meaning = TypeVar("Meaning")


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Lower case, without accents: `Straße` is `strasse` and `m³` is `m3`."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(char for char in letters if not unicodedata.combining(char))


@lru_cache(maxsize=4096)
def squashed(text: str) -> str:
    """As `plain`, and only the letters and digits."""
    return re.sub(r"[\W_]+", "", plain(text))


def loosely(name: str) -> str:
    """A spreadsheet drops leading zeros, and people drop capitals."""
    return squashed(name).lstrip("0")


def vocabulary(spellings: Mapping[Meaning, str]) -> dict[str, Meaning]:
    """From `{meaning: "word, other word"}` to a look-up by squashed word."""
    return {
        squashed(word): meaning for meaning, words in spellings.items() for word in words.split(",")
    }


YES_NO = vocabulary(
    {
        True: "yes, y, true, t, 1, x, on, ja, j, wahr, si, s, sim, verdadero, verdadeiro, oui, "
        "o, vrai",
        False: "no, n, false, f, 0, off, nein, falsch, falso, nao, non, faux",
    }
)
PRIORITIES = vocabulary(
    {
        0.5: "low, l, niedrig, gering, baja, bajo, basse, bas, faible, baixa, baixo",
        1.0: "normal, medium, m, med, standard, regular, mittel, media, medio, moyenne, normale, "
        "no",
        2.0: "high, h, important, yes, hoch, wichtig, alta, alto, haute, elevee, importante",
        3.0: "urgent, critical, c, very high, highest, express, dringend, eilig, urgente, critica",
    }
)
FUEL_NAMES = vocabulary(
    {
        "diesel": "diesel, derv, b7, gasoil, gasoleo, gazole, acpm",
        "petrol": "petrol, gasoline, unleaded, benzin, super, gasolina, nafta, essence",
        "hvo": "hvo, hvo100, renewable diesel, xtl",
        "electric": "electric, electricity, ev, bev, battery, elektro, elektrisch, strom, "
        "electrico, electrica, electrique, eletrico, eletrica",
    }
)
CLASS_NAMES = vocabulary(
    {
        "van": "van, lcv, transporter, lieferwagen, furgoneta, fourgon, camionnette, carrinha",
        "light": "light, light truck, light duty, ldv, leicht, ligero, leger, leve, ligeiro",
        "medium": "medium, medium truck, medium duty, mdv, mittel, mediano, moyen, medio",
        "heavy": "heavy, heavy truck, heavy duty, hdv, hgv, artic, schwer, pesado, lourd",
    }
)
ANY_DEPOT = vocabulary(
    {"any": "any, any depot, anywhere, all, nearest, beliebig, alle, cualquiera, tous, qualquer"}
)
RELOAD_PLACES = ANY_DEPOT | vocabulary(
    {"own": "own, own depot, home, home depot, base, same, eigenes, propio, propre, próprio"}
)
BREAK_RULE_NAMES = vocabulary(
    {
        "eu": "eu, ec, eg, ue, europe, eu rules, eu 561, 561/2006, eu 561/2006, ec 561/2006",
        "us": "us, usa, us rules, fmcsa, dot",
        "": "no, exempt",
    }
)
CHOICES: dict[str, Mapping[str, object]] = {  # by the kind of column
    "switch": YES_NO,
    "fuel": FUEL_NAMES,
    "class": CLASS_NAMES,
    "reload": RELOAD_PLACES,
    "breaks": BREAK_RULE_NAMES,
}
NOTHING = vocabulary(
    {
        True: "n/a, n.a., n/d, k.a., null, nil, none, nan, nat, blank, empty, any, anytime, "
        "all day, keine, kein, leer, ganztags, egal, ninguno, ninguna, nada, vacio, todo el dia, "
        "aucun, aucune, neant, vide, nenhum, nenhuma, vazio, nulo"
    }
)
NO_LIMIT = vocabulary(
    {
        True: "inf, infinite, infinity, unlimited, no limit, unbegrenzt, ilimitado, sin limite, "
        "illimite, sem limite"
    }
)
NO_ROAD = vocabulary({True: "x, closed, no road, blocked, gesperrt, cerrado, ferme, fechado"})
NO_DELIVERY = vocabulary(
    {
        "no stop": "cancelled, canceled, storniert, storno, cancelado, cancelada, anulado, annule, "
        "annulee, don't visit, do not visit, starting location",
        "pickup": "pickup, collection, abholung, recogida, enlevement, coleta",
    }
)
TOTALS = re.compile(
    r"\W*((grand|sub|sous|gran)\W?)?(totale?s?|totaux|totais|sum|summe|suma|somme|soma|"
    r"gesamt(summe|ergebnis)?|zwischensumme|insgesamt)\b"
)
ERROR = re.compile(r"#(N/?[ADV]|UNCALCULATED|[¡¿]?[A-Z]{3,8}(/0)?[!?])|Err:\d{3}")
FOOTER = re.compile(
    r"\W*((page|seite|pagina) \d|\d[\d.,]* (rows?|records?|zeilen|datensatze|registros|lignes)\b|"
    r"(generated|exported|printed|created|erstellt|gedruckt|generado|impreso|genere|imprime|gerado)"
    r"( on| by| at| am| von| el| por| le| par| em|:)|end of (report|file|list)|applied filters)"
)


def is_error(text: str) -> bool:
    """Whether a cell shows a spreadsheet's failed formula."""
    return bool(ERROR.fullmatch(text))


def is_nothing(text: str) -> bool:
    """Whether a cell is empty, or says so. A spreadsheet's `#N/A` is a fault, not nothing."""
    if text[-1:].isdigit() or text[:1] == "#":
        return False
    return not text.strip("-–—. ") or squashed(text) in NOTHING
