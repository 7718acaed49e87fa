"""Sound records to the model's depots, orders, vehicles, products and traffic."""

from collections.abc import Collection, Mapping
from math import fsum, inf
from typing import Any

from mdgvrp_core.intake.values.mapped_table import FURTHER_WINDOWS, Record
from mdgvrp_core.model.day import Depot, Order, Product, Vehicle
from mdgvrp_core.model.fuel import VEHICLE_CLASSES, class_for

# An order's totals, and the figure of a product that adds to each.
TOTALS = {"weight_kg": "weight_kg", "volume_m3": "volume_m3", "revenue": "price"}
DECIMALS = 9  # sums are rounded to this, so that a day reads back as it was written


def product(record: Record) -> Product:
    return Product(**record.values)


def depot(record: Record) -> Depot:
    stock = _limits(record, "stock_")
    return Depot(**_known(Depot, record), stock=stock, extra=record.extra)


def order(record: Record, products: Mapping[str, Product]) -> Order:
    values, quantities = _known(Order, record), _by_name(record, "qty_")
    for total in TOTALS:
        if added := products_part(total, quantities, products):
            values[total] = round(values.get(total, 0.0) + added, DECIMALS)
    further = (ends for ends in FURTHER_WINDOWS if record.values.keys() & ends)
    return Order(
        **values,
        quantities=quantities,
        loads=_by_name(record, "load_"),
        pickups=_by_name(record, "pickup_", besides=values),
        more_windows=tuple(
            (record.values.get(start, 0.0), record.values.get(end, inf)) for start, end in further
        ),
        extra=record.extra,
    )


def vehicle(record: Record) -> Vehicle:
    values = _known(Vehicle, record)
    if "class" in record.values:
        values.setdefault("capacity_kg", float(VEHICLE_CLASSES[record.values["class"]].payload_kg))
    capacity = values.get("capacity_kg", inf)
    vehicle_class = record.values.get("class") or class_for(capacity if capacity < inf else 0)
    capacities = _limits(record, "capacity_", besides=values)
    return Vehicle(**values, vehicle_class=vehicle_class, capacities=capacities, extra=record.extra)


def products_part(
    total: str, quantities: Mapping[str, float], products: Mapping[str, Product]
) -> float:
    """What the products ordered add to one of an order's totals."""
    known = ((products[name], units) for name, units in quantities.items() if name in products)
    return fsum(units * getattr(each, TOTALS[total]) for each, units in known)


def _known(model: type, record: Record) -> dict[str, Any]:
    names: Collection[str] = model.__dataclass_fields__  # type: ignore[attr-defined]
    return {name: value for name, value in record.values.items() if name in names}


def _by_name(record: Record, prefix: str, besides: Collection[str] = ()) -> dict[str, float]:
    """The amounts of each product or unit, from the columns that begin with `prefix`."""
    return {
        name.removeprefix(prefix): value
        for name, value in record.values.items()
        if name.startswith(prefix) and name not in besides
    }


def _limits(record: Record, prefix: str, besides: Collection[str] = ()) -> dict[str, float]:
    return {name: most for name, most in _by_name(record, prefix, besides).items() if most < inf}
