"""Prices, emission factors and road assumptions that hold for a whole day."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Fuel:
    """Price and kg CO2e of one litre, or of one kWh."""

    price: float
    tailpipe_kg: float
    upstream_kg: float


FUELS: Mapping[str, Fuel] = {
    "diesel": Fuel(1.60, 2.571, 0.611),
    "petrol": Fuel(1.70, 2.069, 0.581),
    "hvo": Fuel(1.90, 0.036, 0.564),
    "electric": Fuel(0.25, 0.0, 0.177),
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The contents of settings.toml; `docs/input-files.md` explains each key."""

    detour: float = 1.3
    town_km: float = 4.0
    town_kmh: float = 30.0
    open_kmh: float = 70.0
    scope: Literal["well_to_wheel", "tailpipe"] = "well_to_wheel"
    carbon_price_per_tonne: float = 0.0
    cruise_options_kmh: tuple[float, ...] = ()
    age_curve: tuple[tuple[float, float], ...] = ((0, 0), (5, 0.08), (15, 0.2785), (20, 0.4231))
    currency: str = ""
    fuels: Mapping[str, Fuel] = field(default_factory=lambda: dict(FUELS))
    osrm_url: str = ""  # blank: no routing server
    geocoder: Literal["nominatim", "photon"] = "nominatim"
    geocoder_url: str = ""  # blank: that geocoder's public service
