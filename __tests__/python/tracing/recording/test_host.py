"""The recorder gives the same trace in any host."""

import subprocess
from pathlib import Path

import pytest
from tracing.lectures import ENV, ROOT, every_python, trace

HOST = Path(__file__).with_name("memory_host.py")


@every_python
@pytest.mark.parametrize("name", ["generator", "with_block", "uncaught_exception", "looking_changes_nothing"])
def test_a_host_in_memory_gives_the_same_trace(name, python, tmp_path):
    source = (ROOT / f"__tests__/fixtures/cases/{name}.py").read_bytes()
    in_process = trace(tmp_path, source, python, fails=name == "uncaught_exception")
    command = [python, "-P", HOST, "talk.py"]
    assert subprocess.check_output(command, cwd=tmp_path, env=ENV, text=True) == in_process.text
