"""A lecture's title and chapters."""

from __future__ import annotations

import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lectrace._format import Chapter, OutputRow, Rendering, StepRow, TraceFile

_NOT_SHOWN_IN_PLACE = ("stdout", "stderr", "note")


def heading_chapters(renderings: list[Rendering], outputs: list[OutputRow]) -> list[Chapter]:
    """One for each Markdown heading, where it first appears."""
    chapters: list[Chapter] = []
    seen = set()
    for step, line, number in outputs:
        rendering = renderings[number]
        if rendering["type"] == "text" and not rendering.get("verbatim") and (line, number) not in seen:
            seen.add((line, number))
            for level, title in headings(rendering["text"]):
                chapters.append({"title": title, "step": step, "line": line, "level": level})
    return chapters


def state_chapters(states: list[tuple[int, str]], steps: list[StepRow]) -> list[Chapter]:
    """One for each `@state` whose line ran."""
    first_runs = {line: step for step, (line, *_) in reversed([*enumerate(steps)])} if states else {}
    ran = sorted((first_runs[line], line, title) for line, title in states if line in first_runs)
    return [{"title": title, "step": step, "line": line, "level": 1} for step, line, title in ran]


def with_sections(chapters: list[Chapter], trace: TraceFile) -> list[Chapter]:
    """If no heading follows the title, each function that `main` calls once, to render, is a chapter."""
    if len(chapters) > 1:
        return chapters
    steps, functions = trace["steps"], trace["functions"]
    definitions = [definition for definition, *_ in trace["calls"]]
    # For each call, the one that `main` made on the way to it.
    sections: list[int | None] = []
    for call, (_, caller, *_) in enumerate(trace["calls"]):
        if caller >= 0 and functions[definitions[caller]]["qualified"] == "main":
            sections.append(call)
        else:
            sections.append(sections[caller] if caller >= 0 else None)

    def section_at(step: int) -> int | None:
        _, call, *_ = steps[step]
        return sections[call]

    rendering = {
        section_at(step)
        for step, _, number in trace["outputs"]
        if trace["renderings"][number]["type"] not in _NOT_SHOWN_IN_PLACE
    } - {None}
    if not rendering:
        return chapters
    # The title's own function needs no second entry.
    rendering -= {section_at(chapter["step"]) for chapter in chapters}
    from collections import Counter

    called = Counter(definitions[call] for call, section in enumerate(sections) if section == call)
    found: list[Chapter] = []
    for step, (line, call, *_) in enumerate(steps):
        if call in rendering:
            rendering.remove(call)
            name = functions[definitions[call]]["name"].replace("_", " ").strip()
            if name and called[definitions[call]] == 1:
                found.append({"title": name[0].upper() + name[1:], "step": step, "line": line, "level": 2})
    return sorted(chapters + found, key=lambda chapter: chapter["step"])


def headings(markdown: str) -> Iterator[tuple[int, str]]:
    fence = ""
    paragraph: list[str] = []
    for line in markdown.split("\n"):
        text = line.strip()
        level = len(text) - len(text.lstrip("#"))
        indented = line.startswith(("    ", "\t"))
        found = ""
        if fence:
            fence = "" if text.startswith(fence) and not text.strip(fence[0]) else fence
        elif text.startswith(("```", "~~~")) and text[:3] not in text.lstrip(text[0]):
            fence = text[: len(text) - len(text.lstrip(text[0]))]
        elif 1 <= level <= 6 and text[level : level + 1] in (" ", "\t") and not indented:
            bare = text.rstrip("#")
            found = (bare if bare[-1:].isspace() else text)[level:]
        elif len(paragraph) == 1 and text and not text.strip("=") and paragraph[0][0] not in "-*>|$":
            level, found = 1, paragraph[0]
        elif text:
            paragraph.append(text)
            continue
        paragraph = []
        if title := plain_text(found):
            yield level, title


def plain_text(markdown: str) -> str:
    if not any(mark in markdown for mark in "*_`[<~\\&$"):
        return " ".join(markdown.split())
    import html

    # Code, maths and escaped characters stand as they are; markup goes from what lies between them.
    kept: list[str] = []

    def keep(match: re.Match[str]) -> str:
        maths = match[3] and re.sub(r"\\(?:text|math\w+)\b|\\|[{}]", "", match[3])
        kept.append(match[2] or maths or match[4])
        return f"\0{len(kept) - 1}\0"

    text = re.sub(
        r"(`+)(.+?)\1|\$((?=\S)[^$]*[^$\s]| [^$]+ )\$(?!\d)|\\([^\w\s])", keep, markdown.replace("\0", "")
    )
    text = re.sub(r"!?\[([^\]]*)\]\((?:[^()]|\([^()]*\))*\)", r"\1", text)
    text = re.sub(r"</?[a-zA-Z][^<>]*>", "", re.sub(r"<br\s*/?>", " ", text))
    for pattern in (r"(\*{1,3}|~~)(?=\S)(.+?)(?<=\S)\1", r"\b(_{1,3})(?=\S)(.+?)(?<=\S)\1\b") * 2:
        text = re.sub(pattern, r"\2", text)
    text = re.sub(r"\0(\d+)\0", lambda match: kept[int(match[1])], html.unescape(text))
    return " ".join(text.split())
