# This is a plain script, with no main(). It is published because lectrace.toml names it under `scripts`.
from _stack import Stack  # @stepin

from lectrace import text

text("# Matching brackets")
text("The bracket that was opened last must be closed first. That is just what a stack is for.")


def balanced(formula):
    waiting = Stack()
    for symbol in formula:
        if symbol in "([":
            waiting.push(symbol)
        elif symbol in ")]" and waiting.pop() + symbol not in ("()", "[]"):
            return False
    return not waiting


text("## Checking a formula")
formula = input("Formula: ")  # @input "([x)]"
text("Each kind is opened once and closed once. Is that enough?")
verdict = balanced(formula)  # @predict verdict
print("Balanced" if verdict else "Not balanced")

text("## A case that we forgot")
text("What if a bracket is closed that was never opened?")
balanced("x)")  # @raises IndexError
text("**Exercise.** Change `balanced` so that it returns `False` here.")
