"""Programs that are long or deeply nested, which Python runs."""

from tracing.lectures import every_python, trace


@every_python
def test_a_chain_of_400_elifs(tmp_path, python):
    chain = "".join(f"elif x == {n}:\n    print({n})\n" for n in range(1, 401))
    run = trace(tmp_path, f"x = 400\nif x == 0:\n    pass\n{chain}", python, may_be_script=True)
    assert (run.printed, len(run.steps)) == ("400\n", 403)


def test_a_chain_that_is_too_long_is_not_taken_for_recursion(tmp_path):
    source = "x = 1\ny = " + "+".join("x" * 200_000)
    assert "Split it up" in trace(tmp_path, source, may_be_script=True, fails=True).error["message"]
