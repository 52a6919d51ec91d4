"""A trace as the rows of `lectrace run --steps`. `__tests__/support/plain.ts` is its twin."""

from __future__ import annotations

from lectrace.values.plain import plain
from lectrace.values.store import Store

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_EXIT_FIELDS = ("returns", "yields", "raises")
_FOR_THE_VIEWER = ("blocks", "store")


def list_steps(trace: dict[str, Any]) -> Iterator[dict[str, Any]]:
    store = Store(trace)
    calls = trace["calls"]
    scopes: dict[int, dict[str, int]] = {}
    rebinds, exits, outputs = (_by_step(trace[name]) for name in ("rebinds", "exits", "outputs"))

    def scope_of(call: int) -> dict[str, int]:
        return scopes.setdefault(calls[call][2] if len(calls[call]) > 2 else call, {})

    for step, (line, call, *bindings) in enumerate(trace["steps"]):
        scope = scope_of(call)
        scope.update(zip((trace["names"][name] for name in bindings[::2]), bindings[1::2], strict=True))
        for caller, name, ref in rebinds.get(step, ()):
            scope_of(caller)[trace["names"][name]] = ref
        row = {
            "line": line,
            "stack": _stack(trace, call),
            "variables": {name: plain(store.at(ref, step)) for name, ref in scope.items() if ref >= 0},
        }
        if step in outputs:
            renderings = (trace["renderings"][number] for _, number in outputs[step])
            row["output"] = [
                {k: v for k, v in item.items() if k not in _FOR_THE_VIEWER} for item in renderings
            ]
        for kind, ref in exits.get(step, ()):
            row[_EXIT_FIELDS[kind]] = plain(store.at(ref, step))
        yield row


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
