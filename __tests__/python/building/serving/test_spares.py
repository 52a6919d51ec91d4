"""A save that is traced in a spare process gives exactly what a new process gives."""

import json
import os
import shutil
import sys
import textwrap

import pytest
from building.sandbox import PROJECT, posix_only, until
from tracing.lectures import write

from lectrace._limits import Limits
from lectrace.building.serving import spares as policy
from lectrace.building.serving.spares import Spares
from lectrace.tracing.hosting.launch import Run
from lectrace.tracing.job import Job

# Each notes its imports in a file, which is how the tests know that a save did not import it.
LIBRARIES = {
    "heavy": "import os, sys\nMODE = os.environ.get('MODE')\nFLAG = 1\nPLUGINS = []\nclass Base: pass\n"
    "HERE = os.getcwd()\nAFTER = 'other' in sys.modules",
    "other": "import heavy, os\nheavy.PLUGINS.append('other')",
    "second": "import os\nMODE = os.environ.get('MODE')",
    "rebinds": "import heavy\nheavy.FLAG = 2\nheavy.Late = int",
    "sets": "import os\nos.environ['MODE'] = 'its own'",
    "prints": "print('hello')",
    "native": "import os\nos.write(2, b'hello')",
    "warns": "import warnings\nwarnings.warn('old', DeprecationWarning, 2)",
    "strict": "import warnings\nwarnings.simplefilter('always')",
    "looks": "import inspect\ninspect.stack()",
    "optional": "try:\n    from extra import VALUE\nexcept ImportError:\n    VALUE = None",
    "configured": "import os\nVALUE = os.path.exists('settings.rc') and open('settings.rc').read()",
    "draws": "import random\nVALUE = random.random()",
    "deep": "import sys\nsys.setrecursionlimit(150)",
    "debugged": "import sys\nVALUE = sys.gettrace() is not None",
    "reads": "import sys\nVALUE = sys.stdin.read()",
    "moves": "import os\nos.chdir('..')",
    "threads": "import threading, time\nthreading.Thread(target=time.sleep, args=[99], daemon=True).start()",
    "writes": "open('made.txt', 'w').close()",
    "dies": "import os\nos.abort()",
    "registers": "SEEN = []\nclass Base:\n    def __init_subclass__(cls): SEEN.append(cls.__name__)",
    "counts": "import registers\nVALUE = len(registers.SEEN)",
    "matplotlib/__init__": "",
    "matplotlib/figure": "class Figure:\n    def show(self): pass",
    "matplotlib/pyplot": "from . import figure\ndef show(): print('a window')\ndef get_fignums(): return []",
}


class Author:
    def __init__(self, folder, spares):
        self.root, self.site, self._log = folder / "course", folder / "site-packages", folder / "imports"
        self.spares = spares
        self._log.touch()
        for name, source in LIBRARIES.items():
            self.install(name, source)

    def install(self, name, source):
        note = f"with open({str(self._log)!r}, 'a') as _log: _log.write(__name__ + ' ')\ndel _log\n"
        write(self.site, {f"{name}.py": note + source})

    def job(self, path):
        return Job(str(self.root), path, str(self.root / ".lectrace"), Limits(), may_be_script=True)

    def pause(self, *paths):
        """Until no more spares are started. Returns the lectures that have one."""
        self.spares.want([(self.job(path), []) for path in paths])
        held = self.spares._spares

        def is_settled():
            before = dict(held)
            were_ready = all(spare.report() for spare in held.values())
            self.spares.tend([])
            return were_ready and held == before

        until(is_settled)
        return list(held)

    def save(self, path, files):
        """Returns the libraries that the save had to import, and the outcome and trace."""
        write(self.root, files)
        job = self.job(path)
        self._log.write_text("")
        starter = self.spares.starter(job, [], True)
        outcome, trace = (starter() if starter else Run(job)).wait()
        imported = self._log.read_text().strip()
        assert (outcome, trace) == Run(job).wait()
        return imported, outcome, trace.decode()


@pytest.fixture
def author(tmp_path, monkeypatch):
    monkeypatch.setenv(
        "PYTHONPATH", os.pathsep.join([str(tmp_path / "site-packages"), str(PROJECT / "python")])
    )
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    monkeypatch.setattr(policy, "_IDLE_SECONDS", -1)
    with Spares() as spares:
        yield Author(tmp_path, spares)


def lecture(top, body="pass"):
    return f"{top}\ndef main():\n{textwrap.indent(body, '    ')}\n    print(locals())\n"


def notebook(*cells):
    kinds = ["markdown" if cell.startswith("# ") else "code" for cell in cells]
    listed = [{"cell_type": kind, "source": cell} for kind, cell in zip(kinds, cells, strict=True)]
    return json.dumps({"nbformat": 4, "cells": listed})


_MODE = "print(heavy.MODE, os.environ.get('MODE'))"
_RECURSE = "def down(n):\n    try:\n        return down(n + 1)\n    except RecursionError:\n        return n"
_DEFINITIONS = """
'''A lecture.'''
from lectrace import *  # @hide
import heavy
SIZE = 6
def double(x: list[int], times=2) -> int: ...
import other
class Point(heavy.Base): ...
import second
"""
# The lecture, and the libraries that a save still has to import.
CASES = {
    "plain": (lecture("import heavy, other", "x = heavy.PLUGINS, heavy.AFTER"), ""),
    "definitions": (lecture(_DEFINITIONS, "x = Point()"), "second"),
    "in main": (
        lecture("from lectrace import text", "text('# A')\nimport heavy\nimport re, other"),
        "heavy other",
    ),
    "script": ("from lectrace import text\nimport json, re, heavy\nx = 1\nimport other\n", ""),
    "environment": (lecture("import os\nos.environ['MODE'] = 'a'\nimport heavy", _MODE), "heavy"),
    "set by a library": (lecture("import os, heavy, sets, second", _MODE), ""),
    "pyplot": (lecture("import matplotlib.pyplot as plt", "plt.show()"), ""),
    "recursion": (lecture(f"import deep\n{_RECURSE}", "x = down(0)"), ""),
    "stdin": (lecture("import reads", "x = reads.VALUE"), ""),
    "filters": (lecture("import strict", "x = '\\d'"), "" if sys.version_info < (3, 12) else "strict"),
    "old text": (lecture("import looks, warnings", "warnings.warn('here')"), ""),
    "failure": (lecture("import heavy", "1 / 0"), ""),
    "environment reset": (lecture("import os, heavy\nos.environ['MODE'] = 'a'\nimport sets", _MODE), "sets"),
    "chdir": (lecture("import os\nos.chdir('..')\nimport heavy", "x = heavy.HERE == os.getcwd()"), "heavy"),
    "path": (lecture("import heavy, sys\nsys.path.insert(0, 'lib')\nimport other"), "other"),
    "patch": (lecture("import heavy\nheavy.PLUGINS = ['mine']\nimport other", "x = heavy.PLUGINS"), "other"),
    "seed": (lecture("import random\nrandom.seed(1)\nimport draws", "x = draws.VALUE"), "draws"),
    "modules": (lecture("import sys\nX = 'heavy' in sys.modules\nimport heavy", "x = X"), "heavy"),
    "order": (lecture("import sys, heavy", "x = list(sys.modules)[-3:]"), "heavy"),
    "rebound": (lecture("from heavy import FLAG\nimport rebinds", "x = FLAG"), "rebinds"),
    "star": (lecture("from heavy import *\nimport rebinds", "x = 'Late' in globals()"), "rebinds"),
    "default": (lecture("import heavy\ndef f(x=heavy.Late): pass\nimport rebinds"), ""),
    "on show": ("from heavy import PLUGINS\nimport other\nPLUGINS\n", "other"),
    "global on show": (
        "from heavy import PLUGINS\ndef main():\n    import other\n    PLUGINS.sort()",
        "other",
    ),
    "inspected": ("import heavy  # @inspect heavy.PLUGINS\nimport other\n", "heavy other"),
    "subclass": (
        lecture("import registers\nclass A(registers.Base): pass\nimport counts", "x = counts.VALUE"),
        "counts",
    ),
    "prints": (lecture("import heavy\nimport prints\nimport other"), "prints other"),
    "native": ("import heavy\nimport native\n", "native"),
    "warns": ("import heavy\nimport warns\n", "warns"),
    "syntax warning": (lecture("import strict", "x = 1 is 1"), "strict"),
    "traced": ("import debugged\nx = debugged.VALUE\n", "debugged"),
    "moves": (lecture("import moves"), "moves"),
    "threads": (lecture("import threads"), "threads"),
    "writes": (lecture("import writes"), "writes"),
    "missing": (lecture("import heavy\nimport missing"), ""),
    "early failure": (lecture("import heavy\nfrom lectrace import txet\nimport other"), "heavy"),
    "not run": (
        lecture("if __name__ == '__main__':\n    import other\nimport heavy", "x = heavy.PLUGINS"),
        "heavy",
    ),
}


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("source, imported", CASES.values(), ids=CASES)
def test_a_save_imports_only_what_could_not_be_imported_ahead(author, source, imported):
    write(author.root, {"a.py": source})
    author.pause("a.py")
    assert not (author.root / "made.txt").exists()
    assert author.save("a.py", {"a.py": f"# A new line.\n{source}"})[0] == imported


def test_a_library_that_ends_its_process_is_not_tried_again(author):
    write(author.root, {"a.py": lecture("import dies")})
    assert author.pause("a.py") == []
    assert author.save("a.py", {})[1]["error"]["type"] == "Crash"


@pytest.mark.parametrize(
    "cells, imported",
    [
        (
            [
                "# Title",
                "%matplotlib inline\nfrom IPython.display import display\nimport heavy",
                "import other",
            ],
            "",
        ),
        (["import heavy", "heavy.PLUGINS", "import other"], "other"),
        (["import heavy\ndef f(x=Unknown): pass", "import other"], ""),
    ],
)
def test_notebooks(author, cells, imported):
    write(author.root, {"week/a.ipynb": notebook(*cells)})
    author.pause("week/a.ipynb")
    saved = notebook("# New", *cells, "import warnings\nwarnings.warn('here')\nheavy.HERE[-4:]")
    assert author.save("week/a.ipynb", {"week/a.ipynb": saved})[0] == imported


def test_a_script_that_gets_cells_does_not_take_its_old_spare(author):
    write(author.root, {"lectrace.toml": '[lectrace]\nscripts = ["a.py"]', "a.py": "import heavy\n"})
    author.pause("a.py")
    imported, _, trace = author.save("a.py", {"a.py": "# %%\nimport heavy\n6 * 7\n"})
    assert (imported, '"text":"42"' in trace) == ("heavy", True)


def test_helpers_are_followed_but_run_only_on_a_save(author):
    files = {
        "a.py": lecture("from _tools.net import f\nimport other", "x = f()"),
        "_tools/__init__.py": "from . import net",
        "_tools/net.py": "import looks, json, heavy\ndef f(): return 'old'",
    }
    write(author.root, files)
    author.pause("a.py")
    imported, _, trace = author.save("a.py", {"_tools/net.py": files["_tools/net.py"].replace("old", "new")})
    assert imported == "" and "new" in trace

    write(author.root, {"_tools/net.py": "import heavy\nopen('ran', 'w').close()\nf = int"})
    author.pause("a.py")
    assert not (author.root / "ran").exists()
    assert author.save("a.py", {})[0] == "other"


@pytest.mark.parametrize(
    "top, change, imported, shown",
    [
        ("import heavy as lib", {"heavy.py": "VALUE = 'mine'"}, "", "mine"),
        ("import optional as lib", {"extra.py": "VALUE = 'mine'"}, "optional", "mine"),
        ("import configured as lib", {"settings.rc": "mine"}, "configured", "mine"),
        ("import optional as lib", {"../site-packages/extra.py": "VALUE = 'added'"}, "optional", "added"),
        ("import draws as lib", {"../site-packages/draws.py": "VALUE = 'edited'"}, "", "edited"),
        ("import reads as lib", {".a.py.swp": "", "a.py~": ""}, "", "VALUE"),
    ],
)
def test_a_change_around_the_lecture_is_not_missed(author, top, change, imported, shown):
    write(author.root, {"a.py": lecture(top, "x = lib.VALUE")})
    assert author.pause("a.py") == ["a.py"]
    found, _, trace = author.save("a.py", change)
    assert found == imported and shown in trace


def test_a_course_file_that_a_library_reads_is_a_dependency(author):
    write(author.root, {"a.py": lecture("import configured", "x = configured.VALUE"), "settings.rc": "one"})
    author.pause("a.py")
    imported, outcome, _ = author.save("a.py", {})
    assert imported == "" and outcome["files"]["settings.rc"]
    author.pause("a.py")
    assert "two" in author.save("a.py", {"settings.rc": "two"})[2]


@posix_only
def test_deleting_the_cache_costs_only_the_spare(author):
    write(author.root, {"a.py": lecture("import heavy")})
    author.pause("a.py")
    shutil.rmtree(author.root / ".lectrace")
    assert author.save("a.py", {})[0] == "heavy"


def test_a_spare_outlasts_a_syntax_error_and_serves_an_added_import(author):
    write(author.root, {"a.py": lecture("import heavy")})
    author.pause("a.py")
    assert author.save("a.py", {"a.py": "import heavy\ndef main(:"})[1]["error"]
    assert author.pause("a.py") == ["a.py"]
    assert author.save("a.py", {"a.py": lecture("import heavy, other")})[0] == "other"
    author.pause("a.py")
    assert author.save("a.py", {"a.py": lecture("import other, heavy")})[0] == "other heavy"


def test_saves_in_quick_succession_share_a_spare_that_is_still_importing(author, tmp_path):
    gate = tmp_path / "gate"
    author.install("slow", f"import os, time\nwhile not os.path.exists({str(gate)!r}): time.sleep(0.01)")
    write(author.root, {"a.py": lecture("import slow")})
    gate.touch()
    author.pause("a.py")
    author.save("a.py", {})
    gate.unlink()
    (tmp_path / "imports").write_text("")
    author.spares.tend([])
    first = author.spares.starter(author.job("a.py"), [], True)()
    first.cancel()
    with pytest.raises(InterruptedError):
        first.wait()
    second = author.spares.starter(author.job("a.py"), [], True)()
    gate.touch()
    assert second.wait()[0]["error"] is None
    assert (tmp_path / "imports").read_text() == "slow "


@pytest.mark.skipif(os.name != "posix", reason="Windows has one spare")
def test_spares_are_bounded_in_number_and_memory(author, monkeypatch):
    paths = [f"{name}.py" for name in "abcde"]
    write(author.root, dict.fromkeys(paths, lecture("import heavy")) | {"a.py": lecture("import json")})
    assert author.pause(*paths) == ["b.py", "c.py", "d.py"]
    size = max(author.spares._sizes.values())
    monkeypatch.setattr(policy, "MOST_BYTES", size * 1.5)
    assert author.pause(*reversed(paths)) == ["e.py"]
    monkeypatch.setattr(policy, "MOST_BYTES", size / 2)
    assert author.pause(*paths) == []
    assert os.listdir(author.root / ".lectrace/work") == []
