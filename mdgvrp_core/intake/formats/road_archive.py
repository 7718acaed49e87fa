"""A road table as distances.npz: exact, and small and quick where a list of pairs is neither."""

import io
import json
import zipfile

import numpy as np

from mdgvrp_core.intake import limits
from mdgvrp_core.intake.files.containers import File
from mdgvrp_core.intake.problems import BadInput, InputProblem
from mdgvrp_core.model.road_table import RoadTable

FORMAT = 1


def archive_bytes(table: RoadTable) -> bytes:
    about = {
        name: getattr(table, name) for name in ("depots", "orders", "source", "server", "places")
    }
    buffer = io.BytesIO()
    text = np.frombuffer(json.dumps({"format": FORMAT, **about}).encode(), np.uint8)
    np.savez(buffer, about=text, km=table.km, minutes=table.minutes)
    return buffer.getvalue()


def read_archive(file: File) -> RoadTable:
    try:
        parts = zipfile.ZipFile(io.BytesIO(file.data)).infolist()
        if sum(part.file_size for part in parts) > limits.MOST_ARCHIVE_BYTES:
            raise BadInput(
                [limits.too_large(file.name, limits.MOST_ARCHIVE_BYTES, "Unpacked, it is")]
            )
        return _table(file.data)
    except BadInput:
        raise
    except Exception:  # a damaged archive fails in many ways
        message = "The road table is damaged, or from a newer version."
        raise BadInput(
            [InputProblem(file.name, message, "Remove it, or give distances.csv.")]
        ) from None


def _table(data: bytes) -> RoadTable:
    arrays = np.load(io.BytesIO(data), allow_pickle=False)
    about = json.loads(arrays["about"].tobytes())
    depots, orders = (tuple(map(str, about[name])) for name in ("depots", "orders"))
    km, minutes = (np.asarray(arrays[name], np.float32) for name in ("km", "minutes"))
    square = (len(depots) + len(orders),) * 2
    if about["format"] != FORMAT or not km.shape == minutes.shape == square:
        raise ValueError("not a road table of this format")
    if (km < 0).any() or (minutes < 0).any():
        raise ValueError("negative legs")
    return RoadTable(
        depots=depots,
        orders=orders,
        km=km,
        minutes=minutes,
        source=str(about["source"]),
        server=str(about["server"]),
        places=tuple((float(x), float(y), float(off)) for x, y, off in about["places"]),
    )
