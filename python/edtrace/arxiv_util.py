"""edtrace's names for arXiv look-ups."""

from lectrace.arxiv import fetch_reference as arxiv_reference
from lectrace.arxiv import is_arxiv_url as is_arxiv_link

__all__ = ["arxiv_reference", "canonicalize", "is_arxiv_link"]


def canonicalize(text: str) -> str:
    """`text` on one line, with single spaces."""
    return " ".join(text.split())
