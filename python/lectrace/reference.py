"""A citation. It is a real dataclass, because courses subclass it and call `dataclasses.replace`."""

from __future__ import annotations

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Reference:
    """A work to cite with `link`."""

    title: str | None = None
    authors: list[str] | None = None
    organization: str | None = None
    date: str | None = None
    url: str | None = None
    description: str | None = None
    notes: str | None = None

    @property
    def label(self) -> str:
        """`[Surname 2024]`, `[Surname+ 2024]`, `[Organization 2024]`, the title or the URL."""
        found = re.search(r"\d{4}", str(self.date or ""))
        year = f" {found[0]}" if found else ""
        authors = [self.authors] if isinstance(self.authors, str) else self.authors or []
        if names := [author.strip() for author in authors if author.strip()]:
            return f"[{_credit(names)}{year}]"
        if self.organization and (year or not self.title):
            return f"[{self.organization}{year}]"
        return self.title or self.url or "?"


def _credit(authors: list[str]) -> str:
    words = authors[0].split()
    if "Team" in words:
        return authors[0]
    return words[-1] + ("+" if len(authors) > 1 else "")
