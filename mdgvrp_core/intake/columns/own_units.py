"""Headers for the units that a fleet counts in: pallets, crates, or any other."""

import re
from collections.abc import Collection, Iterable

from mdgvrp_core.intake.notation.vocabulary import plain, squashed, vocabulary

# These are known in any wording. Any other unit needs the column's own form: `capacity_kegs`.
USUAL_UNITS = vocabulary(
    {
        "pallets": "pallet, pallets, plt, plts, pal, palette, paletten, palettes, palet, palets, "
        "palete, paletes, stellplätze, palettenplätze, palettenstellplätze, skid, skids",
        "crates": "crate, crates, kiste, kisten, caisses, kratten",
        "cages": "cage, cages, roll cage, roll cages, roll container, roll containers, rollis",
        "boxes": "box, boxes, carton, cartons, kartons, cajas, caixas, dozen",
        "cases": "cases",
        "parcels": "parcel, parcels, packages, pakete, colli, colis, bultos, paquetes",
        "totes": "tote, totes",
        "kegs": "keg, kegs, fässer, barriles, barris, fûts",
    }
)
COUNTING = "no, nr, num, number, count, qty, quantity, total, of, de, in, anzahl, menge, cantidad"
BESIDE_THE_UNIT = {
    "capacity_": vocabulary(
        {
            True: "capacity, cap, max, maximum, limit, spaces, places, positions, slots, "
            "kapazität, capacidad, capacité, capacidade"
        }
    ),
    "load_": vocabulary(
        {True: "load, demand, deliver, delivery, delivered, drop, out, to, lieferung, entrega"}
    ),
    "pickup_": vocabulary(
        {
            True: "pickup, pick, up, collect, collected, collection, return, returns, returned, "
            "empty, empties, back, abholung, leergut, retoure, recogida, retour, recolha, coleta"
        }
    ),
}
# `load_id` and `pickup_lat` are numbers too, but no amounts.
NO_UNITS = vocabulary(
    {
        True: "kg, m3, weight, volume, id, no, nr, num, number, ref, reference, code, seq, "
        "sequence, order, priority, date, day, time, start, end, from, to, until, earliest, "
        "latest, window, min, mins, minutes, duration, service, type, status, required, lat, "
        "latitude, lon, lng, long, longitude, x, y, zip, zipcode, postcode, address, location, "
        "phone, bay, dock, door, zone, cost, price, fee, value, factor, pct, percent, used, "
        "amount, qty, quantity, demand"
    }
)


def unit_after(prefix: str, header: str) -> str:
    """The unit in a header of the column's own form, such as `load_kegs`; else ""."""
    unit = header[len(prefix) :].lower() if header.lower().startswith(prefix) else ""
    words = _words(unit)
    return unit if words and not NO_UNITS.keys() & words else ""


def capacity_headers(header: Iterable[str]) -> dict[str, str]:
    """The columns for a fleet's `Max pallets` or `Pallet spaces`, by header."""
    usual = {text: _rest(text, "capacity_") for text in header if not unit_after("capacity_", text)}
    return {
        text: f"capacity_{USUAL_UNITS[rest]}" for text, rest in usual.items() if rest in USUAL_UNITS
    }


def amount_headers(header: Iterable[str], units: Collection[str]) -> dict[str, str]:
    """The columns for the orders' `Pallets` or `Empty pallets`, if those are among `units`."""
    known = {_usual(squashed(unit)): unit for unit in units}
    found = {}
    for text in header:
        collects = BESIDE_THE_UNIT["pickup_"].keys() & _words(text)
        prefix = "pickup_" if collects else "load_"
        if (unit := unit_after(prefix, text)) in units:
            found[text] = prefix + unit
        elif (rest := _usual(_rest(text, prefix))) in known:
            found[text] = prefix + known[rest]
    return found


def _usual(unit: str) -> str:
    return USUAL_UNITS.get(unit, unit).removesuffix("s")


def _rest(text: str, prefix: str) -> str:
    idle = {*BESIDE_THE_UNIT[prefix], *COUNTING.split(", "), "to"}
    return "".join(word for word in _words(text) if word not in idle)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)))
