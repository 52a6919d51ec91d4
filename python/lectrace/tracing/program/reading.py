"""From a file's bytes to its `Source`."""

from __future__ import annotations

from lectrace._source import decode, is_notebook
from lectrace.tracing.program.source import Source

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace.tracing.job import Job
    from lectrace.tracing.program.notebook import SavedCell


def read_source(data: bytes, path: str, job: Job | None = None) -> Source:
    """A helper has no `job`. Raises SyntaxError if the bytes are not text, or NotebookError."""
    if cells := job and cells_in(data, job):
        from lectrace.tracing.program.notebook import source_of_cells

        source = source_of_cells(cells, path)
        source.is_for_jupyter = is_for_jupyter(data, path)
        return source
    source = Source(path, decode(data, path))
    source.read_comments(source.text, source.python)
    return source


def is_for_jupyter(data: bytes, path: str) -> bool:
    """Of a file that has cells: whether its author runs it there, and not as a script."""
    if is_notebook(path):
        return True
    from lectrace.tracing.program.percent import has_header

    return has_header(decode(data, path))


def cells_in(data: bytes, job: Job) -> list[SavedCell]:
    """Empty unless the job's file is a notebook, or a script with `# %%` cells."""
    if is_notebook(job.path):
        from lectrace.tracing.program.notebook import saved_cells

        return saved_cells(data)
    text = decode(data, job.path) if job.may_be_script else ""
    if "# %%" not in text and "#%%" not in text:
        return []
    from lectrace.tracing.program import entry, percent, syntax

    # With Jupytext's header, `main` is a function like any other, unless the file was written for us.
    if (tree := syntax.parsed(text)) and not entry.is_script(Source(job.path), tree, job):
        if entry.imports_us(tree.body) or not percent.has_header(text):
            return []
    return percent.percent_cells(text)
