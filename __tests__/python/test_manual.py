"""The manual's examples run, and its links lead somewhere."""

import json
import re

import pytest
from tracing.lectures import ROOT, trace

from lectrace.building.course.settings import _READERS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


EXAMPLES = {f"{page.name} {n}": code for page in PAGES for n, code in enumerate(blocks(page, "python"), 1)}


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_is_a_lecture_that_runs_without_warnings(name, tmp_path):
    run = trace(tmp_path, EXAMPLES[name], offline=True, may_be_script=True)
    assert run.lines
    # Two examples show what a program that waits looks like.
    assert len(run.warnings) == (name in ("editing.md 1", "viewer.md 2")) == ("waits" in run.trace)


def test_an_example_with_a_main_is_found_when_it_is_copied_into_a_course():
    lectures = {name: code for name, code in EXAMPLES.items() if "def main(" in code}
    unfound = [name for name, code in lectures.items() if not re.search(r"(from|import) (lec|ed)trace", code)]
    # These two explain the tracer, and are not for teachers to copy.
    assert unfound == ["architecture.md 1", "trace-format.md 1"]


def test_the_table_of_settings_has_every_setting():
    section = (ROOT / "docs/command-line.md").read_text("utf-8").split("## Settings")[1].split("\n## ")[0]
    assert sorted(re.findall(r"^\| `(\w+)`", section, re.M)) == sorted(_READERS)


def test_the_format_page_shows_what_the_tracer_writes(tmp_path):
    page = ROOT / "docs/trace-format.md"
    shown = json.loads(blocks(page, "json")[0])
    written = trace(tmp_path, blocks(page, "python")[0]).trace
    assert {table: written[table] for table in shown} == shown


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.S)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]


def test_every_picture_is_shown_and_can_be_retaken():
    shown = {name for page in PAGES for name in re.findall(r"images/([\w-]+)\.png", page.read_text("utf-8"))}
    assert {file.stem for file in (ROOT / "docs/images").glob("*.png")} == shown
    assert shown <= set(re.findall(r'"([\w-]+)"', (ROOT / "scripts/pictures/take.ts").read_text("utf-8")))


def test_the_readme_lists_every_page():
    listed = re.findall(r"^\| \[.*?\]\(docs/(.*?)\)", PAGES[0].read_text("utf-8"), re.M)
    assert sorted(listed) == sorted(page.name for page in PAGES[1:])
