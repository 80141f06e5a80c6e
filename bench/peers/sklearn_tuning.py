"""The cross-validated loss of a scikit-learn model, as a function of its hyperparameters.

    sklearn_tuning.py MODEL TABLE SPACE                answers train minimize, a line for each trial
    sklearn_tuning.py MODEL TABLE SPACE TRIALS SEED... prints the best losses of Optuna's default sampler and of random search, as JSON

MODEL is svc or boosting. TABLE has numbers only, but for the target, which is last. SPACE is a list of external.Variable, as JSON.
"""

import json
import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import sklearn
from sklearn.ensemble import GradientBoostingRegressor
from sklearn.model_selection import KFold, StratifiedKFold
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

if TYPE_CHECKING:
    import optuna

Value = float | int | str
FOLDS = 3


@dataclass
class Variable:
    Name: str
    Low: float
    High: float
    Integer: bool
    Log: bool
    Choices: list[str] | None

    def parse(self, word: str) -> Value:
        if self.Choices:
            return word
        return int(word) if self.Integer else float(word)

    def suggest(self, trial: "optuna.Trial") -> Value:
        if self.Choices:
            return trial.suggest_categorical(self.Name, self.Choices)
        if self.Integer:
            return trial.suggest_int(self.Name, int(self.Low), int(self.High), log=self.Log)
        return trial.suggest_float(self.Name, self.Low, self.High, log=self.Log)


class Objective:
    """The error rate of svc, or 1 - R² of boosting, on the same folds in every trial."""

    def __init__(self, model: str, table: str) -> None:
        cells = np.loadtxt(table, delimiter=",", skiprows=1, dtype=str)
        self.classify = model == "svc"
        x = cells[:, :-1].astype(float)
        y = np.unique(cells[:, -1], return_inverse=True)[1] if self.classify else cells[:, -1].astype(float)
        splitter = StratifiedKFold if self.classify else KFold
        self.folds = []
        for train, test in splitter(FOLDS, shuffle=True, random_state=0).split(x, y):
            scaled = StandardScaler().fit(x[train]).transform(x)
            self.folds.append((scaled[train], y[train], scaled[test], y[test]))

    def __call__(self, settings: dict[str, Value]) -> float:
        if self.classify:
            model = SVC(max_iter=100_000, **settings)
        else:
            settings = {name: None if value == "all" else value for name, value in settings.items()}
            model = GradientBoostingRegressor(n_estimators=20, random_state=0, **settings)
        return 1 - float(np.mean([model.fit(x, y).score(test_x, test_y) for x, y, test_x, test_y in self.folds]))


def serve(objective: Objective, space: list[Variable]) -> None:
    for line in sys.stdin:
        settings = {v.Name: v.parse(word) for v, word in zip(space, line.split(), strict=True)}
        print(objective(settings), flush=True)


def tune(objective: Objective, space: list[Variable], trials: int, seeds: list[int]) -> None:
    import optuna  # here, so that serving starts sooner

    def best_loss(sampler: optuna.samplers.BaseSampler) -> float:
        study = optuna.create_study(sampler=sampler)
        study.optimize(lambda trial: objective({v.Name: v.suggest(trial) for v in space}), n_trials=trials)
        return study.best_value

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    default = type(optuna.create_study().sampler)
    samplers = {"Optuna": default, "Random": optuna.samplers.RandomSampler}
    print(json.dumps({name: [best_loss(sampler(seed=seed)) for seed in seeds] for name, sampler in samplers.items()}))


def main(model: str, table: str, variables: str, *numbers: str) -> None:
    sklearn.set_config(assume_finite=True, skip_parameter_validation=True)
    objective = Objective(model, table)
    space = [Variable(**fields) for fields in json.loads(variables)]
    if numbers:
        trials, *seeds = map(int, numbers)
        tune(objective, space, trials, seeds)
    else:
        serve(objective, space)


if __name__ == "__main__":
    main(*sys.argv[1:])
