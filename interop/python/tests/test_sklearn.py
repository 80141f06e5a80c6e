"""The estimators keep to scikit-learn's conventions."""

import pickle

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.compose import make_column_transformer
from sklearn.datasets import load_iris
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils import estimator_checks

from wolfnet import WolfnetClassifier, WolfnetInputError, WolfnetRegressor

CANNOT_APPLY = {
    "check_sample_weight_equivalence_on_dense_data": (
        "A weight of 2 gives the loss of a repeated row, but folds and the default regularisation go by rows."
    ),
}


@pytest.mark.parametrize("estimator", [WolfnetClassifier(n_jobs=1), WolfnetRegressor(n_jobs=1)], ids=repr)
@pytest.mark.filterwarnings("ignore")
def test_check_estimator(estimator):
    results = estimator_checks.check_estimator(estimator, expected_failed_checks=CANNOT_APPLY)

    not_passed = {result["check_name"]: result["status"] for result in results if result["status"] != "passed"}
    assert not_passed == dict.fromkeys(CANNOT_APPLY, "xfail")
    estimator_checks.check_dataframe_column_names_consistency(type(estimator).__name__, estimator)


def test_cross_val_score_of_a_pipeline():
    X, y = load_iris(return_X_y=True)
    pipeline = make_pipeline(StandardScaler(), WolfnetClassifier())

    assert cross_val_score(pipeline, X, y, cv=3, scoring="roc_auc_ovr", error_score="raise").min() > 0.95


def test_grid_search_of_a_pipeline_in_several_processes(rng):
    X = pd.DataFrame({"x": rng.uniform(-2, 2, 300), "side": rng.choice(["left", "right"], 300)})
    y = X.x**2 + (X.side == "left")
    scaler = make_column_transformer((StandardScaler(), ["x"]), remainder="passthrough")
    pipeline = make_pipeline(scaler, WolfnetRegressor(n_jobs=1))

    search = GridSearchCV(pipeline, {"wolfnetregressor__hidden": [0, 8]}, cv=2, n_jobs=2, error_score="raise").fit(X, y)

    assert search.best_params_ == {"wolfnetregressor__hidden": 8}
    assert search.best_score_ > 0.95


def test_a_pickle_holds_the_model_and_the_categories():
    X = pd.DataFrame({"colour": ["", "red", " red"] * 20})
    model = WolfnetClassifier().fit(X, [5, 6, 7] * 20)

    restored = pickle.loads(pickle.dumps(model))

    assert restored.predict(X[:3]).tolist() == [5, 6, 7]
    assert restored.model_ == model.model_


def test_a_failed_fit_leaves_no_model(rng):
    X = rng.normal(size=(30, 2))
    model = WolfnetRegressor(hidden=0).fit(X, X[:, 0])

    with pytest.raises(WolfnetInputError):
        model.set_params(algo="nonsense").fit(X, X[:, 1])
    with pytest.raises(NotFittedError):
        model.predict(X)


def test_the_seed_decides_the_fit(rng):
    X = rng.normal(size=(60, 2))

    def predictions(random_state):
        model = clone(WolfnetRegressor(hidden=3, random_state=random_state))
        return model.fit(X, np.sin(X[:, 0])).predict(X).tolist()

    assert predictions(None) == predictions(1) != predictions(2)
    assert predictions(np.random.RandomState(1)) == predictions(np.random.RandomState(1)) != predictions(np.random.RandomState(2))
