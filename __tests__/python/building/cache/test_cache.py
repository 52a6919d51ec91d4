import hashlib
import os
import shutil
import time

import pytest
from building.sandbox import SVG, Sandbox, contents, lecture, posix_only

from lectrace.building.cache import pruning

FILES = {"a.py": lecture("text('# A')", "image('dot.svg')"), "dot.svg": SVG.format(1)}


def resealed(old, new):
    def change(entry):
        body = entry.partition(b"\n")[2].replace(old, new, 1)
        return hashlib.sha256(body).hexdigest().encode() + b"\n" + body

    return change


def age(file, days):
    os.utime(file, (time.time() - days * 86400,) * 2)


DAMAGE = {
    "empty": lambda entry: b"",
    "cut short": lambda entry: entry[:-20],
    "one letter": lambda entry: entry.replace(b"# A", b"# B"),
    "not text": lambda entry: bytes(range(256)),
    "another lecture's": resealed(b'"key": "', b'"key": "0'),
    "wrong shape": resealed(b'"steps": 2', b'"steps": "2"'),
    "path out of the site": resealed(b'"media/', b'"../media/'),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_corrupt_or_foreign_entry_is_traced_again(built, course, damage):
    [entry] = (course.cache / "entries").iterdir()
    entry.write_bytes(DAMAGE[damage](entry.read_bytes()))
    assert course.build() == {"a": "traced"}
    assert contents(course.site) == contents(built.site)


@pytest.mark.parametrize("damage", [os.unlink, lambda file: file.write_text("half")])
def test_lost_or_corrupt_media_are_made_again(built, course, damage):
    damage(next((course.cache / "media").iterdir()))
    assert course.build() == {"a": "traced"}
    assert contents(course.site) == contents(built.site)


@posix_only
def test_links_in_a_restored_cache_lead_no_write_outside(course, tmp_path):
    outside = Sandbox(tmp_path / "outside", {"keep": "mine"}).root
    age(outside / "keep", 100)
    for name in ("entries", "media", "downloads", "work"):
        shutil.rmtree(course.cache / name)
        (course.cache / name).symlink_to(outside)
    (course.cache / ".gitignore").unlink()
    (course.cache / ".gitignore").symlink_to(outside / "new")
    assert course.build() == {"a": "traced"}
    assert contents(outside) == {"keep": b"mine"}


def test_the_cache_ignores_itself_and_holds_no_absolute_path(built):
    files = contents(built.cache)
    assert files[".gitignore"] == b"*\n"
    assert [name for name, content in files.items() if built.root.name.encode() in content] == []


def test_two_caches_merge_by_copying(course, tmp_path):
    other = Sandbox(tmp_path / "other", {"a.py": lecture()})
    other.build("--cache-dir", str(tmp_path / "cache"))
    assert not other.cache.exists()
    shutil.copytree(course.cache, tmp_path / "cache", dirs_exist_ok=True)
    for version in (course, other):
        assert version.stale("--cache-dir", str(tmp_path / "cache")) == []


def test_a_folder_of_other_files_is_refused_as_a_cache(course):
    course.write({"stuff/thesis.txt": "mine"})
    assert "holds other files" in course.refuses("build", "--cache-dir", "stuff")
    assert os.listdir(course.root / "stuff") == ["thesis.txt"]


def test_a_build_prunes_old_versions_and_leftovers(course):
    [entry] = (course.cache / "entries").iterdir()
    for version in range(12):
        age(shutil.copy(entry, f"{entry}{version:02}"), version + 1)
    leftovers = ["entries/killed.1.tmp", "work/killed/trace", "media/unused.png"]
    course.write({f".lectrace/{name}": "" for name in [*leftovers, "media/in-flight.png"]})
    for name in [*leftovers, "work/killed"]:
        age(course.cache / name, 2)
    course.write({"a.py": lecture()})
    course.build()
    names = sorted(contents(course.cache / "entries"))
    assert len(names) == pruning.VERSIONS
    assert [name.removeprefix(entry.name) for name in names if entry.name in name] == [
        "",
        *"00 01 02 03 04 05".split(),
    ]
    assert [name for name in leftovers if (course.cache / name).exists()] == []
    assert len(contents(course.cache / "media")) == 2


def test_earlier_versions_and_downloads_are_bounded_in_bytes(course, monkeypatch):
    course.write({f".lectrace/downloads/{days}": "x" * 10 for days in (1, 2, 3)})
    for days in (1, 2, 3):
        age(course.cache / f"downloads/{days}", days)
    [latest] = (course.cache / "entries").iterdir()
    age(shutil.copy(latest, f"{latest}0"), 1)
    age(shutil.copy(latest, latest.with_name("deleted-lecture")), 31)
    monkeypatch.setattr(pruning, "SPARE_BYTES", 100)
    monkeypatch.setattr(pruning, "DOWNLOAD_BYTES", 25)
    pruning.prune(str(course.cache), [])
    assert list((course.cache / "entries").iterdir()) == [latest]
    assert sorted(contents(course.cache / "downloads")) == ["1", "2"]
