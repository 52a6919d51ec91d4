"""What a trace event does not say, read from the instruction that a frame is at."""

from __future__ import annotations

from opcode import opname

from lectrace._format import EXIT_KINDS
from lectrace.tracing.versions import CALL_INSTRUCTIONS, FRAME_PASSES_ITS_YIELD, RETURN_INSTRUCTIONS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType

RETURN, YIELD, RAISE = map(EXIT_KINDS.index, ("return", "yield", "raise"))
AWAIT = len(EXIT_KINDS)

GENERATOR_FLAGS = 0x20 | 0x80 | 0x200  # Generator, coroutine, asynchronous generator.
_RESUMED_AFTER_AWAIT = 3
_EVALUATING = (
    *CALL_INSTRUCTIONS,
    "BINARY",
    "COMPARE",
    "CONTAINS",
    "FOR_ITER",
    "GET_ITER",
    "LOAD_ATTR",
    "IMPORT",
    "BEFORE",
)


def way_out(frame: FrameType) -> int:
    """At a `return` event, which is alike for all four. An exception thrown in at a yield gives YIELD."""
    code, offset = frame.f_code.co_code, frame.f_lasti
    name = opname[code[offset]]
    if name in RETURN_INSTRUCTIONS:
        return RETURN
    if name == "YIELD_VALUE":
        offset += 2
    elif not (FRAME_PASSES_ITS_YIELD and name == "RESUME"):
        return RAISE
    return AWAIT if code[offset + 1] & 3 == _RESUMED_AFTER_AWAIT else YIELD


def is_starting(frame: FrameType) -> bool:
    """At a generator's `call` event: false if it is resuming, or being closed before it ever ran."""
    code, offset = frame.f_code.co_code, frame.f_lasti
    return opname[code[offset]] == "RESUME" and code[offset + 1] & 3 == 0


def is_evaluating(frame: FrameType) -> bool:
    """False if what the frame called is a finaliser, which may run after the statement's gate."""
    code, offset = frame.f_code.co_code, frame.f_lasti
    while opname[code[offset]] == "CACHE":
        offset -= 2
    return opname[code[offset]].startswith(_EVALUATING)
