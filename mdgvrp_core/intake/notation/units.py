"""Units that a header or a cell may name, each as a multiple of its dimension's base unit."""

import re

from mdgvrp_core.intake.notation.vocabulary import squashed, vocabulary

POUND, MILE, FOOT = 0.45359237, 1.609344, 0.3048

UNITS: dict[str, dict[str, float]] = {
    "mass": vocabulary(
        {
            1.0: "kg, kgs, kilo, kilos, kilogram, kilograms, kilogramm, kilogramos, quilos",
            1e-3: "g, gr, gram, grams, gramm, grammes, gramos, gramas",
            1e3: "t, to, mt, ton, tons, tonne, tonnes, tonnen, tonelada, toneladas",
            POUND: "lb, lbs, pound, pounds, libras",
            POUND / 16: "oz, ounces",
        }
    ),
    "volume": vocabulary(
        {
            1.0: "m3, cbm, cu m, cubic m, cubic metres, cubic meters, kubikmeter, metros cubicos",
            1e-3: "l, lt, ltr, litre, litres, liter, liters, litros, dm3",
            1e-6: "cm3, ml",
            FOOT**3: "ft3, cu ft, cft, cf, cubic ft, cubic feet",
        }
    ),
    "length": vocabulary(
        {
            1.0: "km, kms, kilometre, kilometres, kilometer, kilometers, kilometros",
            1e-3: "m, metre, metres, meter, meters, metros",
            MILE: "mi, mile, miles, meilen, millas, milhas",
            FOOT / 1000: "ft, feet",
        }
    ),
    "duration": vocabulary(
        {
            1.0: "min, mins, minute, minutes, minuten, minutos, mn, m",
            60.0: "h, hr, hrs, hour, hours, std, stunde, stunden, hora, horas, heure, heures",
            1 / 60: "s, sec, secs, second, seconds, sek, sekunden, seg, segundos, secondes",
        }
    ),
    "speed": vocabulary({1.0: "kmh, kph", MILE: "mph"}),
    "age": vocabulary({1.0: "years, year, y, yr, yrs, jahre, anos, ans", 1 / 12: "months"}),
    "per length": vocabulary({1.0: "km, kilometre, kilometer, kilometro", 1 / MILE: "mi, mile"}),
    "ratio": vocabulary({1.0: "x", 0.01: "percent, pct"}),
}
DIMENSIONS = {
    "kg": "mass", "m³": "volume", "km": "length", "m": "length", "min": "duration",
    "h": "duration", "km/h": "speed", "years": "age", "/km": "per length", "×": "ratio",
}  # fmt: skip
CURRENCY = re.compile(
    r"[a-z]{0,2}[$€£¥₹₩₺]|eur|euros?|usd|gbp|chf|brl|mxn|cop|ars|clp|pen|cad|aud|nzd|zar|inr|"
    r"pln|czk|sek|nok|dkk|kr\.?|zł|fr\.?",
    re.IGNORECASE,
)


def factor(given: str, wanted: str) -> float | None:
    """What a number in the unit `given` is multiplied by; None if it is no such unit."""
    units = UNITS.get(DIMENSIONS.get(wanted, ""), {})
    size = units.get(squashed(given.replace("%", "pct")))
    return None if size is None else size / units[squashed(wanted) or "x"]


def is_unit(text: str) -> bool:
    """Whether a cell only names a unit or a format, as in a second header row."""
    word = squashed(text)
    formats = word in ("hhmm", "deg", "degrees", "grad", "wgs84") or text.strip("()[]") == "°"
    known = any(word in units for units in UNITS.values())
    return formats or known or bool(CURRENCY.fullmatch(text.strip("()[]")))


def converted(amount: float, scale: float) -> float:
    """Without the noise of the multiplication, so that 1.1 t is exactly 1100 kg."""
    return amount if scale == 1 else float(f"{amount * scale:.12g}")
