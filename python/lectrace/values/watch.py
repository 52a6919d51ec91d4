"""The mutable objects that are being followed, and those that are only remembered."""

from __future__ import annotations

from gc import get_referents

from lectrace.values import registry
from lectrace.values.introspection import MISSING, is_library
from lectrace.values.scan import Scan, keys_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from lectrace.values.reading import Binding, Details, Form, Reading

_REMEMBERED_ITEMS = 100_000
_NODE_OVERHEAD = 4
_FEW = 8


class Node:
    """A mutable object, with its last recorded state. `reading` is None while it is not followed."""

    __slots__ = (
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
        self.derived: set[int] = set()
        self.fragile: set[int] = set()
        self.untidy = False
        """Something may have come loose since the last collection."""
        self.within: dict[int, list[int]] = {}
        """The mutable objects inside each stored tuple that has any."""
        self._references = Scan(get_referents)
        self._keys = Scan(keys_of)
        self._polled: dict[int, Node] = {}
        self.libraries: dict[int, Node] = {}
        """The polled objects that only compiled or library code can change, such as arrays and models."""
        self.libraries_came = False
        self.has_other_polls = False
        self.has_defaultdict = False
        self.disturbed = True
        """Code without steps has run since the last step."""
        self._has_foreign_holders = False
        """Some node changes with other objects than its own, as a model does with its dicts of layers."""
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

    def nodes_in(self, refs: Iterable[int]) -> list[int]:
        found = list(filter(self.live.__contains__, refs))
        if self.within:
            for ref in filter(self.within.__contains__, refs):
                found += self.within[ref]
        return found

    def follow(self, node: Node, reading: Reading) -> None:
        node.reading = reading
        if reading.polled:
            of_library = _is_of_library(type(node.obj))
            (self.libraries if of_library else self._polled)[node.ref] = node
            self.libraries_came |= of_library
            self.has_other_polls |= not of_library
        else:
            self.has_defaultdict |= reading.form[0] == "dict" and hasattr(type(node.obj), "default_factory")
            self._has_foreign_holders |= bool(reading.holders) and reading.holders[0] is not node.obj
            self._references.add(node.ref, reading.holders)
            if reading.keyed:
                self._keys.add(node.ref, reading.keyed)
        self.depend(node, reading.bindings)
        if reading.derived:
            self.derived.add(node.ref)
        if reading.fragile or node.fragile:
            self.mark_fragile(node.ref)

    def depend(self, node: Node, bindings: tuple[Binding, ...]) -> None:
        for binding in bindings:
            self.has_other_polls |= binding[2] != "__repr__"
            self._bindings.setdefault((binding[0], binding[2]), (binding, set()))[1].add(node.ref)

    def mark_fragile(self, ref: int) -> None:
        self.live[ref].fragile = True
        self.fragile.add(ref)

    def unfollow(self, node: Node) -> None:
        if node.reading is not None:
            self._unfollow_all({node.ref: node})

    def suspects(self, among: list[Any] | None, libraries: bool) -> list[Node]:
        """The nodes that have changed, and the polled ones that may have.

        If `among` is given, no other object's references have changed.
        """
        if among is None or len(among) > _FEW or (among and self._has_foreign_holders):
            refs = self._references.changed() if self._references.flat else []
            keyed = self._keys.changed() if self._keys.flat else []
        else:
            owners = sorted({self.by_id[key].ref for key in map(id, among) if key in self.by_id})
            refs = self._references.changed_among(owners)
            keyed = self._keys.changed_among(owners) if self._keys.flat else []
        if keyed:
            refs += [ref for ref in keyed if ref not in refs]
        for (_, namespace, name, value), _ in self._bindings.values():
            if namespace.get(name, MISSING) is not value:
                refs += sorted(self._rebound().difference(refs))
                break
        nodes = [self.live[ref] for ref in refs] if refs else []
        if self._polled:
            nodes += [node for node in self._polled.values() if not _passes_probe(node)]
        if libraries and self.libraries:
            nodes += [node for node in self.libraries.values() if not _passes_probe(node)]
        return nodes

    def _rebound(self) -> set[int]:
        found: set[int] = set()
        for key, ((_, namespace, name, value), refs) in list(self._bindings.items()):
            if namespace.get(name, MISSING) is not value:
                del self._bindings[key]
                found |= refs
                if name == "__repr__":
                    registry.forget_rules()
        return {ref for ref in found if ref in self.live and self.live[ref].reading}

    def derived_from(self, changed: list[Node]) -> list[Node]:
        """Nearest first, so that a text can use those of the object's children."""
        refs = [node.ref for node in changed]
        _with_ancestors(refs, self.live)
        return [self.live[ref] for ref in refs if ref in self.derived]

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
            node.obj = None

    def _unfollow_all(self, nodes: dict[int, Node]) -> None:
        self._references.remove(nodes)
        self._keys.remove(nodes)
        self.derived.difference_update(nodes)
        self.fragile.difference_update(nodes)
        for ref, node in nodes.items():
            self._polled.pop(ref, None)
            self.libraries.pop(ref, None)
            node.reading = node.children = None


def _is_of_library(cls: type) -> bool:
    package = str(cls.__module__).partition(".")[0]
    return (
        is_library(cls) and package not in ("builtins", "collections", "lectrace") and not registry.find(cls)
    )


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
