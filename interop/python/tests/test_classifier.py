"""Class labels, probabilities, weights and costs."""

import enum

import numpy as np
import pandas as pd
import pytest

from wolfnet import WolfnetClassifier, WolfnetInputError

Colour = enum.Enum("Colour", ["RED", "GREEN", "BLUE"])


@pytest.mark.parametrize(
    "labels",
    [
        np.array([10, -2, 9]),
        np.array([2**60 + 1, 2**60], dtype=np.uint64),
        np.array([3.0, 1.0]),
        np.array([True, False]),
        np.array(["10", "9", "1.0", "1", "NA", "", " a", "a", "=x", "'=x", "-", 'b,"c"', "d\ne", "\u00fc", "u\u0308", "#f"]),
        np.array(["2021-01-01", "2020-01-01"], dtype="datetime64[D]"),
        np.array([1, "1"], dtype=object),
        np.array([2**63 + 1, 2**63, -1], dtype=object),
        np.array(list(Colour)),
    ],
    ids=lambda labels: str(labels.dtype),
)
def test_labels_come_back_as_they_went_in(labels):
    X = np.tile(np.eye(len(labels)), (10, 1))
    y = np.tile(labels, 10)

    model = WolfnetClassifier(hidden=0).fit(X, y)

    assert model.predict(X).dtype == labels.dtype
    assert model.predict(X).tolist() == y.tolist()
    assert model.classes_[model.predict_proba(X).argmax(axis=1)].tolist() == y.tolist()


@pytest.mark.parametrize(("dtype", "labels"), [("Int64", [7, 3]), ("category", [7, 3]), ("boolean", [True, False]), ("string", ["b", "a"])])
def test_labels_of_pandas(dtype, labels):
    X = np.tile(np.eye(2), (10, 1))

    model = WolfnetClassifier(hidden=0).fit(X, pd.Series(labels * 10, dtype=dtype))

    assert model.classes_.tolist() == sorted(labels)
    assert model.score(X, labels * 10) == 1


@pytest.mark.parametrize("y", [["a", "b", np.nan], ["a", "b", None], [0, 1, np.nan], pd.Series([0, 1, None], dtype="Int64")])
def test_a_missing_label_is_refused(y):
    with pytest.raises(WolfnetInputError, match=r"missing value .* in row 3"):
        WolfnetClassifier().fit(np.eye(3), y)


def test_a_class_of_weight_zero_keeps_its_column():
    X = np.tile(np.eye(3), (10, 1))

    model = WolfnetClassifier(hidden=0).fit(X, list("abc") * 10, sample_weight=[1, 0, 1] * 10)

    np.testing.assert_allclose(model.predict_proba(X[[0, 2]]), [[1, 0, 0], [0, 0, 1]], atol=0.1)


# The input says nothing of the class here, so the probabilities are the classes' shares.
UNINFORMATIVE = np.array([[0.0], [1.0]] * 40)
LABELS = np.repeat(["paid", "late, =x"], [60, 20])


def test_weights_move_the_probabilities():
    def share_of_late(sample_weight=None, **parameters):
        model = WolfnetClassifier(hidden=0, l2=0, **parameters).fit(UNINFORMATIVE, LABELS, sample_weight)
        return pytest.approx(model.predict_proba([[0]])[0, 0], abs=0.01)

    assert share_of_late() == 0.25
    assert share_of_late(sample_weight=np.where(LABELS == "paid", 1, 9)) == 0.75
    assert share_of_late(class_weight={"late, =x": 9}) == 0.75
    assert share_of_late(class_weight="balanced") == 0.5


def test_costs_move_the_decision_alone():
    plain = WolfnetClassifier(hidden=0).fit(UNINFORMATIVE, LABELS)
    costly = WolfnetClassifier(hidden=0, costs={"late, =x": 9}).fit(UNINFORMATIVE, LABELS)

    assert (plain.predict([[0]])[0], costly.predict([[0]])[0]) == ("paid", "late, =x")
    np.testing.assert_array_equal(costly.predict_proba([[0]]), plain.predict_proba([[0]]))


@pytest.mark.parametrize("costs", [{"PAID": 2}, "paid=2"])
def test_costs_must_name_classes(costs):
    with pytest.raises(WolfnetInputError, match="costs"):
        WolfnetClassifier(costs=costs).fit(UNINFORMATIVE, LABELS)
