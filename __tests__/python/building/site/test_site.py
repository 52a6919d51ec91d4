import json
import shutil

import pytest
from building.sandbox import SVG, VIEWER, Sandbox, contents, gated, lecture, pid_at, posix_only

FILES = {
    "a.py": lecture("text('# A')", "image('dot.svg')", "words = {'x', 'y', 'z', object()}  # @inspect words"),
    "week 2/b.py": lecture("text('# B')"),
    "dot.svg": SVG.format(1),
}


@pytest.fixture
def course(tmp_path):
    return Sandbox(tmp_path / "course", FILES)


def test_a_site_is_the_viewer_an_index_traces_and_media(course):
    course.write({"lectrace.toml": "[lectrace]\ntitle = 'Algorithms'\noutput = 'public'"})
    report = course.report()
    site = course.root / "public"
    index = json.loads((site / "traces/index.json").read_bytes())
    assert (report["title"], report["output"]) == ("Algorithms", str(site.resolve()))
    assert (index["version"], index["title"], index["digest"]) == (2, "Algorithms", report["digest"])
    assert [(e["id"], e["title"], e["steps"]) for e in index["lectures"]] == [
        ("a", "A", 3),
        ("week 2/b", "B", 1),
    ]
    named = {path for entry in index["lectures"] for path in (entry["trace"], *entry["media"])}
    viewer = contents(VIEWER).keys() - {"standalone.html"}
    assert len(named) == 3
    assert contents(site).keys() == named | viewer | {".nojekyll", ".site-files", "traces/index.json"}


def test_builds_are_byte_identical_in_any_folder_cold_or_warm(course, tmp_path):
    course.write({"broken.py": lecture("text('# Broken')", "open('missing.txt')")})
    other = Sandbox(shutil.copytree(course.root, tmp_path / "é lse#where" / "100%"))
    course.build("--jobs", "1", status=1)
    cold = contents(course.site)
    course.build(status=1)
    Sandbox(tmp_path).build(str(other.root), "--jobs", "3", status=1, env={"PYTHONHASHSEED": "7"})
    assert cold == contents(course.site) == contents(other.site)


def test_a_named_lecture_leaves_the_others_and_a_full_build_drops_deleted_ones(course):
    course.build()
    (course.root / "a.py").unlink()
    course.write({"week 2/b.py": lecture("text('# New')")})
    assert course.build("week 2/b.py") == {"week 2/b": "traced"}
    assert course.titles() == {"a": "A", "week 2/b": "New"}
    course.build()
    course.build("-o", "fresh")
    assert course.titles() == {"week 2/b": "New"}
    assert contents(course.site) == contents(course.root / "fresh")


def test_a_failure_costs_only_its_lecture_and_is_never_cached(course):
    course.write({"a.py": lecture("text('# A')", "[][0]"), "c.py": "import lectrace\ndef main(:\n"})
    course.build(status=1)
    done = course.run("build", "--json", status=1)
    rows = {row["id"]: row for row in json.loads(done.stdout)["lectures"]}
    assert [row["status"] for row in rows.values()] == ["failed", "failed", "reused"]
    assert rows["a"]["error"] == course.entries()["a"]["error"]
    assert "a.py:5: IndexError" in done.stderr and "c.py:2: SyntaxError" in done.stderr
    assert course.titles() == {"a": "A", "c": "c", "week 2/b": "B"}


def test_a_flag_beats_the_settings(course):
    course.write({"lectrace.toml": "[lectrace]\nmax_steps = 2\noutput = 'x'\nlectures = ['a.py']"})
    assert course.build("--dry-run") == {"a": "stale"}
    assert course.report(status=1)["lectures"][0]["error"]["type"] == "StepLimit"
    assert course.build("--max-steps", "9", "-o", "_site", "--lectures", "**/*.py").keys() == {
        "a",
        "week 2/b",
    }
    assert course.titles() == {"a": "A", "week 2/b": "B"}


def test_lectures_run_at_the_same_time(tmp_path):
    gates = [tmp_path / "one", tmp_path / "two"]
    course = Sandbox(tmp_path / "course", {f"{gate.name}.py": gated(gate) for gate in gates})
    with course.start("build", "--jobs", "2") as build:
        assert pid_at(gates[0]) != pid_at(gates[1])
        gates[1].touch()
        assert build.stdout.readline().split()[:2] == ["traced", "two.py"]
        gates[0].touch()
        assert build.wait() == 0


@posix_only
def test_any_file_name_works(tmp_path):
    names = ["index", "traces/index", "x/same", "y/same", "é #1 100%?", "a.b", "-dash", "json", "argparse"]
    names += ["random", "lectrace/main", "new\nline"]
    course = Sandbox(tmp_path, {f"{name}.py": lecture(f"text('# {n}')") for n, name in enumerate(names)})
    course.build()
    assert course.titles() == {name: str(n) for n, name in enumerate(names)}


def test_a_folder_without_lectures_leaves_the_site_alone(course):
    course.build()
    before = contents(course.site)
    assert "no lectures" in course.refuses("build", "--lectures", "wek*/*.py")
    assert contents(course.site) == before


def test_a_new_viewer_changes_the_digest_and_replaces_the_old_one(course, tmp_path):
    older = Sandbox(shutil.copytree(VIEWER, tmp_path / "older"), {"assets/old.js": "", "index.html": "old"})
    digest = course.report(env={"LECTRACE_VIEWER_DIR": str(older.root)})["digest"]
    assert (course.site / "assets/old.js").exists()
    assert course.report()["digest"] != digest
    assert not (course.site / "assets/old.js").exists()
    assert (course.site / "index.html").read_bytes() == (VIEWER / "index.html").read_bytes()
