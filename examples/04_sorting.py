import random

from _figures import line_chart

from lectrace import inspect_check, note, text


def main():
    text("# Insertion sort")  # @state The idea
    text("Sort as you would a hand of cards: take the next one, and slide it left until it fits.")
    random.seed(7)  # @invisible

    cards = [5, 2, 8, 3, 9, 1, 6]  # @inspect cards @view cards bars @state Watching it run
    note("The sorted part grows from the left.")
    swaps = insertion_sort(cards)  # @inspect swaps
    inspect_check("sorted", [1, 2, 3, 5, 6, 8, 9], cards)

    text(f"That took {swaps} swaps, one for each pair that was out of order.")  # @state Its cost
    text("So the work depends on the order that the cards come in.")  # @clear
    costs = {  # @stepover
        "reversed": measure(lambda cards: cards.reverse()),
        "shuffled": measure(random.shuffle),
        "sorted": measure(lambda cards: cards.sort()),
    }
    line_chart(costs, x="cards", y="swaps")
    text(r"At worst all $\binom{n}{2}$ pairs are out of order, and on average half of them are.")
    text("For anything but short or nearly sorted lists, use Python's own sort:")
    text("cards.sort()  # O(n log n), and stable", language="python")


def insertion_sort(cards):
    swaps = 0
    for end in range(1, len(cards)):
        i = end
        while i > 0 and cards[i - 1] > cards[i]:
            cards[i - 1], cards[i] = cards[i], cards[i - 1]
            swaps += 1
            i -= 1
    return swaps


def measure(arrange):
    points = []
    for size in range(0, 101, 10):
        cards = list(range(size))
        arrange(cards)
        points.append((size, insertion_sort(cards)))
    return points


if __name__ == "__main__":
    main()
