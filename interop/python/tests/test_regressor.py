"""Targets, intervals, weights and groups."""

import numpy as np
import pandas as pd
import pytest

from wolfnet import WolfnetInputError, WolfnetRegressor


def test_a_few_whole_numbers_are_amounts():
    X = np.array([[0], [1], [2]] * 20)

    model = WolfnetRegressor(hidden=0).fit(X, X[:, 0])

    assert model.report_["task"] == "regress"
    assert model.predict([[0.5]]) == pytest.approx([0.5], abs=0.01)


@pytest.mark.parametrize("shape", [(30,), (30, 1), (30, 3)])
def test_results_have_the_shape_of_y(shape, rng):
    X = rng.normal(size=(30, 2))
    model = WolfnetRegressor().fit(X, rng.normal(size=shape))

    lower, upper = model.predict_interval(X[:1])

    assert model.predict(X[:1]).shape == lower.shape == upper.shape == (1, *shape[1:])


def test_intervals_cover_new_rows_of_each_target(rng):
    X = rng.uniform(-2, 2, size=(5000, 2))
    y = pd.DataFrame({"upper": 100 + X[:, 0] ** 2, "a, b": X[:, 1]}) + rng.normal(size=(5000, 2)) * [1, 0.1]
    model = WolfnetRegressor().fit(X[:1000], y[:1000])

    for level in (0.5, 0.9):
        lower, upper = model.predict_interval(X[1000:], level)
        covered = (lower <= y[1000:]) & (y[1000:] <= upper)
        np.testing.assert_allclose(covered.mean(), level, atol=0.06)  # over three standard deviations


def test_weights_give_weighted_least_squares(rng):
    X = rng.normal(size=(100, 2))
    y = X[:, 0] + rng.normal(size=100)
    weights = rng.integers(0, 6, 100)
    repeated = np.repeat(np.arange(100), weights)
    design = np.column_stack([X, np.ones(100)])
    coefficients, *_ = np.linalg.lstsq(design[repeated], y[repeated], rcond=None)

    model = WolfnetRegressor(hidden=0, l2=0, validation=0).fit(X, y, sample_weight=weights)

    np.testing.assert_allclose(model.predict(X), design @ coefficients, atol=1e-3)


def test_groups_keep_intervals_honest(rng):
    """The rows of a group are copies, so folds that ignore the groups are predicted from memory."""
    groups = np.repeat(np.arange(30), 8)
    X = rng.normal(size=(30, 5))[groups]
    y = rng.normal(size=30)[groups]
    model = WolfnetRegressor().fit(X, y, groups=groups.astype(str))

    lower, upper = model.predict_interval(X)

    assert model.report_["features"] == 5
    assert np.median(upper - lower) > 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"y": [1, np.nan, 3]}, "missing value .* in row 2"),
        ({"y": ["1", "2", "3"]}, "must hold numbers"),
        ({"y": pd.Series(pd.date_range("2020-01-01", periods=3))}, "must hold numbers"),
        ({"y": [1, 2]}, "X has 3 rows, but y has 2"),
        ({"y": [1, 2, 3], "sample_weight": [1, -1, 1]}, "negative"),
        ({"y": [1, 2, 3], "sample_weight": [1, np.nan, 1]}, "missing"),
        ({"y": [1, 2, 3], "groups": ["a", None, "b"]}, "missing"),
    ],
)
def test_refused_arguments(arguments, message):
    with pytest.raises(WolfnetInputError, match=message):
        WolfnetRegressor().fit(np.eye(3), **arguments)
