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
    "table(memoryview(b'ab'))": "table(): rows must be",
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
    "inspect(1, max_dept=2)": "inspect(): there is no option 'max_dept'. Did you mean 'max_depth'?",
    "inspect(1, max_items=0)": "inspect(): max_items must be 1 or more, not 0",
    "inspect(1, indent=' ')": "inspect(): indent must be a whole number",
    "inspect(1, compact='yes')": "inspect(): compact must be True or False",
    "inspect(1, out='a.txt')": "inspect(): out must be a stream",
    "default_options().colour = 1": "default_options(): there is no option 'colour'",
    "inspect_to(1, 2)": "The stream comes first",
    "inspect_value([1], 'xs')": "inspect_value(): the label must be a string, not a list. Check the order",
    "tap_with(1, 2)": "tap_with(): fn must be a function",
    "inspect_container(iter([]))": "Looking would use up an iterator",
    "inspect_container(1)": "inspect_container(): its argument must be a container",
    "inspect_numeric(iter([]))": "Looking would use up an iterator",
    "inspect_numeric({1: 2})": "Pass its values()",
    "inspect_numeric([1, '2'])": "inspect_numeric(): each value must be a real number, not the str '2'",
    "inspect_numeric([10**400])": "too large for a float",
    "inspect_bytes([1])": "inspect_bytes(): value must be a buffer, a string, an integer or a float",
    "inspector(len)": "Write @inspector(SomeType)",
    "inspector(float)": "the display of float is fixed",
    "inspector(range)(1)": "inspector(): what it decorates must be a function",
    "register_fields(range)": "register_fields(): no field is named",
    "register_fields(range, ['a'])": "register_fields(): each field must be a string",
}


@pytest.fixture(scope="module")
def refusals(tmp_path_factory):
    """The error that each call raises, all from one lecture."""
    attempt = "try:\n    {}\nexcept Exception as e:\n    text(f'{{type(e).__name__}}: {{e}}')\n"
    traced = Course(tmp_path_factory.mktemp("course")).trace("".join(map(attempt.format, REFUSED)))
    return dict(zip(REFUSED, traced.texts, strict=True))


@pytest.mark.parametrize("call", REFUSED)
def test_the_error_names_the_call_and_the_value(refusals, call):
    assert REFUSED[call] in refusals[call]


@pytest.mark.parametrize("call", ["table(3)", "inspect_numeric('a')"])
def test_the_failure_is_at_the_lectures_line_without_our_frames(course, call):
    error = course.trace(f"text('a')\n{call}").error
    assert (error["type"], error["file"], error["line"]) == ("TypeError", "lecture.py", 4)
    assert error["traceback"].count("File ") == 1
