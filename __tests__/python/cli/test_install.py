"""Real installs into fresh environments, outside the checkout, with no Node.js and no network."""

import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile

import pytest
from building.sandbox import PROJECT, VIEWER, Sandbox, contents, lecture

UV = [sys.executable, "-m", "uv"]
SCRIPTS = "Scripts" if os.name == "nt" else "bin"
BARE = {
    name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "LECTRACE", "UV_"))
}
BARE |= {"UV_OFFLINE": "1", "UV_NO_CACHE": "1", "UV_NO_CONFIG": "1"}
EDTRACE = "from edtrace import text\ndef main():\n    text('# Old')\nmain()\nprint(text.__module__)\n"


def call(*words, cwd=None, **env):
    done = subprocess.run(list(map(str, words)), cwd=cwd, env=BARE | env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    shutil.copytree(PROJECT / "python", folder / "python", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(VIEWER, folder / "viewer-dist")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore", ".gitattributes"):
        shutil.copy(PROJECT / name, folder)
    for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        call("git", "-c", "user.name=Test", "-c", "user.email=test@example.com", *words, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(clone, tmp_path_factory):
    """Built from the source archive, as `uv build` and `python -m build` do."""
    folder = tmp_path_factory.mktemp("dist")
    call(*UV, "build", "--no-build-isolation", "--python", sys.executable, "--out-dir", folder, clone)
    return next(folder.glob("*.whl"))


@pytest.fixture
def scripts(tmp_path):
    call(sys.executable, "-m", "venv", "--without-pip", tmp_path / "env")
    return tmp_path / "env" / SCRIPTS


def python_in(scripts):
    return shutil.which("python", path=scripts)


def check_course_builds(scripts, folder):
    course = Sandbox(folder, {"a.py": lecture(), "old.py": EDTRACE})
    call(shutil.which("lectrace", path=scripts), "build", cwd=folder, PATH=str(scripts))
    assert course.titles() == {"a": "Title", "old": "Old"}
    assert contents(course.site / "assets") == contents(VIEWER / "assets")
    assert "Exported 2 lectures" in call(
        python_in(scripts), "-m", "lectrace", "export", cwd=folder, PATH=str(scripts)
    )


def test_the_wheel_has_no_dependencies_and_no_files_of_other_packages(wheel):
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
        metadata = archive.read(next(name for name in names if name.endswith("/METADATA"))).decode()
    assert {name.split("/")[0] for name in names if ".dist-info" not in name} == {
        "lectrace",
        "lectrace-edtrace.pth",
    }
    assert "lectrace/py.typed" in names
    assert "Provides-Extra: arxiv" in metadata
    required = [line for line in metadata.splitlines() if line.startswith("Requires-Dist")]
    assert required == ["Requires-Dist: ipython>=8; extra == 'notebooks'"]


def test_the_wheel_works_alone_and_beside_a_real_edtrace(wheel, scripts, tmp_path):
    python, folder = python_in(scripts), tmp_path / "course"
    call(*UV, "pip", "install", "--python", python, f"{wheel}[arxiv]")
    check_course_builds(scripts, folder)
    assert call(python, "old.py", cwd=folder) == "edtrace._text\n"

    packages = call(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'), end='')")
    Sandbox(tmp_path / packages, {"edtrace/__init__.py": "def text(message): pass"})
    assert call(python, "old.py", cwd=folder) == "edtrace\n"
    shutil.rmtree(folder)
    check_course_builds(scripts, folder)


def test_a_git_url_installs(clone, scripts, tmp_path):
    # The build backend comes from our own environment, in place of the package index.
    words = [
        "pip",
        "install",
        "--no-build-isolation",
        "--python",
        python_in(scripts),
        f"git+{clone.as_uri()}",
    ]
    call(*UV, *words, PYTHONPATH=sysconfig.get_path("purelib"), UV_OFFLINE="0", UV_NO_INDEX="1")
    check_course_builds(scripts, tmp_path / "course")
