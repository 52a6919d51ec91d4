import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from lectrace.building.course.settings import read_settings
from lectrace.building.errors import UsageError

FULL = """\
[lectrace]
title = "Café: naïve sorting"
lectures = ['week1\\*.py']
output = "docs/slides"
depends = "data/*.csv"
notes = " Omitted"
max_items = 5
max_cells = 6
max_string = 7
max_output = 8_000
max_steps = 1e6
timeout = 2.5
"""


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "lectrace.toml").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_settings(str(tmp_path))

    return read


@pytest.mark.parametrize(
    "saved",
    [
        FULL,
        FULL.encode("utf-8-sig"),
        FULL.replace("\n", "\r\n").encode("utf-16"),
        ("\ufeff" + FULL).encode("utf-16-be"),
        FULL.replace("\n", "\r"),
        FULL.replace(" = ", "\t=\t").rstrip(),
    ],
    ids=["plain", "bom", "utf-16 and crlf", "big-endian", "cr", "tabs and no final newline"],
)
def test_every_key_is_read_however_the_file_was_saved(read, saved):
    found = read(saved)
    assert (found.title, found.output, found.notes) == ("Café: naïve sorting", "docs/slides", "omitted")
    assert (found.lectures, found.depends, found.warnings) == (["week1/*.py"], ["data/*.csv"], [])
    assert list(vars(found.limits).values()) == [5, 6, 7, 8000, 1_000_000, 2.5]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("title = 101", "`title` must be some text in quotes, not 101"),
        ("max_steps = 0", "a whole number from 1 up, not 0"),
        ("max_items = true", "not true"),
        ('max_cells = "10"', 'not "10"'),
        ("timeout = nan", "a number of seconds"),
        ('notes = "off"', '"shown", "hidden" or "omitted", not "off"'),
        ("lectures = [1]", "a list of patterns"),
        ('depends = ["/data/*"]', "relative to the course"),
        ('output = "docs\\new"', "forward slashes"),
        ('output = "docs\\slides"', "forward slashes"),
        ("title = “Sorting”", "straight quotes"),
        ("title = Sorting", 'needs "quotes"'),
        ('title =\xa0"“Sorting”"', "no-break space"),
        ('title = "unclosed', 'title = "unclosed'),
    ],
)
def test_a_bad_line_is_named_with_its_remedy(read, line, message):
    with pytest.raises(UsageError, match=r"^lectrace\.toml:3: ") as caught:
        read(f"[lectrace]\n# title = timeout = 1\n{line}")
    assert message in str(caught.value)


def test_an_unmarked_encoding_is_never_guessed(read):
    with pytest.raises(UsageError, match=r"lectrace\.toml:2: byte 0xE9 .* Save the file as UTF-8"):
        read(FULL.encode("cp1252"))
    with pytest.raises(UsageError, match="UTF-16 without a byte-order mark"):
        read("[lectrace]".encode("utf-16-le"))


def test_unknown_and_misplaced_keys_warn_and_the_rest_is_kept(read):
    found = read('output = "x"\n[lectrace]\nmax-steps = 5\ntitle = "T"\nzebra = 1\n[lectrase]\n')
    warnings = {warning["line"]: warning["message"] for warning in found.warnings}
    assert sorted(warnings) == [1, 3, 5, 6]
    assert "under the line `[lectrace]`" in warnings[1] and "`lectrase`" in warnings[6]
    assert "Did you mean `max_steps`?" in warnings[3] and "The settings are title, " in warnings[5]
    assert (found.title, found.output, found.limits.max_steps) == ("T", "_site", 200_000)


@settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.integers(0, len(FULL)), st.integers(0, 12), st.binary(max_size=4))
def test_a_damaged_file_is_read_or_refused_by_name(read, start, removed, inserted):
    data = FULL.encode()
    try:
        assert read(data[:start] + inserted + data[start + removed :]).limits.max_steps > 0
    except UsageError as error:
        assert str(error).startswith("lectrace.toml")
