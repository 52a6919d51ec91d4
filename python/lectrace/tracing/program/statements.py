"""What is known of a lecture before it runs: its functions, their statements, and the directives on them."""

from __future__ import annotations

import _ast

from lectrace.tracing.program import syntax

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.program.directives import Directive

_REPLACEABLE = 1
_ANIMATED = 2
_SUSPENDING = {_ast.Yield, _ast.YieldFrom, _ast.Await, _ast.AsyncFor, _ast.AsyncWith}


class Statement:
    """A simple statement, or the header of a compound one."""

    def __init__(self, line: int, last: int, order: int) -> None:
        self.line = line
        self.last = last
        self.order = order
        """Its place among its function's statements, in source order."""
        self.end = order
        """The `order` of the last statement inside it."""
        self.loop = False
        self.leaving: Statement | None = None
        """For a `with`: what stands in for it while its block is left."""
        self.is_leaving = False
        self.calls = False
        self.suspends = False
        self.masked: tuple[str, ...] = ()
        """Its comprehensions' variables. From Python 3.12 they hide locals while it runs."""
        self.marks: list[Directive] = []
        self.invisible = False
        self.opaque = False
        """What it calls has no steps."""
        self.gated = False
        """Every way out of it passes a gate, so tracing may be off while it runs."""

    def as_leaving(self) -> Statement:
        twin = Statement(self.line, self.last, self.order)
        twin.opaque, twin.invisible, twin.suspends = self.opaque, self.invisible, self.suspends
        twin.is_leaving = True
        return twin


class Function:
    def __init__(self, node: Any, qualified: str, number: int, header: Statement) -> None:
        self.node = node
        self.name: str = node.name
        self.qualified = qualified
        self.number = number
        self.header = header
        """The `def` line, as a step of the function itself."""
        self.statements: list[tuple[Any, Statement]] = []
        self.by_line: dict[int, Statement] = {}
        self.suspends = type(node) is _ast.AsyncFunctionDef
        self.gate: str | None = None
        """The flag that its gates test, if it has any."""


class Program:
    def __init__(self, source: str, path: str, directives: dict[int, list[Directive]]) -> None:
        tree: Any = compile(source, path, "exec", _ast.PyCF_ONLY_AST, dont_inherit=True)
        self.tree = tree
        self.lines = source.split("\n")
        self.functions: list[Function] = []
        self.identifiers: set[str] = set()
        """Every name and attribute that it mentions."""
        self.imports: set[str] = set()
        self.nonlocals: set[str] = set()
        self.spans: list[tuple[int, int, int]] = []
        self.hidden: set[int] = set()
        self.states: list[tuple[int, str]] = []
        self._directives = directives
        self._loose = sorted(directives, reverse=True)
        self._read_block(tree.body, None, "")
        self._take_loose(len(self.lines) + 1, None)

    def _read_block(self, block: list[Any], function: Function | None, prefix: str) -> None:
        for node in block:
            statement = self._read_statement(node, len(function.statements) if function else 0)
            kind = type(node)
            if function and statement.suspends:
                function.suspends = True
            if function and kind not in (_ast.Global, _ast.Nonlocal):
                docstring = node is function.node.body[0] and syntax.is_string(node)
                if not docstring and not (kind is _ast.AnnAssign and node.value is None):
                    function.statements.append((node, statement))
            if kind in syntax.FUNCTIONS:
                self._read_function(node, statement, prefix)
            elif kind is _ast.ClassDef:
                self._read_block(node.body, None, f"{prefix}{node.name}.")
            else:
                for inner in syntax.blocks(node):
                    self._read_block(inner, function, prefix)
                statement.end = len(function.statements) - 1 if function else 0

    def _read_function(self, node: Any, definition: Statement, prefix: str) -> None:
        # Directives on a `def` line speak of the function's calls, not of the statement that defines it.
        header = Statement(definition.line, definition.last, -1)
        header.marks, definition.marks = definition.marks, []
        header.invisible = definition.invisible
        header.opaque = definition.opaque and not definition.invisible and prefix + node.name != "main"
        function = Function(node, prefix + node.name, len(self.functions), header)
        self.functions.append(function)
        self._read_block(node.body, function, f"{function.qualified}.")

    def _read_statement(self, node: Any, order: int) -> Statement:
        first = syntax.first_line(node)
        statement = Statement(getattr(node, "lineno", first), self._last_line(node, first), order)
        parts = syntax.own_parts(node)
        kinds = {type(node), *map(type, parts)}
        statement.loop = type(node) in syntax.LOOPS
        statement.calls = _ast.Call in kinds
        statement.suspends = not kinds.isdisjoint(_SUSPENDING)
        if _ast.comprehension in kinds:
            loops = [part for part in parts if type(part) is _ast.comprehension]
            targets = syntax.descendants(loop.target for loop in loops)
            statement.masked = tuple(part.id for part in targets if type(part) is _ast.Name)
            statement.suspends |= any(loop.is_async for loop in loops)
        self._note_names(node, parts)
        flags = (
            _REPLACEABLE
            if type(node) is _ast.Expr and _ast.NamedExpr not in kinds and self._alone(node)
            else 0
        )
        self._take_loose(first, statement)
        for line in range(first, statement.last + 1):
            for directive in self._directives.get(line, ()):
                flags |= self._apply(directive, statement, first)
        while self._loose and self._loose[-1] <= statement.last:
            self._loose.pop()
        if type(node) in syntax.WITHS:
            statement.leaving = statement.as_leaving()
        self.spans.append((statement.line, statement.last, flags))
        return statement

    def _apply(self, directive: Directive, statement: Statement, first: int) -> int:
        word, arguments = directive
        if word in ("inspect", "clear"):
            statement.marks.append(directive)
            # A bare `@clear` makes room for the line's own marks, wherever it stands.
            statement.marks.sort(key=lambda mark: mark != ("clear", []))
        elif word == "state":
            self.states.append((statement.line, arguments[0]))
        if word in ("hide", "invisible"):
            self.hidden.update(range(first, statement.last + 1))
        statement.opaque |= word in ("stepover", "invisible")
        statement.invisible |= word == "invisible"
        return _ANIMATED if word == "animate" else 0

    def _take_loose(self, before: int, following: Statement | None) -> None:
        """Directives on lines of no statement. Most are in commented-out code, and mean nothing."""
        while self._loose and self._loose[-1] < before:
            line = self._loose.pop()
            text = self.lines[line - 1].lstrip()
            opens_block = not text.startswith("#")  # `else:` and `finally:` speak for their first statement.
            for word, arguments in self._directives[line]:
                if word in ("hide", "invisible"):
                    self.hidden.add(line)
                elif following and (opens_block or (word == "state" and text.count("#") == 1)):
                    self._apply((word, arguments), following, line)

    def _last_line(self, node: Any, first: int) -> int:
        inner = syntax.blocks(node)
        if not inner:
            return int(node.end_lineno)
        opener = inner[0][0]
        last = syntax.first_line(opener)
        if isinstance(opener, _ast.stmt) and last == opener.lineno and not self._starts_line(opener):
            return last
        last -= 1
        while last > first and self.lines[last - 1].lstrip()[:1] in ("", "#"):
            last -= 1
        return last

    def _starts_line(self, node: Any) -> bool:
        return not self.lines[node.lineno - 1].encode()[: node.col_offset].strip()

    def _alone(self, node: Any) -> bool:
        after = self.lines[node.end_lineno - 1].encode()[node.end_col_offset :].strip(b" \t;")
        return self._starts_line(node) and after[:1] in (b"", b"#")

    def _note_names(self, node: Any, parts: list[Any]) -> None:
        if type(node) is _ast.Nonlocal:
            self.nonlocals.update(node.names)
        elif type(node) is _ast.Import:
            self.imports.update(alias.name.partition(".")[0] for alias in node.names)
        elif type(node) is _ast.ImportFrom and node.module:
            self.imports.add(node.module.partition(".")[0])
        for part in parts:
            if type(part) is _ast.Name:
                self.identifiers.add(part.id)
            elif type(part) is _ast.Attribute:
                self.identifiers.add(part.attr)
