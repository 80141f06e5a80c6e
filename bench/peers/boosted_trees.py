"""Fits CatBoost and LightGBM, with their defaults and one thread, to two thirds of a table.

    boosted_trees.py TABLE TASK FOLDER THIRD

The target is the last column. Row i is a test row if i % 3 == THIRD. The split is written to FOLDER as train.csv and test.csv.
Prints each peer's test error and the CPU seconds of its fit, as JSON.
"""

import json
import sys
import time
from pathlib import Path

import catboost
import lightgbm
import pandas as pd
from sklearn import metrics


def test_error(model: catboost.CatBoost | lightgbm.LGBMModel, x: pd.DataFrame, y: pd.Series, classify: bool) -> float:
    """Returns the RMSE, 1 - AUC for two classes, or the log loss for more."""
    if not classify:
        return float(metrics.mean_squared_error(y, model.predict(x)) ** 0.5)
    probabilities = model.predict_proba(x)
    if len(model.classes_) > 2:
        return float(metrics.log_loss(y, probabilities, labels=model.classes_))
    return 1 - float(metrics.roc_auc_score(y == model.classes_[1], probabilities[:, 1]))


def main(path: str, task: str, folder: str, third: str) -> None:
    table = pd.read_csv(path)
    seed = int(third)
    held_out = table.index % 3 == seed
    table[~held_out].to_csv(Path(folder, "train.csv"), index=False)
    table[held_out].to_csv(Path(folder, "test.csv"), index=False)

    x, y = table.iloc[:, :-1].copy(), table.iloc[:, -1]
    categories = list(x.select_dtypes(exclude=["number", "bool"]))
    for name in categories:
        x[name] = x[name].fillna("?").astype("category")
    classify = task == "classify"
    cat = catboost.CatBoostClassifier if classify else catboost.CatBoostRegressor
    light = lightgbm.LGBMClassifier if classify else lightgbm.LGBMRegressor
    outcomes = []
    for model in (
        cat(cat_features=categories, random_seed=seed, thread_count=1, silent=True, allow_writing_files=False),
        light(random_state=seed, n_jobs=1, verbose=-1),
    ):
        start = time.process_time()
        model.fit(x[~held_out], y[~held_out])
        seconds = time.process_time() - start
        outcomes.append({"Miss": test_error(model, x[held_out], y[held_out], classify), "Seconds": seconds})
    print(json.dumps(outcomes))


if __name__ == "__main__":
    main(*sys.argv[1:])
