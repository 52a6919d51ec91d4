"""A stack, for the lectures that need one."""


class Stack:
    def __init__(self):  # @stepover
        self.items = []

    def push(self, item):
        self.items.append(item)

    def pop(self):
        if not self.items:
            raise IndexError("the stack is empty")
        return self.items.pop()

    def __len__(self):  # @stepover
        return len(self.items)
