"""`graph` and `make_graph`: nodes and edges in Cytoscape's terms."""

from __future__ import annotations

from lectrace import _session
from lectrace._arguments import wrong
from lectrace.renderings.specs import to_json
from lectrace.renderings.styles import styled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Mapping
    from typing import Any

    from lectrace.renderings.styles import Style

_SHAPES: dict[str, tuple[type | tuple[type, ...], str]] = {
    "nodes": (list, "a list"),
    "edges": (list, "a list"),
    "layout": (dict, "a layout's name or a dict"),
    "stylesheet": (list, "a list"),
    "width": ((int, float), "a number of pixels"),
    "height": ((int, float), "a number of pixels"),
}


def make_graph(
    nodes: Iterable[Mapping[str, Any]],
    edges: Iterable[Mapping[str, Any]],
    layout: str | Mapping[str, Any] = "preset",
    stylesheet: list[dict[str, Any]] | None = None,
    width: int = 500,
    height: int = 200,
) -> dict[str, Any]:
    """A specification for `graph`.

    A node needs an `id`, and `x` and `y` for the preset layout. An edge needs a `source` and a `target`.
    Either may have a `label`, `classes`, and further data for the stylesheet to use.
    """
    return {
        "nodes": [_node(node) for node in nodes],
        "edges": [_element("edge", edge, ("source", "target")) for edge in edges],
        "layout": {"name": layout} if isinstance(layout, str) else layout,
        "stylesheet": stylesheet or [],
        "width": width,
        "height": height,
    }


def graph(spec: Mapping[str, Any] | None, style: Style | None = None) -> None:
    """Show a specification from `make_graph`. None shows nothing."""
    session = _session.current
    if session is None or spec is None:
        return
    if not isinstance(spec, dict) or "nodes" not in spec:
        raise wrong("graph", "spec", "what make_graph(nodes, edges) returns", spec)
    with session.untraced():
        whole = make_graph([], []) | to_json("graph", spec)
    for key, (kind, expected) in _SHAPES.items():
        if not isinstance(whole[key], kind):
            raise wrong("graph", key, expected, whole[key])
    ids = {_data(node).get("id") for node in whole["nodes"]}
    drawable = []
    for edge in whole["edges"]:
        if strays := [
            _data(edge).get(end) for end in ("source", "target") if _data(edge).get(end) not in ids
        ]:
            session.warn(f"graph(): an edge is left out, because no node has the id {strays[0]!r}.")
        else:
            drawable.append(edge)
    session.emit(styled("graph", {"type": "graph", "spec": whole | {"edges": drawable}}, style))


def _data(element: object) -> dict[str, Any]:
    data = element.get("data") if isinstance(element, dict) else None
    if not isinstance(data, dict):
        raise TypeError("graph(): a node or an edge has no 'data'. Build the spec with make_graph().")
    return data


def _node(node: Mapping[str, Any]) -> dict[str, Any]:
    element = _element("node", node, ("id",))
    data = element["data"]
    data.setdefault("label", data["id"])
    if "x" in data and "y" in data:
        element["position"] = {axis: data.pop(axis) for axis in "xy"}
    return element


def _element(kind: str, given: Mapping[str, Any], required: tuple[str, ...]) -> dict[str, Any]:
    if not hasattr(given, "items"):
        raise wrong("make_graph", f"each {kind}", f"a dict with {' and '.join(map(repr, required))}", given)
    for key in required:
        if key not in given:
            raise ValueError(f"make_graph(): each {kind} needs {key!r}, but one has only {list(given)}.")
    data = {key: str(value) if key in ("id", "source", "target") else value for key, value in given.items()}
    return {"classes": data.pop("classes"), "data": data} if "classes" in data else {"data": data}
