"""Where lectrace itself is installed."""

from __future__ import annotations

import os

HOME = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
"""The folder from which `lectrace` is imported."""
PACKAGE = os.path.join(HOME, "lectrace", "")

_IN_A_WHEEL = os.path.join(PACKAGE, "_shims")
EDTRACE_HOME = _IN_A_WHEEL if os.path.isdir(_IN_A_WHEEL) else HOME
OURS = (PACKAGE, os.path.join(EDTRACE_HOME, "edtrace", ""))
