"""In a script's long loops, idle objects of libraries are left out, and never shown as they once were."""

from tracing.lectures import trace

SCRIPT = """
    import random
    from matplotlib.transforms import Bbox
    boxes = [Bbox.unit() for _ in range(8)]
    busy = Bbox.unit()
    for n in range({passes}):
        random.randrange(9)
        busy.x0 = n
        boxes[0].x0 = n // 500
    {ending}
"""


def states(tmp_path, passes, ending=""):
    run = trace(tmp_path, SCRIPT.format(passes=passes, ending=ending), may_be_script=True)
    return [(s["variables"]["n"], str(s["variables"])) for s in run.steps if s["line"] >= 8], run


def test_what_shows_is_current_and_what_changes_always_shows(tmp_path):
    found, _ = states(tmp_path, 700, "done = True")
    assert all(f"Bbox([[{n}.0, 0.0]" in text for n, text in found)
    is_left_out = [text.count("Bbox([[") == 1 for _, text in found]
    assert (is_left_out[50], is_left_out[600], is_left_out[-1]) == (False, True, False)
    assert "'boxes': ['Bbox([[1.0, 0.0]" in found[-1][1]


def test_the_last_step_has_everything(tmp_path):
    _, run = states(tmp_path, 700)
    assert str(run.last).count("Bbox([[") == 9


def test_a_short_run_leaves_nothing_out(tmp_path):
    _, run = states(tmp_path, 60)
    assert '"unseen"' not in run.text
