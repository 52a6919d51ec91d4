"""Finds the file that a lecture names, the same way on every system."""

from __future__ import annotations

import os

from lectrace._arguments import suggestion
from lectrace._spelling import follow, names_in

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace._session import Session


def find_file(session: Session, call: str, path: str) -> str:
    """Looks beside the lecture, then in the course root, then in the working directory."""
    bases = list(dict.fromkeys((session.folder, session.root, os.getcwd())))
    for base in bases:
        candidate = os.path.join(base, path)
        session.depend(os.path.normpath(candidate))
        if os.path.isfile(candidate):
            return candidate
    written = _shown(session, path)
    hint = ""
    for base in bases:
        reached, missing = follow(base, path)
        if missing is None and os.path.isfile(reached):
            actual = os.path.relpath(reached, base).replace(os.sep, "/")
            cause = "backslashes" if "\\" in path else "letter case or accents"
            session.warn(f"{call}(): {written!r} matches a file only apart from {cause}. Write {actual!r}.")
            return reached
        if missing is None:
            raise FileNotFoundError(f"{call}(): {written!r} is a folder. Name a file in it.")
        hint = hint or suggestion(missing, names_in(reached))
    raise FileNotFoundError(
        f"{call}(): there is no file {written!r} beside the lecture or in the course root."
        + (hint or " Check the path, and that the file is committed.")
    )


def _shown(session: Session, path: str) -> str:
    """Messages end up in the trace, which must not depend on where the course is checked out."""
    return path.removeprefix(os.path.join(session.root, ""))[:200]
