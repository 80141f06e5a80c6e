"""Searches with 20 evaluations for each dimension, on shifted and rotated functions.

    few_evaluations.py serve NAME DIM SEED NOISE   answers train minimize
    few_evaluations.py score TRAIN METHOD SEED NOISE   prints the gain on each instance, as JSON

A gain is log10 of the least value that random search finds, over that of the method. It is capped, so that no function carries the rest.
"""

import json
import subprocess
import sys
from collections.abc import Callable, Sequence

import numpy as np
from cheap_functions import ellipsoid, rastrigin, rosenbrock

BOUND, EVALS_PER_DIM, DIMS, INSTANCES, MOST_GAIN = 5, 20, (2, 5, 10), 4, 4


def ackley(z: np.ndarray) -> float:
    return 20 - 20 * np.exp(-0.2 * np.sqrt(np.mean(z**2))) + np.e - np.exp(np.mean(np.cos(2 * np.pi * z)))


def cone(z: np.ndarray) -> float:
    return np.abs(z).sum()


def griewank(z: np.ndarray) -> float:
    y = 120 * z
    return 1 + np.sum(y**2) / 4000 - np.prod(np.cos(y / np.sqrt(np.arange(1, len(z) + 1))))


def levy(z: np.ndarray) -> float:
    w = z / 2
    inner = np.sum(w[:-1] ** 2 * (1 + 10 * np.sin(np.pi * w[:-1] + 1) ** 2))
    return np.sin(np.pi * w[0]) ** 2 + inner + w[-1] ** 2 * (1 + np.sin(2 * np.pi * w[-1]) ** 2)


def zakharov(z: np.ndarray) -> float:
    weighted = np.arange(1, len(z) + 1) @ z / 2
    return np.sum(z**2) + weighted**2 + weighted**4


FUNCTIONS: dict[str, Callable[..., float]] = {
    f.__name__: f for f in (ackley, cone, ellipsoid, griewank, levy, rastrigin, rosenbrock, zakharov)
}


class Instance:
    """A function whose least value is 0. Calling it multiplies the value by 1 plus normal noise."""

    def __init__(self, name: str, dim: int, seed: int, noise: float) -> None:
        self.name, self.dim, self.seed, self.noise = name, dim, seed, noise
        self.evals = EVALS_PER_DIM * dim
        self.random = np.random.default_rng([seed, dim, *name.encode()])
        self.optimum = self.random.uniform(-4, 4, dim)
        self.rotation, _ = np.linalg.qr(self.random.normal(size=(dim, dim)))

    def exact(self, x: Sequence[float]) -> float:
        return float(FUNCTIONS[self.name]((x - self.optimum) @ self.rotation))

    def __call__(self, x: Sequence[float]) -> float:
        return self.exact(x) * (1 + self.noise * self.random.normal())

    def gain(self, x: Sequence[float]) -> float:
        searches = np.random.default_rng(0).uniform(-BOUND, BOUND, (15, self.evals, self.dim))
        baseline = np.median([min(map(self.exact, points)) for points in searches])
        return float(np.log10(baseline / max(self.exact(x), baseline / 10**MOST_GAIN)))


def cobyqa(f: Instance) -> Sequence[float]:
    from scipy.optimize import minimize  # here, so that serving starts sooner

    return minimize(f, np.zeros(f.dim), method="COBYQA", bounds=[(-BOUND, BOUND)] * f.dim, options={"maxfev": f.evals}).x


def optuna_default(f: Instance) -> Sequence[float]:
    import optuna

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=f.seed))
    study.optimize(lambda trial: f([trial.suggest_float(str(j), -BOUND, BOUND) for j in range(f.dim)]), n_trials=f.evals)
    return [study.best_params[str(j)] for j in range(f.dim)]


def wolfnet(f: Instance, train: str, flags: str) -> Sequence[float]:
    search = ["-lower", -BOUND, "-upper", BOUND, "-dim", f.dim, "-evals", f.evals, "-seed", f.seed, "-workers", 1, "-json"]
    program = [sys.executable, __file__, "serve", f.name, f.dim, f.seed, f.noise]
    command = [train, "minimize", *search, *flags.split(), "--", *program]
    return json.loads(subprocess.check_output([str(word) for word in command]))["x"]


def score(train: str, method: str, first_seed: str, noise: str) -> None:
    """A method is the name of a peer, or flags for train minimize."""
    peers = {"COBYQA": cobyqa, "Optuna": optuna_default}
    search = peers.get(method, lambda f: wolfnet(f, train, method))
    seeds = range(int(first_seed), int(first_seed) + INSTANCES)
    instances = [Instance(name, dim, seed, float(noise)) for name in FUNCTIONS for dim in DIMS for seed in seeds]
    print(json.dumps([f.gain(search(f)) for f in instances]))


def serve(name: str, dim: str, seed: str, noise: str) -> None:
    f = Instance(name, int(dim), int(seed), float(noise))
    for line in sys.stdin:
        print(f([float(word) for word in line.split()]), flush=True)


if __name__ == "__main__":
    task, *arguments = sys.argv[1:]
    if task == "serve":
        serve(*arguments)
    else:
        score(*arguments)
