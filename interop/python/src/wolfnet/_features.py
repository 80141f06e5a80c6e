"""What fit remembers of each input column, so that predict writes it in the same way."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from . import _arff
from ._columns import Column, Kind


@dataclass(frozen=True)
class Feature:
    name: str  # in the model file
    kind: Kind
    labels: Mapping[object, str] = field(default_factory=dict)  # in the model file, of each category

    @classmethod
    def of(cls, column: Column, name: str) -> Self:
        kind = column.kind()
        if kind is not Kind.CATEGORIES:
            return cls(name, kind)
        _, levels = column.factorized
        return cls(name, kind, dict(zip(levels, _arff.spell(levels), strict=True)))

    def as_trained(self, stored: Mapping[str, Any]) -> Self:
        """Return the feature as the model file has it. That lacks some categories, such as those that only rows of weight 0 had."""
        if self.kind is not Kind.CATEGORIES:
            return self
        known = set(stored.get("categories", []))
        labels = {level: label for level, label in self.labels.items() if label in known}
        return replace(self, kind=Kind.CATEGORIES if labels else Kind.EMPTY, labels=labels)

    def attribute(self, column: Column) -> _arff.Attribute:
        match self.kind:
            case Kind.NUMBERS:
                return _arff.Numbers(self.name, column.numbers())
            case Kind.DATES:
                return _arff.Dates(self.name, column.dates())
            case Kind.CATEGORIES:
                return self._categories(column)
            case Kind.EMPTY:  # the model has learnt nothing about this column's values
                return _arff.Numbers(self.name, np.full(len(column.values), np.nan))

    def _categories(self, column: Column) -> _arff.Categories:
        codes, levels = column.factorized
        # The command's warning gives one example of an unseen category, so they can all go as the first.
        unseen = [level for level in levels if level not in self.labels]
        unseen_label = "".join(_arff.spell(unseen[:1])) + _arff.UNSEEN_MARK
        index: dict[str, int] = {}
        new_codes = [index.setdefault(self.labels.get(level, unseen_label), len(index)) for level in levels]
        return _arff.Categories(self.name, np.array([*new_codes, -1], dtype=np.intp)[codes], list(index))
