"""Decides which lectures have a spare process waiting for their next save, and when it is started."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from lectrace.building.serving.preamble import Preamble, read_preamble, worthwhile
from lectrace.tracing.hosting.spare import Spare, WarmRun

if TYPE_CHECKING:
    from lectrace.tracing.job import Job

    Actions = tuple[str, ...]

MOST = 3
MOST_BYTES = 1_500_000_000
"""For all spares together. One whose size is unknown, as on Windows, counts as this much."""
_CANDIDATES = 10
# A spare's imports must not take the processor from a save, or from the page that is showing it.
_IDLE_SECONDS = 0.15
_BUSY_SECONDS = 5.0


class Spares:
    """Used from one thread. Leaving its `with` block ends them all."""

    def __init__(self) -> None:
        self._spares: dict[str, Spare] = {}
        self._wanted: list[tuple[Job, list[str]]] = []
        self._preambles: dict[str, Preamble | None] = {}
        self._checked: set[Spare] = set()
        self._sizes: dict[Actions, int] = {}
        """Of the spares that have proved sound."""
        self._refused: set[Actions] = set()
        """Each ends in an action that cannot be done ahead."""
        self._last_save = self._last_work = time.monotonic()

    def __enter__(self) -> Spares:
        return self

    def __exit__(self, *error: object) -> None:
        for path in list(self._spares):
            self._drop(path)

    def want(self, lectures: list[tuple[Job, list[str]]]) -> None:
        """Each with its helpers, the likeliest to be saved first. Any file may have changed."""
        self._wanted = lectures[:_CANDIDATES]
        self._preambles.clear()
        self._checked.clear()

    def forget_packages(self) -> None:
        self._sizes.clear()
        self._refused.clear()

    def starter(self, job: Job, helpers: list[str], urgent: bool) -> Callable[[], WarmRun] | None:
        """How to run a lecture that has changed, unless a new process is the way."""
        self._last_save = time.monotonic()
        self._collect_reports()
        spare = self._spares.get(job.path)
        preamble = spare and read_preamble(job, helpers)
        # One that is still importing is ahead of a new process, unless it may yet give up.
        is_sound = spare and spare.actions in self._sizes
        starter = None
        if (
            spare
            and preamble
            and is_sound
            and spare.suits(job, preamble.source, preamble.is_script, preamble.actions)
        ):
            starter = partial(WarmRun, job, spare, preamble.files)
        for path, other in list(self._spares.items()) if urgent else ():
            if other.report() is None and not (starter and other is spare):
                self._drop(path)  # Its imports would compete with the save.
        return starter

    def tend(self, pending: list[str]) -> None:
        """Called many times a second."""
        now = time.monotonic()
        self._collect_reports()
        if pending:
            self._last_work = now
        is_idle = now - self._last_work > _IDLE_SECONDS
        if (is_idle or now - self._last_save > _BUSY_SECONDS) and all(
            map(Spare.report, self._spares.values())
        ):
            try:
                self._start_next(self._choose(), MOST if is_idle else 1)
            except OSError:
                self._wanted = []  # Saves still work, and will report a full disk themselves.

    def _collect_reports(self) -> None:
        for path, spare in list(self._spares.items()):
            if report := spare.report():
                is_sound = report["usable"] == len(spare.actions)
                if is_sound:
                    self._sizes[spare.actions] = report["memory"] or MOST_BYTES
                else:
                    self._refused.add(spare.actions[: report["usable"] + 1])
                if spare.is_gone or not is_sound:
                    self._drop(path)

    def _choose(self) -> list[tuple[Job, Preamble]]:
        """Ends the spares that are not among them, or are out of date."""
        chosen, room = [], MOST_BYTES
        kept: set[str] = set()
        for job, helpers in self._wanted:
            if len(kept) == MOST or room <= 0:
                break
            preamble, spare = self._preamble(job, helpers), self._spares.get(job.path)
            # While a lecture has a syntax error, its spare waits for the correction.
            actions = preamble.actions if preamble else spare.actions if spare else ()
            size = self._sizes.get(actions, 0)
            if not actions or size > room:
                continue
            room -= size
            kept.add(job.path)
            if preamble:
                chosen.append((job, preamble))
            if spare and preamble and spare not in self._checked:
                self._checked.add(spare)
                suits = spare.actions == actions and spare.suits(
                    job, preamble.source, preamble.is_script, actions
                )
                if not (suits and spare.is_fresh()):
                    self._drop(job.path)
        for path in self._spares.keys() - kept:
            self._drop(path)
        return chosen

    def _start_next(self, chosen: list[tuple[Job, Preamble]], most: int) -> None:
        for job, preamble in chosen[:most]:
            if job.path not in self._spares:
                spare = self._spares[job.path] = Spare(
                    job, preamble.source, preamble.is_script, preamble.actions
                )
                self._checked.add(spare)
                return

    def _preamble(self, job: Job, helpers: list[str]) -> Preamble | None:
        if job.path not in self._preambles:
            self._preambles[job.path] = read_preamble(job, helpers)
        if preamble := self._preambles[job.path]:
            actions = preamble.actions
            ends = (end for end in range(len(actions)) if actions[: end + 1] in self._refused)
            return preamble._replace(actions=worthwhile(actions[: next(ends, None)]))
        return None

    def _drop(self, path: str) -> None:
        spare = self._spares.pop(path)
        self._checked.discard(spare)
        spare.close()
