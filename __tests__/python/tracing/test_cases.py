"""The reference lectures in `fixtures/cases`, through `lectrace run --steps`."""

import json
import shutil
import subprocess

import pytest
from tracing.lectures import ENV, ROOT, every_python

CASES = ROOT / "__tests__/fixtures/cases"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))


def exact(value):
    """As JSON text, 1, 1.0 and true stay distinct."""
    return json.dumps(value, sort_keys=True)


@every_python
@pytest.mark.parametrize("name", EXPECTED)
def test_case(name, python, tmp_path):
    want = EXPECTED[name]
    for module in want.get("needs", []):
        if subprocess.run([python, "-c", f"import {module}"], capture_output=True).returncode:
            pytest.skip(f"this Python has no {module}")
    shutil.copy(CASES / f"{name}.py", tmp_path)
    command = [python, "-m", "lectrace", "run", f"{name}.py", "--steps"]
    done = subprocess.run(command, cwd=tmp_path, env=ENV, capture_output=True, encoding="utf-8")

    assert done.returncode == want.get("exit", 0), done.stderr
    steps = [json.loads(row) for row in done.stdout.splitlines()]
    outputs = [item for step in steps for item in step.get("output", [])]
    got = {
        "lines": [step["line"] for step in steps],
        "texts": [item["text"] for item in outputs if item["type"] == "text"],
        "stdout": "".join(item["text"] for item in outputs if item["type"] == "stdout"),
        "contains": [text for text in want.get("contains", []) if text in done.stdout],
        "absent": [text for text in want.get("absent", []) if text not in done.stdout],
        "stderr": [text for text in want.get("stderr", []) if text in done.stderr],
        "at": {at: {key: steps[int(at)][key] for key in fields} for at, fields in want.get("at", {}).items()},
    }
    for key in want.keys() & got.keys():
        assert exact(got[key]) == exact(want[key]), key
