"""Times the native library beside the JIT, and what a call from Python or Octave adds to a solve.

Usage: time_bindings.py TOOL [FOLDER]. TOOL is the command-line tool, and FOLDER one that symnmf_build has filled.
The package symnmf must be installed. Set DOTNET_EnableAVX512=0 and SYMNMF_VECTOR_BITS=256 to compare the AVX2 builds.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse

import symnmf

ITERATIONS = 40
ROUNDS = 3
CALLS = 300


def dense(n: int) -> Any:
    half = np.random.default_rng(0).random((n, n))
    return half + half.T


def sparse(n: int, degree: int) -> Any:
    ends = np.random.default_rng(0).integers(n, size=(2, n * degree // 2))
    half = scipy.sparse.csr_matrix((np.ones(ends.shape[1]), tuple(ends)), shape=(n, n))
    return half + half.T


def iteration_seconds(elapsed: Any) -> float:
    """The median of the later iterations, by when the JIT has compiled what it will."""
    return float(np.median(np.diff(elapsed)[ITERATIONS // 2:]))


def compare_kernels(tool: str, folder: Path, name: str, x: Any, rank: int, update: str) -> None:
    file = folder / ("x.npz" if scipy.sparse.issparse(x) else "x.npy")
    if scipy.sparse.issparse(x):
        scipy.sparse.save_npz(file, x, compressed=False)
    else:
        np.save(file, x)
    words: dict[str, Any] = {"update": update, "sketch": "none", "init": "random", "backend": "managed"}
    command = [tool, "factor", str(file), "-k", str(rank), "--tol", "0", "--max-iter", str(ITERATIONS)]
    command += [f"--{option}={word}" for option, word in words.items()]
    command += ["--precision", "single" if x.dtype == np.float32 else "double", "--json", "--history"]

    # The tool maps its file, so the library is given the same kind of memory.
    x = x if scipy.sparse.issparse(x) else np.load(file, mmap_mode="r")
    jit, native = [], []
    for _ in range(ROUNDS):
        report = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
        jit.append(iteration_seconds([record["elapsedSeconds"] for record in report["history"]]))
        result = symnmf.factorize(x, rank, tolerance=0, max_iterations=ITERATIONS, **words)
        native.append(iteration_seconds(result.history[:, 3]))
        if not np.isclose(result.residual, report["residual"], rtol=1e-5):
            raise RuntimeError(f"{name}: the residuals differ, so the two did not do the same work.")
    print(f"{name:42} {1e3 * min(jit):8.2f} {1e3 * min(native):10.2f} {min(native) / min(jit):6.2f}")


def added_seconds(call: Callable[[], float]) -> float:
    """The call gives the library's own time for the solve."""
    added = []
    for _ in range(CALLS):
        began = time.perf_counter()
        solve = call()
        added.append(time.perf_counter() - began - solve)
    return float(np.median(added))


def compare_calls(folder: Path, functions: str | None, name: str, x: Any) -> None:
    def factorize() -> float:
        result = symnmf.factorize(x, 4, max_iterations=5)
        return result.seconds if result.factor is not None else np.nan

    print(f"{'Python, factorize, ' + name:42} {1e3 * added_seconds(factorize):8.3f}")
    print(f"{'Python, cluster, ' + name:42} {1e3 * added_seconds(lambda: symnmf.cluster(x, 4).seconds):8.3f}")
    if functions is None:
        return
    scipy.io.savemat(folder / "x.mat", {"X": x})
    for function in ("symnmf", "symnmf_cluster"):
        script = f"""load x.mat; for call = 1:{CALLS}, timer = tic; [~, info] = {function}(X, 4, 'max_iterations', 5);
            added(call) = toc(timer) - info.seconds; end; disp(median(added))"""
        command = ["octave-cli", "--norc", "--quiet", "--path", str(Path(functions).resolve()), "--eval", script]
        seconds = float(subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout)
        print(f"{f'Octave, {function}, {name}':42} {1e3 * seconds:8.3f}")


def main(tool: str, functions: str | None = None) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        print(f"{symnmf.library_info().vector_bits}-bit vectors")
        print(f"{'ms an iteration':42} {'JIT':>8} {'library':>10} {'ratio':>6}")
        square, graph = dense(3000), sparse(50_000, 20)
        compare_kernels(tool, folder, "dense 3,000, k = 16, HALS", square, 16, "hals")
        compare_kernels(tool, folder, "dense 3,000, k = 10, PGNCG, single", square.astype("f4"), 10, "pgncg")
        compare_kernels(tool, folder, "sparse 50,000, k = 16, HALS", graph, 16, "hals")
        compare_kernels(tool, folder, "sparse 50,000, k = 16, BPP", graph, 16, "bpp")
        print("\nms beyond the solve, with the checks of the matrix")
        compare_calls(folder, functions, "dense 200", dense(200))
        compare_calls(folder, functions, "sparse 1,000", sparse(1000, 10))


if __name__ == "__main__":
    main(*sys.argv[1:])
