"""The files that `lectrace init` writes."""

from __future__ import annotations

from lectrace.building.course.settings import quoted

ACTION = "lectrace/action"
WORKFLOW_NAME = "Lectures"
_NO_SCRIPTS = '# Plain scripts and notebooks are published only if you name them:\n# scripts = ["*.ipynb"]\n'

LECTURE = """\
from lectrace import note, text


def main():
    text("# Welcome")
    text("A lecture is a Python file. Press → to run it one line at a time.")

    numbers = [3, 1, 4, 1, 5]  # @inspect numbers
    text("The comment `@inspect` puts a variable in the panel. Next, we follow a call.")
    average = mean(numbers)  # @inspect average
    text(rf"So $\\bar{{x}} = {average}$.")

    note("Edit this file and save it. Under `lectrace serve`, the page follows.")


def mean(values):
    total = 0
    for value in values:
        total += value
    return total / len(values)


if __name__ == "__main__":
    main()
"""


def settings(title: str, scripts: str = "") -> str:
    """`scripts` holds the settings of `init --scripts`."""
    scripts = scripts or _NO_SCRIPTS
    return f"""\
[lectrace]
title = {quoted(title)}

# Every .py file that imports lectrace and defines main() is a lecture. To choose them yourself:
# lectures = ["week*/*.py"]

{scripts}
# Presenter's notes can be "shown", "hidden" until N is pressed, or "omitted" from the site:
# notes = "hidden"
"""


def workflow(inputs: dict[str, str]) -> str:
    return f"""\
name: {WORKFLOW_NAME}
on:
  push:
  pull_request:
  workflow_dispatch:
    inputs:
      rebuild:
        description: Trace every lecture again, ignoring the cache
        type: boolean
jobs:
  lectures:
    uses: {ACTION}/.github/workflows/lectures.yml@v1
    permissions: {{ contents: read, pages: write, id-token: write, pull-requests: write }}
    with:
      rebuild: ${{{{ inputs.rebuild == true }}}}
""" + "".join(f"      {name}: {quoted(value)}\n" for name, value in inputs.items())


def comments_workflow(name: str, path: str) -> str:
    """`name` is that of the workflow that builds."""
    return f"""\
# Pull requests from forks and Dependabot get a token that cannot comment, so this posts their report.
# It checks out nothing and runs no lecture.
name: Lecture comments
on:
  workflow_run:
    workflows: [{name if name == WORKFLOW_NAME else quoted(name)}]
    types: [completed]
jobs:
  comment:
    if: >-
      github.event.workflow_run.event == 'pull_request' &&
      (github.event.workflow_run.head_repository.full_name != github.repository ||
      startsWith(github.event.workflow_run.head_branch, 'dependabot/'))
    runs-on: ubuntu-latest
    permissions: {{ actions: read, pull-requests: write }}
    steps:
      - uses: {ACTION}@v1
        with:
          mode: comment
""" + ("" if path == "." else f"          path: {quoted(path)}\n")
