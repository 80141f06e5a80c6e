"""SciPy's COBYQA on one of cheap_functions.py, from the centre of [-5, 5]. Usage: scipy_cobyqa.py NAME DIM EVALS

Prints its evaluations, its best value and its own CPU seconds, without the objective's, as JSON.
"""

import json
import sys
import time

import numpy as np
from cheap_functions import shifted
from scipy.optimize import minimize


def main(name: str, dim: int, evals: int) -> None:
    function = shifted(name)
    evaluating = 0.0

    def objective(x: np.ndarray) -> float:
        nonlocal evaluating
        start = time.process_time()
        value = function(x.tolist())
        evaluating += time.process_time() - start
        return value

    start = time.process_time()
    result = minimize(objective, np.zeros(dim), method="COBYQA", bounds=[(-5, 5)] * dim, options={"maxfev": evals})
    seconds = time.process_time() - start - evaluating
    print(json.dumps({"evals": int(result.nfev), "best": float(result.fun), "seconds": seconds}))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
