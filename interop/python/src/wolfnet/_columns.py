"""The values of one column as numbers, dates or categories. Their Python types decide, and text is never parsed."""

import datetime
import decimal
import enum
import numbers
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import WolfnetInputError


class Kind(enum.Enum):
    NUMBERS = "numbers"
    DATES = "dates"
    CATEGORIES = "categories"
    EMPTY = "no values"


@dataclass
class Column:
    name: object
    values: NDArray[Any]
    is_categorical: bool = False  # whatever its values are

    def __post_init__(self) -> None:
        if self.values.ndim != 1:
            raise WolfnetInputError(f"column {self.name!r} must have one value for each row, but its shape is {self.values.shape}")
        if self.values.dtype.kind == "c":
            raise WolfnetInputError(f"Complex data not supported, as in column {self.name!r}")

    def kind(self) -> Kind:
        if self.is_categorical:
            return Kind.CATEGORIES
        if self._holds_plain_numbers or self.values.dtype.kind == "m":
            return Kind.EMPTY if np.isnan(self.numbers()).all() else Kind.NUMBERS
        if self.values.dtype.kind == "M":
            return Kind.EMPTY if np.isnat(self.values).all() else Kind.DATES
        _, levels = self.factorized
        examples = {_kind_of(level): level for level in levels}
        if len(examples) > 1:
            first, second, *_ = examples.values()
            raise WolfnetInputError(
                f"column {self.name!r} mixes values such as {first!r} and {second!r}; convert it, or list it in categorical_features"
            )
        return next(iter(examples), Kind.EMPTY)

    @cached_property
    def _holds_plain_numbers(self) -> bool:
        """Whether NumPy can convert the column, which is much quicker than a look at each value."""
        if self.values.dtype == object:
            return set(map(type, self.values)) <= {float, int, type(None)}
        return self.values.dtype.kind in "fiu"

    @cached_property
    def factorized(self) -> tuple[NDArray[np.intp], list[Any]]:
        """Each row's index into the distinct values, or -1 if it is missing; and those values."""
        if self.values.dtype == object:
            codes, levels = self._factorize_objects()
        else:
            distinct, codes = np.unique(self.values, return_inverse=True)
            levels = list(distinct) if distinct.dtype.kind in "Mm" else distinct.tolist()
        present = np.array([not _is_missing(level) for level in levels], dtype=bool)
        new_codes = np.where(present, np.cumsum(present) - 1, -1)
        return new_codes[codes], [level for level, is_present in zip(levels, present, strict=True) if is_present]

    def _factorize_objects(self) -> tuple[NDArray[np.intp], list[Any]]:
        index: dict[object, int] = {}
        try:
            codes = [index.setdefault(value, len(index)) for value in self.values]
        except TypeError as error:
            raise TypeError(f"each cell of the argument must be a string, a number or a date; column {self.name!r}: {error}") from error
        return np.array(codes, dtype=np.intp), list(index)

    def numbers(self) -> NDArray[np.float64]:
        """Return floats, with durations in seconds and NaN for a missing value."""
        if self._holds_plain_numbers:
            result = self.values.astype(np.float64, copy=False)
        elif self.values.dtype.kind == "m":
            result = self.values / np.timedelta64(1, "s")
        else:
            result = self._convert(Kind.NUMBERS, _as_number, np.float64(np.nan))
        infinite = np.flatnonzero(np.isinf(result))
        if len(infinite) > 0:
            raise WolfnetInputError(f"column {self.name!r} has an infinity in row {infinite[0] + 1}")
        return result

    def dates(self) -> NDArray[np.datetime64]:
        """Return times in UTC, with NaT for a missing value."""
        if self.values.dtype.kind == "M":
            return self.values
        return self._convert(Kind.DATES, _as_date, np.datetime64("NaT", "ms"))

    def _convert(self, kind: Kind, convert: Callable[[Any], Any], missing: np.generic) -> NDArray[Any]:
        codes, levels = self.factorized
        converted = [convert(level) for level in levels]
        for level, value in zip(levels, converted, strict=True):
            if value is None:
                raise WolfnetInputError(f"column {self.name!r} must hold {kind.value}, but has {level!r}")
        return np.array([*converted, missing], dtype=missing.dtype)[codes]


def _is_missing(value: Any) -> bool:
    pandas_missing = getattr(sys.modules.get("pandas"), "NA", None)
    return value is None or value is pandas_missing or bool(value != value)  # NaN and NaT differ from themselves


def _kind_of(value: object) -> Kind:
    if isinstance(value, bool | np.bool_):
        return Kind.CATEGORIES
    if _as_number(value) is not None:
        return Kind.NUMBERS
    if _as_date(value) is not None:
        return Kind.DATES
    return Kind.CATEGORIES


def _as_number(value: object) -> float | None:
    if isinstance(value, datetime.timedelta):
        return value.total_seconds()
    if isinstance(value, np.timedelta64):
        return float(value / np.timedelta64(1, "s"))
    if isinstance(value, float | numbers.Real | decimal.Decimal | np.bool_):
        return float(value)
    return None


def _as_date(value: object) -> np.datetime64 | None:
    if isinstance(value, datetime.datetime) and value.tzinfo is not None:
        value = value.astimezone(datetime.UTC).replace(tzinfo=None)
    if isinstance(value, datetime.date | np.datetime64):
        return np.datetime64(value, "ms")
    return None
