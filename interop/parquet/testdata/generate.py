"""Writes the test files beside this script. It needs pyarrow, pandas and Polars."""

import datetime as dt
import json
import os
import random
import uuid
from decimal import Decimal
from pathlib import Path

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

ROWS = 60
CODECS = ["none", "snappy", "gzip", "zstd", "lz4", "brotli"]


def customers():
    """Returns a table to train on, with nulls in every input."""
    rng = random.Random(1)

    def column(kind, draw):
        cells = [None if rng.random() < 0.1 else draw() for _ in range(ROWS)]
        return pa.array(cells, kind)

    def moment():
        start = dt.datetime(2020, 1, 1, tzinfo=dt.UTC)
        return start + dt.timedelta(milliseconds=rng.randrange(10**11))

    plans = column(pa.string(), lambda: rng.choice(["basic", "plus", "plus, été"]))
    return pa.table(
        {
            "age": column(pa.int32(), lambda: rng.randrange(18, 80)),
            "visits": column(pa.int64(), lambda: rng.randrange(-5, 10**6)),
            "score": column(pa.float64(), lambda: rng.gauss(0, 1)),
            "ratio": column(pa.float32(), rng.random),
            "price": column(pa.decimal128(9, 2), lambda: Decimal(rng.randrange(-999, 9999)) / 100),
            "plan": plans.dictionary_encode(),
            "city": column(pa.string(), lambda: rng.choice(["Lyon", "Lyss", "Oslo"])),
            "active": column(pa.bool_(), lambda: rng.random() < 0.5),
            "joined": column(pa.date32(), lambda: moment().date()),
            "seen": column(pa.timestamp("us"), moment),
            "paid": column(pa.timestamp("ms", "Europe/Paris"), moment),
            "churn": pa.array([rng.choice(["yes", "no"]) for _ in range(ROWS)]),
        }
    )


def write_customers():
    table = customers()
    pyarrow.csv.write_csv(table, "customers.csv")
    with open("customers.jsonl", "w", encoding="utf-8") as lines:
        for row in table.to_pylist():
            row["ratio"] = row["ratio"] and float(pa.scalar(row["ratio"], pa.float32()).cast(pa.string()).as_py())
            row["price"] = None if row["price"] is None else float(row["price"])
            present = {key: value for key, value in row.items() if value is not None}
            print(json.dumps(present, default=str), file=lines)

    def write(name, **options):
        pq.write_table(table, f"customers-{name}.parquet", **options)

    for codec in CODECS:
        write(codec, compression=codec)
    small_pages = {"row_group_size": 35, "max_rows_per_page": 16}
    write("checksums", write_page_checksum=True, compression="none", **small_pages)
    write("v2", data_page_version="2.0", use_dictionary=False, **small_pages)
    write("spark", version="1.0", use_deprecated_int96_timestamps=True, store_schema=False)
    write(
        "encodings",
        compression="none",
        use_dictionary=False,
        column_encoding={
            "age": "DELTA_BINARY_PACKED",
            "visits": "DELTA_BINARY_PACKED",
            "score": "BYTE_STREAM_SPLIT",
            "ratio": "BYTE_STREAM_SPLIT",
            "price": "DELTA_BYTE_ARRAY",
            "city": "DELTA_BYTE_ARRAY",
            "active": "RLE",
            "churn": "DELTA_LENGTH_BYTE_ARRAY",
        },
    )
    pl.from_arrow(table).write_parquet("customers-polars.parquet")
    pq.write_table(table.slice(0, 0), "no-rows.parquet")


def write_types():
    def decimals(kind, *cells):
        return pa.array([cell and Decimal(cell) for cell in cells], kind)

    inf, nan = float("inf"), float("nan")
    table = pa.table(
        {
            "text": ["NA", "007", "", " 1,234 "],
            "bool": [True, False, None, True],
            "int8": pa.array([-128, 127, None, 0], pa.int8()),
            "int64": [2**53 + 1, -(2**63), None, 1],
            "uint32": pa.array([2**32 - 1, 0, None, 1], pa.uint32()),
            "uint64": pa.array([2**64 - 1, 0, None, 1], pa.uint64()),
            "float16": pa.array([0.1, -2.0, nan, 2.0**-24], pa.float16()),
            "float32": pa.array([0.1, 1e10, nan, -1.5], pa.float32()),
            "float64": [inf, -inf, nan, 1e-7],
            "decimal32": decimals(pa.decimal128(5, 2), "1.50", "-0.05", None, "0"),
            "decimal64": decimals(pa.decimal128(18, 0), "1" * 18, "-1", None, "0"),
            "decimal256": decimals(pa.decimal256(50, 3), "1" * 40, "-0.128", None, "0"),
            "date": pa.array([0, -1, None, 2932896], pa.date32()),
            "time_ms": pa.array([0, 3_723_004, None, 1000], pa.time32("ms")),
            "time_ns": pa.array([0, 3_723 * 10**9 + 4, None, 1000], pa.time64("ns")),
            "stamp_s": pa.array([0, -1, None, 10**10], pa.timestamp("s")),
            "stamp_ns": pa.array([0, -1, None, 10**18], pa.timestamp("ns")),
            "utc": pa.array([0, -1, None, 10**15], pa.timestamp("us", "UTC")),
            "offset": pa.array([0, -1, None, 10**12], pa.timestamp("ms", "+05:30")),
            "paris": pa.array([0, -(10**13), None, 10**12], pa.timestamp("ms", "Europe/Paris")),
            "span_s": pa.array([90, -1, None, 0], pa.duration("s")),
            "span_ms": pa.array([90_000, -1, None, 0], pa.duration("ms")),
            "span_ns": pa.array([90 * 10**9, -1, None, 0], pa.duration("ns")),
            "uuid": pa.array([uuid.UUID(int=1).bytes, None, None, None], pa.uuid()),
            "null": pa.nulls(4),
            "no_text": pa.nulls(4, pa.string()),
        }
    )
    pq.write_table(table, "types.parquet", compression="none", store_decimal_as_integer=True)


def write_others():
    x = [i * i % 17 + 0.5 for i in range(12)]
    y = [i % 2 for i in range(12)]
    nested = {
        "tags": [["a", "b"]] * 12,
        "point": [{"u": 1, "v": 2}] * 12,
        "x": x,
        "blob": [b"\xff"] * 12,
        "y": y,
    }
    pq.write_table(pa.table(nested), "nested.parquet")
    labels = {
        "code": ["NA", "007"] * 6,
        "zip": ["45001", "45003", "45002"] * 4,
        "y": y,
    }
    pq.write_table(pa.table(labels), "labels.parquet")

    frame = pd.DataFrame({"x": x, "y": y}, index=[i * i for i in range(12)])
    frame.to_parquet("pandas-unnamed.parquet")
    frame.rename_axis("dose").to_parquet("pandas-named.parquet")
    pl.DataFrame({"x": x}).write_ipc("table.feather")

    def write_bomb(name, cells, **options):
        table = pa.table({"x": cells})
        options = {"compression": "zstd", "write_statistics": False, **options}
        pq.write_table(
            table,
            name,
            row_group_size=len(table),
            max_rows_per_page=len(table),
            **options,
        )

    write_bomb("bomb-cells.parquet", pa.nulls(20_000_000, pa.int8()))
    write_bomb(
        "bomb-page.parquet",
        pa.repeat(0.0, 4_000_000),
        use_dictionary=False,
        data_page_size=2**30,
    )
    repeats = pa.DictionaryArray.from_arrays([0] * 10_000, ["a" * 100_000])
    write_bomb("bomb-dictionary.parquet", repeats)
    prefixes = {"use_dictionary": False, "column_encoding": "DELTA_BYTE_ARRAY"}
    write_bomb("bomb-prefixes.parquet", pa.repeat("a" * 100_000, 1000), **prefixes)
    write_bomb("long-cell.parquet", ["a" * 200_000])


if __name__ == "__main__":
    os.chdir(Path(__file__).parent)
    write_customers()
    write_types()
    write_others()
