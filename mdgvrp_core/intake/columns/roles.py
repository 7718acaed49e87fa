"""Which part of a day a file is, by its name or by its headers."""

import re
from collections.abc import Sequence

from mdgvrp_core.intake.columns.catalogue import REQUIRED_TABLES
from mdgvrp_core.intake.columns.headers import match_headers
from mdgvrp_core.intake.notation.vocabulary import plain, squashed, vocabulary

BY_NAME, BY_WORD, BY_HEADERS, UNKNOWN = range(4)  # how sure a role is, the surest first

ROLE_NAMES = vocabulary(
    {
        "customers": "customers, customer, orders, order, deliveries, stops, jobs, clients, "
        "shipments, kunden, aufträge, auftraege, bestellungen, lieferungen, clientes, pedidos, "
        "entregas, paradas, commandes, livraisons, encomendas",
        "depots": "depots, depot, warehouses, warehouse, hubs, lager, standorte, depósitos, "
        "depósito, almacenes, bodegas, entrepôts, armazéns",
        "vehicles": "vehicles, vehicle, fleet, trucks, vans, fahrzeuge, fuhrpark, flotte, "
        "vehículos, flota, véhicules, veículos, frota",
        "products": "products, product, produkte, artikel, productos, produits, produtos",
        "traffic": "traffic, verkehr, tráfico, trafic, trânsito, tráfego",
        "distances": "distances, distance, distance matrix, matrix, entfernungen, distanzen, "
        "distancias, matriz, matrice",
        "settings": "settings, einstellungen, ajustes, configuración, paramètres, configurações",
        "mapping": "mapping",
    }
)


def named_role(name: str) -> tuple[str, int]:
    """`Orders.csv` is named for its role; `orders 3 May.csv` only has the word in it."""
    stem = re.sub(
        r"(\.(csv|tsv|tab|txt|toml|npz|xls\w?|ods))+$", "", plain(name).rpartition("/")[2]
    )
    if role := ROLE_NAMES.get(squashed(re.sub(r" ?\(\d+\)$", "", stem))):
        return role, BY_NAME
    roles = {ROLE_NAMES.get(word, "") for word in re.findall(r"[^\W\d_]+", stem)} - {""}
    return (roles.pop(), BY_WORD) if len(roles) == 1 else ("", UNKNOWN)


def role_by_headers(header: Sequence[str]) -> str:
    """The required table that knows the most of these headers; "" if none fits."""
    found = {
        kind: {m.name for m in match_headers(kind, header).values()} for kind in REQUIRED_TABLES
    }
    if {"route", "stop"} <= set(map(squashed, header)):
        return ""  # a route sheet
    if not found["customers"] & {"lat", "x", "position", "address", "street", "postcode"}:
        return "vehicles" if len(found["vehicles"]) >= 2 else ""
    only_orders = found["customers"] - found["depots"] - {"earliest", "latest", "window", "depot"}
    depot_id = any(named_role(text)[0] == "depots" for text in header[:1])
    more = len(found["depots"]) > len(found["customers"]) or depot_id or "open" in header
    return "depots" if more and not only_orders else "customers"
