"""What release 1.2.0 stored still exports and merges."""

import json
import re
import shutil
from pathlib import Path

from building.sandbox import Sandbox

from lectrace.building.disk import digest_of

FROZEN = Path(__file__).parents[3] / "fixtures/site-v1"
INDEX = json.loads((FROZEN / "traces/index.json").read_text())
PARTS = {name for entry in INDEX["lectures"] for name in (entry["trace"], *entry["media"])}


def test_the_frozen_site_is_exported_whole(tmp_path):
    Sandbox(tmp_path).run("export", "--from-site", str(FROZEN))
    page = (tmp_path / "lectures.html").read_text("utf-8")
    files = json.loads(re.search(r'id="lectrace-files">(.*?)</script>', page)[1])
    assert json.loads(files.pop("traces/index.json"))["lectures"] == INDEX["lectures"]
    assert files.keys() == PARTS
    for entry in INDEX["lectures"]:
        assert files[entry["trace"]] == (FROZEN / entry["trace"]).read_text("utf-8")


def test_its_shards_are_merged_whole(tmp_path):
    course = digest_of([entry["id"] for entry in INDEX["lectures"]])
    for number in (1, 2):
        shard = {"number": number, "count": 2, "course": course}
        index = INDEX | {"lectures": INDEX["lectures"][number - 1 :: 2], "shard": shard}
        (shutil.copytree(FROZEN, tmp_path / str(number)) / "traces/index.json").write_text(json.dumps(index))
    # One of its lectures fails on purpose.
    report = json.loads(Sandbox(tmp_path).run("merge", "1", "2", "--json", status=1).stdout)
    assert [row["path"] for row in report["lectures"]] == ["flow.py", "kinds.py", "shows.py"]
    assert json.loads((tmp_path / "_site/traces/index.json").read_text())["lectures"] == INDEX["lectures"]
    for name in PARTS:
        assert (tmp_path / "_site" / name).read_bytes() == (FROZEN / name).read_bytes()
