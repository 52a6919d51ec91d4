import json
import shutil

import pytest
from building.sandbox import SVG, Sandbox, contents, lecture, posix_only

from lectrace.building.site.sharding import share

FILES = {"a.py": lecture("image('dot.svg')"), "b.py": lecture("1 / 0"), "dot.svg": SVG.format(1)}
SHARDS = ["s1", "s2", "s3"]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """Two lectures in three shards, so one shard is empty."""
    course = Sandbox(tmp_path_factory.mktemp("built"), FILES)
    for number, name in enumerate(SHARDS, 1):
        fails = "b.py" in share(["a.py", "b.py"], number, 3)
        course.build("--shard", f"{number}/3", "-o", name, status=int(fails))
    course.build(status=1)
    return course


@pytest.fixture
def download(built, tmp_path):
    """The shards as a last job has them, with no course."""
    for name in SHARDS:
        shutil.copytree(built.root / name, tmp_path / name, ignore=shutil.ignore_patterns(".*", "assets"))
    sandbox = Sandbox(tmp_path)
    sandbox.with_a = next(tmp_path / name for name in SHARDS if "a" in sandbox.entries(tmp_path / name))
    return sandbox


def test_merged_shards_are_the_unsharded_site(built, download):
    report = json.loads(download.run("merge", *reversed(SHARDS), "--json", status=1).stdout)
    assert contents(download.site) == contents(built.site)
    assert [(row["path"], row["status"]) for row in report["lectures"]] == [
        ("a.py", "reused"),
        ("b.py", "failed"),
    ]
    assert report["digest"] == json.loads((built.site / "traces/index.json").read_bytes())["digest"]


def test_a_missing_or_doubled_shard_is_refused(built, download):
    assert "missing shard 2/3" in download.refuses("merge", "s1", "s3")
    assert "both shard 1/3" in download.refuses("merge", *SHARDS, str(built.root / "s1"))
    assert "not a shard" in download.refuses("merge", str(built.site))
    assert "not a built site" in download.refuses("merge", "s1", "nowhere")
    assert not download.site.exists()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda index: index["lectures"][0].update(trace="../../secret.json"), "damaged"),
        (lambda index: index["lectures"][0].update(media=["media/../../x"]), "damaged"),
        (lambda index: index["lectures"][0].update(media=[f"media/{'0' * 20}.png"]), "missing or damaged"),
        (lambda index: index.update(lectures=[]), "do not hold the lectures"),
        (lambda index: index.update(version=3), "Update lectrace"),
        (lambda index: index["shard"].update(course="other"), "different builds"),
    ],
)
def test_a_doctored_index_is_refused(download, change, message):
    file = download.with_a / "traces/index.json"
    index = json.loads(file.read_bytes())
    change(index)
    file.write_text(json.dumps(index))
    assert message in download.refuses("merge", *SHARDS)
    assert not download.site.exists()


@posix_only
def test_a_file_that_is_a_link_or_does_not_match_its_name_is_refused(download):
    trace = download.with_a / download.entries(download.with_a)["a"]["trace"]
    trace.symlink_to(trace.rename(download.root / "elsewhere"))
    assert "missing or damaged" in download.refuses("merge", *SHARDS)
    trace.unlink()
    trace.write_text("{}")
    assert "missing or damaged" in download.refuses("merge", *SHARDS)


@pytest.mark.parametrize("count", [1, 3, 4, 8, 64])
def test_shards_are_even_and_a_new_lecture_moves_few_others(count):
    def places(paths):
        shards = [share(paths, number, count) for number in range(1, count + 1)]
        assert sorted(sum(shards, [])) == sorted(paths)
        assert max(map(len, shards)) == -(-len(paths) // count)
        return {path: number for number, shard in enumerate(shards) for path in shard}

    paths = [f"{number:02}.py" for number in range(1, 51)]
    assert len(places(paths).items() - places(["00.py", *paths]).items()) <= 5
