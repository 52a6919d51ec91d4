"""Whether a file starts at `main()` or at its first line. Finding lectures and running them both ask here."""

from __future__ import annotations

import _ast

from lectrace.tracing.program import syntax
from lectrace.tracing.program.imports import OUR_PACKAGES, imports_in

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.job import Job
    from lectrace.tracing.program.source import Source


def is_script(source: Source, tree: Any, job: Job) -> bool:
    if source.cells or (job.may_be_script and not has_main(tree)):
        return True
    if not job.settings.get("listed") or imports_us(syntax.descendants([tree])):
        return False
    # A textbook's program calls its `main()` itself, and may do more before and after.
    top = (node for block in syntax.own_blocks(tree) for node in block if type(node) not in syntax.SCOPES)
    return any(getattr(part, "id", "") == "main" for node in top for part in syntax.own_parts(node))


def has_main(tree: Any) -> bool:
    """Whether there is a `main` that can be called with no arguments, as a lecture's is."""
    for node in (node for block in syntax.own_blocks(tree) for node in block):
        if type(node) in syntax.FUNCTIONS and node.name == "main":
            given = node.args
            required = len(given.posonlyargs) + len(given.args) - len(given.defaults)
            if node.decorator_list or not (required or None in given.kw_defaults):
                return True
        elif any(one.name and one.bound == "main" for one in imports_in(node)):
            return True
        # In a plain script, `main = Tk()` or `main = "pasta"` is just a variable.
        elif type(node) is _ast.Assign and "main" in (getattr(name, "id", "") for name in node.targets):
            if imports_us(node for block in syntax.own_blocks(tree) for node in block):
                return True
    return False


def imports_us(nodes: Any) -> bool:
    return any(one.package in OUR_PACKAGES for node in nodes for one in imports_in(node))


def calls_main(node: Any) -> bool:
    call: Any = node.value if type(node) is _ast.Expr else None
    while type(call) is _ast.Call and getattr(call.func, "attr", "") in ("run", "exit") and call.args:
        call = call.args[0]  # As in `asyncio.run(main())`.
    return type(call) is _ast.Call and type(call.func) is _ast.Name and call.func.id == "main"
