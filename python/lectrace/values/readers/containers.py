"""Lists, dicts, sets and their kin. Subclasses are read through the built-in's own methods."""

from __future__ import annotations

from _operator import is_
from gc import get_referents
from itertools import chain, islice

from lectrace.values.introspection import instance_dict, is_library
from lectrace.values.reading import Reading, halves, polled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lectrace._limits import Limits
    from lectrace.values.reading import Reader

# A larger set is shown in its own order: finding its ends would mean reading all of it at every step.
_SORTED_UP_TO = 25
_ORDERED_BY_VALUE = (int, float, str, bytes)


def sequence_reader(base: Any) -> Reader:
    backwards = getattr(base, "__reversed__", reversed)

    def read(obj: Any, limits: Limits) -> Reading:
        form = ("list", type(obj).__name__, None, None)
        if base.__len__(obj) <= limits.max_items:
            reading = Reading(form, list(base.__iter__(obj)))
            reading.holders = (obj,)
            return reading
        head, tail = halves(limits.max_items)

        def shown() -> list[Any]:
            return [*islice(base.__iter__(obj), head), *list(islice(backwards(obj), tail))[::-1]]

        return _cut(Reading(form, shown()), head, lambda: base.__len__(obj), shown)

    return read


def mapping_reader(base: Any) -> Reader:
    def read(obj: Any, limits: Limits) -> Reading:
        form = ("dict", type(obj).__name__, None, None)
        pairs = base.items(obj)
        if len(pairs) <= limits.max_items:
            reading = Reading(form, list(chain.from_iterable(pairs)))
            reading.holders = (obj,)
            reading.keyed = (base.keys(obj),)
            return reading
        head, tail = halves(limits.max_items)

        def shown() -> list[Any]:
            return list(chain(*islice(pairs, head), *list(islice(reversed(pairs), tail))[::-1]))

        return _cut(Reading(form, shown()), head, pairs.__len__, shown)

    return read


def set_reader(base: Any) -> Reader:
    def read(obj: Any, limits: Limits) -> Reading:
        form = ("set", type(obj).__name__, None, None)
        length, most = base.__len__(obj), limits.max_items
        if length > most * _SORTED_UP_TO:

            def shown() -> list[Any]:
                return list(islice(base.__iter__(obj), most))

            return _cut(Reading(form, _in_order(shown())), most, lambda: base.__len__(obj), shown)
        items = _in_order(list(base.__iter__(obj)))
        reading = Reading(form, items)
        if length > most:
            head, tail = halves(most)
            del items[head : length - tail]
            reading.details = {"length": length, "gap": head}
        reading.holders = (obj,)
        return reading

    return read


def ordered_reader(base: Any) -> Reader:
    """Going through an `OrderedDict` hashes its keys, which would run a course's `__hash__` each time."""
    by_iterating, as_dict = mapping_reader(base), mapping_reader(dict)

    def read(obj: Any, limits: Limits) -> Reading:
        if all(map(is_library, set(map(type, islice(dict.keys(obj), limits.max_items))))):
            return by_iterating(obj, limits)
        reading = as_dict(obj, limits)
        if not reading.polled:
            # The garbage collector lists the keys first, in their order.
            pairs = {id(key): (key, value) for key, value in dict.items(obj)}
            reading.content = [part for key in get_referents(obj) for part in pairs.pop(id(key), ())]
        return reading

    return read


def read_wrapped_mapping(obj: Any, limits: Limits) -> Reading:
    """`UserDict`, `ChainMap` and mapping proxies keep their entries elsewhere."""
    own = instance_dict(obj) or {}
    inner = own.get("maps") or ([own["data"]] if "data" in own else get_referents(obj))
    if len(inner) == 1 and isinstance(inner[0], dict) and not hasattr(inner[0], "move_to_end"):
        entries = dict.items(inner[0])
    else:
        from lectrace.values.display.guard import call_for_display

        # Not the chain's own `items`, which would add keys to a `defaultdict` in it.
        entries = call_for_display(
            lambda maps: {k: v for m in maps[::-1] for k, v in m.items()}.items(), inner
        )
    items = list(chain.from_iterable(islice(entries, limits.max_items)))
    return _first_of(obj, "dict", items, len(entries), limits)


def read_view(obj: Any, limits: Limits) -> Reading:
    """A dict's keys, values or items, or an `array.array`."""
    return _first_of(obj, "list", list(islice(obj, limits.max_items)), len(obj), limits)


def _first_of(obj: Any, kind: str, items: list[Any], length: int, limits: Limits) -> Reading:
    details = {"length": length, "gap": limits.max_items} if length > limits.max_items else None
    reading = polled(Reading((kind, type(obj).__name__, None, None), items, details))
    reading.fragile = details is not None
    return reading


def _cut(reading: Reading, gap: int, measure: Callable[[], int], shown: Callable[[], list[Any]]) -> Reading:
    length, seen = measure(), shown()
    reading.details = {"length": length, "gap": gap}
    reading.fragile = True
    return polled(reading, lambda: measure() == length and all(map(is_, shown(), seen)))


def _in_order(items: list[Any]) -> list[Any]:
    kinds = set(map(type, items))
    return sorted(items) if kinds in ({int}, {str}) else sorted(items, key=_sort_key)


def _sort_key(obj: Any, depth: int = 3) -> tuple[Any, ...]:
    """An order by value that runs none of the lecture's code and never depends on addresses."""
    cls = type(obj)
    for base in _ORDERED_BY_VALUE:
        if issubclass(cls, base):
            value = obj if cls is base else base.__getnewargs__(obj)[0]
            return (
                ("", value)
                if base in (int, float) and value == value
                else (base.__name__, (value == value, value))
            )
    if cls.__module__ in ("decimal", "fractions", "numpy") and hasattr(cls, "__float__"):
        return _sort_key(float(obj))
    if cls.__module__ in ("datetime", "pathlib", "pathlib._local"):
        return (cls.__name__, [_sort_key(str(obj))])
    parts: list[Any] = []
    if depth and issubclass(cls, tuple):
        parts = [_sort_key(part, depth - 1) for part in tuple.__iter__(obj)]
    elif depth and issubclass(cls, frozenset):
        parts = sorted(_sort_key(part, depth - 1) for part in frozenset.__iter__(obj))
    elif depth:
        parts = [_sort_key(part, depth - 1) for part in (instance_dict(obj) or {}).values()]
    return (cls.__name__, parts)
