"""The time that read_csv takes, without starting Python or importing the library.

Usage: read_csv.py pandas|polars table.csv
"""

import importlib
import json
import sys
import time


def main(library_name: str, path: str) -> None:
    library = importlib.import_module(library_name)
    began = time.perf_counter()
    library.read_csv(path)
    print(json.dumps({"seconds": time.perf_counter() - began}))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
