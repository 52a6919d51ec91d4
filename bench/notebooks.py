"""The processor time of a notebook's cold build, beside that of running it in Jupyter."""

from functools import partial

from measuring import in_turn, measure, print_table
from tools import ROOT, Tool, step_count

PACKAGES = ("ipython", "ipykernel", "nbclient", "matplotlib", "numpy", "pandas")

_NOTEBOOK = ROOT / "bench/workloads/06_random_walks.ipynb"
# nbclient waits for its kernel to end, so the kernel's time is part of the command's.
_JUPYTER = "import nbclient, nbformat, sys; nbclient.execute(nbformat.read(sys.argv[1], 4))"


def compare_with_jupyter(us: Tool, rounds: int) -> None:
    course = us.course("notebook", {_NOTEBOOK.name: _NOTEBOOK.read_text()})
    measure(["git", "init"], course)  # Or `lectrace init` would write its workflows into our repository.
    measure([us.python.with_name("lectrace"), "init", "--scripts"], course)
    runs = [partial(measure, [us.python, "-c", _JUPYTER, _NOTEBOOK.name], course), partial(us.build, course)]
    in_turn(runs, 1)  # Matplotlib lists the machine's fonts on its first run.
    jupyter, ours = (cost.cpu_seconds for cost in in_turn(runs, rounds))
    allowed = 2 * jupyter + 2
    times = [f"{seconds:.2f} s" for seconds in (jupyter, ours, allowed)]
    row = [f"{step_count(course):,}", *times, f"{ours / jupyter:.2f}×", "yes" if ours <= allowed else "no"]
    print_table("A notebook", ["Steps", "Jupyter", "Our build", "Allowed", "Ratio", "Within"], [row])
