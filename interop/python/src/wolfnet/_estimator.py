"""What the classifier and the regressor share: fitting, predicting and saving through the command."""

import io
import json
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator
from sklearn.utils.validation import check_is_fitted

from . import _arff, _command, _frames
from ._columns import Column
from ._compat import check_features
from ._errors import WolfnetInputError
from ._features import Feature
from ._parameters import Parameters


class WolfnetEstimator(Parameters, BaseEstimator):  # type: ignore[misc]
    model_: bytes
    report_: dict[str, Any]

    def save_model(self, path: str | os.PathLike[str]) -> None:
        """Write the model file, for `train export`, `train predict` and the other subcommands."""
        check_is_fitted(self)
        Path(path).write_bytes(self.model_)

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "model_")

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        tags.non_deterministic = self.time is not None
        return tags

    def _more_tags(self) -> dict[str, bool]:
        """The tags before scikit-learn 1.6."""
        return {"allow_nan": True, "non_deterministic": self.time is not None}

    def _begin_fit(self, y: object) -> None:
        # A fit that fails must not leave the earlier model beside the new columns.
        self.__dict__.pop("model_", None)
        self.__dict__.pop("report_", None)
        if y is None:
            raise WolfnetInputError(f"{type(self).__name__} requires y to be passed, but the target y is None")

    def _fit(
        self,
        X: object,
        targets: Sequence[_arff.Attribute],
        sample_weight: ArrayLike | None,
        groups: ArrayLike | None,
        flags: Sequence[str],
    ) -> None:
        columns = self._columns_of(X, reset=True)
        for position in _positions(self.categorical_features, columns):
            columns[position].is_categorical = True
        by_flag = _row_attributes(sample_weight, groups)
        others = [*targets, *by_flag.values()]
        _check_lengths(others, len(columns[0].values))

        # The inputs come first, so they keep their names if another column has the same.
        names = _arff.spell([column.name for column in columns] + [other.name for other in others])
        for other, name in zip(others, names[len(columns) :], strict=True):
            other.name = name
        features = [Feature.of(column, name) for column, name in zip(columns, names[: len(columns)], strict=True)]
        inputs = [feature.attribute(column) for feature, column in zip(features, columns, strict=True)]
        table = _arff.Table([*inputs, *others], [target.name for target in targets])

        roles = [f"-{flag}={attribute.name}" for flag, attribute in by_flag.items()]
        model, report = _command.train(table, [*_flags_against_guesses(table), *roles, *flags, *self._training_flags()])

        stored = json.loads(model)["encoder"]["inputs"]
        self._features = [feature.as_trained(entry) for feature, entry in zip(features, stored, strict=True)]
        self.report_ = json.loads(report)
        self.model_ = model

    def _predict(self, X: object, flags: Sequence[str] = (), read_label: Callable[[str], int] | None = None) -> NDArray[np.float64]:
        """Return the columns of `train predict` as a matrix."""
        check_is_fitted(self)
        columns = self._columns_of(X, reset=False)
        table = _arff.Table([feature.attribute(column) for feature, column in zip(self._features, columns, strict=True)])
        output = _command.predict(self.model_, table, flags)
        return _read_csv(output, read_label)

    def _columns_of(self, X: object, *, reset: bool) -> list[Column]:
        """Return the columns of X. Remember their names and their number, or else check them against those of fit."""
        data = _frames.as_table(X)
        check_features(self, X if hasattr(X, "columns") else data, reset=reset)
        columns = _frames.columns_of(data)

        # scikit-learn compares only names that are strings.
        names = [column.name for column in columns] if _frames.is_frame(data) else None
        if reset:
            self._frame_columns = names
        elif names and self._frame_columns and names != self._frame_columns:
            raise WolfnetInputError(f"X has the columns {names}, but fit had {self._frame_columns}")
        return columns


def _check_lengths(attributes: Sequence[_arff.Attribute], rows: int) -> None:
    for attribute in attributes:
        if len(attribute.values) != rows:
            raise WolfnetInputError(f"X has {rows} rows, but {attribute.name} has {len(attribute.values)}")


def _positions(chosen: Sequence[int | str] | None, columns: Sequence[Column]) -> list[int]:
    """Find the columns of categorical_features."""
    if chosen is None:
        return []
    if isinstance(chosen, str) or not np.iterable(chosen):
        raise WolfnetInputError(f"categorical_features must be a list of names or positions, not {chosen!r}")
    names = [column.name for column in columns]
    positions = []
    for entry in chosen:
        is_position = isinstance(entry, int | np.integer) and not isinstance(entry, bool)
        if isinstance(entry, str) and entry in names:
            positions.append(names.index(entry))
        elif is_position and entry in range(len(columns)):
            positions.append(int(entry))
        else:
            raise WolfnetInputError(f"categorical_features has {entry!r}, which is neither a column's name nor its position")
    return positions


def _row_attributes(sample_weight: ArrayLike | None, groups: ArrayLike | None) -> dict[str, _arff.Attribute]:
    """Return the weights and the groups, each under the flag that names its column."""
    attributes: dict[str, _arff.Attribute] = {}
    if sample_weight is not None:
        weights = Column("sample_weight", _frames.as_array(sample_weight)).numbers()
        if not np.all(weights >= 0):
            raise WolfnetInputError("sample_weight has a negative or missing value")
        if not np.any(weights):
            raise WolfnetInputError("sample_weight must have at least one weight above zero")
        attributes["weight"] = _arff.Numbers("sample_weight", weights)
    if groups is not None:
        codes, _ = Column("groups", _frames.as_array(groups)).factorized
        if np.any(codes < 0):
            raise WolfnetInputError("groups has a missing value")
        attributes["group"] = _arff.Numbers("groups", codes.astype(np.float64))
    return attributes


def _flags_against_guesses(table: _arff.Table) -> list[str]:
    """Have the command train on every row and every column, as they are declared."""
    flags = ["-holdout=0", "-keep=all"]
    if not any(isinstance(column, _arff.Dates) for column in table.columns):
        flags.append("-dates=off")
    return flags


def _read_csv(content: bytes, read_label: Callable[[str], int] | None) -> NDArray[np.float64]:
    """Read the rows below a header. They hold numbers, except that the first column may hold labels."""
    return np.loadtxt(
        io.BytesIO(content),
        delimiter=",",
        quotechar='"',
        comments=None,
        skiprows=1,
        converters=None if read_label is None else {0: read_label},
        encoding="utf-8",
        ndmin=2,
    )
