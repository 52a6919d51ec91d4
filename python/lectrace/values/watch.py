"""The mutable objects that are being followed, and those that are only remembered."""

from __future__ import annotations

from _operator import is_
from gc import get_referents

from lectrace.values import registry
from lectrace.values.introspection import MISSING, class_attribute, is_library
from lectrace.values.scan import Scan, keys_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from lectrace.values.reading import Binding, Details, Form, Reading

_REMEMBERED_ITEMS = 100_000
_NODE_OVERHEAD = 4
_FEW_REFERENCES = 150


class Node:
    """A mutable object, with its last recorded state. `reading` is None while it is not followed."""

    __slots__ = (
        "changed_at",
        "children",
        "content",
        "details",
        "form",
        "fragile",
        "obj",
        "parents",
        "patches",
        "reading",
        "ref",
        "weight",
    )

    def __init__(self, obj: object, ref: int) -> None:
        self.obj = obj
        self.ref = ref
        self.reading: Reading | None = None
        self.form: Form | None = None
        self.content: str | list[Any] = ""
        self.details: Details = None
        self.fragile = False
        self.changed_at = 0
        self.patches = 0
        self.weight = 1
        self.children: list[int] | None = None
        self.parents: set[int] = set()
        """May name former parents too, which costs only a needless reading."""

    @property
    def items(self) -> list[int]:
        """The references that it holds."""
        return [] if isinstance(self.content, str) or self.form is None or self.form[3] else self.content


class Watch:
    def __init__(self) -> None:
        self.by_id: dict[int, Node] = {}
        """Every node holds its object, so no `id` here can be reused."""
        self.live: dict[int, Node] = {}
        self.fragile: set[int] = set()
        self.untidy = False
        """Something may have come loose since the last collection."""
        self.within: dict[int, list[int]] = {}
        """The mutable objects inside each stored tuple that has any."""
        self._references = Scan(get_referents)
        self._keys = Scan(keys_of)
        self._polled: dict[int, Node] = {}
        self.libraries: dict[int, Node] = {}
        """The polled objects that no code of the course has a part in showing, such as arrays and models."""
        self.polls = 0
        """How often those have been polled."""
        self.disturbed = True
        """A Python function has been called since the last step, or may have been."""
        self.mortal: set[int] = set()
        """The stored values that stand for something with a finaliser, such as a generator or a file."""
        self.let_go = False
        """We have dropped what may have been the last reference to such a thing."""
        self._users: dict[int, set[int]] = {}
        """By the `id` of an object, the nodes whose text was made from its text."""
        self._unsure: set[int] = set()
        """Nodes whose text was made from that of an object that is no longer followed."""
        self._bindings: dict[tuple[int, str], tuple[Binding, set[int]]] = {}
        # An object that leaves the panel keeps its number for when it returns, unless that could be noticed.
        self.remember = True
        self._remembered: list[Node] = []
        self._remembered_items = 0

    def meet(self, obj: object, ref: int) -> Node:
        node = self.by_id[id(obj)] = Node(obj, ref)
        return node

    def note_constant(self, ref: int, items: list[int]) -> None:
        if nodes := self.nodes_in(items):
            self.within[ref] = nodes
        if self.mortal and not self.mortal.isdisjoint(items):
            self.mortal.add(ref)

    def nodes_in(self, refs: Iterable[int]) -> list[int]:
        found = list(filter(self.live.__contains__, refs))
        if self.within:
            for ref in filter(self.within.__contains__, refs):
                found += self.within[ref]
        return found

    def is_costly(self) -> bool:
        """Whether a search takes longer than judging if it is needed."""
        return bool(self.libraries or self._polled) or self._references.size() > _FEW_REFERENCES

    def follow(self, node: Node, reading: Reading) -> None:
        old, ref = node.reading, node.ref
        if old is None or not _is_followed_alike(old, reading):
            self.unfollow(node)
            if reading.polled:
                of_library = not reading.runs_course_code and _is_of_library(type(node.obj))
                (self.libraries if of_library else self._polled)[ref] = node
            else:
                self._references.add(ref, reading.holders)
                if reading.keyed:
                    self._keys.add(ref, reading.keyed)
            if reading.fragile or node.fragile:
                self.mark_fragile(ref)
        node.reading = reading
        for binding in reading.bindings:
            self._bindings.setdefault((binding[0], binding[2]), (binding, set()))[1].add(ref)
        for key in reading.reused:
            self._users.setdefault(key, set()).add(ref)

    def mark_fragile(self, ref: int) -> None:
        self.live[ref].fragile = True
        self.fragile.add(ref)

    def unfollow(self, node: Node) -> None:
        if node.reading is not None:
            self._unfollow_all({node.ref: node})

    def drop_holders(self, nodes: list[Node]) -> None:
        """They are all about to be read again. To take them out one by one would copy the scans each time."""
        refs = {node.ref for node in nodes}
        self._references.remove(refs)
        self._keys.remove(refs)
        for node in nodes:
            if node.reading:
                node.reading.holders = ()

    def suspects(self, references: bool, libraries: bool) -> list[Node]:
        """The nodes that have changed, and those that may have."""
        refs = self._references.changed() if references and self._references.flat else []
        if references and self._keys.flat:
            refs += self._keys.changed()
        for (_, namespace, name, value), _ in self._bindings.values():
            if namespace.get(name, MISSING) is not value:
                refs += self._rebound()
                break
        if self._unsure:
            refs += sorted(self._unsure)
            self._unsure.clear()
        nodes = self._with_users(refs) if refs else []
        if self._polled:
            nodes += [node for node in self._polled.values() if not _passes_probe(node)]
        if libraries and self.libraries:
            self.polls += 1
            nodes += [node for node in self.libraries.values() if not _passes_probe(node)]
        return nodes

    def _rebound(self) -> list[int]:
        found: set[int] = set()
        for key, ((_, namespace, name, value), refs) in list(self._bindings.items()):
            if namespace.get(name, MISSING) is not value:
                del self._bindings[key]
                found |= refs
                if name == "__repr__":
                    registry.forget_rules()
        return sorted(found)

    def _with_users(self, refs: list[int]) -> list[Node]:
        """Inner texts come first, so that the outer ones can be made from them."""
        if len(refs) > 1:
            refs.sort(key=self._breadth)
        found: dict[int, Node] = {}
        for ref in refs:
            if ref not in found and (node := self.live.get(ref)) and node.reading:
                found[ref] = node
                if self._users:
                    refs += sorted(self._users.pop(id(node.obj), ()))
        return list(found.values())

    def _breadth(self, ref: int) -> int:
        reading = self.live[ref].reading if ref in self.live else None
        return len(reading.holders) if reading and reading.runs_course_code else 0

    def keep_only(self, refs: set[int]) -> None:
        self.untidy = False
        if len(refs) == len(self.live):
            return
        loose = {ref: node for ref, node in self.live.items() if ref not in refs}
        # What was never opened may be anything, so it counts as fragile.
        fragile = [
            ref for ref, node in loose.items() if node.reading is None or node.fragile or node.reading.exact
        ]
        forgotten = _with_ancestors(fragile, loose) if self.remember else loose
        self._unfollow_all(loose)
        for ref, node in loose.items():
            del self.live[ref]
            if ref in forgotten:
                self._forget(node)
            else:
                self._remembered.append(node)
                self._remembered_items += node.weight + _NODE_OVERHEAD
        if self._remembered_items > _REMEMBERED_ITEMS:
            self._forget_remembered()

    def may_finalise(self, shown: list[int]) -> bool:
        """Whether the program could notice the death of something that we hold."""
        fragile = [self.live[ref] for ref in self.fragile]
        refs = [*shown, *(ref for node in fragile for ref in node.items)]
        has_method = any(class_attribute(type(node.obj), "__del__") is not MISSING for node in fragile)
        return has_method or not (self.remember and self.mortal.isdisjoint(refs))

    def drop_all(self) -> None:
        self.keep_only(set())
        self._bindings.clear()

    def stop_remembering(self) -> None:
        self.remember = False
        self._forget_remembered()

    def _forget_remembered(self) -> None:
        for node in self._remembered:
            if node.ref not in self.live:
                self._forget(node)
        self._remembered, self._remembered_items = [], 0

    def _forget(self, node: Node) -> None:
        if node.obj is not None:
            del self.by_id[id(node.obj)]
            node.obj, self.let_go = None, True

    def _unfollow_all(self, nodes: dict[int, Node]) -> None:
        self._references.remove(nodes)
        self._keys.remove(nodes)
        self.fragile.difference_update(nodes)
        for ref, node in nodes.items():
            self._polled.pop(ref, None)
            self.libraries.pop(ref, None)
            self._unsure.update(self._users.pop(id(node.obj), ()))
            node.reading = node.children = None


def _is_followed_alike(old: Reading, new: Reading) -> bool:
    return (
        (old.polled, old.fragile, old.runs_course_code) == (new.polled, new.fragile, new.runs_course_code)
        and len(old.holders) == len(new.holders)
        and all(map(is_, old.holders, new.holders))
    )


def _is_of_library(cls: type) -> bool:
    packages = {str(base.__module__).partition(".")[0] for base in cls.__mro__ if is_library(base)}
    return bool(packages - {"builtins", "collections", "lectrace"}) and not registry.find(cls)


def _passes_probe(node: Node) -> bool:
    probe = node.reading.probe if node.reading else None
    try:
        return probe is not None and probe()
    except Exception:
        return False


def _with_ancestors(refs: list[int], among: dict[int, Node]) -> set[int]:
    """They are also appended to `refs`."""
    found = set(refs)
    for ref in refs:
        fresh = [parent for parent in among[ref].parents if parent in among and parent not in found]
        found.update(fresh)
        refs += fresh
    return found
