"""One colour for each route, the same on every map, chart and hand-out."""

from colorsys import hls_to_rgb

# Dark enough to carry white figures. Pure red is left for broken rules and unassigned orders.
FIRST_COLOURS = (
    "#1f6fc5", "#d9730d", "#16875a", "#8a4fc7", "#c43d8b", "#0b8fa3",
    "#8c6239", "#6b8e14", "#3b3f9e", "#a68500", "#55687a", "#7d2450",
)  # fmt: skip
GOLDEN_TURN = 0.618034  # each further hue falls into the widest gap that is left


def route_colour(index: int) -> str:
    """The colour, as `#rrggbb`, of the route at `index` in its plan."""
    if index < len(FIRST_COLOURS):
        return FIRST_COLOURS[index]
    hue = 0.06 + 0.86 * (index * GOLDEN_TURN % 1)
    red, green, blue = hls_to_rgb(hue, (0.30, 0.37, 0.44)[index % 3], 0.62)
    return f"#{round(255 * red):02x}{round(255 * green):02x}{round(255 * blue):02x}"
