"""Records objects over time.

A mutable object gets a number when first seen, and holds others by their numbers. So a change costs only
the object that changed, and aliases and cycles come for free.
"""

from __future__ import annotations

from _operator import is_not
from itertools import compress, count

from lectrace.values import registry
from lectrace.values.cell_budget import CellBudget
from lectrace.values.comparison import same_reading
from lectrace.values.reading import SAFE_INTEGER, Reading, fresh_reprs
from lectrace.values.rules import read, rule_for
from lectrace.values.tables import Tables, common_ends, splices
from lectrace.values.watch import Node, Watch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from lectrace._limits import Limits
    from lectrace.values.reading import Details

_BUDGET_IN_CONTAINERS = 25
_TUPLE_DEPTH = 24
_FEW = 16
_FLOAT = ("float", "float", None, None)


class Heap:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.tables = Tables()
        self.watch = Watch()
        self.cells = CellBudget(limits)
        self.step = 0
        self.ints: dict[int, int] = {}
        self._strings: dict[str, int] = {}
        self._floats: dict[float, int] = {}
        self._singletons: dict[object, int] = {}
        self._whole_budget = max(limits.max_items * _BUDGET_IN_CONTAINERS, 2 * limits.max_cells)
        self._budget = 0
        self._waiting: list[Node] = []
        self._generation = registry.generation

    def bind(self, obj: object) -> int:
        """The reference for a variable's value. From now on `refresh` follows what lies within it."""
        self._budget = self._whole_budget
        ref = self._encode(obj, -1, 0)
        if self._waiting:
            self._open_waiting()
        return ref

    def refresh(self, *, references: bool = True, libraries: bool = True) -> None:
        """Record every change since the last step. The caller may know that some kinds cannot be."""
        suspects = self.watch.suspects(references, libraries)
        if self._generation != registry.generation:
            self._generation = registry.generation
            suspects = [node for node in self.watch.live.values() if node.reading]
        if suspects:
            self.read_again(suspects)

    def restore_cells(self) -> None:
        """Records the cells of each array that is without them."""
        for ref in sorted(self.cells.left_out):
            if (node := self.watch.live.get(ref)) and node.reading:
                self._store(node, node.reading, node.reading.content, node.reading.details)
        self.cells.left_out.clear()

    def leave_out(self, node: Node) -> None:
        """It shows as not recorded, and costs nothing until `read_again`."""
        reading = Reading(("unseen", type(node.obj).__name__, None, None), "")
        self._store(node, reading, "", None)
        self.watch.follow(node, reading)

    def read_again(self, nodes: list[Node]) -> None:
        for node in nodes:
            if node.reading:
                self._reread(node)
        fresh_reprs.clear()

    def collect(self, roots: Iterable[int]) -> None:
        """Stop following what no variable reaches, and give each variable its budget anew."""
        watch = self.watch
        opened: set[int] = set()
        beyond: set[int] = set()
        for root in roots:
            budget = self._whole_budget
            queue = list(watch.nodes_in((root,)))
            for ref in queue:
                if ref in opened:
                    continue
                if budget <= 0:
                    beyond.add(ref)
                    continue
                opened.add(ref)
                node = watch.live[ref]
                if node.reading is None:
                    self._budget = budget
                    self._open(node)
                budget -= node.weight
                if node.children is None:
                    node.children = _ends_first(watch.nodes_in(node.items))
                queue += node.children
        self._waiting.clear()
        for ref in sorted(beyond - opened):
            self._close(watch.live[ref])
        watch.keep_only(opened | beyond)

    def _encode(self, obj: Any, parent: int, depth: int) -> int:
        cls = type(obj)
        if cls is int:
            ref = self.ints.get(obj)
            if ref is None and -SAFE_INTEGER <= obj <= SAFE_INTEGER:
                ref = self.ints[obj] = self.tables.add(obj)
        elif cls is str:
            is_whole = len(obj) <= self.limits.max_string
            ref = self._strings.get(obj) if is_whole else None
            if ref is None and is_whole:
                ref = self._strings[obj] = self.tables.add(obj)
                self.tables.note_text(obj)
        elif cls is float:
            ref = self._floats.get(obj)
            if ref is None and obj and obj == obj:  # Neither zero, with its two signs, nor NaN makes a key.
                ref = self._floats[obj] = self.tables.add(self.tables.state(_FLOAT, repr(obj), None))
        elif cls is bool or obj is None:
            ref = self._singletons.get(obj)
            if ref is None:
                ref = self._singletons[obj] = self.tables.add(obj)
        elif cls is list or rule_for(cls).mutable:
            node = self.watch.by_id.get(id(obj)) or self.watch.meet(obj, self.tables.add([]))
            if parent >= 0:
                node.parents.add(parent)
            if node.reading is None:
                self.watch.live[node.ref] = node
                self._waiting.append(node)
            return node.ref
        else:
            ref = None
        return self._encode_constant(obj, parent, depth) if ref is None else ref

    def _encode_constant(self, obj: object, parent: int, depth: int) -> int:
        reading = read(obj, self.limits)
        if reading.fragile and parent >= 0:
            self.watch.mark_fragile(parent)
        if isinstance(reading.content, str):
            ref = self.tables.constant(reading.form, reading.content, reading.details)
            if reading.fragile:
                self.watch.mortal.add(ref)
            return ref
        self._budget -= len(reading.content)
        if depth > _TUPLE_DEPTH or (depth and self._budget < 0):
            return self.tables.constant(("unseen", reading.form[1], None, None), "", None)
        items = [self._encode(item, parent, depth + 1) for item in reading.content]
        ref = self.tables.constant(reading.form, items, reading.details)
        self.watch.note_constant(ref, items)
        return ref

    def _open_waiting(self) -> None:
        """Breadth first, so that a value over its budget loses its far parts."""
        for node in self._waiting:
            if node.reading is None and self._budget > 0:
                self._open(node)
                self._budget -= node.weight
            elif node.reading is None:
                self._close(node)
        nested = [node for node in self._waiting if node.reading and _is_nested_text(node.reading)]
        self._waiting.clear()
        self.watch.untidy = True
        # Each link of a chain would watch all that follow. Made from the next one's text, it does not.
        if len(nested) > _FEW:
            self.watch.drop_holders(nested)
            self.read_again(nested[::-1])

    def _open(self, node: Node) -> None:
        reading = read(node.obj, self.limits)
        self._record(node, reading, None)
        self.watch.follow(node, reading)

    def _close(self, node: Node) -> None:
        self.watch.unfollow(node)
        form = ("unseen", type(node.obj).__name__, None, None)
        if node.form != form:
            node.form, node.content, node.details, node.children = form, "", None, None
            self.tables.changes.append((self.step, node.ref, self.tables.state(form, "", None)))

    def _reread(self, node: Node) -> None:
        old, watch = node.reading, self.watch
        assert old is not None
        new = read(node.obj, self.limits)
        is_fresh = (old.polled or old.computed) and (new.polled or new.computed) and not new.exact
        if is_fresh and same_reading(old, new, watch.by_id, self.limits):
            new.content = old.content
        else:
            self._budget = self._whole_budget
            self._record(node, new, old)
            watch.let_go |= node.fragile and not new.polled
        watch.follow(node, new)
        if new.own_repr is not None:
            fresh_reprs[id(node.obj)] = new.own_repr
        if self._waiting:
            self._open_waiting()

    def _record(self, node: Node, new: Reading, old: Reading | None) -> None:
        content = new.content
        if not isinstance(content, str) and not new.form[3]:
            waiting = len(self._waiting)
            content = self._encode_items(node, content, old)
            if len(self._waiting) > waiting + _FEW:
                self._waiting[waiting:] = _ends_first(self._waiting[waiting:])
        elif new.form[3] and new.details and isinstance(content, list):
            if summary := self.cells.summary(content, new.details):
                self.cells.left_out.add(node.ref)
                return self._store(node, new, [], summary)
        self._store(node, new, content, new.details)

    def _store(self, node: Node, new: Reading, content: str | list[Any], details: Details) -> None:
        if content == node.content and new.form == node.form and details == node.details:
            return
        version: Any = None
        # A whole state after about as many patches as it has items keeps both the file and a look-up small.
        if new.form == node.form and node.patches < max(16, len(content)):
            if isinstance(content, list) and isinstance(node.content, list):
                edit = splices(node.content, content)
                if edit is not None:
                    version = {"edit": edit, "details": details} if details else {"edit": edit}
        if version and details:
            self.tables.note_text(details.get("text", ""))
        if new.form[3] and details:
            self.cells.spend(details, sum(map(len, version["edit"])) if version else len(content))
        node.patches, node.changed_at = node.patches + 1 if version else 0, self.step
        self.tables.changes.append(
            (self.step, node.ref, version or self.tables.state(new.form, content, details))
        )
        if node.children or len(content) != len(node.content):
            self.watch.untidy = True
        node.form, node.content, node.details, node.children = new.form, content, details, None
        node.weight = len(content) + (20 if new.polled else 1)

    def _encode_items(self, node: Node, objects: list[Any], old: Reading | None) -> list[int]:
        """Objects that are still in their place keep their references."""
        encode, parent = self._encode, node.ref
        if old is None or isinstance(old.content, str) or old.form[3]:
            return [encode(obj, parent, 1) for obj in objects]
        before, items = old.content, node.items
        if len(before) == len(objects):
            items = items.copy()
            for index in compress(count(), map(is_not, before, objects)):
                items[index] = encode(objects[index], parent, 1)
            return items
        head, tail = common_ends(before, objects, is_not)
        middle = [encode(obj, parent, 1) for obj in objects[head : len(objects) - tail]]
        return items[:head] + middle + items[len(items) - tail :]


def _is_nested_text(reading: Reading) -> bool:
    return reading.own_repr is not None and len(reading.holders) > 4 * _FEW


def _ends_first(items: list[Any]) -> list[Any]:
    """The order in which children get their share of a budget, so that it is the middle that goes without."""
    if len(items) <= _FEW:
        return items
    return [item for pair in zip(items, reversed(items), strict=True) for item in pair][: len(items)]
