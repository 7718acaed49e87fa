"""Speed curves to start from. They are illustrative shapes, not measurements of any place."""

from mdgvrp_core.model.traffic import Traffic


def _curve(factor_by_hour: dict[float, float]) -> Traffic:
    return Traffic(tuple((60.0 * hour, factor) for hour, factor in factor_by_hour.items()))


TRAFFIC_PRESETS: dict[str, Traffic | None] = {
    "None": None,
    "Town": _curve({6: 1.0, 8: 0.8, 10: 0.95, 15: 0.95, 17: 0.8, 19.5: 1.0}),
    "City rush hours": _curve(
        {5.5: 1.0, 7.5: 0.55, 9: 0.55, 10.5: 0.8, 15: 0.8, 16.5: 0.5, 18: 0.5, 20.5: 1.0}
    ),
}
