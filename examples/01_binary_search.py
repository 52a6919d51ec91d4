from lectrace import link, note, table, text


def main():
    text("# Binary search")
    text("""
        To find a word in a dictionary, you do not start at page one. You open it in the middle,
        see which half holds your word, and never look at the other half again.
    """)
    note("Press → for the next step. The panel follows the variables.")

    text("## Searching a sorted list")
    primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37]  # @inspect primes
    text("Where is 23? Watch `low` and `high` close in on it in"), link(binary_search)
    position = binary_search(primes, 23)  # @inspect position
    text(f"It is at index **{position}**.")

    text("## When the target is missing")  # @clear position
    text("The target, if it is there at all, always lies between `low` and `high`.")
    text("So once they cross, we can stop.")
    position = binary_search(primes, 4)  # @predict position

    text("## How many looks does it take?")  # @clear
    text("Each look halves what is left.")
    text(r"So $n$ items need at most $\lfloor \log_2 n \rfloor + 1$ looks.")
    sizes = [12, 1_000, 1_000_000, 1_000_000_000]
    table([{"Items": f"{n:,}", "Looks, at most": n.bit_length()} for n in sizes])
    text("A thousand times the data costs only ten more looks.")


def binary_search(items, target):
    low, high = 0, len(items) - 1
    while low <= high:
        middle = (low + high) // 2
        if items[middle] == target:
            return middle
        if items[middle] < target:
            low = middle + 1  # It can only be to the right.
        else:
            high = middle - 1  # It can only be to the left.
    return None


if __name__ == "__main__":
    main()
