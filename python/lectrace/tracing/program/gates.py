"""Compiles a lecture with gates, so that tracing can be switched off where there is nothing to see.

While `sys.settrace` is on, Python runs everything several times slower, even code that is not stepped.
So it is switched off in `@stepover` lines and libraries (see `recording/switch.py`), and a gate resumes it
wherever the lecture's own code goes on. A gate is `if <runtime>.off: <runtime>.resume()`.
Gates only make the run faster: without them the steps are the same.
"""

from __future__ import annotations

import _ast

from lectrace.tracing.program import syntax
from lectrace.tracing.program.syntax import at, call_runtime
from lectrace.tracing.versions import LOCALS_ARE_A_SHARED_COPY

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.program.statements import Function, Program, Statement

OFF = "off"
ON = "on"
RESUME = "resume"
ENTER = "enter"
RAISED = "raised"
UNCLAIMED = "unclaimed"
CLAIM = "claim"
COPIED = "copied"
DROP_COPY = "drop_copy"

# These read, compile or ship a function's bytecode, and would find the gates in it.
_BYTECODE_READERS = {
    "dis",
    "numba",
    "cloudpickle",
    "dill",
    "joblib",
    "ray",
    "dask",
    "pyspark",
    "taichi",
    "triton",
}
_PROFILERS = {"cProfile", "profile"}
_BYTECODE_NAMES = {"__code__", "f_code", "_dynamo", "jit"}

_GATED_AFTER = (
    _ast.Expr,
    _ast.Assign,
    _ast.AugAssign,
    _ast.AnnAssign,
    _ast.Assert,
    _ast.Import,
    _ast.ImportFrom,
)
_BRANCHING = (_ast.If, _ast.While, _ast.For)


def add_gates(program: Program) -> bool:
    """Returns whether tracing may also be off in libraries, which can call any function back."""
    compiles = {"torch", "compile"} <= program.identifiers
    everywhere = not (
        compiles
        or program.imports & (_BYTECODE_READERS | _PROFILERS)
        or program.identifiers & _BYTECODE_NAMES
    )
    for function in program.functions:
        steps_over = any(one.opaque or one.passes is not None for _, one in function.statements)
        if everywhere or steps_over:
            # A flag of its own lets it resume tracing while the functions that it steps over do not.
            function.gate = f"{OFF}_{function.number}"
            _Gater(function, function.gate).rewrite()
    # An event loop resumes coroutines at places that have no gate, such as the end of an `async with`.
    return everywhere and not any(_may_await(function) for function in program.functions)


def _may_await(function: Function) -> bool:
    return type(function.node) is _ast.AsyncFunctionDef or (function.is_top_level and function.suspends)


class _Gater:
    def __init__(self, function: Function, flag: str) -> None:
        self._function = function
        self._flag = flag
        self._no_step = 0 if function.is_top_level else function.header.line
        """A line on which no statement of the function stands."""
        self._statements: dict[Any, Statement] = dict(function.statements)

    def rewrite(self) -> None:
        function, node = self._function, self._function.node
        line = self._no_step
        start = int(bool(node.body) and syntax.is_string(node.body[0]))
        start += sum(map(syntax.is_future_import, node.body))
        opening, body = node.body[:start], node.body[start:] or [at(line, _ast.Pass)]
        if function.header.opaque and not function.suspends:
            function.header.gated = True
            body = self._claiming(body, line)
        else:
            body = self._catching(self._block(body), line)
        node.body = [*opening, self._gate(line, ENTER), *body]

    def _claiming(self, body: list[Any], line: int) -> list[Any]:
        """For `@stepover` on a `def` line. Only the outermost call pays for switching tracing off.

        The body is compiled twice, since a variable that told the two apart would show in `dir()`.
        """
        declarations = []
        for block in syntax.own_blocks(at(line, _ast.If, None, body, [])):
            for index, node in enumerate(block):
                if type(node) in (_ast.Global, _ast.Nonlocal):
                    declarations.append(node)
                    block[index] = at(line, _ast.Pass)
        claimed = at(
            line, _ast.BoolOp, _ast.And(), [syntax.runtime(line, UNCLAIMED), call_runtime(line, CLAIM)]
        )
        untraced = at(line, _ast.Try, body, [], [], [at(line, _ast.Expr, call_runtime(line, RESUME))])
        return [*declarations, at(line, _ast.If, claimed, [untraced], body)]

    def _block(self, block: list[Any]) -> list[Any]:
        return [result for node in block for result in self._statement(node)]

    def _statement(self, node: Any) -> list[Any]:
        statement, kind = self._statements.get(node), type(node)
        if kind in syntax.SCOPES:
            return [node]
        if statement and statement.whole:
            statement.gated = not statement.suspends
            return self._catching([node], statement.line, self._gate(statement.line))
        for block in syntax.blocks(node):
            block[:] = self._block(block)
        if statement is None:
            return [node]
        line = statement.line
        if kind in syntax.TRIES:
            node.body = self._catching(node.body, line)
            if node.finalbody:
                node.orelse = node.orelse and self._catching(node.orelse, line)
                for handler in node.handlers:
                    handler.body = self._catching(handler.body, line)
            return [node]
        if kind in syntax.WITHS:
            statement.gated = not statement.suspends
            node.body = [self._gate(line), *self._catching(node.body, self._no_step)]
            return [node, self._gate(self._no_step)]
        if kind in _BRANCHING or kind is _ast.AsyncFor:
            statement.gated = not statement.suspends
            node.body.insert(0, self._gate(line))
            node.orelse.insert(0, self._gate(line))
            return self._with_gate_at_end(node, statement) if statement.loop else [node]
        if kind is _ast.Return and (
            statement.calls or statement.masked or statement.opaque or statement.suspends
        ):
            statement.gated = not statement.suspends
            return self._catching([node], line, self._gate(line))
        if kind in _GATED_AFTER:
            statement.gated = not statement.suspends
            return [node, self._gate(line)]
        return [node]

    def _with_gate_at_end(self, node: Any, loop: Statement) -> list[Any]:
        """The loop may finish without steps. Its flag is its own, so that the gates within it stay shut."""
        inside = self._function.statements[loop.order : loop.body_end + 1]
        if (loop.outer_loop is not loop and loop.passes is None) or any(one.suspends for _, one in inside):
            return [node]
        line, loop.gate = self._no_step, f"{self._flag}_{loop.order}"
        node.orelse.insert(0, self._gate(loop.line, flag=loop.gate))
        if LOCALS_ARE_A_SHARED_COPY and not self._function.is_top_level:
            node.body.insert(0, self._gate(loop.line, DROP_COPY, COPIED))
        return self._catching([node], line, self._gate(line, flag=loop.gate), flag=loop.gate)

    def _catching(self, body: list[Any], line: int, *finally_: Any, flag: str = "") -> list[Any]:
        # Tracing may be on only in name: an error inside the trace function ends it.
        flags = [syntax.runtime(line, name) for name in (flag or self._flag, ON)]
        matters = at(line, _ast.BoolOp, _ast.Or(), flags)
        tell = at(line, _ast.If, matters, [at(line, _ast.Expr, call_runtime(line, RAISED))], [])
        report = [tell, at(line, _ast.Raise, None, None)]
        return [
            at(line, _ast.Try, body, [at(line, _ast.ExceptHandler, None, None, report)], [], list(finally_))
        ]

    def _gate(self, line: int, action: str = RESUME, flag: str = "") -> Any:
        return at(
            line,
            _ast.If,
            syntax.runtime(line, flag or self._flag),
            [at(line, _ast.Expr, call_runtime(line, action))],
            [],
        )
