"""Which display rule a class gets. The first that fits decides."""

from __future__ import annotations

from lectrace.values import registry
from lectrace.values.introspection import (
    MISSING,
    class_attribute,
    definer_of,
    display_calls,
    is_library,
    is_loaded_subclass,
)
from lectrace.values.readers import containers, instances, scalars, subclasses
from lectrace.values.reading import Reading, polled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lectrace._limits import Limits
    from lectrace.values.reading import Reader

_HOOKS_IN_A_ROW = 8
_FINAL = (dict, list, tuple, str, int, float)
"""If a hook returns one of these, it is shown as it is."""


class Rule:
    __slots__ = ("mutable", "name", "reader")

    def __init__(self, name: str, reader: Reader, mutable: bool = False) -> None:
        self.name = name
        self.reader = reader
        self.mutable = mutable
        """A mutable object has an identity and a history. Any other is stored once, by content."""


def _on_demand(module: str, name: str) -> Reader:
    def read(obj: Any, limits: Limits) -> Reading:
        reader: Reader = getattr(__import__(f"lectrace.values.readers.{module}", fromlist=[name]), name)
        return reader(obj, limits)

    return read


_FUNCTIONS = ("function", "builtin_function_or_method", "method", "method_descriptor", "wrapper_descriptor")
_GENERATORS = ("generator", "coroutine", "async_generator")
_VIEWS = ("dict_keys", "dict_values", "dict_items")

# A module, its classes, and their rule.
_BY_BASE_CLASS: list[tuple[str, tuple[str, ...], Rule]] = [
    ("scipy.sparse", ("spmatrix", "sparray"), Rule("array", _on_demand("libraries", "read_sparse"), True)),
    ("enum", ("Enum",), Rule("enum", scalars.read_enum)),
    ("builtins", ("bool",), Rule("bool", scalars.read_bool)),
    ("builtins", ("int",), Rule("int", scalars.read_int)),
    ("builtins", ("float",), Rule("float", scalars.read_float)),
    ("builtins", ("str",), Rule("str", scalars.read_str)),
    ("builtins", ("complex",), Rule("complex", scalars.read_complex)),
    ("builtins", ("list",), Rule("list", containers.sequence_reader(list), True)),
    ("builtins", ("tuple",), Rule("tuple", containers.sequence_reader(tuple))),
    ("builtins", ("dict",), Rule("dict", containers.mapping_reader(dict), True)),
    ("builtins", ("set",), Rule("set", containers.set_reader(set), True)),
    ("builtins", ("frozenset",), Rule("set", containers.set_reader(frozenset))),
    ("builtins", ("bytes",), Rule("bytes", scalars.read_bytes)),
    ("builtins", ("bytearray",), Rule("bytes", scalars.read_bytes, True)),
    ("builtins", ("memoryview",), Rule("bytes", scalars.read_memoryview, True)),
    ("builtins", ("range", "slice"), Rule("range", scalars.read_as_repr)),
    ("builtins", ("BaseException",), Rule("exception", scalars.read_exception, True)),
    ("builtins", ("type",), Rule("class", subclasses.read_class, True)),
    ("collections", ("UserDict", "ChainMap"), Rule("dict", containers.read_wrapped_mapping, True)),
    ("array", ("array",), Rule("list", containers.read_view, True)),
    ("functools", ("_lru_cache_wrapper",), Rule("function", scalars.read_function)),
    ("datetime", ("date", "time"), Rule("date", scalars.read_date)),
    ("datetime", ("timedelta",), Rule("date", scalars.read_duration)),
    ("pathlib", ("PurePath",), Rule("path", scalars.read_path)),
    ("decimal", ("Decimal",), Rule("number", scalars.read_as_str)),
    ("fractions", ("Fraction",), Rule("number", scalars.read_as_str)),
    ("os", ("_Environ",), Rule("opaque", scalars.read_opaque)),  # It may hold secrets, and traces are public.
    ("numpy", ("datetime64", "timedelta64", "dtype"), Rule("date", scalars.read_as_str)),
    ("numpy", ("bool_",), Rule("bool", scalars.read_bool)),
    ("numpy", ("integer",), Rule("int", scalars.read_int)),
    ("numpy", ("floating",), Rule("float", scalars.read_float)),
    ("numpy", ("complexfloating",), Rule("complex", scalars.read_complex)),
    ("numpy", ("ndarray",), Rule("array", _on_demand("arrays", "read_ndarray"), True)),
    ("torch", ("Tensor",), Rule("tensor", _on_demand("tensors", "read_tensor"), True)),
    ("torch.nn", ("Module",), Rule("model", _on_demand("tensors", "read_model"), True)),
    ("pandas", ("DataFrame", "Series"), Rule("table", _on_demand("dataframes", "read_frame"), True)),
    ("sympy", ("Basic",), Rule("sympy", _on_demand("symbols", "read_expression"))),
    ("sympy", ("MatrixBase",), Rule("sympy", _on_demand("symbols", "read_matrix"), True)),
    ("PIL.Image", ("Image",), Rule("image", _on_demand("images", "read_image"), True)),
    ("sqlite3", ("Row",), Rule("row", _on_demand("libraries", "read_row"))),
    ("queue", ("SimpleQueue",), Rule("queue", _on_demand("libraries", "read_simple_queue"), True)),
    ("networkx", ("Graph",), Rule("graph", _on_demand("libraries", "read_graph"), True)),
    ("lectrace.values.readers.subclasses", ("BuiltInPart",), Rule("part", subclasses.read_part, True)),
    (
        "lectrace.values.readers.shared",
        ("SharedVariable",),
        Rule("cell", _on_demand("shared", "read_shared"), True),
    ),
    ("lectrace.values.readers.scalars", ("Label",), Rule("opaque", scalars.read_label)),
]

# Built-in classes that `builtins` does not export.
_BY_BUILTIN_NAME = {
    "NoneType": Rule("none", scalars.read_none),
    "module": Rule("module", scalars.read_module),
    "mappingproxy": Rule("dict", containers.read_wrapped_mapping, True),
    **dict.fromkeys(_FUNCTIONS, Rule("function", scalars.read_function)),
    **dict.fromkeys(_GENERATORS, Rule("iterator", scalars.read_generator)),
    **dict.fromkeys(_VIEWS, Rule("list", containers.read_view, True)),
}

_known: dict[type, Rule] = {}
_known_generation = 0


def rule_for(cls: type) -> Rule:
    global _known_generation
    if _known_generation != registry.generation:
        _known.clear()
        _known_generation = registry.generation
    try:
        return _known[cls]
    except KeyError:
        rule = _known[cls] = _hook_rule(cls) or _plain_rule(cls)
        return rule
    except TypeError:  # Its metaclass has made it unhashable.
        return _plain_rule(cls)


def rule_name(cls: type) -> str:
    return rule_for(cls).name


def read(obj: object, limits: Limits) -> Reading:
    """Never raises: an object that cannot be read costs only its own display."""
    calls = display_calls[0]
    try:
        reading = rule_for(type(obj)).reader(obj, limits)
    except Exception:
        reading = polled(scalars.read_opaque(obj, limits))
    reading.runs_course_code = display_calls[0] != calls
    return reading


def _hook_of(cls: type) -> tuple[str, Callable[[Any], object]] | None:
    entry = registry.find(cls)
    if entry is not None:
        return None if isinstance(entry, tuple) else ("inspector", entry)
    for name in ("__lectrace__", "asdict"):
        method = class_attribute(cls, name)
        if method is not MISSING and hasattr(method, "__get__") and type(method) is not property:
            return name, lambda obj: method.__get__(obj, cls)()  # noqa: B023
    return None


def _hook_rule(cls: type) -> Rule | None:
    entry = registry.find(cls)
    if isinstance(entry, tuple):
        return Rule("fields", instances.chosen_fields_reader(entry), True)
    hook = _hook_of(cls)
    if hook is None:
        return None
    fallback = _plain_rule(cls).reader
    fragile = class_attribute(cls, "__del__") is not MISSING

    def read_hooked(obj: object, limits: Limits) -> Reading:
        from lectrace.values.display.guard import Guard

        guard = Guard(strict=False)
        try:
            shown = _follow_hooks(obj, hook[1], guard.run)
        except Exception as error:
            instances.warn_if_refused(error, f"the {hook[0]} hook of {cls.__name__}")
            shown = obj
        seen = fallback(obj, limits) if shown is obj else read(shown, limits)
        kind, _, fields, cells = seen.form
        reading = Reading((kind, cls.__name__, fields, cells), seen.content, seen.details)
        reading.computed, reading.fragile = True, fragile or seen.fragile
        # The guard knows what the hook has read, but not what the reader of its result has.
        return guard.keep_current(reading) if type(shown) in _FINAL else polled(reading)

    return Rule(hook[0], read_hooked, True)


def _follow_hooks(obj: object, hook: Callable[[Any], object], run: Callable[[Any, Any], object]) -> object:
    """A hook may return an object that has a hook of its own."""
    shown = obj
    for _ in range(_HOOKS_IN_A_ROW):
        shown = run(hook, shown)
        further = None if shown is obj or type(shown) in _FINAL else _hook_of(type(shown))
        if further is None:
            return shown
        hook = further[1]
    return obj


def _plain_rule(cls: type) -> Rule:
    rule = _rule_of_base(cls)
    if rule is None:
        return _rule_of_instances(cls)
    if is_library(cls) and not (rule.name == "exception" and cls.__module__ == "builtins"):
        return rule
    reader = subclasses.extended_reader(cls, rule.name, rule.reader)
    return (
        Rule(rule.name, reader, True)
        if reader
        else Rule(rule.name, subclasses.guarded(rule.name, rule.reader), rule.mutable)
    )


def _rule_of_base(cls: type) -> Rule | None:
    if cls.__module__ == "builtins" and cls.__name__ in _BY_BUILTIN_NAME:
        return _BY_BUILTIN_NAME[cls.__name__]
    if issubclass(cls, tuple) and type(class_attribute(cls, "_fields")) is tuple:
        return Rule("named tuple", instances.read_named_tuple)
    if is_loaded_subclass(cls, "collections", "deque"):
        return Rule("list", containers.sequence_reader(_base_named(cls, "deque")), True)
    if is_loaded_subclass(cls, "collections", "OrderedDict"):
        return Rule("dict", containers.ordered_reader(_base_named(cls, "OrderedDict")), True)
    for module, names, rule in _BY_BASE_CLASS:
        if is_loaded_subclass(cls, module, *names):
            return None if _keeps_items_elsewhere(cls, module, rule) else rule
    return None


def _base_named(cls: type, name: str) -> type:
    return next(base for base in reversed(cls.__mro__) if base.__name__ == name)


def _keeps_items_elsewhere(cls: type, module: str, rule: Rule) -> bool:
    """A library's subclass of `dict` or `list` that counts for itself would show as empty."""
    counter = (
        definer_of(cls, "__len__") if module == "builtins" and rule.name in ("list", "dict", "set") else None
    )
    return counter is not None and counter.__module__ != "builtins" and is_library(counter)


def _rule_of_instances(cls: type) -> Rule:
    if class_attribute(cls, "__dataclass_fields__") is not MISSING:
        return Rule("dataclass", instances.dataclass_reader(cls), True)
    # An iterator class of the course's own is there to be looked into.
    if is_library(cls) and class_attribute(cls, "__next__") is not MISSING:
        return Rule("iterator", scalars.read_opaque)
    attributes = instances.object_reader(cls, _is_library_object)
    if class_attribute(cls, "__repr__") is object.__repr__:
        return Rule("attributes", instances.admitting_reader(cls, attributes), True)
    return Rule("repr", instances.repr_reader(cls, attributes), True)


def _is_library_object(cls: type) -> bool:
    return rule_name(cls) in ("repr", "attributes", "model") and is_library(cls)
