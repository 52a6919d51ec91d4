"""Runs a lecture in plain Python, without the tracer, and prints what the pictures of it should hold.

Arguments: `calls`, `memory` or `reads`, and the lecture's file.
"""

import ast
import dis
import json
import sys

what, path = sys.argv[1:]
found = []


def watch_calls(frame, event, value):
    """Each call with its caller's number, its arguments and all that it gave back."""
    if frame.f_code.co_filename != path or frame.f_code.co_name.startswith("<"):
        return None
    if frame not in frames:
        names = frame.f_code.co_varnames[: frame.f_code.co_argcount]
        given = ", ".join(f"{name}={frame.f_locals[name]!r}" for name in names)
        call = {"call": f"{frame.f_code.co_name}({given})", "yields": [], "end": None}
        found.append({**call, "caller": frames.get(frame.f_back, -1)})
        frames[frame] = len(found) - 1
    call = found[frames[frame]]
    if event == "exception":
        call["end"] = f"raise {value[0].__name__}"
    elif event == "return":
        last = dis.opname[frame.f_code.co_code[frame.f_lasti]]
        if last.startswith("RETURN"):
            call["end"] = f"return {value!r}"
        elif last in ("YIELD_VALUE", "RESUME"):
            call["yields"].append(repr(value))
    return watch_calls


def memory_of(frame):
    """The frames and then the objects, each as its slots. A reference is the number of an object."""
    objects = []

    def slot(label, value):
        if value is None or isinstance(value, int | str):
            return f"{label}={value!r}"
        if not any(value is other for other in objects):
            objects.append(value)
        return f"{label}->{[value is other for other in objects].index(True)}"

    stack = []
    while frame.f_code.co_filename == path:
        stack.insert(0, frame)
        frame = frame.f_back
    boxes = [[slot(*pair) for pair in sorted(one.f_locals.items())] for one in stack]
    for value in objects:
        if isinstance(value, dict):
            boxes.append([slot(repr(key), item) for key, item in value.items()])
        else:
            pairs = enumerate(value) if isinstance(value, list | tuple) else vars(value).items()
            boxes.append([slot(*pair) for pair in pairs])
    return boxes


def watch_memory(frame, event, value):
    """Memory after each line. Constructors are stepped over."""
    if frame.f_code.co_filename != path or frame.f_code.co_name == "__init__":
        return None
    if event != "call":
        found.append({"line": frames[frame], "memory": memory_of(frame)})
    frames[frame] = frame.f_lineno
    return watch_memory


class LogReads(ast.NodeTransformer):
    """Makes `a[i][j]` log itself where it is read, with the first line of its statement."""

    def visit_Subscript(self, node):
        whole, indices = node, []
        while isinstance(whole, ast.Subscript):
            indices.insert(0, self.visit(whole.slice))
            whole = whole.value
        if isinstance(node.ctx, ast.Store):
            return node
        given = ", ".join(map(ast.unparse, indices))
        return ast.parse(f"read({ast.unparse(whole)!r}, {ast.unparse(whole)}, {given})").body[0].value

    def visit_AugAssign(self, node):
        target = ast.unparse(node.target)
        added = ast.parse(f"{target} = {target} + {ast.unparse(node.value)}").body[0]
        return self.visit(ast.copy_location(added, node))

    def visit(self, node):
        if isinstance(node, ast.stmt):
            self.line = node.lineno
        changed = super().visit(node)
        if isinstance(node, ast.Subscript) and changed is not node:
            changed.args.insert(0, ast.Constant(self.line))
        return changed


def read(line, name, whole, *indices):
    places = []
    for index in indices:
        places.append(list(whole).index(index) if isinstance(whole, dict) else index % len(whole))
        whole = whole[index]
    found.append(f"{line} {name} {places}".replace(", ", ","))
    return whole


frames = {}
with open(path) as file:
    tree = ast.parse(file.read())
if what == "reads":
    tree = ast.fix_missing_locations(LogReads().visit(tree))
lecture = {"read": read}
exec(compile(tree, path, "exec"), lecture)
sys.settrace({"calls": watch_calls, "memory": watch_memory}.get(what))
lecture["main"]()
sys.settrace(None)
print(json.dumps(found))
