"""The parameters that both estimators have, and the command's flags for them."""

import numbers
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from sklearn.utils import check_random_state

from ._errors import WolfnetInputError

# Each of these is the flag of the same name, with its value as it is.
_PLAIN_FLAGS = (
    *("net", "activation", "loss", "preset", "algo", "pop", "evals", "l2", "bound", "validation", "batch", "ensemble", "boost"),
    *("search", "linear", "precision", "split", "rule_threshold", "rule_width", "rule_overlap", "max_rules"),
)


@dataclass(kw_only=True, eq=False, repr=False)
class Parameters:
    """None leaves the choice to the command, which also checks the values. `train -help` explains each flag."""

    net: Literal["mlp", "rbf", "tsk"] | None = None
    hidden: int | Sequence[int] | None = None
    activation: Literal["tanh", "sigmoid", "relu", "step", "identity"] | None = None
    loss: Literal["mse", "mae", "cross-entropy", "error", "balanced-error", "f1", "auc"] | None = None
    preset: Literal["paper"] | None = None
    algo: str | None = None
    algo_params: Mapping[str, float | bool | str] | None = None
    pop: int | None = None
    evals: int | None = None
    time: float | None = None
    l2: float | None = None
    bound: float | None = None
    validation: float | None = None
    batch: int | None = None
    ensemble: int | None = None
    boost: Literal["auto", "off"] | int | None = None
    search: Literal["whole", "neurons"] | None = None
    linear: Literal["solve", "search"] | None = None
    precision: Literal[32, 64] | None = None
    split: Literal["time", "random"] | None = None
    rule_threshold: float | None = None
    rule_width: float | None = None
    rule_overlap: float | None = None
    max_rules: int | None = None
    categorical_features: Sequence[int | str] | None = None
    random_state: int | np.random.RandomState | None = None
    n_jobs: int | None = None

    def _training_flags(self) -> list[str]:
        values = {name.replace("_", "-"): getattr(self, name) for name in _PLAIN_FLAGS}
        values["hidden"] = _widths(self.hidden)
        values["time"] = _duration(self.time)
        values["seed"] = _seed(self.random_state)
        values["workers"] = _workers(self.n_jobs)
        flags = [f"-{flag}={value}" for flag, value in values.items() if value is not None]
        return flags + _algorithm_flags(self.algo_params)


def _widths(hidden: int | Sequence[int] | None) -> str | None:
    if hidden is None:
        return None
    return ",".join(str(width) for width in np.atleast_1d(hidden))


def _duration(seconds: object) -> str | None:
    if seconds is None:
        return None
    if not isinstance(seconds, numbers.Real):
        raise WolfnetInputError(f"time must be a number of seconds, not {seconds!r}")
    return f"{float(seconds):.9f}s"


def _seed(random_state: int | np.random.RandomState | None) -> int | None:
    if random_state is None or isinstance(random_state, int | np.integer):
        return random_state
    return int(check_random_state(random_state).randint(np.iinfo(np.int32).max))


def _workers(n_jobs: int | None) -> int | None:
    if n_jobs is None or n_jobs == -1:  # the command's default is every core
        return None
    if not isinstance(n_jobs, int | np.integer) or n_jobs == 0:
        raise WolfnetInputError(f"n_jobs must be a whole number other than 0, not {n_jobs!r}")
    if n_jobs > 0:
        return n_jobs
    cores = os.cpu_count() or 1
    return max(cores + 1 + n_jobs, 1)


def _algorithm_flags(parameters: object) -> list[str]:
    if parameters is None:
        return []
    if not isinstance(parameters, Mapping):
        raise WolfnetInputError(f"algo_params must be a dict, not {parameters!r}")
    return [f"-param={name}={value}" for name, value in parameters.items()]
