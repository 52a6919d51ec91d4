"""The reference lectures in `fixtures/cases`, through `lectrace run --steps`."""

import json
import shutil
import subprocess

import pytest
from tracing.kernels import without_ipython
from tracing.lectures import ENV, ROOT, every_python

CASES = {
    name: (file.parent, want)
    for file in sorted((ROOT / "__tests__/fixtures/cases").rglob("expected.json"))
    for name, want in json.loads(file.read_text(encoding="utf-8")).items()
}


def exact(value):
    """As JSON text, 1, 1.0 and true stay distinct."""
    return json.dumps(value, sort_keys=True)


@every_python
@pytest.mark.parametrize("name", CASES)
def test_case(name, python, tmp_path):
    folder, want = CASES[name]
    file = want.get("file", f"{name}.py")

    def run(*words):
        options = {"cwd": tmp_path, "env": ENV, "stdin": subprocess.DEVNULL}
        return subprocess.run([python, *words], capture_output=True, encoding="utf-8", **options)

    for module in want.get("needs", []):
        if run("-c", f"import {module}").returncode:
            pytest.skip(f"this Python has no {module}")
    if (folder / name).is_dir():
        shutil.copytree(folder / name, tmp_path, dirs_exist_ok=True)
    else:
        shutil.copy(folder / file, tmp_path)
    if want.get("plain"):
        want = {**want, "stdout": run(file).stdout}
        assert want["stdout"]
    done = run("-P", "-m", "lectrace", "run", file, "--steps", "--offline")

    assert done.returncode == want.get("exit", 0), done.stderr
    steps = [json.loads(row) for row in done.stdout.splitlines()]
    outputs = [item for step in steps for item in step.get("output", [])]
    shown = json.dumps(steps[-1]["variables"]) if steps else ""
    got = {
        "lines": [step["line"] for step in steps],
        "steps": len(steps),
        "texts": [item["text"] for item in outputs if item["type"] == "text"],
        "stdout": "".join(item["text"] for item in outputs if item["type"] == "stdout"),
        "contains": [text for text in want.get("contains", []) if text in done.stdout],
        "absent": [text for text in want.get("absent", []) if text not in done.stdout],
        "stderr": [text for text in want.get("stderr", []) if text in done.stderr],
        "stderr_lacks": [text for text in want.get("stderr_lacks", []) if text not in done.stderr],
        "shows": [text for text in want.get("shows", []) if text in shown],
        "never": [text for text in want.get("never", []) if text not in shown],
        "most": max(len(steps), want.get("most", 0)),
        "quiet": not done.stderr.strip(),
        "at": {at: {key: steps[int(at)][key] for key in fields} for at, fields in want.get("at", {}).items()},
    }
    assert want.keys() - got.keys() <= {"exit", "needs", "file", "plain"}
    for key in want.keys() & got.keys():
        assert exact(got[key]) == exact(want[key]), key


@pytest.mark.parametrize(
    "name",
    [name for name, (folder, want) in CASES.items() if folder.name == "notebooks" and "needs" not in want],
)
def test_notebook_case_without_ipython(name, tmp_path):
    test_case(name, without_ipython(), tmp_path)
