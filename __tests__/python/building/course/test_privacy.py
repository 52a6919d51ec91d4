"""`notes = "omitted"` binds the lectures beneath its file, wherever the build starts."""

import pytest
from building.sandbox import Sandbox, contents, lecture

OMITTED = '[lectrace]\nnotes = "omitted"\n'


def published(site):
    return {
        word for word in (b"whisper", b"aloud") for data in contents(site / "traces").values() if word in data
    }


@pytest.mark.parametrize("settings", [OMITTED, OMITTED + "title = "], ids=["sound", "damaged"])
def test_from_the_folder_above(tmp_path, settings):
    files = {"open.py": lecture('note("aloud")'), "talk/part/one.py": lecture('note("whisper")')}
    course = Sandbox(tmp_path, {**files, "lectrace.toml": '[lectrace]\nnotes = "shown"'})
    course.build()
    assert published(course.site) == {b"whisper", b"aloud"}
    course.write({"talk/lectrace.toml": settings, "talk/part/lectrace.toml": '[lectrace]\nnotes = "shown"'})
    assert course.build() == {"open": "reused", "talk/part/one": "traced"}
    assert published(course.site) == {b"aloud"}


def test_from_a_folder_below(tmp_path):
    course = Sandbox(tmp_path, {"lectrace.toml": OMITTED, "talk/one.py": lecture('note("whisper")')})
    assert course.build("talk") == {"one": "traced"}
    assert published(tmp_path / "talk/_site") == set()


def test_the_other_keys_get_a_warning_with_the_command_that_uses_them(tmp_path):
    course = Sandbox(
        tmp_path, {"my talk/lectrace.toml": OMITTED + 'title = "T"', "my talk/one.py": lecture()}
    )
    printed = course.run("build").stderr
    assert "my talk/lectrace.toml:3: warning: `title` is ignored" in printed
    assert "`lectrace build 'my talk'`" in printed
