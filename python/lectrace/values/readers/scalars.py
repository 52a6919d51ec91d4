"""Values that show as one short text."""

from __future__ import annotations

from lectrace.values.addresses import without_addresses
from lectrace.values.reading import Reading, cut_text, fragile, polled, scalar

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lectrace._limits import Limits

_DIGITS_AT_ONCE = 600  # Python refuses to print integers above a settable size, which is never below 640.


class Label:
    """A text that stands in for an object of some class."""

    __slots__ = ("built_in", "text", "type")

    def __init__(self, type: str, text: str = "", built_in: str = "") -> None:
        self.type = type
        self.built_in = built_in
        self.text = text or f"<{type}>"


def read_label(label: Label, limits: Limits) -> Reading:
    reading = cut_text("text", label, label.text, limits)
    reading.form = ("text", label.type, None, None)
    if label.built_in:
        reading.details = {**(reading.details or {}), "builtIn": label.built_in}
    return reading


def read_opaque(obj: object, limits: Limits) -> Reading:
    return fragile(scalar("text", obj, f"<{type(obj).__name__}>"))


def read_none(obj: None, limits: Limits) -> Reading:
    return scalar("none", obj, "None")


def read_bool(obj: Any, limits: Limits) -> Reading:
    return scalar("bool", obj, "True" if obj else "False")


def read_int(obj: Any, limits: Limits) -> Reading:
    number = int.__int__(obj) if isinstance(obj, int) else int(obj)
    sign, size = "-" * (number < 0), abs(number)
    # Digits that will be cut anyway are divided away, since printing them takes quadratic time.
    dropped = max(0, int(size.bit_length() * 0.30102999) - limits.max_string - 2)
    text = sign + _digits(size // 10**dropped)
    if len(text) <= limits.max_string:
        return scalar("int", obj, text)
    details = {"length": len(text) + dropped, "gap": limits.max_string}
    return scalar("int", obj, text[: limits.max_string], details)


def _digits(size: int) -> str:
    groups = []
    while size.bit_length() > 2000:
        size, group = divmod(size, 10**_DIGITS_AT_ONCE)
        groups.append(str(group).zfill(_DIGITS_AT_ONCE))
    return str(size) + "".join(reversed(groups))


def read_float(obj: Any, limits: Limits) -> Reading:
    # NumPy prints its narrow floats with just the digits that they hold.
    return scalar("float", obj, float.__repr__(obj if isinstance(obj, float) else float(str(obj))))


def read_complex(obj: Any, limits: Limits) -> Reading:
    number = complex(obj)
    return scalar("complex", obj, repr(number), {"real": repr(number.real), "imag": repr(number.imag)})


def read_str(obj: str, limits: Limits) -> Reading:
    return cut_text("str", obj, str.__str__(obj), limits)


def read_bytes(obj: bytes | bytearray, limits: Limits) -> Reading:
    with memoryview(obj) as view:
        head, length = bytes(view[: limits.max_string]), len(view)
    details = {"length": length, "gap": len(head)} if length > len(head) else None
    reading = scalar("text", obj, repr(head) if isinstance(obj, bytes) else f"bytearray({head!r})", details)
    reading.fragile = details is not None
    return polled(
        reading,
        lambda: details is None and memoryview(obj) == head,
    )


def read_memoryview(obj: memoryview, limits: Limits) -> Reading:
    """While a view lives, what it looks at cannot be resized."""
    try:
        is_small = obj.nbytes <= limits.max_string
        text = f"memoryview({obj.tobytes()!r})" if is_small else f"<memoryview of {obj.nbytes:,} bytes>"
    except ValueError:
        text = "<released memoryview>"
    return polled(fragile(scalar("text", obj, text)))


def read_as_str(obj: object, limits: Limits) -> Reading:
    return cut_text("text", obj, str(obj), limits)


def read_as_repr(obj: object, limits: Limits) -> Reading:
    return cut_text("text", obj, repr(obj) if type(obj) is range else _guard().display_text(obj), limits)


def read_date(obj: Any, limits: Limits) -> Reading:
    return scalar("text", obj, obj.isoformat())


def read_duration(obj: Any, limits: Limits) -> Reading:
    size = abs(obj)
    minutes, seconds = divmod(size.seconds, 60)
    nanoseconds = getattr(size, "nanoseconds", 0)  # pandas counts them.
    fraction = f".{size.microseconds:06}{nanoseconds:03}".rstrip(".0")
    clock = zip((*divmod(minutes, 60), f"{seconds}{fraction}"), "HMS", strict=True)
    time = "".join(f"{amount}{unit}" for amount, unit in clock if str(amount) != "0")
    days = f"{size.days}D" if size.days else ""
    text = f"P{days}" if days and not time else f"P{days}T{time or '0S'}"
    return scalar("text", obj, "-" * (obj.days < 0) + text)


def read_path(obj: Any, limits: Limits) -> Reading:
    return cut_text("text", obj, obj.as_posix(), limits)


def read_enum(obj: Any, limits: Limits) -> Reading:
    name = type(obj).__name__
    return scalar("text", obj, f"{name}.{obj._name_}" if obj._name_ else f"{name}({obj._value_!r})")


def read_exception(obj: BaseException, limits: Limits) -> Reading:
    return polled(fragile(cut_text("text", obj, _describe(obj), limits)))


def exception_label(error: Any, bare: bool = False) -> Label:
    """The exception as it is now, without holding on to it and the frames in its traceback."""
    return Label(type(error).__name__, type(error).__name__ if bare else _describe(error))


def _describe(error: BaseException) -> str:
    cls = type(error)
    try:
        simple = cls.__module__ == "builtins" and all(type(part) in (str, int) for part in error.args)
        message = str(error) if simple else _guard().Guard(strict=True).run(str, error)
    except Exception:
        message = ", ".join(part for part in error.args if type(part) is str)
    return cls.__name__ + (f": {without_addresses(message)}" if message else "")


def _guard() -> Any:
    from lectrace.values.display import guard

    return guard


def read_function(obj: Any, limits: Limits) -> Reading:
    return scalar(
        "text", obj, f"<function {obj.__qualname__.rpartition('<locals>.')[2]}>", {"builtIn": "function"}
    )


def read_module(obj: Any, limits: Limits) -> Reading:
    return scalar("text", obj, f"<module {obj.__name__}>", {"builtIn": "module"})


def read_generator(obj: Any, limits: Limits) -> Reading:
    return fragile(scalar("text", obj, f"<{type(obj).__name__} {obj.__name__.strip('<>')}>"))
