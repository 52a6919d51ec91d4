"""A slow and obvious tracer to judge the real one by.

It uses no `sys.settrace`: each statement is rewritten to report itself, and every step copies every variable
of every frame in full.
"""

import ast
import sys


def naive_steps(source):
    """For each step: the line, and for each frame its function and `picture`d variables."""
    tracer = _Tracer()
    tree = _Rewriter(source).visit(_OwnScopes().visit(ast.parse(source)))
    namespace = {"_t": tracer, "__name__": "talk"}
    exec(compile(ast.fix_missing_locations(tree), "talk", "exec"), namespace)
    namespace["main"]()
    return tracer.steps


def picture(obj, numbers):
    """A value in full. A mutable object that was met before in the same step is only its number."""
    kind = type(obj)
    if kind is tuple:
        return ["tuple", [picture(item, numbers) for item in obj]]
    if isinstance(obj, BaseException | type) or kind.__name__ == "traceback":
        return "other"
    if kind in (int, float, bool, str, type(None)):
        return f"{kind.__name__} {obj}"
    if id(obj) in numbers:
        return numbers[id(obj)]
    numbers[id(obj)] = len(numbers)
    if kind in (list, set):
        return [kind.__name__, [picture(item, numbers) for item in (obj if kind is list else sorted(obj))]]
    pairs = (obj if isinstance(obj, dict) else vars(obj)).items()
    return [kind.__name__, [[str(key), picture(value, numbers)] for key, value in pairs]]


class _Call:
    def __init__(self, frame, line, skipped):
        self.frame, self.line, self.skipped = frame, line, skipped
        self.over = self.owes = self.leaving = self.hidden = self.stepped = False


class _Tracer:
    def __init__(self):
        self.steps = []
        self.stack = []

    def write(self, depth):
        stack = self.stack[: depth + 1]
        stack[-1].owes = False
        if stack[-1].hidden:
            return
        self.make_way(depth)
        stack[-1].stepped = True
        numbers, frames = {}, []
        for call in stack:
            name = call.frame.f_code.co_name
            variables = {} if name == "main" else call.frame.f_locals
            frames.append([name, {k: picture(variables[k], numbers) for k in sorted(variables) if k != "_c"}])
        self.steps.append([stack[-1].line, frames])

    def make_way(self, depth):
        call = self.stack[depth]
        if depth and not call.stepped and not call.hidden:
            call.stepped = True
            self.make_way(depth - 1)
            if self.stack[depth - 1].owes or self.stack[depth - 1].leaving:
                self.write(depth - 1)

    def push(self, call):
        above = self.stack[-1] if self.stack else None
        call.hidden = call.skipped or bool(above and (above.hidden or above.over))
        call.stepped = False
        self.stack.append(call)

    def enter(self, line, skipped):
        call = _Call(sys._getframe(1), line, skipped)
        self.push(call)
        if len(self.stack) > 1:
            self.write(len(self.stack) - 1)
        return call

    def finish(self):
        if self.stack[-1].owes:
            self.write(len(self.stack) - 1)

    def begin(self, line, over):
        self.make_way(len(self.stack) - 1)
        self.finish()
        call = self.stack[-1]
        call.line, call.over, call.owes, call.leaving = line, over, True, False

    def leave_with(self, line, over):
        self.finish()
        call = self.stack[-1]
        call.line, call.over, call.leaving = line, over, True

    def leave(self, value=None):
        self.finish()
        call = self.stack.pop()
        if self.stack and call.stepped:
            self.stack[-1].owes = True
        return value

    def each(self, line, over, holder):
        """`holder` gives up the iterable, so that a generator is closed when the loop ends."""
        return _Each(self, line, over, iter(holder.pop()))


class _Each:
    def __init__(self, tracer, line, over, items):
        self.begin, self.items, self.first = lambda: tracer.begin(line, over), items, True

    def __iter__(self):
        return self

    def __next__(self):
        if not self.first:
            self.begin()
        self.first = False
        return next(self.items)


def _code(text, **parts):
    """Statements from a template, in which a name from `parts` stands for a node or a block."""

    class Fill(ast.NodeTransformer):
        def visit_Expr(self, node):
            block = parts.get(getattr(node.value, "id", None))
            return block if isinstance(block, list) else self.generic_visit(node)

        def visit_Name(self, node):
            return parts.get(node.id, node)

    return Fill().visit(ast.parse(text)).body


class _OwnScopes(ast.NodeTransformer):
    """From Python 3.12, a list comprehension's variables would show among its function's."""

    def visit_ListComp(self, node):
        self.generic_visit(node)
        return ast.List([ast.Starred(ast.GeneratorExp(node.elt, node.generators), ast.Load())], ast.Load())


class _Rewriter(ast.NodeTransformer):
    def __init__(self, source):
        self.lines = source.split("\n")

    def place(self, line):
        return f"{line}, {'@stepover' in self.lines[line - 1]}"

    def visit_FunctionDef(self, node):
        template = f"_c = _t.enter({self.place(node.lineno)})\ntry: BODY\nfinally: _t.leave()"
        node.body = _code(template, BODY=self.block(node.body))
        return node

    def block(self, block):
        return [result for node in block for result in self.statement(node)]

    def statement(self, node):
        place = self.place(node.lineno)
        begin = _code(f"_t.begin({place})")
        for name in ("body", "orelse", "finalbody"):
            if hasattr(node, name):
                setattr(node, name, self.block(getattr(node, name)))
        match node:
            case ast.While():
                node.test = _code(f"_t.begin({place}) or TEST", TEST=node.test)[0].value
                return [node]
            case ast.For():
                node.iter = _code(f"_t.each({place}, [ITEMS])", ITEMS=node.iter)[0].value
            case ast.With():
                node.body = _code(f"try: BODY\nfinally: _t.leave_with({place})", BODY=node.body)
            case ast.Try():
                for handler in node.handlers:
                    test = f"_t.begin({self.place(handler.lineno)}) or KIND"
                    handler.type, handler.body = (
                        _code(test, KIND=handler.type)[0].value,
                        self.block(handler.body),
                    )
            case ast.Match():
                cases = []
                for case in node.cases:
                    report = _code(f"_t.begin({self.place(case.pattern.lineno)})")[0].value
                    case.body = self.block(case.body)
                    cases += [ast.match_case(ast.MatchAs(), report, [ast.Pass()]), case]
                node.cases = cases
            case ast.Expr(value=ast.Yield(value=value)):
                return [*begin, *_code("try: yield _t.leave(VALUE)\nfinally: _t.push(_c)", VALUE=value)]
        return [*begin, node]
