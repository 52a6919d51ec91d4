"""What Python does after a program's last line. The host's own exit skips all of it."""

from __future__ import annotations

import gc
import sys
from _io import _IOBase
from itertools import compress

from lectrace.values.introspection import MISSING, class_attribute, course_sources, is_library

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_finalised: list[Any] = []
"""They are kept, or Python could finalise them a second time."""


def run_exit_handlers() -> None:
    """Waits for threads that are no daemons, and then calls what `atexit` has."""
    import atexit

    getattr(sys.modules.get("threading"), "_shutdown", tuple)()
    atexit._run_exitfuncs()


def finalise_objects(namespace: dict[str, Any]) -> None:
    """As in Python's last collection, each finaliser runs while all the globals are still there."""
    everything = gc.get_objects()
    types = list(map(type, everything))
    # A metaclass may have made its classes unhashable.
    distinct = dict(zip(map(id, types), types, strict=True))
    mortal = {key for key, cls in distinct.items() if class_attribute(cls, "__del__") is not MISSING}
    _finalised[:] = compress(everything, map(mortal.__contains__, map(id, types)))
    files = [obj for obj in _finalised if issubclass(type(obj), _IOBase) and type(obj).__module__ == "_io"]
    own = [obj for obj in _finalised if _is_of_course(obj)]
    if len(own) > 1:
        places = _places_in(namespace)
        own.sort(key=lambda obj: places.get(id(obj), 0))
    for obj in own:
        try:
            type(obj).__del__(obj)
        except BaseException as error:
            print(f"Exception ignored in {type(obj).__name__}.__del__: {error!r}", file=sys.stderr)
    # An archive writes its end when it is finalised, and so stands between two files that must be flushed.
    done = set(map(id, (*own, *files)))
    others = [obj for obj in _finalised if id(obj) not in done and not hasattr(type(obj), "gi_code")]
    for objects, method in ((files, "flush"), (others, "__del__"), (files, "flush")):
        for obj in objects:
            try:
                getattr(type(obj), method)(obj)
            except Exception:
                continue  # It is closed already, or only for reading.


def _places_in(namespace: dict[str, Any]) -> dict[int, int]:
    """By `id`, the order in which the collector comes to objects from the globals, and so finalises them."""
    places: dict[int, int] = {}
    for obj in (waiting := [namespace]):
        if id(obj) not in places and not issubclass(type(obj), type(sys)):
            places[id(obj)] = len(places)
            waiting += filter(gc.is_tracked, gc.get_referents(obj))
    return places


def _is_of_course(obj: Any) -> bool:
    if hasattr(type(obj), "gi_code"):
        return obj.gi_code.co_filename in course_sources
    return not is_library(type(obj))
