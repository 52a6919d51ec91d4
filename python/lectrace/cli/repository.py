"""What `lectrace init` needs to know about the git repository around a course."""

from __future__ import annotations

import os
import subprocess


def find_root(folder: str) -> str | None:
    while not os.path.exists(os.path.join(folder, ".git")):
        folder, below = os.path.dirname(folder), folder
        if folder == below:
            return None
    return folder


def default_branch(folder: str) -> str:
    """The remote's, as recorded by the clone; else the likeliest local one. No remote is contacted."""
    remotes = _git(folder, "remote").split()
    for remote in sorted(remotes, key=lambda name: name != "origin"):
        if head := _git(folder, "symbolic-ref", f"refs/remotes/{remote}/HEAD"):
            return head.removeprefix(f"refs/remotes/{remote}/")
    current = _git(folder, "symbolic-ref", "HEAD").removeprefix("refs/heads/")
    configured = _git(folder, "config", "init.defaultBranch")
    usual = [name for name in (configured, "main", "master", "trunk") if name]
    if current in usual:
        return current
    existing = _git(
        folder, "for-each-ref", "--format=%(refname)", "refs/heads", "refs/remotes/origin"
    ).split()
    for name in usual:
        if f"refs/heads/{name}" in existing or f"refs/remotes/origin/{name}" in existing:
            return name
    return current or usual[0]


def is_committed(file: str) -> bool:
    """Whether git could bring the file back as it is now."""
    folder, name = os.path.split(file)
    stored = _git(folder, "rev-parse", f"HEAD:./{name}")
    return bool(stored) and stored == _git(folder, "hash-object", "--", name)


def _git(folder: str, *words: str) -> str:
    try:
        done = subprocess.run(["git", *words], cwd=folder, stdin=subprocess.DEVNULL, capture_output=True)
    except OSError:
        return ""
    return "" if done.returncode else done.stdout.decode(errors="replace").strip()
