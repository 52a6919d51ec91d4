import dataclasses
import hashlib

import pytest

from lectrace import Reference


@pytest.mark.parametrize(
    ("fields", "label"),
    [
        ({"authors": ["Ada King Lovelace"], "date": "1843-10-01", "title": "Notes"}, "[Lovelace 1843]"),
        ({"authors": ["A One", "B Two"], "date": "June 2024", "organization": "O"}, "[One+ 2024]"),
        ({"authors": ["Gemma Team", "B Two"], "date": "2024"}, "[Gemma Team 2024]"),
        ({"authors": "Alan Turing", "date": 1950}, "[Turing 1950]"),
        ({"authors": ["Euclid"]}, "[Euclid]"),
        ({"authors": [" "], "organization": "NIST", "date": "2024", "title": "T"}, "[NIST 2024]"),
        ({"organization": "NIST", "title": "T"}, "T"),
        ({"title": "T", "url": "https://a.example"}, "T"),
        ({"url": "https://a.example"}, "https://a.example"),
        ({}, "?"),
    ],
)
def test_labels(fields, label):
    assert Reference(**fields).label == label


def test_a_reference_is_frozen():
    with pytest.raises(dataclasses.FrozenInstanceError):
        Reference().title = "a"


def test_urls_references_and_fields_become_citations(course):
    body = """
        link("https://a.example/x", style={"color": "red"})
        link(title="T", authors=("A B",), date=2020, notes="n")
        link(Reference(title="Old", url="u"), title="New")
        link(Cite(url="u", anchor="here"))
    """
    above = """
        from dataclasses import dataclass
        @dataclass(frozen=True)
        class Cite(Reference):
            anchor: str = ""
            label = property(lambda self: self.anchor)
    """
    shown = course.trace(body, above).shown
    assert [(link["text"], link["reference"]) for link in shown] == [
        ("https://a.example/x", {"url": "https://a.example/x"}),
        ("[B 2020]", {"title": "T", "authors": ["A B"], "date": "2020", "notes": "n"}),
        ("New", {"title": "New", "url": "u"}),
        ("here", {"url": "u"}),
    ]
    assert shown[0]["style"] == {"color": "red"}


DEFINITIONS = """\
import dataclasses, functools
@functools.cache
def cached(): pass
@dataclasses.dataclass
class Outer:
    class Inner:
        def method(self): pass
    @classmethod
    def make(cls): pass
def twice(): pass
first = twice
def twice(): pass
def local():
    class Inner: pass
    return Inner
square = lambda x: x * x
"""


def test_a_function_or_class_leads_to_its_def_line(course):
    course.write("unit/_defs.py", DEFINITIONS)
    lines = {"cached": 3, "Outer": 5, "Outer.Inner": 6, "Outer.Inner().method": 7, "Outer.make": 9}
    lines |= {"first": 10, "twice": 12, "local()": 14, "square": 16, "functools.partial(twice)": 12}
    body = "".join(f"link({subject})\n" for subject in [*lines, "main", "Own"])
    *helpers, main, own = course.trace(body, "from _defs import *\nclass Own: pass", path="unit/a.py").shown
    assert [link["target"] for link in helpers] == [
        {"path": "unit/_defs.py", "line": n} for n in lines.values()
    ]
    assert main == {"type": "link", "text": "main", "target": {"path": "unit/a.py", "line": 2}}
    assert own["target"] == {"path": "unit/a.py", "line": len(lines) + 6}


def test_what_is_defined_outside_the_course_gets_a_card_and_no_path(course):
    library, builtin = course.trace("link(textwrap.dedent), link(len)", "import textwrap").shown
    assert "target" not in library
    assert library["reference"]["title"] == "textwrap.dedent"
    assert builtin["reference"] == {"title": "len", "description": len.__doc__}


PAGE = b"""<html><head>
<meta name="citation_title" content="Sorting &amp; Searching
   in n > 1 Steps" /><meta name="citation_author" content="van Dyke, Ann" />
<meta content="Li, Bo" name="citation_author"><meta name="citation_date" content="2021/03/04" />
<meta property="og:description" content="We sort." /></head></html>"""
FEED = """<feed><title>A query</title><entry><published>2021-03-04T17:00:00Z</published>
<title>Sorting &amp; Searching
  in n &gt; 1 Steps</title><summary> We sort.
</summary><author><name>Ann van Dyke</name></author><author><name>Bo Li</name></author></entry></feed>"""
PAPER = {
    "title": "Sorting & Searching in n > 1 Steps",
    "authors": ["Ann van Dyke", "Bo Li"],
    "date": "2021-03-04",
    "description": "We sort.",
}
URL = "https://arxiv.org/abs/2103.00001"


@pytest.fixture
def arxiv(web):
    return f"import lectrace.arxiv; lectrace.arxiv._PAGES = '{web.base}/abs/'"


def test_an_arxiv_paper_is_looked_up_once_for_all_its_urls(course, web, arxiv):
    web.serve("/abs/2103.00001", PAGE)
    pdf = "https://arxiv.org/pdf/2103.00001v12.pdf"
    first, second = course.trace(f"link({URL!r}), link({pdf!r}, date='1999', notes='n')", arxiv).shown
    assert (first["text"], first["reference"]) == ("[Dyke+ 2021]", PAPER | {"url": URL})
    assert second["reference"] == PAPER | {"url": pdf, "date": "1999", "notes": "n"}
    assert web.requests == ["/abs/2103.00001"]


def test_references_are_looked_up_while_the_module_loads(course, web, arxiv):
    web.serve("/abs/cs/0112017", PAGE)
    above = f"{arxiv}\nOLD = url_reference('https://arxiv.org/abs/cs/0112017')"
    assert course.trace("link(OLD)", above).texts == ["[Dyke+ 2021]"]


def test_a_title_or_a_page_that_is_no_paper_needs_no_look_up(course, web, arxiv):
    traced = course.trace(f"link({URL!r}, title='T'), link('https://arxiv.org/list/cs')", arxiv)
    assert (traced.texts, traced.warnings, web.requests) == (["T", "https://arxiv.org/list/cs"], [], [])


@pytest.mark.parametrize(
    ("reply", "reason"), [(404, "answered 404"), (b"<p>Sign in</p>", "describes no paper")]
)
def test_a_failed_look_up_leaves_a_plain_link_and_is_tried_again_next_time(course, web, arxiv, reply, reason):
    web.serve("/abs/2103.00001", reply, PAGE)
    traced = course.trace(f"link({URL!r})", arxiv)
    assert traced.shown[0]["reference"] == {"url": URL}
    assert reason in traced.warnings[0] and not traced.outcome["reusable"]
    assert course.run("lecture.py").texts == ["[Dyke+ 2021]"]


def test_an_answer_that_edtrace_saved_serves_offline(course):
    digest = hashlib.md5(b"http://export.arxiv.org/api/query?id_list=2103.00001").hexdigest()
    course.write(f"var/files/arxiv-{digest}-http_export_arxiv_org_api_query_id_list_2103_00001", FEED)
    traced = course.trace(f"link({URL!r})", offline=True)
    assert (traced.shown[0]["reference"], traced.warnings) == (PAPER | {"url": URL}, [])
