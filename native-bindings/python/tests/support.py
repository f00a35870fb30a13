"""Inputs whose clusters are known, and the tool as the voice of C#."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

GOLDEN = Path(__file__).resolve().parents[3] / "tests" / "golden"


def groups(n: int, k: int) -> NDArray[np.int64]:
    return np.arange(n) * k // n


def planted_graph(n: int = 240, k: int = 4, inside: float = 0.4, outside: float = 0.01) -> Any:
    """Groups 2i and 2i + 1 are closer to each other than to the rest."""
    truth = groups(n, k)
    chances = np.where(truth[:, None] == truth, inside, np.where(truth[:, None] // 2 == truth // 2, 3, 1) * outside)
    upper = np.triu(np.random.default_rng(1).random((n, n)) < chances, 1)
    return scipy.sparse.csr_matrix(upper | upper.T, dtype=np.float64)


def blobs(n: int = 240, k: int = 4, seed: int = 2) -> NDArray[np.float64]:
    return np.asarray(12 * np.eye(k, 37)[groups(n, k)] + np.random.default_rng(seed).normal(size=(n, 37)))


def counts(n: int = 240, k: int = 4, seed: int = 3) -> Any:
    """Group g favours the terms from 25g to 25g + 24."""
    rates = np.where(groups(n, k)[:, None] == groups(25 * k, k), 0.5, 0.01)
    return scipy.sparse.csr_matrix(np.random.default_rng(seed).poisson(rates))


def embedding(n: int = 240, k: int = 4, seed: int = 4, width: int = 384) -> NDArray[np.float64]:
    """Unit vectors that share a direction, as a language model's do. The groups do not depend on the seed."""
    directions = np.random.default_rng(0).normal(size=(k + 1, width))
    rows = directions[k] + directions[groups(n, k)] + np.random.default_rng(seed).normal(size=(n, width))
    return np.asarray(rows / np.linalg.norm(rows, axis=1, keepdims=True))


def quantized(x: NDArray[np.float64]) -> NDArray[np.int8]:
    return np.asarray(np.round(x * 127 / np.abs(x).max()), dtype=np.int8)


def cells(n: int = 240, k: int = 4, seed: int = 5) -> Any:
    """Most genes are counted in most cells, and group g has three times as much of its own fifty."""
    rates = np.where(groups(n, k)[:, None] == groups(50 * k, k), 9, 3)
    return scipy.sparse.csr_matrix(np.random.default_rng(seed).poisson(rates))


def noise() -> NDArray[np.float64]:
    return np.random.default_rng(6).random((600, 20))


class Case(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def assert_same_partition(self, labels: NDArray[Any], truth: NDArray[Any]) -> None:
        self.assertGreaterEqual(labels.min(), 0)
        np.testing.assert_array_equal(labels[:, None] == labels, truth[:, None] == truth)

    def tool_labels(self, words: list[str], x: Any, *flags: str) -> NDArray[np.int64]:
        """Runs `symnmf WORDS INPUT FLAGS`."""
        if "SYMNMF_TOOL" not in os.environ:
            self.assertNotIn("CI", os.environ, "CI must set SYMNMF_TOOL")
            self.skipTest("SYMNMF_TOOL does not name the command-line tool")
        source = self.folder / ("x.npz" if scipy.sparse.issparse(x) else "x.npy")
        (scipy.sparse.save_npz if scipy.sparse.issparse(x) else np.save)(source, x)
        output = self.folder / "labels.csv"
        command = [os.environ["SYMNMF_TOOL"], *words, str(source), *flags, "-o", str(output)]
        run = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(run.returncode, 0, run.stderr)
        return np.asarray(np.loadtxt(output, delimiter=",", skiprows=1, usecols=1, dtype=np.int64))

    def python(self, script: str, **variables: str) -> str:
        """What a fresh interpreter prints, on both streams."""
        environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parent), **variables}
        run = subprocess.run(
            [sys.executable, "-c", script], env=environment, capture_output=True, text=True, timeout=120)
        return run.stdout + run.stderr
