"""Reads a Jupyter notebook as a script whose Markdown cells are statements."""

from __future__ import annotations

import json

from lectrace._runtime import RUNTIME
from lectrace.tracing.program.magics import timed_lines, without_magics
from lectrace.tracing.program.source import NotebookError, Source

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypedDict

    class SavedCell(TypedDict):
        kind: str
        number: int
        text: str
        tags: list[str]
        """Only those that we honour. A cell that was saved with an error has `raises-exception`."""
        attachments: dict[str, str]


_SAVE_AGAIN = "Open it in Jupyter and save it again, or restore it from git"
_TAGS = {"remove-input", "remove-output", "hide-input", "hide-output", "skip-execution", "raises-exception"}


def saved_cells(data: bytes) -> list[SavedCell]:
    """All that a run depends on. Outputs count only in whether they are errors."""
    notebook = _parse(data)
    _check_version(notebook)
    _check_language(notebook.get("metadata"))
    if not isinstance(notebook.get("cells"), list):
        raise NotebookError(f"it has no list of cells. {_SAVE_AGAIN}")
    return checked_cells(notebook["cells"])


def checked_cells(saved: list[Any]) -> list[SavedCell]:
    cells = [_read_cell(cell, number) for number, cell in enumerate(saved, 1)]
    cells = [cell for cell in cells if _has_effect(cell)]
    if not cells:
        raise NotebookError("it has no code and no Markdown. Write a cell, or leave it out of `scripts`")
    return cells


def source_of_cells(cells: list[SavedCell], path: str) -> Source:
    """Its text is in the "percent" format that editors know: `# %%` starts a cell."""
    shown: list[str] = []
    python: list[str] = []
    source = Source(path)
    for cell in cells:
        kind, text, tags = cell["kind"], cell["text"], cell["tags"]
        lines, first = text.split("\n"), len(shown) + 2
        if kind == "markdown":
            shown += ["# %% [markdown]", *(f"# {line}".rstrip() for line in lines)]
            call = f"{RUNTIME!r}.markdown({text!r}, {cell['attachments']!r}" + "\n" * (len(lines) - 1) + ")"
            python += ["", *call.split("\n")]
        elif "skip-execution" in tags:
            shown += ["# %%", *lines]
            python += [""] * (len(lines) + 1)
        elif "remove-input" in tags:
            from lectrace.tracing.program.removed import set_aside

            own = source_of_cells([{**cell, "tags": []}], path)
            stand_in, call = set_aside(own, source, first, has_step="remove-output" not in tags)
            shown += ["# %%", stand_in]
            python += ["", call]
        else:
            runnable, magics = without_magics(lines)
            shown += ["# %%", *lines]
            python += ["", *runnable]
            # What is worth timing would make too many steps.
            for index, magic in timed_lines(lines, runnable).items():
                source.directives[first + index] = [("stepover", []), (magic, [])]
            source.magics += [
                (first + start, first + end, target, magic) for start, end, target, magic in magics
            ]
        source.cells.append(
            {"kind": kind, "number": cell["number"], "first": first, "last": len(shown), "tags": tags}
        )
    source.text, source.python = "\n".join(shown), "\n".join(python)
    for placed in source.cells:
        if placed["kind"] == "code":
            span = slice(placed["first"] - 1, placed["last"])
            source.read_comments("\n".join(shown[span]), "\n".join(python[span]), placed["first"])
    return source


def _has_effect(cell: SavedCell) -> bool:
    """Whether it shows or runs."""
    runs = cell["kind"] == "code" and "skip-execution" not in cell["tags"]
    return cell["kind"] != "raw" and bool(cell["text"]) and (runs or "remove-input" not in cell["tags"])


def _parse(data: bytes) -> dict[str, Any]:
    if data.startswith(b"version https://git-lfs"):
        raise NotebookError("it is only a Git LFS pointer. Run `git lfs pull`, or check out with `lfs: true`")
    try:
        notebook = json.loads(data)
    except UnicodeDecodeError as error:
        byte = error.object[error.start]
        raise NotebookError(f"byte 0x{byte:02X} is not valid UTF-8. Save the file as UTF-8") from None
    except json.JSONDecodeError as error:
        if b"\n<<<<<<< " in data:
            raise NotebookError(
                "it has a merge conflict. Resolve it, and commit the notebook again"
            ) from None
        raise NotebookError(
            f"it is not valid JSON at line {error.lineno} ({error.msg}). {_SAVE_AGAIN}"
        ) from None
    except (ValueError, RecursionError):
        notebook = None
    if not isinstance(notebook, dict):
        raise NotebookError(f"it is not a notebook. {_SAVE_AGAIN}")
    return notebook


def _check_version(notebook: dict[str, Any]) -> None:
    version = notebook.get("nbformat")
    if version is None:
        raise NotebookError(f"it is JSON, but has no `nbformat`, so it is not a notebook. {_SAVE_AGAIN}")
    if version != 4:
        raise NotebookError(
            f"it has format {json.dumps(version)[:20]}, and lectrace reads format 4. "
            "Convert it with `jupyter nbconvert --to notebook --nbformat 4`"
        )


def _check_language(metadata: Any) -> None:
    def field(section: str, name: str) -> str:
        found = metadata.get(section) if isinstance(metadata, dict) else None
        value = found.get(name) if isinstance(found, dict) else None
        return value.strip() if isinstance(value, str) else ""

    # A kernel's own name may be anything, such as that of an environment.
    kernel = field("kernelspec", "name")
    known = kernel.lower().partition("-")[0] in ("ir", "julia", "bash", "octave", "java", "xcpp17", "scala")
    language = field("kernelspec", "language") or field("language_info", "name") or kernel * known
    if language and "python" not in language.lower():
        raise NotebookError(
            f"its kernel is for {language[:40]}, and lectrace runs only Python. Leave it out of `scripts`"
        )


def _read_cell(cell: Any, number: int) -> SavedCell:
    text = cell.get("source") if isinstance(cell, dict) else None
    text = "".join(text) if isinstance(text, list) and all(isinstance(line, str) for line in text) else text
    if not isinstance(text, str) or cell.get("cell_type") not in ("code", "markdown", "raw"):
        raise NotebookError(f"cell {number} lacks its `cell_type` or its `source`. {_SAVE_AGAIN}")
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\0", "\ufffd")
    text = text.encode(errors="replace").decode().rstrip()
    return {
        "kind": cell["cell_type"],
        "number": number,
        "text": text,
        "tags": _tags_of(cell),
        "attachments": _images_in(cell.get("attachments")),
    }


def _tags_of(cell: dict[str, Any]) -> list[str]:
    """In one spelling. A tag for the whole cell becomes one for its input and one for its output."""
    outputs, metadata = cell.get("outputs"), cell.get("metadata")
    given = metadata.get("tags") if isinstance(metadata, dict) else None
    tags = {str(tag).replace("_", "-") for tag in given} if isinstance(given, list) else set()
    for verb in ("remove", "hide"):
        if f"{verb}-cell" in tags:
            tags |= {f"{verb}-input", f"{verb}-output"}
    if isinstance(outputs, list) and any(
        isinstance(o, dict) and o.get("output_type") == "error" for o in outputs
    ):
        tags.add("raises-exception")
    # Nothing is left to open of a part that is removed.
    tags -= {f"hide-{part}" for part in ("input", "output") if f"remove-{part}" in tags}
    return sorted(tags & (_TAGS if cell["cell_type"] == "code" else {"remove-input", "hide-input"}))


def _images_in(attachments: Any) -> dict[str, str]:
    """Each attachment's first image, as it is stored: in base64, or as text if it is an SVG."""
    images: dict[str, str] = {}
    for name, bundle in attachments.items() if isinstance(attachments, dict) else ():
        for media_type, content in bundle.items() if isinstance(bundle, dict) else ():
            if media_type.startswith("image/"):
                images.setdefault(
                    name, "".join(map(str, content)) if isinstance(content, list) else str(content)
                )
    return images
