"""How the supported Pythons differ. Other modules test these names, never a version number."""

from __future__ import annotations

import sys

_VERSION = sys.version_info

LOCALS_ARE_A_SHARED_COPY = _VERSION < (3, 13)
"""`locals()` and `frame.f_locals` are one dict, which each reading refills. PEP 667 ended that."""

LISTING_LOCALS_MAY_CRASH = _VERSION >= (3, 13)
"""3.13.0 crashes on reading a comprehension's variable that a closure also uses, so we go name by name."""

FRAME_PASSES_ITS_YIELD = _VERSION >= (3, 13)
"""At the event for a `yield`, the frame is already at the RESUME that follows the YIELD_VALUE."""

RETURN_INSTRUCTIONS = ("RETURN_VALUE", *("RETURN_CONST",) * ((3, 12) <= _VERSION < (3, 14)))
"""`return None` has an instruction of its own in two versions."""

CALL_INSTRUCTIONS = ("CALL", *("PRECALL",) * (_VERSION < (3, 12)))
"""How their names start. 3.11 runs some built-in functions from the PRECALL before the CALL."""

CHANCES_PER_SWITCH = 256 if _VERSION >= (3, 12) else 64
"""From 3.12, switching tracing on instruments the running code anew, so it is tried less often."""

LOCALS_ARE_WRITTEN_BACK = _VERSION < (3, 13)
"""After a trace call that read `f_locals`, Python copies them back into the frame and its cells.

That undoes whatever a thread or a finaliser wrote meanwhile: https://github.com/python/cpython/issues/74929
"""

C_CALLS_COUNT_AS_FRAMES = _VERSION < (3, 12)
"""Towards the recursion limit."""
