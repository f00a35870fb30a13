"""Plain NumPy versions of the two baseline solvers. Usage: RULE ITERATIONS X.mtx START.mtx; prints H."""
import sys

import numpy as np
import scipy.io
import scipy.sparse
from numpy.typing import NDArray

Array = NDArray[np.float64]


def pbb_row(f: Array, gram: Array, y: Array) -> Array:
    """Five rounds of a safe step and a Barzilai-Borwein step on f'Gf/2 - f'y over f >= 0."""
    def objective(point: Array) -> float:
        return float(point @ gram @ point / 2 - point @ y)

    safe = 1 / np.abs(gram).sum(axis=1).max()
    length, reference = safe, 0.0
    for turn in range(5):
        f = np.maximum(0, f - safe * (gram @ f - y))
        reference = objective(f) if turn == 0 else (reference + objective(f)) / 2
        gradient = gram @ f - y
        d = np.maximum(0, f - length * gradient) - f
        shares = (t for t in 0.25 ** np.arange(9) if objective(f + t * d) <= reference + 1e-4 * t * (gradient @ d))
        f = f + next(shares, 0) * d
        length = min(1e6 * safe, d @ d / (d @ gram @ d)) if d.any() else 1e6 * safe
    return f


def pbb(x: Array, h: Array, iterations: int) -> Array:
    alpha = x.max()

    def half_step(factor: Array, other: Array) -> Array:
        gram = other.T @ other + alpha * np.eye(other.shape[1])
        return np.array([pbb_row(f, gram, y) for f, y in zip(factor, x @ other + alpha * other)])

    w = h
    for _ in range(iterations):
        w = half_step(w, h)
        h = half_step(h, w)
    return h


def newton(x: Array, h: Array, iterations: int) -> Array:
    def objective(point: Array) -> float:
        return float(np.sum((x - point @ point.T) ** 2))

    n, k = h.shape
    for _ in range(iterations):
        gradient = 4 * (h @ h.T - x) @ h
        step = gradient / (4 * np.sum(h * h) / k)
        for j, column in enumerate(h.T):
            free = (column > 1e-6 * np.sqrt(np.mean(h * h))) | (gradient[:, j] <= 0)
            hessian = 4 * (h @ h.T - x + np.outer(column, column) + column @ column * np.eye(n))[np.ix_(free, free)]
            if free.any() and np.linalg.eigvalsh(hessian)[0] > 0:
                step[free, j] = np.linalg.solve(hessian, gradient[free, j])
        for length in 0.1 ** np.arange(12):
            trial = np.maximum(0, h - length * step)
            if objective(trial) - objective(h) <= 0.1 * min(0, np.sum(gradient * (trial - h))):
                h = trial
                break
    return h


def read(path: str) -> Array:
    return np.asarray(scipy.sparse.coo_matrix(scipy.io.mmread(path)).toarray())


if __name__ == "__main__":
    solver = {"pbb": pbb, "newton": newton}[sys.argv[1]]
    np.savetxt(sys.stdout, solver(read(sys.argv[3]), read(sys.argv[4]), int(sys.argv[2])).ravel())
