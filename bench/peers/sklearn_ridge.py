"""Ridge regression on sparse one-hot inputs: the R² on the last quarter of a table whose rows are in random order.

Usage: sklearn_ridge.py table.csv
"""
import sys

import pandas as pd
from sklearn.compose import make_column_selector, make_column_transformer
from sklearn.linear_model import Ridge
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder

table = pd.read_csv(sys.argv[1])
x, y = table.iloc[:, :-1], table.iloc[:, -1]
cut = len(table) * 3 // 4
one_hot = OneHotEncoder(handle_unknown="ignore"), make_column_selector(dtype_include=object)
model = make_pipeline(make_column_transformer(one_hot, remainder="passthrough"), Ridge())
print(f"{model.fit(x[:cut], y[:cut]).score(x[cut:], y[cut:]):.3f}")
