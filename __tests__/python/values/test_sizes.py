"""Traces stay small when a value changes thousands of times."""

from tracing.lectures import trace


def test_a_growing_dict_takes_little_more_than_a_growing_list(tmp_path):
    sources = ("seen = {}\n%s    seen[f'w{n}'] = 1", "seen = []\n%s    seen.append(f'w{n}')")
    keyed, listed = (trace(tmp_path, s % "for n in range(1_500):\n", may_be_script=True) for s in sources)
    assert len(keyed.text) < 1.5 * len(listed.text)
    assert list(keyed.last["seen"])[-2:] == ["w1498", "w1499"]


def test_past_the_budget_an_array_keeps_its_range_until_a_new_line(tmp_path):
    run = trace(tmp_path, """
        import numpy as np
        heat = np.arange(20) / 7
        for sweep in range(1_000):
            heat = heat + 1
        done = True
    """, may_be_script=True, limits={"max_cells": 20})  # fmt: skip
    whole = [step for step, _, version in run.trace["changes"] if version[1]]
    assert 200 < len(whole) < 250 and run.last["heat"]["values"][0] == 1_000
    details = [version[2] for _, _, version in run.trace["changes"] if not version[1]][-1]
    assert (details["shown"], details["range"][0]) == ([0], "1000.0")


def test_a_large_trace_gets_a_warning_with_its_line_and_variable(tmp_path):
    run = trace(tmp_path, """
        import random
        noise, small = [[]], 0
        for n in range(1_200):
            small += 1
            noise[0] = random.randbytes(4_500).hex()
    """, may_be_script=True)  # fmt: skip
    assert [(line, "`noise`" in message) for line, message in run.warnings] == [(5, True)]
