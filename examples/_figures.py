"""Figures that several lectures share. A file whose name starts with `_` is a helper: it is never stepped."""

from lectrace import graph, make_graph, plot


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


def call_tree(name, argument, callees):
    """Draw the calls below `name(argument)`, where `callees(n)` lists the arguments that a call passes on."""
    nodes, edges, leaves = [], [], []

    def place(n, depth):
        children = [place(child, depth + 1) for child in callees(n)]
        x = sum(child["x"] for child in children) / len(children) if children else 70 * len(leaves)
        node = {"id": len(nodes), "label": f"{name}({n})", "x": x, "y": 70 * depth}
        nodes.append(node)
        edges.extend({"source": node["id"], "target": child["id"]} for child in children)
        if not children:
            leaves.append(node)
        return node

    place(argument, 0)
    boxes = {"selector": "node", "style": {"shape": "round-rectangle", "width": 54, "height": 28}}
    graph(make_graph(nodes, edges, stylesheet=[boxes], width=560, height=320))
