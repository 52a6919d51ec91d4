"""Prints the constants and types of `lectrace._format` as JSON, in the terms of `format.test.ts`."""

import json
import types
import typing
from pathlib import Path

from lectrace import _format

# The types exist only for a type checker.
source = Path(_format.__file__).read_text("utf-8").replace("TYPE_CHECKING = False", "TYPE_CHECKING = True")
names = {}
exec(source, names)

SCALARS = {str: "string", int: "number", float: "number", bool: "boolean", type(None): "null"}


def shapes(hint):
    """One for each alternative that the type allows."""
    origin, inner = typing.get_origin(hint), typing.get_args(hint)
    if isinstance(hint, str | typing.ForwardRef):
        return shapes(eval(getattr(hint, "__forward_arg__", hint), names))
    if origin in (types.UnionType, typing.Union):
        return sorted({shape for choice in inner for shape in shapes(choice)})
    if typing.is_typeddict(hint):
        fields = (field(name, value, hint.__total__) for name, value in hint.__annotations__.items())
        return ["{" + "; ".join(sorted(fields)) + "}"]
    if origin is tuple and inner[1:] == (...,):
        return [f"...{shape(inner[0])}"]
    if origin is tuple:
        return [f"[{', '.join(map(shape, inner))}]"]
    if origin is dict:
        return ["object" if inner[1] is typing.Any else f"Record<{shape(inner[1])}>"]
    return [f"Array<{shape(inner[0])}>" if origin is list else SCALARS[hint]]


def shape(hint):
    return " | ".join(shapes(hint))


def field(name, annotation, required):
    hint = eval(annotation.__forward_arg__, names)
    if typing.get_origin(hint) is typing.NotRequired:
        (hint,), required = typing.get_args(hint), False
    return f"{name}{'' if required else '?'}: {shape(hint)}"


constants = {name: value for name, value in vars(_format).items() if name.isupper()}
del constants["TYPE_CHECKING"]
files = {name: shape(names[name]) for name in ("TraceFile", "LectureEntry")}
print(json.dumps({"constants": constants, "types": files}))
