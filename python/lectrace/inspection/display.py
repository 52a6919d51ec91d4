"""What one call shows, gathered in both forms: text for a script, blocks for the viewer."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from lectrace import _session
from lectrace._arguments import wrong
from lectrace.inspection.notation import Writer
from lectrace.inspection.options import Options, resolve
from lectrace.inspection.parts import limits_for
from lectrace.values.snapshot import capture

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace.inspection.options import Given


class Shown:
    """Marks a value in a block, where the viewer gets a reference into the rendering's store."""

    def __init__(self, obj: object) -> None:
        self.obj = obj


class Display:
    def __init__(self, call: str, given: Given) -> None:
        self.call = call
        self.options = resolve(call, given)
        self.lines: list[str] = []
        self.blocks: list[dict[str, Any]] = []

    def label(self, label: object) -> str:
        """Numbers pass, so that a loop's counter can serve. Anything else means swapped arguments."""
        if not isinstance(label, str | int | float):
            raise wrong(self.call, "the label", "a string", label, "Check the order of the arguments.")
        return str(label)

    def add(self, block: dict[str, Any], *lines: str) -> None:
        self.blocks.append(block)
        self.lines += lines

    def add_values(self, *values: object, label: str = "") -> None:
        """Side by side."""
        entries, texts, as_text = [], [], self.options.compact
        for value in values:
            writer = Writer(self.options)
            part = writer.part(value)
            note = writer.note(part)
            text = writer.write(part, one_line=self.options.compact or len(values) > 1)
            # The viewer would let readers open what the author chose to leave closed.
            as_text |= writer.has_cut and self.options.max_depth < Options.max_depth
            texts.append(f"{text} [{note}]" if note else text)
            entry = {"label": label, "value": Shown(value), "note": note}
            entries.append({key: content for key, content in entry.items() if content})
        line = " | ".join(texts)
        block = (
            {"kind": "facts", "rows": [[label, line]]} if as_text else {"kind": "values", "values": entries}
        )
        self.add(block, f"{label}: {line}" if label else line)

    def add_facts(self, title: str, facts: dict[str, str]) -> None:
        margin = " " * self.options.indent if title else ""
        width = max(map(len, facts), default=0) + 1
        lines = [f"{margin}{name + ':':{width}} {text}" for name, text in facts.items()]
        block = {"kind": "facts", "rows": [list(fact) for fact in facts.items()]}
        self.add(block | {"title": title} if title else block, *filter(None, [title, *lines]))

    @property
    def text(self) -> str:
        return "\n".join(self.lines)


@contextmanager
def composing(call: str, given: Given) -> Iterator[Display]:
    with _session.current.untraced() if _session.current else nullcontext():
        yield Display(call, given)


@contextmanager
def showing(call: str, given: Given) -> Iterator[Display]:
    """What the block adds becomes a rendering; in a plain script, or with `out`, it is printed."""
    with composing(call, given) as display:
        yield display
        session, out = _session.current, display.options.out
        if session is None or out is not None:
            _print(display.text, sys.stdout if out is None else out)
        else:
            session.emit({"type": call, "text": display.text, **_stored(display)})


def _print(text: str, stream: Any) -> None:
    try:
        print(text, file=stream)
    except UnicodeEncodeError as error:  # A legacy code page has no `└─`.
        encoding = getattr(stream, "encoding", None) or error.encoding
        print(text.encode(encoding, "replace").decode(encoding), file=stream)


def _stored(display: Display) -> dict[str, object]:
    places = list(_places(display.blocks))
    options = display.options
    snapshot = capture([holder[key].obj for holder, key in places], limits_for(options.max_items))
    for (holder, key), ref in zip(places, snapshot.refs, strict=True):
        holder[key] = ref
    return {"blocks": display.blocks, "store": snapshot.stored}


def _places(holder: Any) -> Iterator[tuple[Any, Any]]:
    for key, content in holder.items() if isinstance(holder, dict) else enumerate(holder):
        if isinstance(content, Shown):
            yield holder, key
        elif isinstance(content, dict | list):
            yield from _places(content)
