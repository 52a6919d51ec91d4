"""What is known of a file before it runs: its functions, their statements, and the directives on them."""

from __future__ import annotations

import _ast

from lectrace._format import STATEMENT_ANIMATED, STATEMENT_REPLACEABLE
from lectrace._format import TOP_LEVEL as TOP_LEVEL
from lectrace._mutators import PURE
from lectrace.tracing.program import syntax
from lectrace.tracing.program.imports import imports_in
from lectrace.tracing.program.names import Names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.tracing.program.directives import Directive
    from lectrace.tracing.program.source import Source


_SUSPENDING = {_ast.Yield, _ast.YieldFrom, _ast.Await, _ast.AsyncFor, _ast.AsyncWith}
_BINDS_PLAINLY = {
    *(_ast.Assign, _ast.AugAssign, _ast.AnnAssign, _ast.Expr, _ast.Return),
    *(_ast.If, _ast.While, _ast.For, _ast.Break, _ast.Continue, _ast.Pass),
}
_MAY_STAND_ALONE = ("state", "view")


class Statement:
    """A simple statement, or the header of a compound one."""

    def __init__(self, line: int, last: int, order: int, offset: int) -> None:
        self.node: Any = None
        self.line = line
        self.last = last
        self.trace_line = line + offset
        """A trace numbers the lines of all its files in one row."""
        self.order = order
        """Its place among its function's statements, in source order."""
        self.end = order
        """The `order` of the last statement inside it."""
        self.body_end = order
        """The same, but before a loop's `else`."""
        self.loop = False
        self.outer_loop: Statement | None = None
        """The outermost loop of its function that it is a part of."""
        self.passes: int | None = None
        self.is_gap = False
        """It stands for the rest of a loop or of a statement's calls, which have no steps."""
        self.gate: str | None = None
        """For a loop that has a gate at its end, that gate's flag."""
        self.whole = False
        """A loop on one line that is stepped over. Its body is part of it."""
        self.leaving: Statement | None = None
        """For a `with`: what stands in for it while its block is left."""
        self.calls = False
        self.may_print = False
        """It calls something that could write to a descriptor, which takes time to check."""
        self.suspends = False
        self.masked: tuple[str, ...] = ()
        """Its comprehensions' variables, which may hide locals while it runs."""
        self.binds: tuple[str, ...] | None = None
        """The only locals that it can bind, if that is known."""
        self.assigns: tuple[str, ...] = ()
        """The names that its text binds."""
        self.marks: list[Directive] = []
        self.views: list[list[str]] = []
        self.invisible = False
        self.is_muted = False
        """It is at the top level of a cell whose output is removed."""
        self.opaque = False
        """What it calls has no steps."""
        self.gated = False
        """Every way out of it passes a gate, so tracing may be off while it runs."""

    def as_leaving(self) -> Statement:
        twin = Statement(self.line, self.last, self.order, self.trace_line - self.line)
        twin.opaque, twin.invisible, twin.suspends = self.opaque, self.invisible, self.suspends
        twin.outer_loop = self.outer_loop
        return twin

    def as_gap(self) -> Statement:
        twin = self.as_leaving()
        twin.is_gap = twin.opaque = twin.calls = twin.may_print = True
        twin.marks, twin.gate, twin.gated = (
            self.marks,
            self.gate,
            bool(self.gate) if self.loop else self.gated,
        )
        return twin


class Function:
    """A `def`, or the top level of a script."""

    def __init__(self, node: Any, qualified: str, number: int, header: Statement) -> None:
        self.node = node
        self.name = qualified.rpartition(".")[2]
        self.qualified = qualified
        self.number = number
        self.header = header
        """The `def` line, as a step of the function itself."""
        self.is_top_level = qualified == TOP_LEVEL
        self.is_entry = False
        """The run starts here."""
        self.statements: list[tuple[Any, Statement]] = []
        self.by_line: dict[int, Statement] = {}
        self.names = Names()
        self.suspends = type(node) is _ast.AsyncFunctionDef
        self.gate: str | None = None
        """The flag that its gates test, if it has any."""
        self.code: Any = None
        self.has_shared_cells = False
        """Another function can rebind one of its variables."""

    def take_code(self, code: Any, nonlocals: set[str]) -> None:
        """Keeps the statements' `binds` only if nothing else can bind a local between two steps."""
        self.code = code
        self.has_shared_cells = bool(code.co_freevars or (nonlocals and code.co_cellvars))
        order = {name: place for place, name in enumerate(code.co_varnames + code.co_cellvars)}
        unsure = (
            self.has_shared_cells or self.names.binds_unseen or any(s.invisible for _, s in self.statements)
        )
        for _, statement in self.statements:
            if statement.binds is not None:
                local = sorted(order.keys() & statement.binds, key=order.__getitem__)
                statement.binds = None if unsure else tuple(local)

    def parameters(self) -> list[str]:
        if self.is_top_level:
            return []
        given = self.node.args
        rest = [f"*{given.vararg.arg}"] if given.vararg else []
        options = [f"**{given.kwarg.arg}"] if given.kwarg else []
        named = [one.arg for one in (*given.posonlyargs, *given.args)]
        return [*named, *rest, *(one.arg for one in given.kwonlyargs), *options]


class Program:
    def __init__(
        self, source: Source, tree: Any, entry: str | None, offset: int = 0, first_function: int = 0
    ) -> None:
        """`entry` is `main`, `TOP_LEVEL`, or None for a helper. The numbers go on from earlier files."""
        self.source = source
        self.tree = tree
        self.offset = offset
        self.lines = source.python.split("\n")
        self.functions: list[Function] = []
        self.identifiers: set[str] = set()
        """Every name and attribute that it mentions."""
        self.imports: set[str] = set()
        self.nonlocals: set[str] = set()
        self.spans: list[tuple[int, int, int]] = []
        self.hidden: set[int] = set()
        self.states: list[tuple[int, str]] = []
        self.questions: list[tuple[int, list[str]]] = []
        self.answers: list[tuple[Statement, list[str]]] = []
        self.expected_errors: list[tuple[Any, Statement, list[str]]] = []
        self.stepped_imports: list[tuple[Any, Statement]] = []
        self.misplaced: list[tuple[int, str]] = []
        """A line and a warning for each directive that cannot apply to its statement."""
        self.skipped_lines: set[int] = set()
        """Lines whose calls have no steps."""
        self.entry = entry
        self.first_function = first_function
        self._loose = sorted(source.directives, reverse=True)
        self._hiding: list[tuple[int, int, int]] = []
        top = self._add_function(tree, TOP_LEVEL, Statement(1, 1, -1, offset)) if entry == TOP_LEVEL else None
        self._read_block(tree.body, top, "")
        self._take_loose(len(self.lines) + 1, None, None)
        for line, first, last in self._hiding:
            # edtrace hides lines, not statements, and its lectures use that to shorten a long literal.
            alone = line != first and "edtrace" in self.imports
            self.hidden.update([line] if alone else range(first, last + 1))

    def _read_block(
        self, block: list[Any], function: Function | None, prefix: str, loop: Statement | None = None
    ) -> None:
        for node in block:
            statement = self._read_statement(node, function, loop)
            kind = type(node)
            if function and statement.suspends:
                function.suspends = True
            if function and kind not in (_ast.Global, _ast.Nonlocal):
                docstring = node is function.node.body[0] and syntax.is_string(node)
                docstring &= not (function.is_top_level and self.source.cells)
                if not docstring and not (kind is _ast.AnnAssign and node.value is None):
                    function.statements.append((node, statement))
            if kind in syntax.FUNCTIONS:
                self._read_function(node, statement, prefix)
            elif kind is _ast.ClassDef:
                self._read_block(node.body, None, f"{prefix}{node.name}.")
            elif not statement.whole:
                for inner in syntax.blocks(node):
                    is_repeated = statement.loop and inner is node.body
                    self._read_block(inner, function, prefix, statement.outer_loop if is_repeated else loop)
                    if function and is_repeated:
                        statement.body_end = len(function.statements) - 1
                statement.end = len(function.statements) - 1 if function else 0

    def _read_function(self, node: Any, definition: Statement, prefix: str) -> None:
        # Directives on a `def` line speak of the function's calls, not of the statement that defines it.
        header = Statement(definition.line, definition.last, -1, self.offset)
        header.marks, definition.marks = definition.marks, []
        header.views, definition.views = definition.views, []
        header.invisible = definition.invisible
        function = self._add_function(node, prefix + node.name, header)
        header.opaque = definition.opaque and not definition.invisible and not function.is_entry
        if header.opaque:
            self.skipped_lines.update(range(node.lineno, node.end_lineno + 1))
        self._read_block(node.body, function, f"{function.qualified}.")

    def _add_function(self, node: Any, qualified: str, header: Statement) -> Function:
        function = Function(node, qualified, self.first_function + len(self.functions), header)
        function.is_entry = qualified == self.entry
        self.functions.append(function)
        return function

    def _read_statement(self, node: Any, function: Function | None, loop: Statement | None) -> Statement:
        first = syntax.first_line(node)
        order = len(function.statements) if function else 0
        statement = Statement(
            getattr(node, "lineno", first), self._last_line(node, first), order, self.offset
        )
        statement.node = node
        if function and function.is_top_level and (cell := self.source.cell_at(first)):
            statement.is_muted = "remove-output" in cell["tags"]
        flags = self._apply_directives(node, statement, first)
        statement.loop = type(node) in syntax.LOOPS
        statement.outer_loop = loop or (statement if statement.loop else None)
        if statement.loop and statement.opaque and not node.orelse and node.end_lineno == statement.last:
            statement.whole = True
        parts = syntax.descendants([node]) if statement.whole else syntax.own_parts(node)
        kinds = {type(node), *map(type, parts)}
        statement.calls = _ast.Call in kinds
        statement.may_print = statement.calls and any(
            part.keywords or getattr(part.func, "id", "") not in PURE
            for part in parts
            if type(part) is _ast.Call
        )
        statement.suspends = not kinds.isdisjoint(_SUSPENDING)
        if _ast.comprehension in kinds:
            loops = [part for part in parts if type(part) is _ast.comprehension]
            targets = syntax.descendants(loop.target for loop in loops)
            statement.masked = tuple(part.id for part in targets if type(part) is _ast.Name)
            statement.suspends |= any(loop.is_async for loop in loops)
        self._note_names(node, parts)
        if function:
            statement.assigns = function.names.add(node, parts, statement.masked)
            if type(node) in _BINDS_PLAINLY and not (
                statement.masked or statement.suspends or statement.whole
            ):
                statement.binds = statement.assigns
        if type(node) in syntax.WITHS:
            statement.leaving = statement.as_leaving()
        if statement.opaque:
            self.skipped_lines.update(range(first, statement.last + 1))
        if type(node) is _ast.Expr and _ast.NamedExpr not in kinds and self._may_be_replaced(node):
            flags |= STATEMENT_REPLACEABLE
        self.spans.append((statement.trace_line, statement.last + self.offset, flags))
        return statement

    def _apply_directives(self, node: Any, statement: Statement, first: int) -> int:
        """Returns the statement's flags."""
        flags = 0
        self._take_loose(first, node, statement)
        for line in range(first, statement.last + 1):
            for directive in self.source.directives.get(line, ()):
                self._apply(directive, node, statement)
                if directive[0] in ("hide", "invisible"):
                    self._hiding.append((line if directive[0] == "hide" else first, first, statement.last))
                flags |= STATEMENT_ANIMATED * (directive[0] == "animate")
        while self._loose and self._loose[-1] <= statement.last:
            self._loose.pop()
        return flags

    def _apply(self, directive: Directive, node: Any, statement: Statement) -> None:
        word, arguments = directive
        if word in ("inspect", "clear"):
            statement.marks.append(directive)
            # A bare `@clear` makes room for the line's own marks, wherever it stands.
            statement.marks.sort(key=lambda mark: mark != ("clear", []))
        elif word == "state":
            self.states.append((statement.trace_line, arguments[0]))
        elif word == "view":
            statement.views.append(arguments)
            statement.marks += [("inspect", arguments[:1])] * (len(arguments) == 2)
        elif word == "predict":
            self.questions.append((statement.trace_line, arguments))
            statement.marks += [("inspect", arguments)] * len(arguments)
        elif word == "input":
            self.answers.append((statement, arguments))
        elif word == "raises":
            self.expected_errors.append((node, statement, arguments))
        elif word == "passes" and type(node) in syntax.LOOPS:
            statement.passes = int(arguments[0])
        elif word == "passes" and self._starts_line(getattr(node, "pattern", node)):
            self.misplaced.append(
                (statement.trace_line, "@passes belongs on the line of a `for` or a `while`")
            )
        elif word == "stepin":
            self.stepped_imports.append((node, statement))
        statement.opaque |= word in ("stepover", "invisible")
        statement.invisible |= word == "invisible"

    def _take_loose(self, before: int, node: Any, following: Statement | None) -> None:
        """Directives on lines of no statement. Most are in commented-out code, and mean nothing."""
        while self._loose and self._loose[-1] < before:
            line = self._loose.pop()
            text = self.lines[line - 1].lstrip()
            opens_block = not text.startswith("#")  # `else:` and `finally:` speak for their first statement.
            for word, arguments in self.source.directives[line]:
                if word in ("hide", "invisible"):
                    self.hidden.add(line)
                elif following and (opens_block or (word in _MAY_STAND_ALONE and text.count("#") == 1)):
                    self._apply((word, arguments), node, following)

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

    def _may_be_replaced(self, node: Any) -> bool:
        """By its renderings. A cell's code stays above its output, and a failing line above its error."""
        cell = self.source.cell_at(node.lineno)
        if (cell and cell["kind"] == "code") or (
            self.expected_errors and self.expected_errors[-1][0] is node
        ):
            return False
        after = self.lines[node.end_lineno - 1].encode()[node.end_col_offset :].strip(b" \t;")
        return self._starts_line(node) and after[:1] in (b"", b"#")

    def _note_names(self, node: Any, parts: list[Any]) -> None:
        if type(node) is _ast.Nonlocal:
            self.nonlocals.update(node.names)
        self.imports.update(one.package for one in imports_in(node))
        for part in parts:
            if type(part) is _ast.Name:
                self.identifiers.add(part.id)
            elif type(part) is _ast.Attribute:
                self.identifiers.add(part.attr)
