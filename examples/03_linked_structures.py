from lectrace import inspect_tree, link, note, text


def main():
    text("# Linked structures")
    text("An object can point at others of its kind. One pointer each makes a list, and two make a tree.")

    text("## Reversing a list")
    head = Link(1, Link(2, Link(3, Link(4))))  # @inspect head @stepover @view head diagram
    note("Ask the class which arrow turns round next.")
    head = reverse(head)
    text("No link was copied. Only the arrows changed.")

    text("## Growing a search tree")  # @clear
    text("Smaller keys go to the left and larger keys to the right.")
    root = Node(50)  # @inspect root @stepover @view root diagram
    for key in [30, 70, 40, 60]:  # @inspect key
        insert(root, key)
    inspect_tree(root)  # @clear key

    text("## Hiding the links")  # @clear @view off
    text("Whoever uses a"), link(Stack), text("does not care about links.")
    text("Its `__lectrace__` method tells the panel what to show instead.")
    stack = Stack()  # @inspect stack @stepover
    stack.push("plates")  # @stepover
    stack.push("bowls")  # @stepover
    top = stack.pop()  # @inspect top
    text(f"Last in, first out: the {top} come off first.")


def reverse(head):
    behind = None
    while head is not None:
        ahead = head.next
        head.next = behind
        behind, head = head, ahead
    return behind


def insert(node, key):
    if node is None:
        return Node(key)
    if key < node.key:
        node.left = insert(node.left, key)
    else:
        node.right = insert(node.right, key)
    return node


class Link:
    def __init__(self, value, next=None):  # @stepover
        self.value = value
        self.next = next


class Node:
    def __init__(self, key):  # @stepover
        self.key = key
        self.left = None
        self.right = None


class Stack:
    def __init__(self):
        self.head = None

    def push(self, value):
        self.head = Link(value, self.head)

    def pop(self):
        value, self.head = self.head.value, self.head.next
        return value

    def __lectrace__(self):
        values, current = [], self.head
        while current is not None:
            values.append(current.value)
            current = current.next
        return values


if __name__ == "__main__":
    main()
