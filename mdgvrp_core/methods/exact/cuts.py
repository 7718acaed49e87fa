"""Rows that no plan breaks but the linear relaxation does. They shrink the solver's tree.

For a set of orders: a layer that serves one of them must enter the set, and the vehicles that enter
it must between them carry its weight, which rounds up to a whole number of vehicles.
"""

from collections.abc import Iterator
from math import ceil

import numpy as np

from mdgvrp_core.methods.exact.formulation import Formulation
from mdgvrp_core.methods.exact.layer import Layer
from mdgvrp_core.methods.exact.program import Row, Term, Values, each

WORTHWHILE = 0.02  # a row that is broken by less only slows the solver


def broken_rows(model: Formulation, values: Values) -> list[Row]:
    traffic = [_leg_values(layer, values) for layer in model.layers]
    rows = list(_too_few_vehicles(model, np.sum(traffic, axis=0), values)) if traffic else []
    for layer, legs in zip(model.layers, traffic, strict=True):
        rows += _unreached(layer, legs)
    return rows


def _unreached(layer: Layer, legs: Values) -> Iterator[Row]:
    served, found = legs.sum(axis=0), set()
    for node in layer.serves:
        if served[node] > WORTHWHILE:
            group, entering = min(_growing_groups(legs, node), key=lambda grown: grown[1])
            if entering < served[node] - WORTHWHILE and group not in found:
                found.add(group)
                yield Row([*_entering(layer, group), (layer.serves[node], -1.0)], low=0)


def _too_few_vehicles(model: Formulation, legs: Values, values: Values) -> Iterator[Row]:
    payload = max(layer.network.weight.limit for layer in model.layers)
    nodes = range(1, len(legs))
    groups = dict(grown for node in nodes for grown in _growing_groups(legs, node))
    for group, entering in groups.items():
        weight = sum(model.day.orders[node - 1].weight_kg for node in group)
        needed = ceil(weight / payload - 1e-6) if payload else 0
        left_out = [model.left_out[node - 1] for node in group]
        if entering + values[left_out].sum() < needed - WORTHWHILE:
            terms = [term for layer in model.layers for term in _entering(layer, group)]
            yield Row(terms + each(left_out), low=needed)


def _growing_groups(legs: Values, seed: int) -> Iterator[tuple[frozenset[int], float]]:
    """Ever larger sets around `seed`, each with the flow into it, which is kept small greedily."""
    served, ties = legs.sum(axis=0), legs + legs.T
    group, entering = {seed}, served[seed]
    growth = np.where(served > 1e-6, served - ties[seed], np.inf)
    growth[[0, seed]] = np.inf
    while True:
        yield frozenset(group), entering
        node = int(growth.argmin())
        if growth[node] == np.inf:
            return
        group.add(node)
        entering += growth[node]
        growth -= ties[node]
        growth[node] = np.inf


def _entering(layer: Layer, group: frozenset[int]) -> list[Term]:
    return each(v for (i, j), v in layer.driven.items() if j in group and i not in group)


def _leg_values(layer: Layer, values: Values) -> Values:
    legs = np.zeros(layer.network.km.shape)
    legs[tuple(zip(*layer.driven, strict=True))] = values[list(layer.driven.values())]
    return legs
