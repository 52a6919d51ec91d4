"""What `serve` does about installed packages: its spare processes, and an installation under way."""

import os
import re
import signal
import time

import pytest
from building.sandbox import ENVIRONMENT, Sandbox, is_running, lecture, posix_only, until
from building.serving.serving import Serving

from lectrace.building.serving import installs
from lectrace.building.serving.installs import Installs


def serving(course, site):
    path = os.pathsep.join([str(site.root), ENVIRONMENT["PYTHONPATH"]])
    return Serving(course, "--no-open", env={"PYTHONPATH": path, "PYTHONDONTWRITEBYTECODE": "1"})


def package(name, source=""):
    record = f"{name}/__init__.py,,\n{name}-1.dist-info/RECORD,,\n"
    about = f"{name}-1.dist-info"
    return {f"{name}/__init__.py": source, f"{about}/RECORD": record, f"{about}/INSTALLER": "pip"}


@posix_only
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_a_save_runs_in_a_spare_and_none_outlives_the_server(tmp_path, ending):
    log = tmp_path / "pids"
    log.touch()
    announce = f"import os\nwith open({str(log)!r}, 'a') as log: print(os.getpid(), file=log)"
    site = Sandbox(tmp_path / "site-packages", package("heavy", announce))
    files = {f"{name}.py": lecture(top="import heavy, os") for name in "abcd"}
    course = Sandbox(tmp_path / "course", files)
    os.utime(course.root / "a.py", (1, 1))
    titles = dict.fromkeys("abcd", "Title")

    def importer(number):
        return int(until(lambda: log.read_text().split()[number - 1 :])[0])

    def spares():
        return list(course.cache.glob("work/*/report"))

    with serving(course, site) as server:
        server.shows(titles)
        until(lambda: len(spares()) == 3)
        count = len(log.read_text().split())
        # The oldest lecture has no spare until a page opens it.
        server.get("/" + next(entry["trace"] for entry in server.index()["lectures"] if entry["id"] == "a"))
        spare = importer(count + 1)
        until(lambda: len(spares()) == 3)
        course.write({"a.py": lecture("text(f'# {os.getpid()}')", top="import heavy, os")})
        server.shows(titles | {"a": str(spare)})
        assert is_running(importer(count + 2))
        server.process.send_signal(getattr(signal, ending))
        server.process.wait()
        until(lambda: not any(map(is_running, log.read_text().split())))
    assert ending == "SIGKILL" or os.listdir(course.cache / "work") == []


def test_an_installation_retraces_the_course_once(tmp_path):
    site = Sandbox(tmp_path / "site-packages", package("first"))
    course = Sandbox(tmp_path / "course", {"a.py": lecture(top="import last")})
    with serving(course, site) as server:
        server.shows({"a": "a"}, ["a.py:2"])
        for name in ("one", "two", "three", "last"):
            site.write(package(name))
            time.sleep(0.2)
        server.shows({"a": "Title"})
    assert re.findall(r"^  (traced|failed)", server.stdout, re.M) == ["failed", "traced"]


def test_an_installation_lasts_while_a_package_is_half_there(tmp_path, monkeypatch):
    site = Sandbox(tmp_path, package("first"))
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(installs, "_POLL_SECONDS", 0)
    monkeypatch.setattr(installs, "_QUIET_SECONDS", 0)
    watch = Installs()
    before = watch.packages
    site.write(package("small") | {"~arge/__init__.py": ""})
    watch.notice()
    for name, content in package("large").items():
        assert not watch.has_just_ended()
        site.write({name: content})
    assert not watch.has_just_ended() and watch.packages == before
    (tmp_path / "~arge/__init__.py").unlink()
    (tmp_path / "~arge").rmdir()
    assert watch.has_just_ended() and watch.packages != before
