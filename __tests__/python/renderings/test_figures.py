def test_show_shows_each_open_figure_once(course):
    body = """
        plt.plot([1]); plt.figure(); plt.plot([2]); plt.show()
        plt.show()
        figure = plt.figure(); plt.plot([3]); plot(figure); plt.show()
        figure = plt.figure(); plt.plot([4]); plt.show(); plot(figure)
        plt.plot([5]); plt.show(); plot(plt.gcf())
        plt.plot(numpy.random.default_rng(1).random(9_000), "o"); plt.gcf().show()
    """
    traced = course.trace(
        body, "import matplotlib, numpy; matplotlib.use('Agg'); import matplotlib.pyplot as plt"
    )
    assert [line for _, line, _ in traced.trace["outputs"]] == [3, 3, 5, 6, 7, 8]
    assert [shown["src"][-3:] for shown in traced.shown] == ["svg"] * 5 + ["png"]


def test_a_figure_stays_open_after_a_show_that_does_not_block(course):
    body = """
        plt.plot([1]); plt.pause(0.001)
        plt.plot([2]); plt.show(block=False)
        text(str(len(plt.gca().lines)))
    """
    traced = course.trace(body, "import matplotlib.pyplot as plt")
    assert [shown.get("text", shown["type"]) for shown in traced.shown] == ["plot", "plot", "2"]
