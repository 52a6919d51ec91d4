"""From a file's bytes to its `Source`."""

from __future__ import annotations

from lectrace._source import decode, is_notebook
from lectrace.tracing.program.source import Source


def read_source(data: bytes, path: str) -> Source:
    """Raises SyntaxError if the bytes are not text, or NotebookError."""
    if is_notebook(path):
        from lectrace.tracing.program.notebook import saved_cells, source_of_cells

        return source_of_cells(saved_cells(data), path)
    source = Source(path, decode(data, path))
    source.read_comments(source.text, source.python)
    return source
