"""Small days as text, for tests that change one file."""

from mdgvrp_core.intake.answers import Answers
from mdgvrp_core.intake.read import read_files

FILES = {
    "depots": "id,lat,lon\nnorth,52.6,-1.5\n",
    "customers": "id,lat,lon,weight_kg\nA,52.51,-1.41,10\nB,52.52,-1.42,20\nC,52.53,-1.43,30\n",
    "vehicles": "id,count,capacity_kg\nvan,5,2000\n",
}


def read(choices=None, columns=None, **tables):
    """A table given as None is left out."""
    files = {
        f"{kind}.{'toml' if kind in ('settings', 'mapping') else 'csv'}": (
            text.encode() if isinstance(text, str) else text
        )
        for kind, text in (FILES | tables).items()
        if text is not None
    }
    return read_files(files, Answers(columns or {}, choices or {}))


def orders_with(header, *rows, delimiter=","):
    """An order file with sound ids and places, and these further columns."""
    lines = [delimiter.join(["id", "lat", "lon", header])]
    lines += [delimiter.join([f"o{n}", f"52.5{n}", f"-1.4{n}", row]) for n, row in enumerate(rows)]
    return "\n".join(lines) + "\n"


def column(things, name):
    return [getattr(thing, name) for thing in things]
