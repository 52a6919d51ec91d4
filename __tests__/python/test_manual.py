"""The manual's examples run, and its links lead somewhere."""

import json
import re

import pytest
from tracing.lectures import ROOT, trace

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


EXAMPLES = {f"{page.name} {n}": code for page in PAGES for n, code in enumerate(blocks(page, "python"), 1)}


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_is_a_lecture_that_runs_without_warnings(name, tmp_path):
    run = trace(tmp_path, EXAMPLES[name], offline=True, may_be_script=True)
    assert run.lines
    assert run.warnings == []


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
