import pytest

from lectrace.building.editing.needs import imports_of
from lectrace.building.editing.obstacle import Obstacle

HELPER = """\
import subprocess as sp
def shell():
    sp.run("ls")
def indirect():
    shell()
def plain():
    import numpy.linalg
if __name__ == "__main__":
    shell()
"""


@pytest.mark.parametrize(
    ("code", "file", "line", "reason"),
    [
        ("from _tools import indirect as go", "_tools.py", 3, "starts a subprocess (subprocess.run)"),
        ("from lectrace import *\nsystem_text(['ls'])", "a.py", 2, "subprocess (lectrace.system_text)"),
        ("import multiprocessing as mp\nmp.Pool()", "a.py", 2, "subprocess (multiprocessing.Pool)"),
        ("from threading import Thread\nclass Worker(Thread): pass", "a.py", 2, "starts threads"),
        ("import concurrent.futures\nconcurrent.futures.ThreadPoolExecutor()", "a.py", 2, "starts threads"),
        ("from urllib import request\nrequest.urlopen(url)", "a.py", 2, "uses the network"),
        ("from lectrace.files import cached\ncached(url, 'data')", "a.py", 2, "downloads its data"),
        ("import turtle\nturtle.forward(9)", "a.py", 2, "needs a screen"),
    ],
)
def test_what_no_browser_can_do_is_found_at_its_line(code, file, line, reason):
    with pytest.raises(Obstacle) as found:
        imports_of({"a.py": code, "_tools.py": HELPER}, has_downloads=False)
    assert (found.value.file, found.value.line) == (file, line)
    assert reason in str(found.value)


@pytest.mark.parametrize(
    "code",
    [
        "import threading\nlock = threading.Lock()",
        "text('subprocess.run(x)')  # os.system()",
        "def run(): pass\nrun()",
        "from lectrace import *\ntext('a')\nprint(len([]))",
        "from urllib.parse import quote\nquote('a b')",
    ],
)
def test_a_mention_is_no_obstacle(code):
    modules = {found.module for found in imports_of({"a.py": code, "_tools.py": HELPER}, has_downloads=False)}
    assert "subprocess" in modules and "numpy" not in modules


def test_a_helpers_late_import_counts_once_the_lecture_names_its_function():
    found = imports_of({"a.py": "import _tools\n_tools.plain()", "_tools.py": HELPER}, has_downloads=False)
    assert ("numpy", "_tools.py", 7) in [(one.module, one.file, one.line) for one in found]
