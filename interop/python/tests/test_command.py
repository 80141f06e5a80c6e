"""The estimators give the command's results, messages and failures."""

import io
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile

import numpy as np
import pandas as pd
import pytest

from wolfnet import WolfnetClassifier, WolfnetError, WolfnetInputError, WolfnetRegressor, WolfnetWarning

TRAIN = shutil.which(os.environ.get("WOLFNET_TRAIN", "train"))
LINE = np.arange(20.0).reshape(-1, 1)


def run(*arguments):
    return subprocess.run([TRAIN, *arguments], check=True, capture_output=True, text=True).stdout


def predict_csv(model_file, data_file, *flags):
    output = run("predict", "-model", model_file, "-data", data_file, *flags)
    return pd.read_csv(io.StringIO(output), float_precision="round_trip")


@pytest.fixture
def shops(rng):
    X = pd.DataFrame(
        {
            "area": np.where(rng.random(120) < 0.1, np.nan, rng.normal(size=120)),
            "town, or village": rng.choice(["Z\u00fcrich", "St. John's", "New York"], 120),
            "opened": pd.Timestamp("2020-01-01") + pd.to_timedelta(rng.integers(0, 900, 120), unit="D"),
        }
    )
    sales = X.area.fillna(0) ** 2 + (X.iloc[:, 1] == "New York") + rng.normal(size=120) / 5
    return X, sales.rename("sales")


def test_the_regressor_is_the_command_on_a_csv_file(shops, tmp_path, rng):
    X, y = shops
    weights = rng.uniform(1, 3, len(X))
    X.assign(sales=y, w=weights).to_csv(tmp_path / "shops.csv", index=False)
    run("-data", tmp_path / "shops.csv", "-target", "sales", "-weight", "w", "-holdout", "0", "-out", tmp_path / "command.json")
    expected = predict_csv(tmp_path / "command.json", tmp_path / "shops.csv", "-interval", "0.8")

    model = WolfnetRegressor().fit(X, y, sample_weight=weights)

    np.testing.assert_array_equal(model.predict(X), expected.sales)
    np.testing.assert_array_equal(model.predict_interval(X, 0.8), [expected.lower, expected.upper])


def test_a_saved_model_serves_the_command(shops, tmp_path):
    X, sales = shops
    model = WolfnetClassifier().fit(X, pd.qcut(sales, 3, labels=["low", "fair", "high"]))
    model.save_model(tmp_path / "model.json")
    X.to_csv(tmp_path / "shops.csv", index=False)

    expected = predict_csv(tmp_path / "model.json", tmp_path / "shops.csv")
    run("export", "-model", tmp_path / "model.json", "-out", tmp_path / "model.txt")

    assert model.predict(X).tolist() == expected.sales.tolist()
    np.testing.assert_array_equal(model.predict_proba(X), expected[["score_fair", "score_high", "score_low"]])
    assert "New York" in (tmp_path / "model.txt").read_text()


@pytest.mark.parametrize(
    ("parameters", "flags"),
    [
        (
            {"hidden": (4, 3), "activation": "sigmoid", "loss": "mae", "algo": "mrgwo", "algo_params": {"f": 0.7, "diagonal": True}},
            "-hidden 4,3 -activation sigmoid -loss mae -algo mrgwo -param f=0.7,diagonal=true",
        ),
        (
            {"algo": "gwo", "pop": 9, "evals": 300, "l2": 1e-5, "bound": 3, "validation": 0.3, "batch": 32, "precision": 64},
            "-algo gwo -pop 9 -evals 300 -l2 1e-5 -bound 3 -validation 0.3 -batch 32 -precision 64",
        ),
        (
            {"net": "tsk", "rule_threshold": 0.1, "rule_width": 0.5, "rule_overlap": 0.6, "max_rules": 3, "linear": "search"},
            "-net tsk -rule-threshold 0.1 -rule-width 0.5 -rule-overlap 0.6 -max-rules 3 -linear search",
        ),
        (
            {"ensemble": 2, "boost": 5, "search": "whole", "split": "time", "random_state": 7, "n_jobs": -2},
            "-ensemble 2 -boost 5 -search whole -split time -seed 7",
        ),
        ({"preset": "paper", "evals": 500}, "-preset paper -evals 500"),
    ],
)
def test_parameters_are_the_flags(parameters, flags, shops, tmp_path):
    X, y = shops
    X.assign(sales=y).to_csv(tmp_path / "shops.csv", index=False)
    run("-data", tmp_path / "shops.csv", "-holdout", "0", "-out", tmp_path / "command.json", *flags.split())

    model = WolfnetRegressor(**parameters).fit(X, y)

    np.testing.assert_array_equal(model.predict(X), predict_csv(tmp_path / "command.json", tmp_path / "shops.csv").sales)
    assert json.loads(model.model_)["net"] == parameters.get("net", "mlp")


def test_the_time_limit():
    assert WolfnetRegressor(algo="gwo", evals=10**12, time=0.05).fit(LINE, LINE).report_["stop"] == "time"


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"algo": "wolf; ls"}, '^unknown algorithm "wolf; ls"'),
        ({"hidden": -1}, '^invalid value "-1" for flag -hidden'),
        ({"n_jobs": 0}, "^n_jobs"),
        ({"time": "5m"}, "^time must be a number of seconds"),
        ({"algo": "mrgwo", "algo_params": "f=1"}, "^algo_params"),
    ],
)
def test_bad_parameters(parameters, message):
    with pytest.raises(WolfnetInputError, match=message):
        WolfnetRegressor(**parameters).fit(LINE, LINE)


def test_errors_name_columns_and_no_files():
    with pytest.raises(WolfnetInputError, match=r'^the target "kind" has only one class, "a"'):
        WolfnetClassifier().fit(LINE, pd.Series(["a"] * 20, name="kind"))
    with pytest.raises(WolfnetInputError, match=r"^the level 0\.99 is too high"):
        WolfnetRegressor().fit(LINE, LINE).predict_interval(LINE, 0.99)


def test_warnings_name_the_column_and_point_at_the_caller():
    model = WolfnetRegressor(hidden=0).fit(pd.DataFrame({"dose": LINE[:, 0]}), LINE)

    with pytest.warns(WolfnetWarning, match='^inputs lie outside .* row 2, "dose" is 500') as caught:
        model.predict(pd.DataFrame({"dose": [1, 500]}))

    assert [warning.filename for warning in caught] == [__file__]


def test_the_command_is_found_on_the_path_or_by_a_relative_name(monkeypatch, tmp_path):
    (tmp_path / "train").symlink_to(os.path.abspath(TRAIN))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("WOLFNET_TRAIN", "./train")
    model = WolfnetRegressor(hidden=0).fit(LINE, LINE)

    monkeypatch.delenv("WOLFNET_TRAIN")
    monkeypatch.setenv("PATH", str(tmp_path))

    assert model.score(LINE, LINE) > 0.99


@pytest.mark.parametrize(("variable", "message"), [("", "not on the PATH"), ("nowhere", "WOLFNET_TRAIN is 'nowhere'")])
def test_a_missing_command_is_reported_with_the_way_to_install_it(variable, message, monkeypatch, tmp_path):
    monkeypatch.setenv("WOLFNET_TRAIN", variable)
    monkeypatch.setenv("PATH", str(tmp_path))

    with pytest.raises(WolfnetError, match=f"{message}.*go install ./cmd/train"):
        WolfnetRegressor().fit(LINE, LINE)


@pytest.fixture
def temporary_folder(monkeypatch, tmp_path):
    folder = tmp_path / "temporary"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@pytest.fixture
def fake_command(monkeypatch, tmp_path):
    """Return a function that puts a Python script in the place of the command."""

    def install(source):
        script = tmp_path / "fake"
        script.write_text(f"#!{sys.executable}\nimport os, pathlib, signal, sys, time\n{source}\n")
        script.chmod(0o755)
        monkeypatch.setenv("WOLFNET_TRAIN", str(script))

    return install


def test_no_temporary_file_is_left(temporary_folder):
    model = WolfnetRegressor(hidden=0).fit(LINE, LINE)
    model.predict(LINE)
    with pytest.raises(WolfnetInputError):
        model.predict_interval(LINE, 2)

    assert list(temporary_folder.iterdir()) == []


@pytest.mark.parametrize(
    ("source", "message"),
    [("print('panic: oops', file=sys.stderr); sys.exit(2)", "status 2\npanic: oops"), ("pass", "wrote no model")],
)
def test_a_broken_command_is_no_fault_of_the_input(source, message, fake_command):
    fake_command(source)

    with pytest.raises(WolfnetError, match=message) as caught:
        WolfnetRegressor().fit(LINE, LINE)

    assert not isinstance(caught.value, ValueError)


@pytest.mark.parametrize(("n_jobs", "flags"), [(None, []), (-1, []), (3, ["-workers=3"]), (-2, ["-workers=7"]), (-99, ["-workers=1"])])
def test_n_jobs_sets_the_workers(n_jobs, flags, fake_command, monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 8)
    fake_command("sys.exit('train: ' + ' '.join(sys.argv))")

    with pytest.raises(WolfnetInputError) as caught:
        WolfnetRegressor(n_jobs=n_jobs).fit(LINE, LINE)

    assert [word for word in str(caught.value).split() if word.startswith("-workers")] == flags


INTERRUPTING_SCRIPT = """
pathlib.Path(sys.argv[0]).with_name("pid").write_text(str(os.getpid()))
time.sleep(0.3)
os.kill(os.getppid(), signal.SIGINT)
time.sleep(20)
pathlib.Path(sys.argv[0]).with_name("finished").touch()
"""


def test_an_interrupt_ends_the_command(fake_command, temporary_folder, tmp_path):
    fake_command(INTERRUPTING_SCRIPT)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored

    try:
        with pytest.raises(KeyboardInterrupt):
            WolfnetRegressor().fit(LINE, LINE)
    finally:
        signal.signal(signal.SIGINT, previous)

    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)
    assert not (tmp_path / "finished").exists()
    assert list(temporary_folder.iterdir()) == []
