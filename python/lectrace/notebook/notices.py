"""What a notebook's page goes without: the notice that students read there, and the author's warning."""

from __future__ import annotations

import re

from lectrace import _session

_INSTALL_IPYTHON = "Install it where lectrace runs: `pip install ipython`"
_OUTSIDE = "this reaches outside the notebook"
_INSTALLER = re.compile(
    r"(?<![\w/.-])(?:\S*/)?(?:pip[\d.x]*|(?:mini|micro)?(?:conda|mamba)|uv|poetry|npm|apt(?:-get)?|brew|yum|dnf)"
    r"\s[^\n;&|]*?(?<![\w-])(?:(?:un|re)?install|add|remove|update|upgrade|sync)(?![\w.-])"
    r"|\bsetup\.py\s+(?:install|develop)\b"
)


def is_installer(command: str) -> bool:
    return bool(_INSTALLER.search(command))


def report(notice: str, warning: str) -> None:
    """The notice quotes no code, since the cell's may be removed."""
    if session := _session.current:
        session.emit({"type": "notice", "text": notice})
        session.warn(warning)


def report_not_run(why: str, warning: str) -> None:
    report(f"Not run: {why}.", warning)


def report_installer(command: str) -> None:
    report_not_run(
        "this installs packages",
        f"`{name_of(command)}` is not run, as installers never are. List its packages in requirements.txt",
    )


def report_outside(command: str) -> None:
    report_not_run(
        _OUTSIDE,
        f"`{name_of(command)}` reaches outside the notebook, so it is shown but not run. To run it and "
        "publish what it prints, put `shell = true` in this file's table in lectrace.toml",
    )


def report_lack_of_ipython(command: str) -> None:
    why, also = "this needs IPython", ""
    if command.startswith("!"):
        why, also = _OUTSIDE, ". A shell line also needs `shell = true` in lectrace.toml"
    report_not_run(why, f"`{name_of(command)}` needs IPython, so it is not run. {_INSTALL_IPYTHON}{also}")


def report_untimed() -> None:
    report(
        "Not timed: this ran once, as plain code. Timing needs IPython.",
        f"this cell is not timed, since that needs IPython. {_INSTALL_IPYTHON}",
    )


def name_of(command: str) -> str:
    """Its first word. The rest could be a key or a password."""
    return "".join(re.sub(r"^!+\s*", "!", command.strip()).split()[:1])[:40]
