"""Why a lecture, or the whole site, goes without editing."""

from __future__ import annotations


class Obstacle(Exception):
    def __init__(self, reason: str, file: str = "", line: int = 0) -> None:
        super().__init__(reason)
        self.file = file
        self.line = line
