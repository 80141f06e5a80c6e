"""The regressor."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import RegressorMixin

from . import _arff, _frames
from ._columns import Column
from ._errors import WolfnetInputError
from ._estimator import WolfnetEstimator


class WolfnetRegressor(RegressorMixin, WolfnetEstimator):  # type: ignore[misc]
    """A regressor of one or more targets that Wolfnet's command trains, on numbers, categories and dates with missing values.

    Most parameters are the flags of the same name in `train -help`, and None leaves the choice to the command.

    Parameters
    ----------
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
    n_outputs_ : int
        The number of targets.
    model_ : bytes
        The model file.
    report_ : dict
        What `train -json` reported of the fit.
    """

    def fit(self, X: object, y: ArrayLike, sample_weight: ArrayLike | None = None, groups: ArrayLike | None = None) -> Self:
        """Train on all rows. Those of one group stay together in the command's own folds."""
        self._begin_fit(y)
        values = y if _frames.is_frame(y) else _frames.as_array(y)
        is_vector = len(np.shape(values)) == 1
        if is_vector:
            columns = [Column(_frames.target_name(y), np.asarray(values))]
        else:
            columns = _frames.columns_of(_frames.as_table(values, "y"), prefix="y")
        self._fit(X, [_target(column) for column in columns], sample_weight, groups, ["-task=regress"])

        self.n_outputs_ = len(columns)
        self._is_vector = is_vector
        return self

    def predict(self, X: object) -> NDArray[np.float64]:
        """Return the predictions, with as many dimensions as y had."""
        return self._shaped_like_y(self._predict(X))

    def predict_interval(self, X: object, level: float = 0.9) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Return the lower and upper ends of conformal intervals, which hold the target in this share of new rows."""
        output = self._predict(X, [f"-interval={level}"])
        ends = output[:, self.n_outputs_ :]
        return self._shaped_like_y(ends[:, 0::2]), self._shaped_like_y(ends[:, 1::2])

    def _shaped_like_y(self, columns: NDArray[np.float64]) -> NDArray[np.float64]:
        return columns[:, 0] if self._is_vector else columns

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.multi_output = True
        return tags

    def _more_tags(self) -> dict[str, bool]:
        """The tags before scikit-learn 1.6, which adds them to those of the base class."""
        return {"multioutput": True}


def _target(column: Column) -> _arff.Numbers:
    values = column.numbers()
    missing = np.flatnonzero(np.isnan(values))
    if len(missing) > 0:
        raise WolfnetInputError(f"the target {column.name!r} has a missing value (such as NaN) in row {missing[0] + 1}")
    return _arff.Numbers(str(column.name), values)
