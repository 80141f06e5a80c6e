"""Splitting arrays and data frames into columns. Neither pandas nor Polars is imported."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.utils import check_array

from ._columns import Column
from ._compat import ALLOW_MISSING
from ._errors import WolfnetInputError


def _is_instance(data: object, library: str, class_name: str) -> bool:
    module = sys.modules.get(library)
    return module is not None and isinstance(data, getattr(module, class_name))


def is_frame(data: object) -> bool:
    return _is_instance(data, "pandas", "DataFrame") or _is_instance(data, "polars", "DataFrame")


def as_table(X: Any, name: str = "X") -> Any:
    """Return a data frame as it is, and anything else as a two-dimensional array."""
    if is_frame(X):
        if 0 in X.shape:
            raise WolfnetInputError(f"{name} needs at least one row and one column, but its shape is {X.shape}")
        return X
    if isinstance(X, list | tuple | np.ndarray):
        X = as_array(X)
    return check_array(X, dtype=None, input_name=name, **ALLOW_MISSING)


def columns_of(table: Any, prefix: str = "x") -> list[Column]:
    """Return the columns of a frame or a two-dimensional array. Those of an array are named by the prefix and their position."""
    if _is_instance(table, "pandas", "DataFrame"):
        return [Column(name, _pandas_values(series), series.dtype.name == "category") for name, series in table.items()]
    if _is_instance(table, "polars", "DataFrame"):
        return [Column(series.name, _polars_values(series)) for series in table.get_columns()]
    return [Column(f"{prefix}{j}", values) for j, values in enumerate(table.T)]


def as_array(data: Any) -> NDArray[Any]:
    """Like np.asarray, but keep the gaps, and the type of each value. Times are in UTC."""
    if _is_instance(data, "pandas", "Series"):
        return _pandas_values(data)
    if _is_instance(data, "polars", "Series"):
        return _polars_values(data)
    if np.ma.isMaskedArray(data):
        return np.where(np.ma.getmaskarray(data), np.array(None), data.data)
    array = np.asarray(data)
    if isinstance(data, list | tuple) and array.dtype.kind == "U":  # NumPy has made text of any numbers and NaN
        return np.array(data, dtype=object)
    return array


def _pandas_values(series: Any) -> NDArray[Any]:
    if isinstance(series.dtype, np.dtype):
        return np.asarray(series)
    if getattr(series.dtype, "tz", None) is not None:
        return np.asarray(series.dt.tz_convert(None))
    if series.dtype.kind == "f":
        return np.asarray(series.to_numpy(dtype=np.float64, na_value=np.nan))
    # to_numpy would turn whole numbers with gaps into floats, and round the large ones.
    codes, levels = series.factorize()
    objects = np.fromiter([*levels.tolist(), None], dtype=object)
    return np.asarray(objects[codes])


def _polars_values(series: Any) -> NDArray[Any]:
    if series.dtype.is_integer() and series.null_count() > 0:  # as for pandas
        return np.array(series.to_list(), dtype=object)
    return np.asarray(series.to_numpy())


def target_name(y: Any) -> str:
    """Return the name of a series, or else y."""
    is_series = _is_instance(y, "pandas", "Series") or _is_instance(y, "polars", "Series")
    name = y.name if is_series else None
    return "y" if name is None or name == "" else str(name)
