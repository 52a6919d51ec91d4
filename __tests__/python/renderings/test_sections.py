"""Chapters that come from the functions which `main` calls."""

SECTIONS = """
    def river_sources():
        say("Springs.")
    def _deltas():
        text("Silt.")
    def say(words):
        text(words)
    def compute():
        print("Only output.")
"""


def titles(course, body):
    return [chapter["title"] for chapter in course.trace(body, SECTIONS).trace["chapters"]]


def test_functions_that_are_called_once_to_render_follow_the_title(course):
    body = "text('# Rivers')\nriver_sources()\ncompute()\nsay('a'), say('b')\n_deltas()"
    assert titles(course, body) == ["Rivers", "River sources", "Deltas"]


def test_a_chapter_begins_where_its_function_is_entered(course):
    trace = course.trace("_deltas()", SECTIONS).trace
    [chapter] = trace["chapters"]
    assert trace["source"].split("\n")[trace["steps"][chapter["step"]][0] - 1] == "def _deltas():"
    assert trace["title"] == "lecture"


def test_headings_and_states_come_first(course):
    assert titles(course, "text('# Rivers')\ntext('## Ice')\n_deltas()") == ["Rivers", "Ice"]
    assert titles(course, "river_sources()  # @state Ice\n_deltas()") == ["Ice"]
