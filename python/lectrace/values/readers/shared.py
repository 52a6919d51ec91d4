"""A variable that several frames show and any of them may rebind. It is recorded once, as a `cell`."""

from __future__ import annotations

from lectrace.values.readers.scalars import Label
from lectrace.values.reading import Reading, polled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lectrace._limits import Limits

_DELETED = Label("deleted", "<deleted>")


class SharedVariable:
    __slots__ = ("cell", "get")

    def __init__(self, get: Callable[[], object], cell: Any = None) -> None:
        self.get = get
        self.cell = cell

    @classmethod
    def of_global(cls, namespace: dict[str, Any], name: str) -> SharedVariable:
        return cls(lambda: namespace.get(name, _DELETED))

    @classmethod
    def of_cell(cls, cell: Any) -> SharedVariable:
        def get() -> object:
            try:
                return cell.cell_contents
            except ValueError:
                return _DELETED

        return cls(get, cell)


def read_shared(variable: SharedVariable, limits: Limits) -> Reading:
    value = variable.get()
    reading = polled(Reading(("cell", "cell", None, None), [value]), lambda: variable.get() is value)
    reading.exact = True
    return reading
