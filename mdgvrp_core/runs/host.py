"""What the operator decides: where the store lives, and whether others are being served."""

import os
from pathlib import Path

from platformdirs import user_data_path

LOOPBACK = ("127.0.0.1", "localhost", "::1")


def data_folder() -> Path:
    return Path(os.environ.get("MDGVRP_DATA") or user_data_path("mdgvrp", appauthor=False))


def declare_shared() -> None:
    """From now on only the operator's routing and geocoding URLs count: see `roads.servers`."""
    os.environ["MDGVRP_SHARED"] = "1"
