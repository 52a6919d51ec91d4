"""What an import statement loads and binds."""

from __future__ import annotations

import _ast

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

OUR_PACKAGES = frozenset({"lectrace", "edtrace"})


class Imported:
    """One name of an import statement."""

    def __init__(self, module: str, name: str | None, alias: str | None) -> None:
        self.module = module
        """It starts with a dot if the import is relative and the file is in no package."""
        self.name = name
        """For `from module import name`. It may be `*`."""
        self.package = module.partition(".")[0]
        self.bound = alias or name or self.package
        self.meaning = f"{module}.{name}" if name else module if alias else self.package
        """What `bound` then stands for: `import os.path` binds `os`, but with `as` it binds `os.path`."""


def imports_in(statement: Any, package: str = "") -> list[Imported]:
    """Nothing, unless it is an import. `package` is that of the file, for a relative one."""
    if type(statement) is _ast.Import:
        return [Imported(alias.name, None, alias.asname) for alias in statement.names]
    if type(statement) is not _ast.ImportFrom:
        return []
    module = statement.module or ""
    if statement.level:
        base = package.rsplit(".", statement.level - 1)[0]
        module = f"{base}.{module}" if module or not base else base
    return [Imported(module, alias.name, alias.asname) for alias in statement.names]
