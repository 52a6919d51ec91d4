"""Writes a value as text, much as Python would."""

from __future__ import annotations

from lectrace.inspection.parts import Part, limits_for
from lectrace.values.snapshot import number_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lectrace.inspection.options import Options

_WIDTH = 80
_HOOKS = ("inspector", "__lectrace__", "asdict")
_BRACKETS = {"list": "[]", "array": "[]", "set": "{}", "dict": "{}", "table": "{}"}
_DEEPEST = 100
"""Whatever `max_depth` says, since writing recurses."""


class Writer:
    """One value's worth of writing. Its budget stops shared parts from taking exponential room."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.has_cut = False
        self._budget = max(options.max_items, 64) * 64

    def part(self, value: object) -> Part:
        return Part(value, limits_for(self.options.max_items))

    def opens(self, part: Part) -> bool:
        """Whether to show what is inside `part`. Saying yes draws on the budget."""
        if part.depth >= min(self.options.max_depth, _DEEPEST) or self._budget < 0:
            self.has_cut = True
            return False
        self._budget -= len(part.items)
        return True

    def write(self, part: Part, *, one_line: bool = False) -> str:
        number = self.number(part) if part.depth else ""
        if part.is_cycle:
            return f"<cycle{number}>"
        if part.text is not None:
            text = _leaf(part, part.text)
            return (" ".join(map(str.strip, text.splitlines())) if one_line else text) + number
        opening, closing = _brackets(part)
        if part.items and not self.opens(part):
            return f"{opening}…{closing}{number}"
        pieces = [self.write(part.child(item), one_line=one_line) for item in part.items]
        if part.keys is not None:
            joint = "=" if part.kind == "object" else ": "
            pieces = [key + joint + piece for key, piece in zip(self.keys(part), pieces, strict=True)]
        if part.missing:
            pieces.insert(part.gap, more(part.missing))
        inside = ", ".join(pieces) + ("," if part.type == "tuple" and part.length == 1 else "")
        room = _WIDTH - part.depth * self.options.indent
        if not one_line and pieces and (len(opening + inside + closing) > room or "\n" in inside):
            margin = "\n" + " " * self.options.indent
            lines = _filled(pieces, room - self.options.indent) if part.keys is None else pieces
            inside = "".join(margin + line.replace("\n", margin) + "," for line in lines) + "\n"
        return opening + inside + closing + number

    def keys(self, part: Part) -> list[str]:
        """What each item goes by: its key, its attribute's name or its index."""
        if part.keys is None:
            return [str(part.position(index)) for index in range(len(part.items))]
        if part.kind == "object":
            return part.keys
        return [self.write(Part(key, part.limits), one_line=True) for key in part.keys]

    def number(self, part: Part) -> str:
        shown = self.options.show_address and (part.mutable or not part.depth)
        return f" #{number_of(part.obj)}" if shown else ""

    def note(self, part: Part) -> str:
        """What follows a whole value in brackets."""
        return ((_size(part) if self.options.show_type else "") + self.number(part)).strip()


def one_line(value: object, options: Options, width: int | None = None) -> str:
    writer = Writer(options)
    text = writer.write(writer.part(value), one_line=True)
    return text if width is None or len(text) <= width else text[: width - 1] + "…"


def more(count: int) -> str:
    return f"… {count:,} more"


def _size(part: Part) -> str:
    if "shape" in part.details:
        facts = [f"shape={tuple(part.details['shape'])}"]
        facts += [f"dtype={part.details['dtype']}"] if "dtype" in part.details else []
        return ", ".join(facts + part.details.get("notes", []))
    if part.kind == "str":
        return f"len={part.length}"
    if part.rule == "bytes":
        return f"len={len(part.obj)}"
    return f"n={part.length}" if part.kind in ("list", "set", "dict") else ""


def _leaf(part: Part, text: str) -> str:
    if part.kind == "str":
        text = '"' + "".join('\\"' if letter == '"' else repr(letter)[1:-1] for letter in text) + '"'
    if part.is_leaf and part.missing:
        text += more(part.missing)
    return f"{part.type}({text})" if part.rule in _HOOKS and part.is_leaf else text


def _brackets(part: Part) -> tuple[str, str]:
    if part.type == "tuple":
        return "(", ")"
    bare = part.kind == "object" or part.details.get("shape") == [] or (part.kind == "set" and not part.items)
    opening, closing = ("", "") if bare else tuple(_BRACKETS[part.kind])
    return (
        (opening, closing)
        if part.type == part.kind and not bare
        else (f"{part.type}({opening}", f"{closing})")
    )


def _filled(pieces: list[str], room: int) -> list[str]:
    """Short items share lines; rows and records get one each."""
    if any(piece[-1:] in "])}" for piece in pieces):
        return pieces
    lines = pieces[:1]
    for piece in pieces[1:]:
        if len(lines[-1]) + len(piece) + 3 > room:
            lines.append(piece)
        else:
            lines[-1] += f", {piece}"
    return lines
