"""What the builder asks of the tracer, and what it gets back."""

from __future__ import annotations

NEVER_EXPECTED = ("InternalError", "NotebookError", "NoMain")
"""The failures that `raises` does not allow, since they are not the program's own."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NotRequired, TypedDict

    from lectrace._format import Failure as Failure
    from lectrace._limits import Limits

    class Notice(TypedDict):
        file: str
        line: int
        message: str
        cell: NotRequired[int]

    class FileSettings(TypedDict, total=False):
        """What `lectrace.toml` says of one file. It is plain JSON data, and defaults are left out."""

        listed: bool
        """The `scripts` setting matches it."""
        run_in: str
        input: list[str]
        args: list[str]
        raises: bool
        shell: bool
        stepin: list[str]
        """The paths of the modules that have steps if it imports them."""

    class Outcome(TypedDict):
        """Plain JSON data. Paths are from the course root, with forward slashes."""

        title: str
        steps: int
        error: Failure | None
        warnings: list[Notice]
        media: list[str]
        """Paths `media/<hash>.<extension>`, alike under the cache folder and the site."""
        files: dict[str, str | None]
        """`fingerprints.of_file` of each file when first read, the lecture included; None if missing."""
        folders: dict[str, str | None]
        """`fingerprints.of_folder` of each folder that was listed."""
        states: dict[str, str | None]
        """`fingerprints.of_state` of each other path that it asked about or appended to, as it was before."""
        libraries: list[list[str]]
        """Pairs of top-level names, in order: an installed module that the run loaded, and its importer."""
        omitted: list[str]
        """The texts of omitted notes, which no other published file may hold either."""
        met_limit: bool
        """It passed `max_steps` or `timeout` without failing, so other limits would give another trace."""
        reusable: bool
        """False after a failure, or a passing fault such as a download that broke."""


class Job:
    def __init__(
        self,
        root: str,
        path: str,
        cache: str,
        limits: Limits,
        *,
        notes: str | None = None,
        offline: bool = False,
        inspect_all: bool = False,
        may_be_script: bool = False,
        settings: FileSettings | None = None,
        ignored: tuple[str, ...] = (),
    ) -> None:
        self.root = root
        """The course root, absolute."""
        self.path = path
        """The lecture from the root, with forward slashes."""
        self.cache = cache
        """Absolute. The tracer writes to its `media`, `downloads` and `work` folders."""
        self.limits = limits
        self.notes = notes
        """The `notes` setting; None leaves it to the lecture's dialect."""
        self.offline = offline
        self.inspect_all = inspect_all
        self.may_be_script = may_be_script
        """Without a `main()`, it is stepped from its first line instead of failing."""
        self.settings = settings or {}
        self.ignored = ignored
        """Absolute folders, such as the output, that never count as a dependency or in a listing."""
