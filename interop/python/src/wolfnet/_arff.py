"""Writing a table as ARFF, whose declared types leave the command nothing to guess."""

import json
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import IO

import numpy as np
from numpy.typing import NDArray

from ._errors import WolfnetInputError

# The command matches new labels loosely, so that "YES" finds "yes". A label with this mark finds none, since spell never returns it.
UNSEEN_MARK = "\x7f"
UNSEEN_MARK_IN_MESSAGES = r"\x7f"

# The command's own messages about these limits would name a line of the file, and not the column.
MAX_LEVELS = 100_000
MAX_LABEL_BYTES = 128 << 10

BYTES_PER_BLOCK = 1 << 20

# Text is built as a matrix of bytes with a row for each cell. Zeros pad the shorter cells, and are not written.
Text = NDArray[np.uint8]


def spell(values: Iterable[object]) -> list[str]:
    """Return a different name or label for each value: its own text, wherever the command reads that unchanged."""
    spellings = []
    taken = set()
    for value in values:
        text = str(value)
        if not _is_read_unchanged(text):
            text = json.dumps(text)
        spelling = text
        copy = 1
        while without_formula_guard(spelling) in taken:
            copy += 1
            spelling = f"{text} ({copy})"
        taken.add(without_formula_guard(spelling))
        spellings.append(spelling)
    return spellings


def without_formula_guard(label: str) -> str:
    """Drop the apostrophe that the command's CSV puts before a label such as =x."""
    return label.lstrip("'")


def _is_read_unchanged(text: str) -> bool:
    """The command trims spaces, drops invisible characters, and gives one form to characters that look alike."""
    is_trimmed = text != "" and text == text.strip()
    is_normalised = unicodedata.is_normalized("NFC", text) and "\N{MINUS SIGN}" not in text
    has_full_width = not text.isascii() and any(unicodedata.east_asian_width(character) == "F" for character in text)
    return is_trimmed and text.isprintable() and is_normalised and not has_full_width


def _quote(text: str) -> str:
    escaped = text.replace("\\", "\\\\").replace("'", "\\'")
    return f"'{escaped}'"


def _as_text(strings: NDArray[np.bytes_]) -> Text:
    return strings.view(np.uint8).reshape(len(strings), -1)


def _mark_missing(text: Text, missing: NDArray[np.bool_]) -> Text:
    text[missing] = 0
    text[missing, 0] = ord("?")
    return text


_SIGNS = np.array([b"0x", b"-0x"])
_LOWEST_EXPONENT = -1126
_EXPONENTS = np.array([b"p%d" % exponent for exponent in range(_LOWEST_EXPONENT, 972)])


@dataclass
class Numbers:
    """A column of finite numbers, with NaN for a missing one."""

    name: str
    values: NDArray[np.float64]
    width = 25

    def declaration(self) -> str:
        return "numeric"

    def text(self, rows: slice) -> Text:
        """Write hexadecimal floats, such as 0x18p-4 for 1.5. They are exact and, unlike decimals, need no loop in Python."""
        values = self.values[rows]
        missing = np.isnan(values)
        fractions, exponents = np.frexp(np.where(missing, 0, np.abs(values)))
        significands = np.ldexp(fractions, 53).astype(">u8")
        digits = np.frombuffer(significands.tobytes().hex().encode(), dtype="S16")
        signs = _SIGNS[np.signbit(values).astype(np.intp)]
        powers = _EXPONENTS[exponents - 53 - _LOWEST_EXPONENT]
        text = np.hstack([_as_text(signs), _as_text(digits), _as_text(powers)])
        return _mark_missing(text, missing)


@dataclass
class Dates:
    """A column of times in UTC, with NaT for a missing one."""

    name: str
    values: NDArray[np.datetime64]
    width = 23

    def __post_init__(self) -> None:
        years = self.values[~np.isnat(self.values)].astype("datetime64[Y]")
        if np.any(years < np.datetime64("0001")) or np.any(years > np.datetime64("9999")):
            raise WolfnetInputError(f"column {self.name!r} has a date outside the years 1 to 9999")

    def declaration(self) -> str:
        return "date"

    def text(self, rows: slice) -> Text:
        values = self.values[rows]
        strings = np.datetime_as_string(values, unit="ms").astype(np.bytes_)
        return _mark_missing(_as_text(strings), np.isnat(values))


@dataclass
class Categories:
    """A column of indices into labels, with -1 for a missing one."""

    name: str
    values: NDArray[np.intp]
    labels: Sequence[str]

    def __post_init__(self) -> None:
        if len(self.labels) > MAX_LEVELS:
            raise WolfnetInputError(f"column {self.name!r} has over {MAX_LEVELS} categories; if it is an identifier, leave it out")
        cells = [_quote(label).encode() for label in self.labels]
        self._cells = np.array([*cells, b"?"])
        self.width = self._cells.itemsize
        if self.width > MAX_LABEL_BYTES:
            raise WolfnetInputError(f"column {self.name!r} has a category of over {MAX_LABEL_BYTES} bytes")

    def declaration(self) -> str:
        # The command takes one or two numeric levels for numbers. Levels that no row has prevent that, and change nothing else.
        unused = [UNSEEN_MARK * length for length in range(1, 4 - len(self.labels))]
        levels = ",".join(_quote(label) for label in [*self.labels, *unused])
        return "{" + levels + "}"

    def text(self, rows: slice) -> Text:
        return _as_text(self._cells[self.values[rows]])


Attribute = Numbers | Dates | Categories


@dataclass
class Table:
    """Columns of one length, and the names of those that are targets."""

    columns: Sequence[Attribute]
    targets: Sequence[str] = field(default_factory=list)


def write(table: Table, file: IO[bytes]) -> None:
    header = ["@relation data"]
    header += [f"@attribute {_quote(column.name)} {column.declaration()}" for column in table.columns]
    header += [f"@outputs {_quote(name)}" for name in table.targets]
    header += ["@data"]
    file.write("\n".join(header).encode() + b"\n")

    row_width = sum(column.width for column in table.columns)
    block_rows = max(BYTES_PER_BLOCK // row_width, 256)
    for start in range(0, len(table.columns[0].values), block_rows):
        rows = slice(start, start + block_rows)
        file.write(_join([column.text(rows) for column in table.columns]))


def _join(columns: Sequence[Text]) -> bytes:
    commas = np.full((len(columns[0]), 1), ord(","), dtype=np.uint8)
    block = np.hstack([part for column in columns for part in (column, commas)])
    block[:, -1] = ord("\n")
    return block.tobytes().replace(b"\0", b"")
