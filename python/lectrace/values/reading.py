"""One object as it is now, and how to tell later that it has changed."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from lectrace._limits import Limits

    # Kind, class name, attribute names, kind of cells.
    Form = tuple[str, str, tuple[str, ...] | None, str | None]
    Details = dict[str, Any] | None
    # The `id` of a module or class, its namespace, a name, and what that name held.
    Binding = tuple[int, Any, str, object]
    Reader = Callable[[Any, Limits], "Reading"]

SAFE_INTEGER = 2**53 - 1
"""The largest that a JSON reader in a browser holds exactly."""

fresh_reprs: dict[int, str] = {}
"""By `id`, the texts made so far in this step, for the `__repr__` of the objects that hold them."""


class Reading:
    __slots__ = (
        "bindings",
        "computed",
        "content",
        "details",
        "exact",
        "form",
        "fragile",
        "holders",
        "keyed",
        "own_repr",
        "polled",
        "probe",
        "reused",
        "runs_course_code",
    )

    def __init__(self, form: Form, content: str | list[Any], details: Details = None) -> None:
        self.form = form
        self.content = content
        """A text, the objects inside, or an array's cells."""
        self.details = details
        self.holders: tuple[Any, ...] = ()
        """Objects whose direct references change when this one does."""
        self.keyed: tuple[Any, ...] = ()
        """Dicts whose keys matter too: the garbage collector does not report string keys."""
        self.polled = False
        """References tell too little, so it is read again at every step."""
        self.probe: Callable[[], bool] | None = None
        """A cheap test that nothing has changed, to spare a polled object its reading."""
        self.computed = False
        """A hook has made its content, so that equal objects in it are no change."""
        self.runs_course_code = False
        self.reused: Sequence[int] = ()
        """The `id` of each object whose text it took from `fresh_reprs`. It is read again when they are."""
        self.bindings: tuple[Binding, ...] = ()
        """It is read again when one of these globals or class attributes is bound anew."""
        self.own_repr: str | None = None
        """Its `repr`, if that is the same within the `repr` of another object."""
        self.exact = False
        """What it holds is the program's own, so an equal object does not pass for it."""
        self.fragile = False
        """The lecture could notice if we kept the object alive: it is large, or may have a finaliser."""


def scalar(kind: str, obj: object, text: str, details: Details = None) -> Reading:
    return Reading((kind, type(obj).__name__, None, None), text, details)


def cut_text(kind: str, obj: object, text: str, limits: Limits) -> Reading:
    if len(text) <= limits.max_string:
        return scalar(kind, obj, text)
    return scalar(kind, obj, text[: limits.max_string], {"length": len(text), "gap": limits.max_string})


def polled(reading: Reading, probe: Callable[[], bool] | None = None) -> Reading:
    reading.polled = True
    reading.probe = probe
    return reading


def fragile(reading: Reading) -> Reading:
    reading.fragile = True
    return reading


def halves(shown: int) -> tuple[int, int]:
    """How many come from the start and from the end."""
    return (shown + 1) // 2, shown // 2


def ends(length: int, shown: int) -> list[int]:
    """The indices that are shown."""
    if length <= shown:
        return list(range(length))
    head, tail = halves(shown)
    return [*range(head), *range(length - tail, length)]
