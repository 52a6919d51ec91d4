import re
import shutil

from building.sandbox import SVG, Sandbox, gated, is_running, lecture, pid_at, posix_only, until
from building.serving.serving import Serving


def titled(title):
    return lecture(f"text('# {title}')")


def traced(server):
    return re.findall(r"^  (?:traced|failed) +(\S+)\.py", server.stdout, re.M)


def test_each_kind_of_save_retraces_only_what_it_affects(tmp_path):
    files = {
        "a.py": titled("A"),
        "helped.py": lecture("text(f'# {_helper.NAME}')", top="import _helper"),
        "_helper.py": "NAME = 'one'",
        "reads.py": lecture("text('# ' + open('data/name.txt').read())"),
        "data/name.txt": "one",
    }
    course = Sandbox(tmp_path, files)
    course.build()
    titles = {"a": "A", "helped": "one", "reads": "one"}
    with Serving(course, "--no-open") as server:
        for change, effect in [
            ({"a.py": titled("B")}, {"a": "B"}),
            ({"_helper.py": "NAME = 'two'"}, {"helped": "two"}),
            ({"data/name.txt": "two"}, {"reads": "two"}),
            ({"new/deep/c.py": titled("C")}, {"new/deep/c": "C"}),
        ]:
            course.write(change)
            server.shows(titles := titles | effect)

        course.write({"a.py.swap": titled("Renamed")})
        (tmp_path / "a.py.swap").replace(tmp_path / "a.py")
        shutil.rmtree(tmp_path / "new")
        server.shows({"a": "Renamed", "helped": "two", "reads": "two"})
        course.write({"lectrace.toml": "[lectrace]\ntitle = 'Course'"})
        until(lambda: server.index()["title"] == "Course")
    assert traced(server) == ["a", "helped", "reads", "new/deep/c", "a"]
    assert course.titles() == {"a": "A", "helped": "one", "reads": "one"}
    assert course.stale() == []


def test_a_mistake_keeps_the_last_good_version_until_it_is_fixed(tmp_path):
    course = Sandbox(tmp_path, {"a.py": titled("Good"), "other.py": titled("Not served")})
    with Serving(course, "a.py", "--no-open") as server:
        server.shows({"a": "Good"})
        course.write({"a.py": lecture("text('# Bad')", "import _late", "text(open('late.txt').read())")})
        server.shows({"a": "Good"}, ["a.py:5"])
        assert server.status["problems"][0]["id"] == "a"
        course.write({"_late.py": "\n1 / 0"})
        server.shows({"a": "Good"}, ["_late.py:2"])
        course.write({"_late.py": ""})
        server.shows({"a": "Good"}, ["a.py:6"])
        course.write({"late.txt": ""})
        server.shows({"a": "Bad"})

        course.write({"lectrace.toml": "[lectrace]\ntimeout = -1"})
        server.shows({"a": "Bad"}, ["lectrace.toml:2"])
        (tmp_path / "lectrace.toml").unlink()
        server.shows({"a": "Bad"})
    assert server.stderr.count("lectrace.toml:2") == 1


@posix_only
def test_a_save_overtakes_slow_lectures_and_ends_its_own_earlier_run(tmp_path):
    course = Sandbox(tmp_path / "course", {"a.py": gated(tmp_path / "gate"), "b.py": titled("B")})
    with Serving(course, "--no-open", "--jobs", "1") as server:
        pid = pid_at(tmp_path / "gate")
        assert (server.status["pending"], server.status["total"]) == ([{"id": "a"}, {"id": "b"}], 2)
        assert server.index()["lectures"] == []
        course.write({"b.py": titled("Saved")})
        until(lambda: server.status["pending"] == [{"id": "a"}])
        assert [entry["title"] for entry in server.index()["lectures"]] == ["Saved"] and is_running(pid)
        course.write({"a.py": titled("Quick")})
        server.shows({"a": "Quick", "b": "Saved"})
        assert not is_running(pid)


def test_lectures_that_write_what_they_read_do_not_run_for_ever(tmp_path):
    counts = lecture("n = int(open('count').read())", "with open('count', 'w') as f: f.write(str(n + 1))")
    scratch = "Path('scratch').write_text(__file__)", "Path('scratch').read_text()"
    shares = lecture(*scratch, top="from pathlib import Path")
    course = Sandbox(tmp_path, {"a.py": counts, "b.py": shares, "c.py": shares, "count": "0"})
    with Serving(course, "--no-open", "--jobs", "1") as server:
        for title in "123456":
            course.write({"d.py": titled(title)})
            server.shows({"a": "a", "b": "b", "c": "c", "d": title})
    assert [traced(server).count(name) <= 3 for name in "abc"] == [True] * 3


def test_the_cache_can_be_deleted_meanwhile(tmp_path):
    course = Sandbox(tmp_path, {"a.py": lecture("image('dot.svg')"), "dot.svg": SVG.format(1)})
    with Serving(course, "--no-open") as server:
        server.shows({"a": "a"})
        media = "/" + server.index()["lectures"][0]["media"][0]
        course.cache.rename(tmp_path / ".deleted")
        until(lambda: server.get(media)[:2] == (200, SVG.format(1).encode()))


def test_a_change_to_a_files_settings_is_followed(tmp_path):
    settings = '[lectrace]\nlectures = {}\n[lectrace.files."a.py"]\nargs = ["{}"]'
    files = {"a.py": lecture("text('# ' + sys.argv[1])", top="import sys"), "b.py": titled("B")}
    course = Sandbox(tmp_path, {**files, "lectrace.toml": settings.format([], "one")})
    with Serving(course, "--no-open") as server:
        server.shows({"a": "one", "b": "B"})
        course.write({"lectrace.toml": settings.format(["!b.py"], "two")})
        server.shows({"a": "two"})
