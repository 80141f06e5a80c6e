"""Objectives for train minimize that cost next to nothing, and are least away from the centre. Usage: cheap_functions.py NAME"""

import math
import sys
from collections.abc import Callable, Sequence
from itertools import pairwise


def ellipsoid(z: list[float]) -> float:
    return sum(2**j * v * v for j, v in enumerate(z))


def rosenbrock(z: list[float]) -> float:
    return sum(100 * ((a + 1) ** 2 - (b + 1)) ** 2 + a * a for a, b in pairwise(z))


def rastrigin(z: list[float]) -> float:
    return sum(v * v + 10 - 10 * math.cos(2 * math.pi * v) for v in z)


def shifted(name: str) -> Callable[[Sequence[float]], float]:
    function = {"ellipsoid": ellipsoid, "rosenbrock": rosenbrock, "rastrigin": rastrigin}[name]
    return lambda x: function([v - 3 * math.sin(j + 1) for j, v in enumerate(x)])


if __name__ == "__main__":
    objective = shifted(sys.argv[1])
    for line in sys.stdin:
        print(objective([float(word) for word in line.split()]), flush=True)
