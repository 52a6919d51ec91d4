import copy
import random
import sys
from dataclasses import dataclass

from lectrace import (  # @hide
    inspect,
    inspect_bytes,
    inspect_check,
    inspect_container,
    inspect_diff,
    inspect_line,
    inspect_numeric,
    inspect_options,
    inspect_report,
    inspect_tap,
    inspect_tree,
    inspect_type,
    system_text,
    text,
)


def main():
    text("# Inside Python's values")
    text("Sizes differ between interpreters. These are from:")
    system_text([sys.executable, "--version"])

    text("## Text is not bytes")
    word = "café"
    inspect(word)
    text("Four characters, but five bytes in UTF-8:")
    inspect_bytes(word)

    text("## Floats are not decimals")
    inspect_line(0.1, 0.2, 0.1 + 0.2)
    text("A tenth has no finite form in binary, so the fraction is rounded:")
    inspect_bytes(0.1)
    inspect_check("halves and quarters are exact", 0.75, 0.5 + 0.25)

    text("## Lists keep room to grow")
    squares = []  # @inspect squares
    for n in range(5):
        squares.append(n * n)
    inspect_container(squares)
    text("A tuple cannot grow, and so it can be hashed:")  # @clear
    inspect_type(tuple)

    text("## Shallow and deep copies")
    order = Order("tea", extras=["milk"])  # @inspect order
    inspect_report(order)
    shallow_and_deep(order)

    text("## A thousand values at a glance")  # @clear
    dice = random.Random(1)
    rolls = [dice.randint(1, 6) + dice.randint(1, 6) for _ in range(1000)]
    inspect_numeric(rolls, label="two dice")
    share = inspect_tap(rolls.count(7), "sevens") / len(rolls)
    text(f"That is {share:.1%} of the rolls, where theory expects 16.7%.")


def shallow_and_deep(order):  # @view memory
    shallow = copy.copy(order)
    deep = copy.deepcopy(order)
    order.extras.append("honey")
    print(shallow.extras, deep.extras)  # @predict
    text("The shallow copy shares its list with the original: two arrows lead to it.")
    text("The object numbers say the same:")  # @view off
    with inspect_options(show_address=True):
        inspect_tree({"order": order, "shallow": shallow, "deep": deep}, label="copies")
    inspect_diff(shallow, deep, "shallow", "deep")


@dataclass
class Order:
    drink: str
    extras: list[str]


if __name__ == "__main__":
    main()
