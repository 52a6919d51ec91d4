import math

from _figures import line_chart

from lectrace import link, table, text


def main():
    text("# Square roots by Newton's method")
    text(r"""
        To solve $f(x) = 0$, follow the tangent at a guess down to the axis, and guess again there.
        For $\sqrt{a}$, take $f(x) = x^2 - a$:

        $$x_{k+1} = x_k - \frac{f(x_k)}{f'(x_k)} = \frac{1}{2}\left(x_k + \frac{a}{x_k}\right)$$
    """)
    link("https://en.wikipedia.org/wiki/Newton%27s_method", title="More on Newton's method")

    text("## Four steps")
    guesses = newton(2, steps=4)  # @inspect guesses
    errors = [abs(guess - math.sqrt(2)) for guess in guesses]
    table(
        [(k, f"{guesses[k]:.12f}", f"{error:.1e}") for k, error in enumerate(errors)],
        headers=["$k$", "$x_k$", "Error"],
        caption="The number of correct digits roughly doubles at each step.",
    )

    text("## Against bisection")  # @clear
    text("Bisection is binary search on the number line. It gains one *bit* at each step.")
    halves = bisection(2, steps=20)  # @stepover
    slow_errors = [abs(guess - math.sqrt(2)) for guess in halves]
    series = {"Newton": enumerate(errors), "bisection": enumerate(slow_errors)}  # @hide
    line_chart(series, x="step", y="error", y_scale="log")
    text(r"Newton's method squares its error at each step: $$e_{k+1} = \frac{e_k^2}{2x_k}$$")


def newton(a, steps):
    x = float(a)
    guesses = [x]
    for _ in range(steps):
        x = (x + a / x) / 2
        guesses.append(x)
    return guesses


def bisection(a, steps):
    low, high, guesses = 0, max(a, 1), []
    for _ in range(steps):
        middle = (low + high) / 2
        guesses.append(middle)
        if middle * middle < a:
            low = middle
        else:
            high = middle
    return guesses


if __name__ == "__main__":
    main()
