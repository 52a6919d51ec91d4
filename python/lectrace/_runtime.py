"""Lets code that we compile refer to an object of ours, with no name that the program could see."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import CodeType
    from typing import Any

RUNTIME = b"\0lectrace"
"""The constant that stands for that object in a syntax tree."""


def with_runtime_object(code: CodeType, runtime: object) -> CodeType:
    def replaced(constant: Any) -> object:
        if type(constant) is type(code):
            return with_runtime_object(constant, runtime)
        return runtime if type(constant) is bytes and constant == RUNTIME else constant

    return code.replace(co_consts=tuple(map(replaced, code.co_consts)))


def all_code(outermost: CodeType) -> list[CodeType]:
    """It, and that of all the functions and classes within it."""
    codes = [outermost]
    for code in codes:
        codes += [constant for constant in code.co_consts if type(constant) is type(code)]
    return codes
