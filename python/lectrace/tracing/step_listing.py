"""A trace as the rows of `lectrace run --steps`. `__tests__/support/plain.ts` is its twin."""

from __future__ import annotations

from lectrace._format import DEFAULT_PREFIX, EXIT_KINDS, GLOBAL_PREFIX, TOP_LEVEL
from lectrace.values.plain import JsonWriter, json_object, to_json
from lectrace.values.store import Store

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

    from lectrace._format import TraceFile

_SHOWN_APART = (GLOBAL_PREFIX, DEFAULT_PREFIX)
_FOR_THE_VIEWER = ("blocks", "store")


def step_lines(trace: TraceFile) -> Iterator[str]:
    """Each row as JSON text."""
    store, writer, calls = Store(trace), JsonWriter(), trace["calls"]
    places = {line: to_json(locate(trace, line))[:-1] for line in {line for line, *_ in trace["steps"]}}
    is_script = any(function["name"] == TOP_LEVEL for function in trace["functions"])
    scopes: dict[int, dict[str, int]] = {}
    stacks: dict[int, str] = {}
    changes, rebinds = _by_step(trace["changes"]), _by_step(trace["rebinds"])
    exits, outputs = _by_step(trace["exits"]), _by_step(trace["outputs"])

    def scope_of(call: int) -> dict[str, int]:
        _, _, *first_call = calls[call]
        return scopes.setdefault(first_call[0] if first_call else call, {})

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
        variables = {
            name: written(ref, step) for name, ref in shown.items() if not name.startswith(_SHOWN_APART)
        }
        row = {"stack": stacks[call], "variables": json_object(variables)}
        # A lecture's rows keep the fields that they have always had.
        if is_script and (used := [name for name in shown if name.startswith(GLOBAL_PREFIX)]):
            row["globals"] = json_object(
                {name.removeprefix(GLOBAL_PREFIX): written(shown[name], step) for name in used}
            )
        if step in outputs:
            renderings = (trace["renderings"][number] for _, number in outputs[step])
            row["output"] = to_json(
                [{k: v for k, v in item.items() if k not in _FOR_THE_VIEWER} for item in renderings]
            )
        for kind, ref in exits.get(step, ()):
            row[f"{EXIT_KINDS[kind]}s"] = written(ref, step)
        yield f"{places[line]}, {json_object(row)[1:]}"


def locate(trace: TraceFile, line: int) -> dict[str, Any]:
    """A line of the trace within its own file or cell. A helper's has `file`, and a notebook's `cell`."""
    for cell in trace.get("cells", ()):
        if cell["first"] <= line <= cell["last"]:
            return {"line": line - cell["first"] + 1, "cell": cell["number"]}
    for helper in trace.get("files", ())[:0:-1]:
        if helper["first"] <= line:
            return {"line": line - helper["first"] + 1, "file": helper["path"]}
    return {"line": line}


def _by_step(rows: Sequence[Sequence[Any]]) -> dict[int, list[list[Any]]]:
    grouped: dict[int, list[list[Any]]] = {}
    for step, *rest in rows:
        grouped.setdefault(step, []).append(rest)
    return grouped


def _stack(trace: TraceFile, call: int) -> list[str]:
    names = []
    while call >= 0:
        function, call, *_ = trace["calls"][call]
        names.append(trace["functions"][function]["name"])
    return names[::-1]
