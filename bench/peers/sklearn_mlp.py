"""scikit-learn's MLP on one 70/30 split, which it also writes out for Wolfnet.

Usage: sklearn_mlp.py table.csv classify|regress folder seed
"""
import csv
import json
import sys
import time
import warnings

import numpy as np
from sklearn.model_selection import train_test_split
from sklearn.neural_network import MLPClassifier, MLPRegressor
from sklearn.preprocessing import StandardScaler


def encode(column):
    try:
        return column.astype(float)[:, None]
    except ValueError:
        return column[:, None] == np.unique(column)


def main(path, task, folder, seed):
    warnings.simplefilter("ignore")
    with open(path, newline="") as file:
        header, *rows = csv.reader(file)
    cells, classify = np.array(rows), task == "classify"
    x, y = np.hstack([encode(c) for c in cells.T[:-1]]).astype(float), cells[:, -1]
    train, test = train_test_split(np.arange(len(y)), test_size=0.3, random_state=seed, stratify=y if classify else None)
    for name, part in ("train", train), ("test", test):
        with open(f"{folder}/{name}.csv", "w", newline="") as file:
            csv.writer(file).writerows([header, *cells[part]])
    x = StandardScaler().fit(x[train]).transform(x)
    if not classify:
        y = y.astype(float)
        y = (y - y[train].mean()) / y[train].std()

    results = []
    for solver in "adam", "lbfgs":
        for iterations in 200, 2000:
            model = (MLPClassifier if classify else MLPRegressor)(
                (16,), activation="tanh", solver=solver, max_iter=iterations, random_state=seed)
            start = time.perf_counter()
            model.fit(x[train], y[train])
            results.append({"seconds": time.perf_counter() - start, "best": model.score(x[test], y[test])})
    print(json.dumps(results))


main(*sys.argv[1:4], int(sys.argv[4]))
