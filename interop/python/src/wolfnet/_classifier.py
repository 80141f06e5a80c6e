"""The classifier."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import ClassifierMixin
from sklearn.utils import assert_all_finite
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import column_or_1d

from . import _arff, _frames
from ._columns import Column
from ._errors import WolfnetInputError
from ._estimator import WolfnetEstimator


@dataclass(kw_only=True, eq=False, repr=False)
class WolfnetClassifier(ClassifierMixin, WolfnetEstimator):  # type: ignore[misc]
    """A classifier that Wolfnet's command trains, on numbers, categories and dates with missing values.

    Most parameters are the flags of the same name in `train -help`, and None leaves the choice to the command.

    Parameters
    ----------
    class_weight : dict or "balanced", optional
        The weights of classes in the loss. They distort the probabilities.
    costs : dict or "balanced", optional
        What it costs to miss each class. They move `predict`, and leave `predict_proba` alone.
    algo_params : dict, optional
        The parameters of `algo`.
    time : float, optional
        A time limit in seconds.
    categorical_features : list of int or str, optional
        The positions or names of columns that are categories although they hold numbers.
    random_state : int or RandomState, optional
        The seed, by default 1.
    n_jobs : int, optional
        The cores to train on, by default all.

    Attributes
    ----------
    classes_ : ndarray
        The labels, in the order of the columns of `predict_proba`.
    model_ : bytes
        The model file.
    report_ : dict
        What `train -json` reported of the fit.
    """

    class_weight: Mapping[Any, float] | Literal["balanced"] | None = None
    costs: Mapping[Any, float] | Literal["balanced"] | None = None

    def fit(self, X: object, y: ArrayLike, sample_weight: ArrayLike | None = None, groups: ArrayLike | None = None) -> Self:
        """Train on all rows. Those of one group stay together in the command's own folds."""
        self._begin_fit(y)
        classes, codes = _encode_classes(y)
        labels = _arff.spell(classes)
        label_of = dict(zip(classes, labels, strict=True))
        flags = ["-task=classify"]
        flags += _class_flags("class-weights", "class_weight", self.class_weight, label_of)
        flags += _class_flags("costs", "costs", self.costs, label_of)
        self._fit(X, [_arff.Categories(_frames.target_name(y), codes, labels)], sample_weight, groups, flags)

        self.classes_ = classes
        self._class_index = {_arff.without_formula_guard(label): index for index, label in enumerate(labels)}
        self._scored_classes = [self._index_of(label) for label in self.report_["classes"]]
        return self

    def predict(self, X: object) -> NDArray[Any]:
        """Return the class of each row: the likeliest or, with costs, the one with the least expected cost."""
        indices, _ = self._classify(X)
        return self.classes_[indices]

    def predict_proba(self, X: object) -> NDArray[np.float64]:
        """Return a row of probabilities for each row of X, in the order of classes_."""
        _, scores = self._classify(X)
        probabilities = np.zeros((len(scores), len(self.classes_)))
        probabilities[:, self._scored_classes] = scores
        return probabilities

    def _classify(self, X: object) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
        output = self._predict(X, read_label=self._index_of)
        return output[:, 0].astype(np.intp), output[:, 1:]

    def _index_of(self, label: str) -> int:
        return self._class_index[_arff.without_formula_guard(label)]

    def __sklearn_tags__(self) -> Any:
        """scikit-learn wants this beside _more_tags."""
        return super().__sklearn_tags__()

    def _more_tags(self) -> dict[str, Any]:
        """The tags before scikit-learn 1.6, which adds them to those of the base class."""
        return {"_xfail_checks": {"check_sample_weights_invariance": "It shuffles the rows, and the folds depend on their order."}}


def _encode_classes(y: ArrayLike) -> tuple[NDArray[Any], NDArray[np.intp]]:
    """Return the sorted classes, and each row's index into them."""
    values = _frames.as_array(y)
    if values.ndim != 1:
        values = column_or_1d(values, warn=True)
    codes, levels = Column("y", values).factorized
    if np.any(codes < 0):
        raise WolfnetInputError(f"y has a missing value (such as NaN) in row {np.argmin(codes) + 1}")
    if values.dtype == object and _fit_in_numeric_array(levels):
        values = np.array(levels)[codes]  # scikit-learn's scores refuse numbers in an array of objects
    if values.dtype.kind == "f":
        assert_all_finite(values, input_name="y")
        check_classification_targets(values)

    _, first_rows = np.unique(codes, return_index=True)
    classes = values[first_rows]
    try:
        order = np.argsort(classes)
    except TypeError:  # as with the members of an Enum
        order = np.argsort([str(label) for label in classes])
    return classes[order], np.argsort(order)[codes]


def _fit_in_numeric_array(labels: list[Any]) -> bool:
    types = {type(label) for label in labels}
    are_numbers = all(kind in (int, float, bool) or issubclass(kind, np.number | np.bool_) for kind in types)
    return are_numbers and len(types) == 1 and np.array(labels).tolist() == labels


def _class_flags(flag: str, parameter: str, value: object, label_of: Mapping[Any, str]) -> list[str]:
    if value is None:
        return []
    if value == "balanced":
        return [f"-{flag}=balanced"]
    if not isinstance(value, Mapping):
        raise WolfnetInputError(f'{parameter} must be a dict or "balanced", not {value!r}')
    for key in value:
        if key not in label_of:
            raise WolfnetInputError(f"{parameter} has the class {key!r}, which is not in y")
    return [f"-{flag}={label_of[key]}={amount}" for key, amount in value.items()]
