import json
import os
import re
import subprocess
import sys

import pytest
from building.sandbox import ENVIRONMENT, PROJECT, Sandbox, gated, lecture, posix_only

COMMANDS = ["init", "serve", "build", "run", "export", "merge"]


@pytest.fixture
def course(tmp_path):
    return Sandbox(tmp_path / "course", {"a.py": lecture()})


def test_the_version_is_the_projects(course):
    version = json.loads((PROJECT / "package.json").read_bytes())["version"]
    assert course.run("--version").stdout == f"lectrace {version}\n"


def test_help_and_the_manual_name_the_same_commands_and_flags(course):
    manual = (PROJECT / "docs/command-line.md").read_text(encoding="utf-8")
    assert re.findall(r"^  (\w+) ", course.run().stdout, re.M) == COMMANDS
    helps = "".join(course.run(command, "--help").stdout for command in COMMANDS)
    flags = set(re.findall(r"--[a-z-]+", helps)) | {"--version"}
    assert flags == set(re.findall(r"(?<![\w-])--[a-z][a-z-]+", manual))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("biuld", "Did you mean `lectrace build`?"),
        ("a.py", "Did you mean `lectrace serve a.py`?"),
        ("build --ofline", "did you mean `--offline`?"),
        ("build --jobs 0", "a whole number from 1 up, not `0`"),
        ("build --timeout soon", "a number of seconds"),
        ("build --shard 0/2", "such as 2/4, not `0/2`"),
        ("serve -p 70000", "from 0 to 65535"),
        ("run", "required: FILE"),
        ("run .", "takes one lecture's file"),
        ("export --only a", "needs --from-site"),
    ],
)
def test_wrong_use_is_one_line_and_status_2(course, words, message):
    [line] = course.refuses(*words.split()).splitlines()
    assert line.startswith("error: ") and message in line


def test_bad_settings_print_no_json_and_unknown_ones_are_in_it(course):
    course.write({"lectrace.toml": "[lectrace]\ntimeout = 'long'"})
    assert course.refuses("build", "--json").startswith("error: lectrace.toml:2: `timeout`")
    course.write({"lectrace.toml": "[lectrace]\ntitel = 'A'"})
    done = course.run("build", "--json")
    assert "lectrace.toml:2: warning: unknown setting `titel`. Did you mean `title`?" in done.stderr
    assert [warning["line"] for warning in json.loads(done.stdout)["warnings"]] == [2]


def test_a_pipe_gets_plain_lines_and_a_lectures_escape_codes_stay_text(course):
    course.write({"b.py": lecture(r"print('printed')", r"raise ValueError('\x1b[2J\r\x9b\u202e\ud800')")})
    done = course.run("build", "-j", "1", status=1)
    assert re.fullmatch(
        r"  traced  a\.py +1 step +[\d.]+ s\n  failed  b\.py +2 steps +[\d.]+ s\n"
        r"Built 2 lectures \(1 traced, 1 failed\) into _site in [\d.]+ s\n",
        done.stdout,
    )
    assert done.stderr.startswith(r"b.py:5: ValueError: \x1b[2J\x0d\x9b\u202e")
    assert done.stderr.replace("\n", "").isprintable()


@posix_only
def test_a_closed_standard_output_is_no_obstacle(course):
    assert course.run("build", preexec_fn=lambda: os.close(1)).stderr == ""
    assert course.titles() == {"a": "Title"}


def test_a_legacy_code_page_shows_what_it_can(course):
    course.write({"é→.py": lecture("raise ValueError('é→')")})
    done = course.run("build", status=1, env={"PYTHONIOENCODING": "cp437:strict"}, encoding="cp437")
    assert r"é\u2192.py:4: ValueError: é\u2192" in done.stderr and "Built 2 lectures" in done.stdout


@posix_only
@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_live_progress(course, tmp_path, no_color):
    course.write({"a.py": gated(tmp_path / "gate")})
    screen, terminal = os.openpty()
    with course.start("build", stdout=terminal, env={"TERM": "xterm", "NO_COLOR": no_color}) as build:
        shown = b""
        while b"tracing a.py" not in shown:
            shown += os.read(screen, 4096)
        (tmp_path / "gate").touch()
        while b"Built" not in shown:
            shown += os.read(screen, 4096)
        assert build.wait() == 0
    os.close(screen)
    os.close(terminal)
    assert b"0/1 done" in shown and re.search(rb"\r\x1b\[K(\x1b\[32m)?  traced", shown)
    assert bool(re.search(rb"\x1b\[\d+m", shown)) == (not no_color)


@pytest.mark.skipif(sys.version_info >= (3, 14), reason="argparse itself may import them")
def test_a_build_imports_none_of_the_slow_modules(course):
    script = "import sys; from lectrace.cli import main; main(); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-S", "-c", script, "build"],
        cwd=course.root,
        env=ENVIRONMENT,
        capture_output=True,
        text=True,
    )
    assert "1 traced" in done.stdout
    slow = {
        "ast",
        "concurrent",
        "dataclasses",
        "inspect",
        "logging",
        "pathlib",
        "shutil",
        "tempfile",
        "typing",
    }
    assert slow.isdisjoint(done.stdout.split())
