"""Figures that several lectures share. A file whose name starts with `_` is a helper, and no lecture."""

from lectrace import plot


def line_chart(series, x, y, y_scale="linear"):
    """Draw `{name: [(x, y), ...]}` with one line for each name."""
    values = [{"name": name, "x": a, "y": b} for name, points in series.items() for a, b in points]
    plot(
        {
            "width": 440,
            "height": 240,
            "data": {"values": values},
            "mark": {"type": "line", "point": True, "tooltip": True},
            "encoding": {
                "x": {"field": "x", "type": "quantitative", "title": x, "axis": {"tickMinStep": 1}},
                "y": {"field": "y", "type": "quantitative", "title": y, "scale": {"type": y_scale}},
                "color": {"field": "name", "type": "nominal", "title": None, "sort": None},
            },
        }
    )
