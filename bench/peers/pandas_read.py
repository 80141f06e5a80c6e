"""The time that pandas.read_csv takes, without starting Python or importing pandas.

Usage: pandas_read.py table.csv
"""
import json
import sys
import time

import pandas as pd

began = time.perf_counter()
pd.read_csv(sys.argv[1])
print(json.dumps({"seconds": time.perf_counter() - began}))
