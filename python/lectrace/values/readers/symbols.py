"""SymPy expressions and matrices."""

from __future__ import annotations

import sys

from lectrace.values.readers.scalars import read_float, read_int
from lectrace.values.reading import Reading, cut_text, polled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._limits import Limits


def read_expression(obj: Any, limits: Limits) -> Reading:
    sympy = sys.modules["sympy"]
    if isinstance(obj, sympy.Integer):
        return read_int(obj, limits)
    if isinstance(obj, sympy.Float):
        return read_float(obj, limits)
    reading = cut_text("math", obj, str(obj), limits)
    reading.details = reading.details or {"latex": sympy.latex(obj)}
    return reading


def read_matrix(obj: Any, limits: Limits) -> Reading:
    seen = obj.copy()
    return polled(read_expression(obj, limits), lambda: bool(obj == seen))
