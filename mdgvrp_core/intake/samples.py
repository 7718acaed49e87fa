"""The synthetic days that come with the product."""

from pathlib import Path

from mdgvrp_core.intake.read import read_day
from mdgvrp_core.model.day import Day

SAMPLES = {
    "midlands": "150 orders in the English Midlands: diesel and electric vans that reload",
    "lisbon": "24 orders around Lisbon, two depots: small enough to check by eye",
    "rhine-ruhr": "84 pallet orders on the Rhine and Ruhr: trucks under EU drivers' hours",
}
DEFAULT_SAMPLE = "midlands"


def sample_folder(name: str) -> Path:
    """Inside the package when it is installed from a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    installed = package / "dashboard" / "sample_data"
    return (installed if installed.is_dir() else package.parent / "sample_data") / name


def read_sample(name: str) -> Day:
    return read_day(sample_folder(name))
