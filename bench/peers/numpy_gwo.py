"""GWO on the network of -preset paper, with the whole pack in each NumPy call. Usage: numpy_gwo.py table.csv seed"""
import json
import sys
import time

import numpy as np

WOLVES, ITERATIONS = 50, 500

cells = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, dtype=str)
x = cells[:, :-1].astype(float)
x = 2 * (x - x.min(0)) / np.maximum(np.ptp(x, axis=0), 1e-300) - 1
targets = (cells[:, -1:] == np.unique(cells[:, -1])).astype(float)
if targets.shape[1] == 2:
    targets = targets[:, 1:]
inputs, outputs = x.shape[1], targets.shape[1]
hidden = 2 * inputs + 1
cut = hidden * (inputs + 1)


def layer(values, weights):
    return 1 / (1 + np.exp(-(values @ weights[:, :-1] + weights[:, -1:])))


def losses(pack):
    h = layer(x, pack[:, :cut].reshape(WOLVES, inputs + 1, hidden))
    out = layer(h, pack[:, cut:].reshape(WOLVES, hidden + 1, outputs))
    return ((out - targets) ** 2).sum((1, 2)) / len(x)


rng = np.random.default_rng(int(sys.argv[2]))
start = time.perf_counter()
pack = rng.uniform(-10, 10, (WOLVES, cut + outputs * (hidden + 1)))
leaders, costs = pack[:0], np.empty(0)
for iteration in range(1, ITERATIONS + 1):
    costs = np.concatenate([costs, losses(pack)])
    best = np.argsort(costs)[:3]
    leaders, costs = np.concatenate([leaders, pack])[best], costs[best]
    a, guides = 2 * (1 - iteration / ITERATIONS), leaders[:, None]
    u, v = rng.random((2, 3, *pack.shape))
    pack = (guides - a * (2 * u - 1) * np.abs(2 * v * guides - pack)).mean(0).clip(-10, 10)
print(json.dumps({"seconds": time.perf_counter() - start, "train": {"mse": costs[0]}}))
