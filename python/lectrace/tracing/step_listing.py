"""A trace as the rows of `lectrace run --steps`. `__tests__/support/plain.ts` is its twin."""

from __future__ import annotations

from lectrace.values.plain import JsonWriter, json_object, to_json
from lectrace.values.store import Store

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_EXIT_FIELDS = ("returns", "yields", "raises")
_GLOBAL = "global "
_FOR_THE_VIEWER = ("blocks", "store")


def step_lines(trace: dict[str, Any]) -> Iterator[str]:
    """Each row as JSON text."""
    store, writer, calls = Store(trace), JsonWriter(), trace["calls"]
    places = {line: to_json(locate(trace, line))[:-1] for line in {row[0] for row in trace["steps"]}}
    is_script = any(function["name"] == "<module>" for function in trace["functions"])
    scopes: dict[int, dict[str, int]] = {}
    stacks: dict[int, str] = {}
    changes, rebinds, exits, outputs = (
        _by_step(trace[name]) for name in ("changes", "rebinds", "exits", "outputs")
    )

    def scope_of(call: int) -> dict[str, int]:
        return scopes.setdefault(calls[call][2] if len(calls[call]) > 2 else call, {})

    def written(ref: int, step: int) -> str:
        return writer.write(store.resolve(ref, step), lambda ref: store.at(ref, step))

    for step, (line, call, *bindings) in enumerate(trace["steps"]):
        for ref, _ in changes.get(step, ()):
            writer.forget(ref)
        scope = scope_of(call)
        scope.update(zip((trace["names"][name] for name in bindings[::2]), bindings[1::2], strict=True))
        for caller, name, ref in rebinds.get(step, ()):
            scope_of(caller)[trace["names"][name]] = ref
        if call not in stacks:
            stacks[call] = to_json(_stack(trace, call))
        shown = {name: ref for name, ref in scope.items() if ref >= 0}
        variables = {name: written(ref, step) for name, ref in shown.items() if " " not in name}
        row = {"stack": stacks[call], "variables": json_object(variables)}
        # A lecture's rows keep the fields that they have always had.
        if is_script and (used := [name for name in shown if name.startswith(_GLOBAL)]):
            row["globals"] = json_object(
                {name.removeprefix(_GLOBAL): written(shown[name], step) for name in used}
            )
        if step in outputs:
            renderings = (trace["renderings"][number] for _, number in outputs[step])
            row["output"] = to_json(
                [{k: v for k, v in item.items() if k not in _FOR_THE_VIEWER} for item in renderings]
            )
        for kind, ref in exits.get(step, ()):
            row[_EXIT_FIELDS[kind]] = written(ref, step)
        yield f"{places[line]}, {json_object(row)[1:]}"


def locate(trace: dict[str, Any], line: int) -> dict[str, Any]:
    """A line of the trace within its own file or cell. A helper's has `file`, and a notebook's `cell`."""
    for cell in trace.get("cells", ()):
        if cell["first"] <= line <= cell["last"]:
            return {"line": line - cell["first"] + 1, "cell": cell["number"]}
    for helper in trace.get("files", ())[:0:-1]:
        if helper["first"] <= line:
            return {"line": line - helper["first"] + 1, "file": helper["path"]}
    return {"line": line}


def _by_step(rows: list[list[int]]) -> dict[int, list[list[int]]]:
    grouped: dict[int, list[list[int]]] = {}
    for step, *rest in rows:
        grouped.setdefault(step, []).append(rest)
    return grouped


def _stack(trace: dict[str, Any], call: int) -> list[str]:
    names = []
    while call >= 0:
        function, call = trace["calls"][call][:2]
        names.append(trace["functions"][function]["name"])
    return names[::-1]
