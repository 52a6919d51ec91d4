import pytest
from renderings.course import Course

REFUSED = {
    "text(5)": "TypeError: text(): message must be a string, not the int 5. Use an f-string",
    "text(object())": "not an object.",
    "text('a', 'b')": "text(): style must be a dict, not the str 'b'.",
    "text('a', style={'color': []})": "style['color'] must be a number or a string, not a list",
    "text('a', language=3)": "text(): language must be a string",
    "note(None)": "note(): message must be a string, not None",
    "image(3)": "image(): url must be a path or a URL",
    "image('a.png', width=[1])": "image(): width must be a number or a string",
    "image('a.png', alt=1)": "image(): alt must be a string",
    "image('.')": "image(): '.' is a folder",
    "video('')": "video(): url must be a path or a URL",
    "link()": "link(): its argument must be a URL, a Reference, a function or a class, not None",
    "link(3)": "not the int 3",
    "link(titel='a')": "link(): a reference has no field 'titel'. Did you mean 'title'?",
    "link('a', url='b')": "For the link's text, use title=",
    "link(authors=3)": "link(): authors must be a list of names",
    "link(authors=[3])": "link(): each author must be a string",
    "url_reference(3)": "url_reference(): url must be a string",
    "url_reference('a', year=1)": "The fields are title, authors,",
    "plot([1, 2])": "plot(): spec must be a Vega-Lite dict, an Altair chart, or a Matplotlib",
    "plot({'data': {'values': [{'x': print}]}})": "spec['data']['values'][0]['x'] is a builtin",
    "plot({'x': (n for n in [])})": "spec['x'] is a generator",
    "d = {}; d['a'] = d; plot(d)": "contains itself",
    "table(3)": "table(): rows must be a list of dicts",
    "table({'a': 1})": "Pass its items().",
    "table(['a', 'b'])": "table(): each row must be a dict or a list, not the str 'a'",
    "table([{'a': 1}, [1]])": "table(): row 1 differs from row 0",
    "table([[1]], headers='ab')": "table(): headers must be a list",
    "table([[1]], head=-1)": "ValueError: table(): head must be 0 or more, not -1",
    "table([[1]], tail=1.5)": "table(): tail must be a whole number",
    "system_text('ls -l')": 'No shell is used: write ["ls", "-l"]',
    "system_text(['echo', 1])": "system_text(): each item of command must be a string or a path",
    "system_text(['echo'], timeout='1')": "system_text(): timeout must be a number",
    "system_text(['no-such-program'])": "system_text(): there is no program 'no-such-program'",
    "graph([1])": "graph(): spec must be what make_graph(nodes, edges) returns",
    "graph({'nodes': [{'id': 1}]})": "Build the spec with make_graph()",
    "graph(make_graph([], [], width='wide'))": "graph(): width must be a number of pixels",
    "make_graph(['a'], [])": "make_graph(): each node must be a dict with 'id'",
    "make_graph([], [{'source': 1}])": "make_graph(): each edge needs 'target', but one has only ['source']",
}


@pytest.fixture(scope="module")
def refusals(tmp_path_factory):
    return Course(tmp_path_factory.mktemp("course")).refusals(REFUSED)


@pytest.mark.parametrize("call", REFUSED)
def test_the_error_names_the_call_and_the_value(refusals, call):
    assert REFUSED[call] in refusals[call]


@pytest.mark.parametrize("call", ["table(3)", "inspect_numeric('a')"])
def test_the_failure_is_at_the_lectures_line_without_our_frames(course, call):
    error = course.trace(f"text('a')\n{call}").error
    assert (error["type"], error["file"], error["line"]) == ("TypeError", "lecture.py", 4)
    assert error["traceback"].count("File ") == 1
