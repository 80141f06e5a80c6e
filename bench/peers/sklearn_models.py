"""Three of scikit-learn's models, with their defaults, on one 70/30 split, which is also written out for Wolfnet.

Usage: sklearn_models.py table.csv classify|regress folder seed
"""
import json
import math
import sys
import time
import warnings

import pandas as pd
from sklearn.ensemble import HistGradientBoostingClassifier, HistGradientBoostingRegressor
from sklearn.linear_model import LogisticRegression, RidgeCV
from sklearn.model_selection import train_test_split
from sklearn.neural_network import MLPClassifier, MLPRegressor
from threadpoolctl import threadpool_limits


def standardise(values, like):
    return (values - like.mean()) / (like.std(ddof=0) or 1)


def encode(column, train):
    """Returns the inputs for one column, going by the training rows alone."""
    if column.dtype == object:
        levels = column.fillna("")
        return pd.get_dummies(levels)[sorted(set(levels[train]))]
    filled = column.fillna(column[train].median()).fillna(0)
    return standardise(filled, filled[train])


def models(classify, seed):
    if classify:
        return LogisticRegression(max_iter=300), MLPClassifier(random_state=seed), HistGradientBoostingClassifier(random_state=seed)
    return RidgeCV([10.0**k for k in range(-2, 3)]), MLPRegressor(random_state=seed), HistGradientBoostingRegressor(random_state=seed)


def main(path, task, folder, seed):
    warnings.simplefilter("ignore")
    table = pd.read_csv(path)
    classify = task == "classify"
    *features, target = table.columns
    y = table[target]
    train, test = train_test_split(table.index, test_size=0.3, random_state=seed, stratify=y if classify else None)
    table.loc[train].to_csv(f"{folder}/train.csv", index=False)
    table.loc[test].to_csv(f"{folder}/test.csv", index=False)
    x = pd.concat([encode(table[name], train) for name in features], axis=1).to_numpy(float)
    if not classify:
        y = standardise(y, y[train])

    results = []
    for model in models(classify, seed):
        with threadpool_limits(1):
            start = time.process_time()
            model.fit(x[train], y[train])
            seconds = time.process_time() - start
        unexplained = 1 - model.score(x[test], y[test])
        results.append({"miss": unexplained if classify else math.sqrt(unexplained), "seconds": seconds})
    print(json.dumps(results))


main(*sys.argv[1:4], int(sys.argv[4]))
