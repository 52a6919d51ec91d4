from functools import cache

from lectrace import Reference, image, link, note, table, text, video


def main():
    text("# Recursion")
    text("A recursive function solves a problem by solving smaller copies of it.")
    towers()
    repeated_work()


def towers():
    text("## The Towers of Hanoi")
    image("media/hanoi.svg", width=420, alt="Three pegs, with three discs stacked on the first")
    text("Move the stack from A to C, one disc at a time, and never put a disc on a smaller one.")
    note("Let the class try it with three coins before going on.")
    text("Clear the way,"), text("move the largest disc,"), text("and put the rest back on top.")  # @animate
    move(3, "A", "C", "B")  # @view calls
    video("media/hanoi.webm", width=420)  # @view off
    text(r"Moving $n$ discs takes $T(n) = 2\,T(n-1) + 1 = 2^n - 1$ moves.")


def move(discs, source, target, spare):
    if discs > 1:
        move(discs - 1, source, spare, target)
    print(f"disc {discs}: {source} → {target}")
    if discs > 1:
        move(discs - 1, spare, target, source)


def repeated_work():
    text("## When recursion repeats itself")
    text("The Fibonacci numbers start with $F_0 = 0$ and $F_1 = 1$, and go on: $$F_n = F_{n-1} + F_{n-2}$$")
    text("Watch the tree of calls for $F_5$ grow, and count how often `fib(2)` is worked out.")
    small = fib(5)  # @view calls
    text(f"So $F_5 = {small}$. Nine of the fifteen calls only repeated an earlier one.")
    larger = fib(20)  # Far too many calls to watch. @stepover

    text("## Remembering answers")  # @view off
    text("With a cache, each value is worked out once: the idea behind dynamic programming"), link(BELLMAN)
    again = cached_fib(20)  # @stepover
    plain_calls = 2 * fib(21) - 1  # The size of the call tree. @stepover
    table(
        [["`fib(20)`", larger, plain_calls], ["`cached_fib(20)`", again, cached_fib.cache_info().misses]],
        headers=["Call", "Result", "Times the body ran"],
    )


def fib(n):
    if n < 2:
        return n
    return fib(n - 1) + fib(n - 2)


@cache
def cached_fib(n):
    return n if n < 2 else cached_fib(n - 1) + cached_fib(n - 2)


BELLMAN = Reference(
    title="Dynamic Programming",
    authors=["Richard Bellman"],
    organization="Princeton University Press",
    date="1957",
    description="Solve each subproblem only once.",
)

if __name__ == "__main__":
    main()
