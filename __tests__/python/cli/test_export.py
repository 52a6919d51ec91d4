import base64
import json
import re

import pytest
from building.sandbox import SVG, Sandbox, lecture

FILES = {
    "a.py": lecture("text('</script><!-- <!--lectrace:files-->')", "image('dot.svg')"),
    "b.py": lecture(),
    "dot.svg": SVG.format(1),
}


@pytest.fixture
def course(tmp_path):
    return Sandbox(tmp_path, FILES)


def packed(file):
    [payload] = re.findall(
        rb'<script type="application/json" id="lectrace-files">([^<]*)</script>', file.read_bytes()
    )
    return json.loads(payload)


def test_an_export_holds_the_sites_files_and_writes_no_site(course):
    course.run("export")
    assert not course.site.exists()
    assert course.build() == {"a": "reused", "b": "reused"}
    files = packed(course.root / "lectures.html")
    [media] = course.entries()["a"]["media"]
    assert (
        files.pop(media)
        == "data:image/svg+xml;base64," + base64.b64encode(FILES["dot.svg"].encode()).decode()
    )
    assert files == {
        f"traces/{file.name}": file.read_text("utf-8") for file in (course.site / "traces").iterdir()
    }


def test_a_built_site_is_packed_without_its_course(course):
    course.run("export", "b.py")
    course.build()
    for name in FILES:
        (course.root / name).unlink()
    course.run("export", "--from-site", "_site", "--only", "b", "-o", "new/only.html")
    assert (course.root / "new/only.html").read_bytes() == (course.root / "b.html").read_bytes()
    assert len(packed(course.root / "b.html")) == 2
    assert "Did you mean `b`?" in course.refuses("export", "--from-site", "_site", "--only", "B")


def test_only_an_earlier_export_is_overwritten(course):
    assert "is not an export" in course.refuses("export", "-o", "a.py")
    assert "is a folder" in course.refuses("export", "-o", ".")
    assert (course.root / "a.py").read_text() == FILES["a.py"]
    course.run("export", "b.py")
    course.write({"b.py": lecture("1 / 0")})
    course.run("export", "b.py", status=1)
    assert "ZeroDivisionError" in packed(course.root / "b.html")["traces/index.json"]


def test_a_notebook_gives_its_name_to_an_export_and_keeps_it_in_a_merge(tmp_path):
    cell = {"cell_type": "code", "metadata": {}, "outputs": [], "source": "x = 1"}
    notebook = json.dumps({"nbformat": 4, "nbformat_minor": 5, "metadata": {}, "cells": [cell]})
    course = Sandbox(
        tmp_path, {"01.lists.ipynb": notebook, "lectrace.toml": '[lectrace]\nscripts = ["*.ipynb"]'}
    )
    assert "to 01.lists.html" in course.run("export", "01.lists.ipynb").stdout
    course.run("build", "--shard", "1/1", "--output", "part")
    assert json.loads(course.run("merge", "part", "--json").stdout)["lectures"][0]["path"] == "01.lists.ipynb"
