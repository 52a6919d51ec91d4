"""`inspect_tree`."""

from __future__ import annotations

from collections.abc import Iterator

from lectrace.inspection.display import showing
from lectrace.inspection.notation import Writer, more

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Unpack

    from lectrace.inspection.display import Display
    from lectrace.inspection.options import Given
    from lectrace.inspection.parts import Part


def inspect_tree(value: object, label: str = "root", **options: Unpack[Given]) -> None:
    """Show a nested value as a tree, with the number of items in each branch."""
    with showing("inspect_tree", options) as display:
        add_tree(display, value, display.label(label))


def add_tree(display: Display, value: object, label: str, *, unless_leaf: bool = False) -> None:
    writer = Writer(display.options)
    root = _node(writer, writer.part(value), label)
    if "children" in root or not unless_leaf:
        display.add({"kind": "tree", "root": root}, *_lines(root, "", ""))


def _node(writer: Writer, part: Part, label: str) -> dict[str, Any]:
    if not part.items or part.is_cycle:
        number = "" if part.depth else writer.number(part)
        return {"label": label, "text": writer.write(part, one_line=True) + number}
    noun = "field" if part.kind == "object" else "item"
    count = f"{part.length:,} {noun}{'s' * (part.length != 1)}"
    text = (f"{part.type} ({count})" if writer.options.show_type else f"({count})") + writer.number(part)
    if not writer.opens(part):
        return {"label": label, "text": f"{text} …"}
    children = [
        _node(writer, part.child(item), name)
        for name, item in zip(_labels(writer, part), part.items, strict=True)
    ]
    if part.missing:
        children.insert(part.gap, {"label": "", "text": more(part.missing)})
    return {"label": label, "text": text, "children": children}


def _labels(writer: Writer, part: Part) -> list[str]:
    if part.kind == "set":
        return [""] * len(part.items)
    if part.keys is None:
        return [f"[{index}]" for index in writer.keys(part)]
    pairs = zip(part.keys, writer.keys(part), strict=True)
    return [key if type(key) is str and key.isidentifier() else written for key, written in pairs]


def _lines(node: dict[str, Any], branch: str, trunk: str) -> Iterator[str]:
    yield branch + ": ".join(filter(None, (node["label"], node["text"])))
    children = node.get("children", [])
    for child in children:
        last = child is children[-1]
        yield from _lines(child, trunk + ("└─ " if last else "├─ "), trunk + ("   " if last else "│  "))
