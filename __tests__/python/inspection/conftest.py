import pytest
from renderings.course import Course

from lectrace.values.plain import plain
from lectrace.values.store import Store


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)


@pytest.fixture
def both(course):
    """Runs a lecture traced and as a script. Gives its renderings, whose texts the script must print."""

    def run(body, above=""):
        shown = course.trace(body, above).shown
        lines = [item["text"] if item["type"] == "stdout" else item["text"] + "\n" for item in shown]
        assert course.script(body, above) == "".join(lines)
        return [_with_values(item) for item in shown]

    return run


def _with_values(rendering):
    """Puts each value, in plain form, in place of its reference."""
    if "store" not in rendering:
        return rendering
    store = Store(rendering["store"])
    for block in rendering["blocks"]:
        places = [(entry, "value") for entry in block.get("values", [])]
        places += [(row, 2) for row in block["rows"]] if block["kind"] == "fields" else []
        places += [(block, "expected"), (block, "actual")] if block["kind"] == "check" else []
        for holder, key in places:
            holder[key] = plain(store.at(holder[key], 0))
    return rendering
