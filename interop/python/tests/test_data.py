"""Typed data reach the command unchanged."""

import datetime
import decimal
import json

import numpy as np
import pandas as pd
import pytest

from wolfnet import WolfnetInputError, WolfnetRegressor, WolfnetWarning

AWKWARD_TEXT = [
    *("NA", "", "?", "<null>", "nan", "Total", "#x", "# x", "% x", "1", "1.0", "01", "1,5", "5%", "2020-01-31", "=1+1", "'=1+1", "{a}"),
    *("a", " a", "a ", '" a"', "A", "yes", "YES", "a,b", "it's", '"', "a\nb", "a\r\nb", "a\tb", "a\\nb", "\\", "a\0", "a\x7f", "@data"),
    *("\u00fc", "u\u0308", "\u65e5\u672c", "\uff21", "-1", "\u22121", "a\u200b", "\u00a0a", "\U0001f43a", "\ud800"),
]


def linear(**parameters):
    """Without regularisation, a linear model gives each category exactly the mean of its rows."""
    return WolfnetRegressor(hidden=0, l2=0, validation=0, **parameters)


def stored_inputs(model):
    return json.loads(model.model_)["encoder"]["inputs"]


def assert_tells_apart(X, levels, **parameters):
    """X repeats some rows that each need a prediction of their own."""
    y = np.arange(len(X)) % levels
    model = linear(**parameters).fit(X, y)
    assert model.report_["rows"] == len(X)
    np.testing.assert_allclose(model.predict(X), y, atol=0.05)
    return model


def test_floats_are_exact(rng):
    extremes = [0.1 + 0.2, -1 / 3, 5e-324, 2.2250738585072014e-308, -1e150, 2.0**53 + 2, 0.0]
    values = [*extremes, *(rng.normal(size=40) * 10.0 ** rng.integers(-100, 100, 40))]

    model = linear().fit(np.tile(values, (3, 1)), [1, 2, 3])

    assert [entry["fill"] for entry in stored_inputs(model)] == values


def test_each_text_is_a_category_of_its_own():
    model = assert_tells_apart(pd.DataFrame({"text": pd.Series(AWKWARD_TEXT * 3, dtype=object)}), len(AWKWARD_TEXT))

    assert model.report_["missing_cells"] == 0


@pytest.mark.parametrize(
    "levels",
    [
        pd.Series(["1", "1.0"]),
        pd.Series(["2020-01-01", "2020-01-03", "2020-01-02"]),
        pd.Series(["x", "", None], dtype="string"),
        pd.Series([True, False]),
        pd.Series([True, None, False], dtype="boolean"),
        pd.Series([True, np.nan, False], dtype=object),
        pd.Series([30, 10, 20], dtype="category"),
        pd.Series([1, "1", 2], dtype="category"),
        pd.Series(pd.Categorical([2**60, None, 2**60 + 1], categories=[2**60, 2**60 + 1, 5])),
        pd.Series(pd.cut([5, 1, 3], 3)),
    ],
    ids=lambda levels: str(levels.tolist()),
)
def test_categories_of_any_dtype(levels):
    model = assert_tells_apart(pd.concat([levels] * 10).to_frame("c"), len(levels))

    assert len(stored_inputs(model)[0]["categories"]) == levels.count()


@pytest.mark.parametrize("chosen", [["code"], [0], np.array([0])])
def test_categorical_features(chosen):
    assert_tells_apart(pd.DataFrame({"code": [30, 10, 20] * 10}), 3, categorical_features=chosen)


@pytest.mark.parametrize("chosen", ["code", ["cod"], [1], [True], [-1]])
def test_categorical_features_must_exist(chosen):
    with pytest.raises(WolfnetInputError, match="categorical_features"):
        linear(categorical_features=chosen).fit(pd.DataFrame({"code": [1, 2, 3]}), [1, 2, 3])


@pytest.mark.parametrize(
    "X",
    [
        pd.Series([1, None, 3, 8], dtype="Int64").to_frame(),
        pd.Series([1, None, 3, 8], dtype="Float32").to_frame(),
        pd.Series([decimal.Decimal(1), pd.NA, np.float32(3), 8], dtype=object).to_frame(),
        pd.to_timedelta(pd.Series([1, None, 3, 8]), unit="s").to_frame(),
        np.ma.masked_equal([[1], [-99], [3], [8]], -99),
        [[1, "a"], [None, "b"], [3, "a"], [8.0, "b"]],
    ],
    ids=["Int64", "Float32", "objects", "durations", "masked", "lists"],
)
def test_numbers_with_gaps(X):
    model = linear().fit(X, [1, 2, 3, 4])

    entry = stored_inputs(model)[0]
    assert (entry["low"], entry["fill"], entry["high"]) == (1, 3, 8)
    assert model.report_["missing_cells"] == 1


TIMES = pd.Series(pd.to_datetime(["1970-01-02 06:00", None, "1970-01-11 00:00", "1970-01-05 00:00"]))


@pytest.mark.parametrize(
    ("times", "first_day"),
    [
        (TIMES, 1.25),
        (TIMES + pd.Timedelta(milliseconds=1), 1.25 + 1 / 86_400_000),
        (TIMES.dt.tz_localize("UTC").dt.tz_convert("Asia/Tokyo"), 1.25),
        (TIMES.dt.tz_localize("UTC").dt.tz_convert("Asia/Tokyo").astype(object), 1.25),
        (TIMES.dt.date, 1),
    ],
    ids=["naive", "milliseconds", "zone", "objects", "days"],
)
def test_dates(times, first_day):
    X = times.to_frame("t")
    model = linear().fit(X, [first_day, 4, 10, 4])

    entry = stored_inputs(model)[0]
    assert entry["date"]
    assert entry["low"] == pytest.approx(first_day, abs=1e-12)
    np.testing.assert_allclose(model.predict(X), [first_day, 4, 10, 4], atol=0.01)


def test_numbers_are_never_dates():
    X = pd.DataFrame({"day": np.arange(30_000, 30_020), "code": np.arange(20200101, 20200121)})
    times = pd.date_range("2020-01-01", periods=20)

    alone = linear().fit(X, range(20))
    beside_dates = linear().fit(X.assign(t=times), range(20))

    assert [entry["low"] for entry in stored_inputs(alone)] == [30_000, 20200101]
    assert [entry["low"] for entry in stored_inputs(beside_dates)[:2]] == [30_000, 20200101]


def test_identifiers_constants_and_a_row_of_sums_are_kept():
    X = pd.DataFrame({"id": [1, 2, 3, 4, 5, 15], "size": [2, 7, 1, 8, 2, 20], "constant": 0})

    report = linear().fit(X, [3, 1, 4, 1, 5, 14]).report_

    assert (report["rows"], report["inputs"]) == (6, ["id", "size", "constant"])


def test_no_row_is_held_out():
    model = linear().fit(pd.DataFrame({"name": [f"row {k}" for k in range(60)]}), range(60))

    assert len(stored_inputs(model)[0]["categories"]) == 60
    assert "test" not in model.report_


@pytest.mark.parametrize(
    "names", [[2, 1, 0], ["y", "sample_weight", "Y"], ["all", "3", "1"], AWKWARD_TEXT], ids=lambda names: str(names[0])
)
def test_any_column_names(names, rng):
    X = pd.DataFrame(rng.normal(size=(200, len(names))), columns=pd.Index(names, dtype=object))
    y = X.to_numpy() @ np.arange(1, len(names) + 1)

    model = linear().fit(X, y, sample_weight=rng.uniform(1, 2, 200))

    np.testing.assert_allclose(model.predict(X), y, atol=0.1)
    with pytest.raises(ValueError, match=r"same order|but fit had"):
        model.predict(X.iloc[:, ::-1])


@pytest.mark.parametrize("name", ["x", "1", "a, b", "it's 5% {", " ", "a\nb", "sample_weight"])
def test_any_target_name(name):
    X = pd.DataFrame({"x": np.arange(10.0)})
    y = pd.Series(-X.x, name=name)

    np.testing.assert_allclose(linear().fit(X, y, sample_weight=X.x + 1).predict(X), y, atol=0.01)


@pytest.mark.parametrize("unseen", ["maybe", "YES", "yes.", "1.0", 1, "NA", "zero WEIGHT", "Zero weight"])
def test_an_unseen_category_counts_as_missing(unseen):
    X = pd.DataFrame({"answer": ["yes", "1", "zero weight", "Zero weight"] * 10})
    model = linear().fit(X, [1, 2, 9, 20] * 10, sample_weight=[1, 1, 1, 0] * 10)

    with pytest.warns(WolfnetWarning) as caught:
        predictions = model.predict(pd.DataFrame({"answer": [unseen, None, "yes", "other"]}))

    assert predictions[0] == predictions[1] == predictions[3] != predictions[2]
    assert f'column "answer" has a category not seen in training, such as "{unseen}", in 2 rows' in str([w.message for w in caught])


@pytest.mark.parametrize("columns", [["number"], ["text"], ["number", "text", "time"]])
def test_rows_without_values_keep_their_place(columns):
    X = pd.DataFrame({"number": [1.0, 2, 4], "text": ["a", "b", "Total"], "time": TIMES.dropna().to_numpy()})[columns]
    model = linear().fit(pd.concat([X] * 5), [1, 2, 4] * 5)

    predictions = model.predict(X.reindex([9, 0, 9, 9, 2, 9]))
    only_gaps = model.predict(pd.DataFrame({name: [None] for name in columns}))

    gap = only_gaps[0]
    np.testing.assert_allclose(predictions, [gap, 1, gap, gap, 4, gap], atol=0.01)


@pytest.mark.parametrize(("gap", "value"), [(np.nan, 7.0), (None, "a"), (pd.NaT, datetime.date(2020, 1, 1))])
def test_a_column_without_values_is_ignored(gap, value, rng):
    X = pd.DataFrame({"x": rng.normal(size=50), "empty": gap})
    model = WolfnetRegressor(hidden=3).fit(X, X.x**2)

    np.testing.assert_array_equal(model.predict(X.assign(empty=value)), model.predict(X))


def test_a_table_of_many_blocks_keeps_its_order(rng):
    X = pd.DataFrame({"x": rng.normal(size=100_000), "c": rng.choice(["a", "long" * 10], 100_000)})
    y = X.x + (X.c == "a")

    np.testing.assert_allclose(linear().fit(X[:1000], y[:1000]).predict(X), y, atol=0.01)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([1.5, "?", 2], "mixes values such as 2 and '\\?'"),
        ([1, np.inf, 2], "infinity in row 2"),
        ([1j, 2, 3], "Complex"),
        (["a", "b", "c" * 200_000], "bytes"),
        ([f"id{k}" for k in range(100_001)], "identifier"),
    ],
    ids=["mix", "infinity", "complex", "long", "many"],
)
def test_refused_columns_are_named(values, message):
    with pytest.raises(WolfnetInputError, match=message) as caught:
        linear().fit(pd.DataFrame({"price": values}), range(len(values)))

    assert "'price'" in str(caught.value)


def test_a_year_that_the_command_cannot_read_is_refused():
    with pytest.raises(WolfnetInputError, match="years 1 to 9999"):
        linear().fit(np.array([["2020-01-01"], ["12020-01-01"]], dtype="datetime64[D]"), [1, 2])


@pytest.mark.parametrize(("trained", "given"), [([1, 2, 3, 4], "1"), (TIMES, 30_000), (TIMES, "1970-01-02")])
def test_predict_refuses_another_type(trained, given):
    model = linear().fit(pd.DataFrame({"c": trained}), [1, 2, 3, 4])

    with pytest.raises(WolfnetInputError, match="column 'c' must hold"):
        model.predict(pd.DataFrame({"c": [given]}))


def test_polars_and_arrow_give_the_model_of_pandas(rng):
    polars = pytest.importorskip("polars")
    X = pd.DataFrame(
        {
            "number": rng.normal(size=60),
            "count": pd.array([1, None, 3] * 20, dtype="Int64"),
            "code": pd.array([2**60, 2**60 + 1, None, 0] * 15, dtype="Int64"),
            "text": ["NA", None, "", "a", "b"] * 12,
            "category": pd.Categorical(["u", "v"] * 30),
            "flag": pd.array([True, False, None, True, True, False] * 10, dtype="boolean"),
            "time": pd.date_range("2020-01-01", periods=60, tz="Asia/Tokyo"),
        }
    )
    y = pd.Series(rng.normal(size=60), name="target")
    expected = linear(categorical_features=["code"]).fit(X, y)

    for frame, target in [(polars.from_pandas(X), polars.from_pandas(y)), (X.convert_dtypes(dtype_backend="pyarrow"), y)]:
        model = linear(categorical_features=["code"]).fit(frame, target)
        assert stored_inputs(model) == stored_inputs(expected)
        assert model.report_["targets"] == ["target"]
        np.testing.assert_array_equal(model.predict(frame), expected.predict(X))
